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


# On every page, so that a reload keeps the setup; the player adds the step. st.query_params
# would add to the browser's history at each change, and so trap its Back button.
_WRITE_ADDRESS = """
export default function ({ data: { token } }) {
  if ((new URLSearchParams(location.search).get("setup") ?? "") === token) return;
  history.replaceState(history.state, "", location.pathname + (token && `?setup=${token}`));
}
"""
_address = st.components.v2.component("abc_lab_address", js=_WRITE_ADDRESS)


def show(page: Any) -> None:
    title = f"{page.title} · ABC Lab"
    st.set_page_config(title, _ICON, layout="wide", initial_sidebar_state="collapsed")
    st.html(_STYLE)
    state.arrive()
    state.visit().page = page.title
    state.visit().reruns += 1
    try:
        page.run()
    except SetupError as error:
        widgets.refusal(error)
    _address(key="address-bar", data={"token": state.visit().token, "page": page.title})
