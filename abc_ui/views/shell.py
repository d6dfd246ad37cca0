"""What every page has around it."""

from pathlib import Path
from typing import Any

import streamlit as st

from abc_core.errors import SetupError
from abc_ui.views import state, widgets

_STYLE = f"<style>{Path(__file__).with_name('shell.css').read_text('utf-8')}</style>"
_ICON = (
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 20 20">'
    '<path d="M10 1l8 4.5v9L10 19l-8-4.5v-9z" fill="#ffb000" stroke="#1d2433"/></svg>'
)


def show(page: Any) -> None:
    title = f"{page.title} · ABC Lab"
    st.set_page_config(title, _ICON, layout="wide", initial_sidebar_state="collapsed")
    st.html(_STYLE)
    state.read_address()
    try:
        page.run()
    except SetupError as error:
        widgets.refusal(error)
    state.write_address()
