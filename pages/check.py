"""Check my working: finds the first wrong value in a student's own table."""

import streamlit as st

from abc_core.reading.files import decode, read_file
from abc_core.teaching.checker import check_tables
from abc_ui.site import EXAMPLES, example
from abc_ui.views import check_report, own_numbers, setup_form, state, widgets

COLUMNS = (
    "One row for each bee, in order. Give the draws (r, j, k, phi) and whichever of your results "
    "you have: the candidate (x1, x2), f, fit, p, verdict, trials. A scout's row has just its "
    "new point."
)


def load(name: str) -> None:
    state.adopt(example(name))
    working = decode(read_file(EXAMPLES / f"{name}-working.csv"))
    st.session_state.update({"check.start": "", "check.working": working, "check.grid": False})


setup_form.show()
setup = state.visit().setup
with st.container(key="reading"):
    st.title("Check my working", anchor=False)
    widgets.current_setup()
    in_grid = st.toggle("Type my working into a grid", **widgets.kept("check.grid"))
    left, right = (st.container(), st.container()) if in_grid else st.columns([1, 2])
    with left:
        about = (
            "One row for each source, perhaps with your f and fit. Leave it empty to use the "
            "setup's start."
        )
        hint = own_numbers.start_text(setup) or ", ".join(setup.problem.names)
        start = own_numbers.table_input("Your starting sources", "check.start", about, hint)
    with right:
        names = ", ".join(setup.problem.names)
        hint = f"source, r, j, k, phi, {names}, f, fit, p, verdict, trials"
        working: bytes | str
        if in_grid:
            working = own_numbers.grid_input("Your working", "check.cells", hint.split(", "))
        else:
            working = own_numbers.table_input("Your working", "check.working", COLUMNS, hint)
    st.caption(COLUMNS)
    with st.container(horizontal=True):
        asked = st.button("Check", type="primary")
        st.button("Fill in the quadratic slides", on_click=load, args=("quadratic",))
        st.button("Fill in Métwalli's notes", on_click=load, args=("rastrigin",))
    # A verdict stays for as long as what it judged is unchanged.
    if asked:
        st.session_state["check.asked"] = (setup, start, working)
        st.session_state["check.count"] = st.session_state.get("check.count", 0) + 1
    if st.session_state.get("check.asked") == (setup, start, working):
        with st.container(key="verdict"), widgets.refusing():
            check_report.show(check_tables(setup, start, working))
        widgets.bring_up(".st-key-verdict", st.session_state["check.count"])
