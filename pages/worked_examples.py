"""Worked examples: the lectures' printed numbers, beside ours."""

import streamlit as st

from abc_core.engine.sources import fitness
from abc_core.rules import TRAPS
from abc_ui.exports.document import Cell, Table
from abc_ui.exports.text import escape_markdown
from abc_ui.lessons import kotecha, printed, runs
from abc_ui.site import example
from abc_ui.views import fields, widgets

CREDITS = {
    "quadratic": "From a set of lecture slides on ABC that names no author. Five sources, limit 1.",
    "rastrigin": "From Ahmed Métwalli's section notes, *Artificial Bee Colony (ABC)*, 11 May 2025. "
    "Two sources, limit 3, and every variable moves.",
}


def whole_run(name: str) -> None:
    setup, parts = printed.lecture(name)
    st.markdown(CREDITS[name])
    widgets.typeset(setup.problem)
    remarks = printed.remarks(name)
    for title, part in parts.items():
        widgets.table(part.table, part.slips)
        st.markdown(escape_markdown(remarks.get(title, "")))
        widgets.to_stepper("Step through from here", setup, part.step, key=f"{name} {title}")


def single_steps() -> None:
    st.markdown(
        "From Prakash Kotecha, *Computer Aided Applied Single Objective Optimization*, lecture "
        "17, IIT Guwahati. It has single steps and no whole run, so each button opens a run that "
        "we built to reach that step."
    )
    for n, step in enumerate(kotecha.steps()):
        row = [Cell(step.given), Cell(step.printed), Cell(step.computed)]
        widgets.table(Table(step.title, ["given", "printed", "computed"], [row]), prose=True)
        widgets.to_stepper("See this step", step.setup, step.step, key=f"kotecha {n}")


def traps() -> None:
    st.subheader("The lower fitness wins", anchor=False)
    st.markdown(
        f"{TRAPS['lower-fitness']} It is an easy one to miss, since every greedy choice comes out "
        "right."
    )
    dance = printed.lecture("quadratic")[1]["Cycle 1, probabilities"]
    widgets.table(dance.table)
    widgets.to_stepper("See the probabilities", example("quadratic"), dance.step)

    st.subheader("Comparing fit has a floor", anchor=False)
    st.markdown(f"{TRAPS['fitness']} This is why so many papers' columns end near 1e-16.")
    rows = [[Cell(f"{f:.0e}"), Cell(repr(fitness(f)))] for f in (1e-3, 1e-15, 1e-17, 1e-30)]
    widgets.table(Table("What the computer holds", ["f", "fit"], rows))
    stalled = runs.named("sphere", sources=10, cycles=300, limit=1000, rules={"greedy": "fitness"})
    widgets.to_stepper("See a run stall", stalled, 9000)


TABS = {
    "Quadratic slides": lambda: whole_run("quadratic"),
    "Métwalli's notes": lambda: whole_run("rastrigin"),
    "Kotecha's lecture": single_steps,
    "Two traps": traps,
}

with st.container(key="reading"):
    st.title("Worked examples", anchor=False)
    st.caption(
        "Every computed value comes from a run, with no rounding. ≠ marks a printed value that "
        "differs."
    )
    tabs = st.tabs(list(TABS), **fields.kept("example", next(iter(TABS)), TABS))
    for tab, show in zip(tabs, TABS.values(), strict=True):
        with tab:
            show()
