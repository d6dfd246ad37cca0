"""The buttons that export the run."""

from functools import partial

import streamlit as st

from abc_core.recording.trace import exportable_cycles
from abc_core.setup import Setup
from abc_ui.views import fields, heavy

_EXPORTS = {
    "html": "Offline player (HTML)",
    "xlsx": "Excel, with formulas",
    "csv": "CSV",
    "tex": "LaTeX",
    "md": "Markdown",
    "gif": "Animated GIF",
}


def show(setup: Setup, disabled: bool) -> None:
    from abc_ui.exports.formats import export

    cycles = _cycles_to_export(setup)
    with st.container(horizontal=True):
        for ending, label in _EXPORTS.items():
            make = partial(export, setup, ending, cycles)
            heavy.download(label, make, f"abc-lab.{ending}", disabled=disabled)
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
