"""Saving, opening and exporting."""

import threading
from collections.abc import Callable
from functools import partial

import streamlit as st

from abc_core.errors import SetupError
from abc_core.reading.files import read_setup
from abc_core.recording.trace import exportable_cycles
from abc_ui.views import state, widgets

# Files are made in turn, so that a room full of clicks cannot stall the lesson.
ONE_AT_A_TIME = threading.Lock()
_EXPORTS = {
    "html": "Offline player (HTML)",
    "xlsx": "Excel, with formulas",
    "csv": "CSV",
    "tex": "LaTeX",
    "md": "Markdown",
    "gif": "Animated GIF",
}


def _in_turn(make: Callable[[], bytes]) -> bytes:
    with ONE_AT_A_TIME:
        return make()


def _open() -> None:
    st.session_state.open_error = None
    if file := st.session_state.setup_file:
        try:
            state.adopt(read_setup(file.getvalue()))
        except SetupError as error:
            st.session_state.open_error = error


def show() -> None:
    from abc_ui.exports.formats import export

    setup = state.visit().setup
    left, right = st.columns(2, gap="large")
    with left:
        st.file_uploader("Open a setup file", ["json", "txt"], key="setup_file", on_change=_open)
        if error := st.session_state.get("open_error"):
            widgets.refusal(error)
        st.download_button(
            "Save this setup", setup.to_json(), "setup.json", on_click="ignore", type="primary"
        )
    with right:
        most = max(1, min(setup.cycles, exportable_cycles(setup)))
        about = "A GIF shows every step of a short run, and one picture a cycle of a longer one."
        cycles = st.number_input(
            f"Cycles to export, up to {most:,}", 1, most, min(most, 100), help=about
        )
        with st.container(horizontal=True):
            for ending, label in _EXPORTS.items():
                make = partial(_in_turn, partial(export, setup, ending, cycles))
                st.download_button(label, make, f"abc-lab.{ending}", on_click="ignore")
        st.caption(
            "For the link, its QR code, or the current picture as SVG or PNG, press Share in the "
            "player."
        )
