"""How pages have heavy work done: in the server's queue, with progress, for as long as they wait.

`work` is a module's function or a `partial` of one, since it goes to another process.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from abc_ui.server import claims
from abc_ui.server.spool import Spool
from abc_ui.views import widgets
from abc_ui.views.mounting import mount

T = TypeVar("T")

_BETWEEN_RERUNS = 5.0  # seconds for which work goes on unwatched
_BETWEEN_REQUESTS = 30.0


def run(words: str, work: Callable[[], T], light: bool = False) -> T:
    """The work's result, or its `SetupError`. What is `light` is done here and now."""
    if light:
        return work()
    claim, place = claims.claim(work, _BETWEEN_RERUNS, _owner()), st.empty()
    outdated = claims.find(st.session_state.get(f"{words}.ticket", ""))
    if outdated and outdated is not claim:
        outdated.release()
    st.session_state[f"{words}.ticket"], task = claim.ticket, claim.task
    while not task.over.wait(0.4):
        claim.renew()
        # Streamlit also stops the run here, if the visitor moves on or leaves.
        place.progress(task.share, f"{words}: {task.status()}…")
    place.empty()
    claim.release()
    result = task.result()
    return cast(T, b"".join(result.pieces()) if isinstance(result, Spool) else result)


def download(label: str, work: Callable[[], bytes], name: str, **button: Any) -> None:
    """A button that has a file made. The browser waits for it, so the page stays free."""
    key = f"download-{name}"
    ticket, press = st.session_state.get(f"{key}.ticket", ("", 0))
    if st.button(label, key, **button):
        with widgets.refusing():
            ticket, press = claims.claim(work, _BETWEEN_REQUESTS, _owner()).ticket, press + 1
            st.session_state[f"{key}.ticket"] = ticket, press
    if claims.find(ticket):
        order = {"ticket": ticket, "press": press, "name": name}
        mount("waiting.js", f"waiting-{ticket}", lambda: None, **order)


def _owner() -> str:
    context = get_script_run_ctx()
    assert context
    return context.session_id
