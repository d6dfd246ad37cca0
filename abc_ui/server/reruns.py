"""Takes the waste out of Streamlit's reruns. A browser receives what it would have anyway.

This leans on Streamlit's internals, so any release but the pinned one is left as it is.
tests/ui/test_reruns.py fails when they change.
"""

from collections import deque
from collections.abc import Callable, Iterator, Mapping
from functools import cache, partial
from typing import Any

import streamlit as st
from streamlit import config, runtime
from streamlit.runtime.app_session import AppSession
from streamlit.runtime.scriptrunner import ScriptRunnerEvent
from streamlit.runtime.session_manager import SessionClientDisconnectedError
from streamlit.runtime.state.safe_session_state import SafeSessionState
from streamlit.runtime.state.session_state_proxy import SessionStateProxy

PINNED = "1.69.0"
HOLD = 0.1  # seconds for which a slow run's elements wait for others to go with
AT_ONCE = 150  # messages. Streamlit drops a connection that has 500 waiting


class StateView(Mapping[str, Any]):
    """In place of the copy of the whole state that each field asks for, to look up its own key."""

    def __init__(self, state: SafeSessionState) -> None:
        self._safe = state

    def __getitem__(self, key: str) -> Any:
        with self._safe._lock:
            return self._safe._state[key]

    def _whole(self) -> dict[str, Any]:
        with self._safe._lock:
            return self._safe._state.filtered_state

    def __iter__(self) -> Iterator[str]:
        return iter(self._whole())

    def __len__(self) -> int:
        return len(self._whole())

    def __repr__(self) -> str:
        return repr(self._whole())


def _on_event(session: AppSession, sender: Any, event: ScriptRunnerEvent, **details: Any) -> None:
    """A run's events go to the server's thread together, and not with a change of thread each."""
    held = vars(session).setdefault("_held", deque())
    held.append(partial(session._handle_scriptrunner_event_on_event_loop, sender, event, **details))
    if event not in (event.SCRIPT_STARTED, event.ENQUEUE_FORWARD_MSG):
        session._call_soon_on_event_loop(partial(_deliver, session, held))
    elif len(held) == 1:
        later = partial(session._event_loop.call_later, HOLD, _deliver, session, held)
        session._call_soon_on_event_loop(later)  # type: ignore[arg-type]


def _deliver(session: AppSession, held: deque[Callable[[], None]]) -> None:
    if not held:
        return
    wake, session._message_enqueued_callback = session._message_enqueued_callback, None
    try:
        while held:
            held.popleft()()
    finally:
        session._message_enqueued_callback = wake
        if wake:
            wake()


def _flush(session: AppSession) -> list[Any]:
    """Send a page's messages now, and return the rest. Streamlit sends one in each turn of the
    event loop, for all sessions in one line, so every page would wait behind every request.
    """
    messages = session._browser_queue.flush()
    server = runtime.get_instance()
    client = server._session_mgr.get_active_session_info(session.id) if messages else None
    for n, message in enumerate(messages):
        if client is None or n == AT_ONCE:
            return messages[n:]
        try:
            server._send_message(client, message)
        except SessionClientDisconnectedError:
            return messages[n:]  # Streamlit will find the same, and end the session
    return []


@cache
def lighten() -> None:
    if st.__version__ != PINNED:
        return
    sections = cache(config.get_options_for_section)  # six searches of all options, for the theme
    config.on_config_parsed(sections.cache_clear, force_connect=True)
    for owner, name, replacement in (
        (config, "get_options_for_section", lambda section: dict(sections(section))),
        (SafeSessionState, "filtered_state", property(StateView)),
        (SessionStateProxy, "to_dict", lambda state: dict(state.items())),
        (AppSession, "_on_scriptrunner_event", _on_event),
        (AppSession, "flush_browser_queue", _flush),
    ):
        setattr(owner, name, replacement)
