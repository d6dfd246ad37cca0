"""Every module that the site has something else in place of. All the rest is the app's own."""

import sys
from collections.abc import Callable
from types import ModuleType, SimpleNamespace
from typing import Any, TypeVar

from abc_ui.static_site.worker import cell_editor, streamlit
from abc_ui.static_site.worker.blocks import Block
from abc_ui.static_site.worker.session import session

T = TypeVar("T")


def _put(name: str, **contents: Any) -> None:
    sys.modules[name] = ModuleType(name)
    vars(sys.modules[name]).update(contents)


def _run_context() -> SimpleNamespace:
    on_screen = [SimpleNamespace(id=name) for name in session.state]
    return SimpleNamespace(session_state=SimpleNamespace(get_widget_states=lambda: on_screen))


def _here_and_now(words: str, work: Callable[[], T], light: bool = False) -> T:
    """The worker is the visitor's own, so there is no queue."""
    if not light:
        session.say_busy(f"{words}: working…")
    return work()


def install() -> None:
    sys.modules["streamlit"] = streamlit
    _put("streamlit.delta_generator", DeltaGenerator=Block)
    _put("streamlit.runtime.scriptrunner", get_script_run_ctx=_run_context)
    _put("streamlit.runtime.state.common", user_key_from_element_id=str)
    _put("abc_ui.server.routes", server_parts=dict)
    _put("abc_ui.player.assets", address=str, ICON="")  # the page knows where its scripts are
    _put("abc_ui.views.compare_jobs", attend=lambda: None)
    _put("abc_ui.views.heavy", run=_here_and_now)
    sys.modules["abc_ui.views.cell_editor"] = cell_editor

    from abc_ui.static_site.worker import full_app  # it uses the views, which need those above

    _put("abc_ui.views.event_log", show=full_app.event_log)
    _put("abc_ui.views.exporting", show=full_app.exports)
