"""A comparison under way, and its results."""

from dataclasses import replace
from functools import partial

import streamlit as st
from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from abc_core import speed
from abc_core.engine import hive
from abc_core.experiments.comparison import Comparison
from abc_core.experiments.plan import Plan
from abc_core.recording.trace import require_steppable
from abc_core.setup import Setup
from abc_ui import figures
from abc_ui.describe import problem_text
from abc_ui.exports.formats import WRITERS
from abc_ui.exports.results import figure, method, own_problems, results_document, table_of
from abc_ui.exports.text import escape_markdown as plain
from abc_ui.server import runs
from abc_ui.server.jobs import Job
from abc_ui.views import state, widgets


def is_busy() -> bool:
    return "job" in st.session_state and not st.session_state.job.over.is_set()


def start(plan: Plan) -> None:
    context = get_script_run_ctx()
    assert context
    st.session_state.job = Job(
        plan, partial(runtime.get_instance().is_active_session, context.session_id)
    )
    st.session_state.pop("comparison", None)


def show() -> None:
    if not speed.available():
        st.info(speed.SLOW_WITHOUT_NUMBA)
    if is_busy():
        _progress()
    elif job := st.session_state.get("job"):
        if job.failed:
            st.error(
                "The comparison stopped unexpectedly, perhaps for lack of memory. Try a smaller "
                "one."
            )
        if job.runs:
            _results(st.session_state.setdefault("comparison", Comparison(job.plan, job.runs)))
        elif not job.failed:
            st.info("Cancelled before any run had finished.")


@st.fragment(run_every=0.5)
def _progress() -> None:
    job: Job = st.session_state.job
    if job.over.is_set():
        st.rerun()
    text = f"{len(job.runs):,} of {job.plan.total:,} runs"
    if job.ahead:
        text = f"In the queue, behind {job.ahead}. The server runs one comparison at a time."
    elif not job.runs:
        text = "Starting. The first use of an algorithm compiles it, which takes about 10 s."
    st.progress(len(job.runs) / job.plan.total, text)
    st.button("Cancel, and keep the finished runs", on_click=job.cancel)


def _results(comparison: Comparison) -> None:
    st.subheader("Results", anchor=False)
    st.markdown(f"**{plain(comparison.verdict())}**")
    if comparison.tests and all(test.p == 1 for test in comparison.tests):
        st.caption("If all of them reach the optimum, fewer evaluations will show which is faster.")
    for label, problem in own_problems(comparison).items():
        st.markdown(plain(f"Problem {label}: {problem_text(problem)[:400]}"))
    widgets.table(table_of("", comparison.rows()))
    st.caption(plain(" ".join([method(comparison), *comparison.plan.notes])))
    document = results_document(comparison)
    with st.container(horizontal=True):
        for label, ending in (("CSV", "csv"), ("Excel", "xlsx"), ("LaTeX", "tex")):
            make = partial(WRITERS[ending], document)
            st.download_button(f"Download {label}", make, f"comparison.{ending}", on_click="ignore")
    if comparison.tests:
        with st.expander("Every rank test"):
            rows = [
                {
                    "problem": t.problem,
                    "ranks ahead": t.better,
                    "of": t.worse,
                    "corrected p": float(f"{t.p:.2g}"),
                }
                | {"significant": "yes" if t.significant else "no"}
                for t in comparison.tests[:1000]
            ]
            widgets.table(table_of("", rows))
    if quoted := comparison.published_only():
        with st.expander("Methods that the paper only quotes"):
            widgets.table(table_of("", quoted))
    _pictures(comparison)


def _clicked() -> None:
    for point in st.session_state.boxes.selection.points[:1]:
        if data := point.get("customdata"):
            values = list(data.values() if isinstance(data, dict) else data)
            st.session_state.update({"run.algorithm": values[0], "run.number": int(values[1])})


@st.fragment
def _pictures(comparison: Comparison) -> None:
    problems = list(dict.fromkeys(problem for problem, _ in comparison.cells))
    problem = st.selectbox("Problem to draw", problems) if len(problems) > 1 else problems[0]
    left, right = st.columns([3, 2])
    with left:
        widgets.chart(figures.convergence(comparison, problem), "curves")
        st.caption("The median run, in a band from the lower to the upper quartile.")
    with right:
        widgets.chart(
            figures.boxes(comparison, problem), "boxes", on_select=_clicked, selection_mode="points"
        )
        st.caption("Each point is a feasible run. Click one to choose it below.")

    columns = st.columns([2, 3, 2, 2], vertical_alignment="bottom")
    algorithms = [algorithm for name, algorithm in comparison.cells if name == problem]
    algorithm = columns[0].selectbox("Algorithm", algorithms, key="run.algorithm")
    finished = {run.number: run for run in comparison.cells[problem, algorithm]}
    labels = {
        n: f"seed {r.seed}: f = {figure(r.f)}{'' if r.feasible else ', infeasible'}"
        for n, r in finished.items()
    }
    run = finished[
        columns[1].selectbox(
            "Run", list(finished), format_func=labels.__getitem__, key="run.number"
        )
    ]
    cycle = columns[2].number_input(f"At cycle, up to {run.cycles:,}", 0, run.cycles, 0)
    if columns[3].button("Open in the stepper", icon=":material/play_arrow:"):
        with widgets.refusing(), st.spinner("Replaying the run…"):
            setup = comparison.plan.setup(problem, algorithm, run.number)
            setup = replace(setup, title=f"{algorithm} on {problem}"[:150] + f", seed {run.seed}")
            state.open_in_stepper(setup, "A compared run is open.", _first_step_of(setup, cycle))


def _first_step_of(setup: Setup, cycle: int) -> int:
    require_steppable(setup)
    replay, waiting = runs.replay_of(setup.to_json().encode()), st.empty()
    while len(replay.history) < cycle and not replay.finished:
        replay.run_ahead(runs.SLICE)
        waiting.empty()  # lets Streamlit stop this run if the user moves on
    return int(replay.history[cycle - 1, hive.STEP]) + 1 if cycle else 0
