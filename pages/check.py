"""Check my working: finds the first wrong value in a student's own table."""

import hashlib
from functools import partial

import streamlit as st

from abc_core.checking import log_lines
from abc_core.equations.symbols import R
from abc_core.reading.files import decode, read_file
from abc_core.reading.headings import variable_headings
from abc_core.reading.notes import few
from abc_ui.site import EXAMPLES, example
from abc_ui.views import (
    check_report,
    check_work,
    fields,
    heavy,
    own_numbers,
    setup_form,
    state,
    tables,
    widgets,
)


def load(name: str) -> None:
    """Its desk has tables of its own, so the visitor's are untouched."""
    filled = {
        "check-start": "",
        "check-start-file": {},
        "check-working": decode(read_file(EXAMPLES / f"{name}-working.csv")),
        "check-working-file": {},
        "check-grid": False,
        "check-cells": {},
        "check-asked": "",
    }
    state.open_setup(example(name), "An example is filled in.", tables=filled)


def explain_logs() -> None:
    with st.expander("Find the bug in my program"):
        st.markdown(f"{log_lines.WHERE} Then give the log as your working.")
        python, matlab = st.tabs(["Python", "MATLAB"])
        python.code(log_lines.in_python(setup), language="python", wrap_lines=True)
        matlab.code(log_lines.in_matlab(setup), language="matlab", wrap_lines=True)
        program = read_file(EXAMPLES / "plain_abc.py")
        label = "A plain ABC in Python, whose log passes"
        st.download_button(label, program, "plain_abc.py", on_click="ignore")


setup_form.show()
setup = state.visit().setup
usual = state.draft().brought if state.draft()["limit"] is None else None
draws = [R.name, *setup.draw_columns]
headings = variable_headings(setup.problem.names, draws)
wanted = (
    f"One row for each bee, in order. Give the draws ({few(draws, 9)}) and whichever of your "
    "results you have: the candidate, f, fit, p, verdict, trials. A candidate without its draws "
    "will do. A scout's row has just its new point."
)
with st.container(key="reading"):
    st.title("Check my working", anchor=False)
    widgets.current_setup()
    in_grid = st.toggle("Type my working into a grid", **fields.kept("check-grid", False))
    left, right = (st.container(), st.container()) if in_grid else st.columns([1, 2])
    with left:
        about = (
            "One row for each source, perhaps with your f and fit. Leave it empty to use the "
            "setup's start."
        )
        hint = own_numbers.start_text(setup) or ", ".join(headings)
        start = tables.text_or_file("Your starting sources", "check-start", about, hint)
    with right:
        columns = {name: name for name in ("source", *draws)}
        columns |= {f"x{j}": name for j, name in enumerate(headings, 1)}
        columns |= {name: name for name in ("f", "fit", "p", "verdict", "trials")}
        hint = ", ".join(columns.values())
        working: bytes | str
        if in_grid:
            working = tables.grid("Your working", "check-cells", columns)
        else:
            working = tables.text_or_file("Your working", "check-working", wanted, hint)
    st.caption(wanted)
    with st.container(horizontal=True):
        asked = st.button("Check", type="primary")
        st.button("Fill in the quadratic slides", on_click=load, args=("quadratic",))
        st.button("Fill in Métwalli's notes", on_click=load, args=("rastrigin",))
    explain_logs()
    # A verdict stays for as long as what it judged is unchanged.
    judged = hashlib.sha256(repr((setup.to_json(), usual, start, working)).encode()).hexdigest()[
        :16
    ]
    if asked or fields.get("check-asked", "") == check_report.AT_ONCE:
        fields.put("check-asked", judged)
        st.session_state.checks = st.session_state.get("checks", 0) + 1
    if fields.get("check-asked", "") == judged:
        with st.container(key="verdict"), widgets.refusing():
            if st.session_state.get("checked", ("",))[0] != judged:  # a long log takes seconds
                work = partial(check_work.checked, setup, start, working, usual)
                light = check_work.is_light(setup, start, working)
                st.session_state.checked = judged, heavy.run("Your working", work, light)
            check_report.show(st.session_state.checked[1])
        widgets.bring_up(".st-key-verdict", st.session_state.get("checks"))
