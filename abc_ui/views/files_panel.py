"""Saving, opening and exporting."""

from functools import partial

import streamlit as st

from abc_core.errors import SetupError
from abc_core.reading.files import read_setup
from abc_core.recording.trace import exportable_cycles
from abc_core.setup import Setup
from abc_ui.views import fields, heavy, state, tables, widgets

_EXPORTS = {
    "html": "Offline player (HTML)",
    "xlsx": "Excel, with formulas",
    "csv": "CSV",
    "tex": "LaTeX",
    "md": "Markdown",
    "gif": "Animated GIF",
}


def _open(name: str, content: bytes) -> None:
    try:
        state.open_setup(read_setup(content), f"{name[:60]} is open.", lent=False)
        state.visit().work.desk.edited = True
    except SetupError as error:
        st.session_state.open_error = error


def show() -> None:
    from abc_ui.exports.formats import export

    now = state.visit()
    widgets.warn_if_behind()
    behind = now.outcome.error is not None
    left, right = st.columns(2, gap="large")
    with left:
        tables.uploader("Open a setup file", "setup_file", ["json", "txt"], _open)
        if error := st.session_state.pop("open_error", None):
            widgets.refusal(error)
        text = now.setup.to_json()
        st.download_button(
            "Save this setup",
            text,
            "setup.json",
            type="primary",
            on_click="ignore",
            disabled=behind,
        )
    with right:
        cycles = _cycles_to_export(now.setup)
        with st.container(horizontal=True):
            for ending, label in _EXPORTS.items():
                make = partial(export, now.setup, ending, cycles)
                heavy.download(label, make, f"abc-lab.{ending}", disabled=behind)
        st.caption(
            "For the link, its QR code, or the current picture as SVG or PNG, press Share in the "
            "player."
        )


def _cycles_to_export(setup: Setup) -> int:
    """The whole run, unless the visitor asks for less or the limits allow no more."""
    most = max(1, min(setup.cycles, exportable_cycles(setup)))

    def choose(cycles: int) -> None:
        fields.put("export-cycles", None if cycles == most else cycles)

    asked = st.number_input(
        f"Cycles to export, up to {most:,}",
        step=1,
        help="A GIF shows every step of a short run, and one picture a cycle of a longer one.",
        **fields.bound("export-cycles", fields.get("export-cycles", most), choose),
    )
    cycles = max(1, min(int(asked), most))
    if cycles >= setup.cycles:
        st.caption("The files hold the whole run.")
    else:
        limit = " An export of this run can hold no more." * (cycles == most)
        st.warning(f"The files stop after cycle {cycles:,} of {setup.cycles:,}.{limit}")
    return cycles
