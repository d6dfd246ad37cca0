"""Ties widgets to the visitor's work. The work holds each value, and a widget only shows it.

The browser sends every widget's value with every rerun. One that it sent before it saw a value of
ours looks like an edit, and is none. So each run ends with a stamp, in a hidden field, and the
stamp that comes back tells what the browser had seen.
"""

import time
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from typing import Any

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.runtime.state.common import user_key_from_element_id

from abc_ui.views import state
from abc_ui.views.setup_draft import SetupDraft
from abc_ui.views.work import is_like

_NOTHING = object()


@dataclass
class _Wire:
    page: str = ""
    stamp: int = 0  # this run's
    drawn: set[str] = field(default_factory=set)  # in the last whole run
    drawing: set[str] = field(default_factory=set)
    # By key: the stamp of our last value, and all that the browser may send until it has seen that.
    unseen: dict[str, tuple[int, list[Any]]] = field(default_factory=dict)

    def catch_up(self) -> None:
        seen = str(st.session_state.get("stamp", ""))
        if seen.isdecimal() and self.unseen:
            there = _on_screen()
            self.unseen = {
                key: sent
                for key, sent in self.unseen.items()
                if sent[0] > int(seen) or key not in there
            }


def _on_screen() -> set[str | None]:
    """The widgets that the browser sent. One whose script is still loading has seen nothing."""
    context = get_script_run_ctx()
    sent = context.session_state.get_widget_states() if context else []
    return {user_key_from_element_id(widget.id) for widget in sent}


def _wire() -> _Wire:
    wire: _Wire = st.session_state.setdefault("wire", _Wire())
    return wire


def begin(page: str) -> None:
    wire = _wire()
    wire.catch_up()
    if wire.page != page:
        wire.drawn = set()
    wire.page, wire.stamp, wire.drawing = page, time.perf_counter_ns(), set()


def end() -> None:
    wire = _wire()
    wire.drawn = wire.drawing
    st.session_state.stamp = str(wire.stamp)
    st.text_input("Stamp", key="stamp")


def bound(key: str, value: Any, on_edit: Callable[[Any], object]) -> dict[str, Any]:
    """Keywords for a widget that shows `value`, and tells of the visitor's edits alone."""
    wire = _wire()
    wire.drawing.add(key)
    held = st.session_state.get(key, _NOTHING)
    shown = value if held is _NOTHING else held
    if held != value or key not in wire.drawn:
        wire.unseen[key] = (wire.stamp, [*wire.unseen.get(key, (0, []))[1][-8:], shown, value])
    if key in wire.unseen:  # not otherwise, for it would overwrite what is being typed
        st.session_state[key] = value

    def hear() -> None:
        wire.catch_up()
        if st.session_state[key] not in wire.unseen.get(key, (0, []))[1]:
            on_edit(st.session_state[key])

    return {"key": key, "on_change": hear}


def get(key: str, default: Any, among: Collection[Any] | None = None) -> Any:
    """What the visitor entered, provided that it is still something the field can hold."""
    value = state.visit().work.store_of(key).get(key, default)
    if not is_like(value, default):
        return default
    items = value if isinstance(value, list) else [value]
    known = among if isinstance(among, range) else list(among or ())
    return value if among is None or all(item in known for item in items) else default


def put(key: str, value: Any) -> None:
    work = state.visit().work
    work.store_of(key)[key] = value
    work.desk.edited |= key.startswith(("setup-", "own-", "check-")) and key != "check-asked"


def drop(*keys: str) -> None:
    for key in keys:
        state.visit().work.store_of(key).pop(key, None)


def kept(key: str, default: Any, among: Collection[Any] | None = None) -> dict[str, Any]:
    """Keywords for a widget whose value outlives a change of page, and a reload."""
    return bound(key, get(key, default, among), lambda value: put(key, value))


def of_setup(draft: SetupDraft, name: str) -> dict[str, Any]:
    """Keywords for a widget that shows one of the setup's values."""
    return bound(f"setup-{name}", draft[name], lambda value: state.edit().set(name, value))
