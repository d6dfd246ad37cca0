"""What every page has around it."""

from pathlib import Path
from typing import Any

import streamlit as st

from abc_ui.player.assets import ICON
from abc_ui.views import compare_jobs, fields, keeper, state, way_back, widgets

_CSS = Path(__file__).with_name("shell.css").read_text("utf-8")
_STYLE = f"<style>{' '.join(_CSS.split())}</style>"  # Streamlit dedents each line at every rerun
_TOO_LARGE = (
    "Some of your work is too large for the browser to keep, so a reload would lose it. "
    "Save your setup as a file, or remove a large upload."
)


def show(page: Any) -> None:
    title = f"{page.title} · ABC Lab"
    st.set_page_config(title, ICON, layout="wide", initial_sidebar_state="collapsed")
    st.html(_STYLE)
    notices = st.container(key="notices", gap=None)
    unseen = notices.container(key="unseen")
    with unseen:
        ready = keeper.listen()
    fields.begin(page.title)
    state.settle()
    compare_jobs.attend()
    with keeper.telling(page.url_path, unseen):
        if ready:
            with notices:
                if trouble := state.visit().trouble:
                    widgets.refusal(trouble)
                way_back.undo()
                if not page.url_path:  # the stepper, whose player has no room for it
                    widgets.warn_if_behind("behind")
            with widgets.refusing():
                page.run()
        with unseen:
            fields.end()
    if state.visit().trimmed:
        notices.warning(_TOO_LARGE)
