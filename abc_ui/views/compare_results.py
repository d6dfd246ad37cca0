"""A comparison's results: the finding and the picture first, then the tables."""

from dataclasses import replace
from functools import partial

import streamlit as st

from abc_core import links
from abc_core.experiments.comparison import Comparison
from abc_ui.describe import problem_text
from abc_ui.exports import result_tables as tables
from abc_ui.exports import results
from abc_ui.exports.document import Table
from abc_ui.exports.report import report
from abc_ui.exports.text import escape_markdown as plain
from abc_ui.server import jobs
from abc_ui.views import compare_charts, compare_jobs, compare_run, fields, heavy, widgets
from abc_ui.views.compare_jobs import CHOSEN, Started

_MOST_ROWS = 1000


def show(form: str) -> None:
    """`form` is the token of the experiment that the form now describes."""
    held = {s: job for s in compare_jobs.started() if (job := s.job)}
    finished = {s: job for s, job in held.items() if job.over.is_set() and job.runs}
    if not finished:
        return
    last = compare_jobs.started()[-1]
    with st.container(horizontal=True, vertical_alignment="center", key="results"):
        st.subheader("Results", anchor=False, width="content")
        entry = _choose(finished)
        comparison = finished[entry].comparison
        st.space("stretch")
        _take_away(comparison, entry.token)
    with st.container(key="finding"):
        if entry != last:
            st.caption("These are the results of an earlier start.")
        elif entry.token != form:
            st.caption("The form has changed since these results.")
        st.markdown(f"**{plain(comparison.verdict())}**")
        st.markdown(plain(results.across_problems(comparison)))
        widgets.notes(comparison.warnings)
    compare_charts.grid(comparison)
    _tables(comparison)
    st.subheader("Each run", anchor=False)
    compare_run.show(comparison, entry.ticket)
    is_new = st.session_state.get("results_seen") != entry.ticket
    st.session_state.results_seen = entry.ticket
    # At the end, when the page is long enough. Partial results would scroll their reason away.
    if is_new and entry == last and entry.token == form and not comparison.shortfall:
        widgets.bring_up(".st-key-finding", entry.ticket)
    elif st.session_state.pop("left_from_a_run", False):
        widgets.bring_up(".st-key-boxes", "back")


def _choose(finished: dict[Started, jobs.Job]) -> Started:
    """The newest that is whole, unless the visitor asks for another."""
    entries = {entry.ticket: entry for entry in finished}
    usual = max(reversed(finished), key=lambda entry: finished[entry].whole)
    ticket = fields.get(CHOSEN, usual.ticket, entries)
    if len(entries) > 1:
        names = {s.ticket: f"{n}. {_name(job)}" for n, (s, job) in enumerate(finished.items(), 1)}
        st.selectbox(
            "Results to show",
            list(reversed(names)),
            format_func=names.__getitem__,
            label_visibility="collapsed",
            width=460,
            # Another list is another widget, which cannot go on showing an old name.
            **fields.bound(f"{CHOSEN}-{'-'.join(names)}", ticket, partial(fields.put, CHOSEN)),
        )
    return entries[ticket]


def _name(job: jobs.Job) -> str:
    plan = job.plan
    runs = f"{plan.total:,} runs" if job.whole else f"Partial, {len(job.runs):,} of {plan.total:,}"
    algorithms = ", ".join(entrant.title for entrant in plan.entrants)
    return f"{runs}: {algorithms} on {', '.join(plan.problems)}"[:200]


def _take_away(comparison: Comparison, token: str) -> None:
    partly = "partial-" * bool(comparison.shortfall)
    heavy.download(
        "Download the report",
        partial(report, comparison),
        f"{partly}comparison.zip",
        help="Tables, p-values, every run, the curves, figures, LaTeX and the command to repeat it",
        icon=":material/download:",
    )
    with st.popover("Link", icon=":material/link:"):
        if links.fits(token):
            st.code(f"{widgets.own_address('compare')}/compare?experiment={token}", language=None)
            st.caption("It opens this experiment in the form. Start gives the same numbers.")
        else:
            st.caption("This experiment is too long for a link. The report holds all of it.")


def _tables(comparison: Comparison) -> None:
    plan = comparison.plan
    with st.container(horizontal=True, gap="large", key="main-tables"):
        _table(tables.by_problem(comparison))
        if comparison.across.wilcoxon:
            _table(tables.mean_ranks(comparison))
    about = [results.key_to_the_table(comparison), results.method(plan)]
    about += [*results.own_algorithms(plan), *plan.notes]
    for label, problem in results.own_problems(plan).items():
        about.append(f"Problem {label}: {problem_text(problem)[:400]}")
    st.caption(plain(" ".join(about)))
    panels = {
        "test": (tables.friedman, tables.signed_ranks, tables.rank_sums),
        "statistic": (tables.statistics, tables.quoted_methods),
    }
    for kind, makers in panels.items():
        with st.expander(f"Every {kind}", **fields.kept(f"open-{kind}s", False)) as panel:
            made = [make(comparison) for make in makers] if panel.open else []
            for table in made:
                _table(table)
            if made and not any(table.rows for table in made):
                st.caption(plain(comparison.verdict()))


def _table(table: Table) -> None:
    if table.rows:
        widgets.table(replace(table, rows=table.rows[:_MOST_ROWS]))
    if len(table.rows) > _MOST_ROWS:
        st.caption(
            f"The first {_MOST_ROWS:,} rows of {len(table.rows):,}. The report has them all."
        )
