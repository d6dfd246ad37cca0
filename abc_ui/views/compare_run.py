"""One run of a comparison: choosing it, and opening it in the stepper."""

import math
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from abc_core.errors import SetupError
from abc_core.experiments.comparison import Comparison
from abc_core.experiments.runner import Run
from abc_core.recording.trace import require_steppable
from abc_core.setup import Setup
from abc_ui.exports.results import figure
from abc_ui.exports.text import escape_markdown as plain
from abc_ui.server import slow_runs
from abc_ui.views import compare_charts, fields, heavy, state, widgets
from abc_ui.views.setup_draft import require_sendable


def show(comparison: Comparison, ticket: str) -> None:
    left, right = st.columns([3, 2], gap="large")
    with right:
        problem = _choice("Problem to draw", "run-problem", comparison.problems)
        algorithms = [algorithm for name, algorithm in comparison.cells if name == problem]
        first, second = st.columns([3, 2], wrap=False)
        with first:
            algorithm = _choice("Algorithm", "run-algorithm", algorithms)
        by_seed = {run.seed: run for run in comparison.cells[problem, algorithm]}
        with second:
            run = by_seed[_choice("Seed", "run-seed", list(by_seed))]
        _offer(run, comparison.plan.setup(problem, algorithm, run.number))
    with left, st.container(key="boxes"):
        # A chart remembers its selection, so each choice gets a new one, which has none.
        key = f"boxes {ticket} {comparison.problems.index(problem)} {algorithm} {run.seed}"
        clicked = partial(_clicked, key, comparison.plan.algorithms)
        chart = compare_charts.boxes(comparison, problem)
        widgets.chart(chart, key, on_select=clicked, selection_mode="points")
        st.caption("Each point is a feasible run. Click one to choose it.")


def _choice(label: str, key: str, options: list[Any]) -> Any:
    """The work holds the choice, so the box and the run that opens cannot disagree."""
    st.selectbox(label, options, **fields.kept(key, options[0], options))
    return fields.get(key, options[0], options)


def _clicked(key: str, algorithms: list[str]) -> None:
    for point in st.session_state[key].selection.points[:1]:
        if data := point.get("customdata"):
            place, seed, _ = data.values() if isinstance(data, dict) else data
            fields.put("run-algorithm", algorithms[int(place)])
            fields.put("run-seed", int(seed))


def _offer(run: Run, setup: Setup) -> None:
    name = f"{run.algorithm} on {run.problem}"[:150] + f", seed {run.seed}"
    outcome = "f is undefined" if math.isnan(run.f) else f"f = {figure(run.f)}"
    infeasible = ", infeasible" * (not run.feasible and not math.isnan(run.f))
    st.markdown(plain(f"{name}: {outcome}{infeasible}"))
    if reason := _why_not(setup):
        st.caption(plain(f"This run cannot open in the stepper. {reason}."))
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        cycle = st.number_input(
            f"At cycle, up to {run.cycles:,}", step=1, width=190, **fields.kept("run-cycle", 0)
        )
        beyond = not 0 <= cycle <= run.cycles
        opening = st.button("Open in the stepper", icon=":material/play_arrow:", disabled=beyond)
    if beyond:
        st.caption(f"This run has cycles 0 to {run.cycles:,}. Choose one of them.")
    elif opening:
        with widgets.refusing():
            setup = replace(setup, title=name)
            work = partial(slow_runs.first_step_of, setup.to_json().encode(), cycle)
            step = heavy.run("The run", work, light=not slow_runs.is_far(setup, cycle))
            st.session_state.left_from_a_run = True
            state.open_in_stepper(setup, "A compared run is open.", step)


def _why_not(setup: Setup) -> str:
    """The cause alone. The usual way out, to use Compare, is no help here."""
    try:
        require_steppable(setup)
        require_sendable(setup)
    except SetupError as error:
        return str(error).partition(". ")[0]
    return ""
