"""Saving, opening and exporting."""

import re
from urllib.parse import parse_qsl

import streamlit as st

from abc_core.errors import SetupError
from abc_core.reading.files import read_setup
from abc_ui.views import exporting, fields, state, tables, widgets

_PAGES = {"pair": "pages/side_by_side.py", "experiment": "pages/compare.py"}


def _open(name: str, content: bytes) -> None:
    try:
        state.open_setup(read_setup(content), f"{name[:60]} is open.", lent=False)
        state.visit().work.desk.edited = True
    except SetupError as error:
        st.session_state.open_error = error


def _follow(link: str) -> None:
    """Whatever address it was made at. Mail may have broken it over lines, or bracketed it."""
    fields.put("link", link)
    text = re.sub(r"\s|#.*|[>).]+\s*$", "", link).replace("&amp;", "&")
    query = dict(parse_qsl(text.partition("?")[2]))
    now = state.visit()
    if query.keys() & {"setup", *_PAGES}:
        now.trouble = None
        state.follow_address(query)
        st.session_state.open_error, now.trouble = now.trouble, None
        if not st.session_state.open_error:
            fields.drop("link")
            state.jump_to(**now.position)
            st.session_state.linked_page = next((_PAGES[k] for k in _PAGES if k in query), "")
    elif text:
        st.session_state.open_error = SetupError(
            "This link holds no run. Copy the whole of it, with the part after ?setup="
        )


def show() -> None:
    if page := st.session_state.pop("linked_page", ""):
        st.switch_page(page)
    now = state.visit()
    widgets.warn_if_behind()
    behind = now.outcome.error is not None
    left, right = st.columns(2, gap="large")
    with left:
        tables.uploader("Open a setup file", "setup_file", ["json", "txt"], _open)
        st.text_input(
            "Open a link",
            placeholder="Paste one from any copy of ABC Lab",
            **fields.bound("link", fields.get("link", ""), _follow),
        )
        if error := st.session_state.pop("open_error", None):
            widgets.refusal(error)
        st.download_button(
            "Save this setup",
            now.setup.to_json(),
            "setup.json",
            type="primary",
            on_click="ignore",
            disabled=behind,
        )
    with right:
        exporting.show(now.setup, behind)
