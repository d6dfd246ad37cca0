"""Choosing an experiment."""

from typing import Any

import streamlit as st

from abc_core.catalogue import CATALOGUE
from abc_core.errors import SetupError
from abc_core.experiments import plan
from abc_core.experiments.protocols import PROTOCOLS
from abc_core.problem import Problem
from abc_core.rules import RULES
from abc_core.variants import VARIANTS
from abc_ui.views import fields, state, widgets
from abc_ui.views.fields import kept
from abc_ui.views.problem_draft import PLAIN, ProblemDraft
from abc_ui.views.problem_form import OWN, ProblemForm
from abc_ui.views.setup_draft import unpacked

_FREE, _NO_SWEEP = "Your own experiment", "nothing"
_ALGORITHMS, _PROBLEMS = ["abc", "gabc", "eabc"], ["ackley", "rosenbrock"]
_ALL_PROBLEMS = [OWN, *CATALOGUE]
_ALGORITHMS_HELP = "\n".join(f"- **{name}**: {v.idea}" for name, v in VARIANTS.items())


def _choose_protocol(name: str) -> None:
    """A paper's lists are apart from the visitor's own, which wait for their return."""
    fields.put("compare-protocol", name)
    fields.drop("paper-algorithms", "paper-problems", "paper-runs")


def _draft() -> ProblemDraft:
    work = state.visit().work
    if "compare-example" not in work.fields:  # it begins as a copy of the problem under Setup
        work.fields["compare-example"] = work.desk.example
        for name in (*PLAIN, "left"):
            if f"setup-{name}" in work.desk.own:
                work.fields[f"compare-own-{name}"] = work.desk.own[f"setup-{name}"]
    example = unpacked(fields.get("compare-example", ""))
    return ProblemDraft(work.fields, "compare-own", example.problem if example else None)


def _own_problem() -> Problem | None:
    draft, problem, error = _draft(), None, None
    try:
        problem = draft.read()
    except SetupError as found:
        error = found
    form = ProblemForm(draft, _draft, problem, error)
    left, right = st.container(border=True).columns(2, gap="large")
    with left:
        form.show_text()
    with right:
        form.show_region()
        form.show_extras()
    return problem


def show() -> plan.Plan | None:
    """The experiment that the fields describe, or None after saying what is wrong."""
    protocol = fields.get("compare-protocol", _FREE, PROTOCOLS)
    st.radio(
        "Experiment",
        [_FREE, *PROTOCOLS],
        format_func=lambda name: PROTOCOLS[name].title if name in PROTOCOLS else name,
        horizontal=True,
        label_visibility="collapsed",
        **fields.bound("compare-protocol", protocol, _choose_protocol),
    )
    paper = PROTOCOLS.get(protocol)
    whose = "paper" if paper else "compare"
    left, right = st.columns(2)
    algorithms = left.multiselect(
        "Algorithms",
        list(VARIANTS),
        help=_ALGORITHMS_HELP,
        **kept(f"{whose}-algorithms", list(paper.algorithms if paper else _ALGORITHMS), VARIANTS),
    )
    names = right.multiselect(
        "Problems",
        _ALL_PROBLEMS,
        **kept(f"{whose}-problems", list(paper.problems if paper else _PROBLEMS), _ALL_PROBLEMS),
    )
    own = _own_problem() if OWN in names else None

    columns = iter(st.columns(6))
    options: dict[str, Any] = {
        "runs": next(columns).number_input("Runs", step=1, **kept(f"{whose}-runs", plan.RUNS))
    }
    if protocol == _FREE:
        numbers = {
            "evaluations": (
                "Evaluations",
                plan.EVALUATIONS,
                "The same budget for every algorithm.",
            ),
            "dimensions": (
                "Catalogue's variables",
                plan.DIMENSIONS,
                "For catalogue problems that take any number.",
            ),
            "sources": ("Sources", 20, "Also the size of PSO's swarm, and of ACO's archive."),
        }
        scalable = any(CATALOGUE[name].range for name in names if name != OWN)
        for name, (label, default, about) in numbers.items():
            options[name] = next(columns).number_input(
                label,
                step=1,
                help=about,
                disabled=name == "dimensions" and not scalable,
                **kept(f"compare-{name}", default),
            )
        sweeps = [_NO_SWEEP, *plan.SWEPT]
        swept = next(columns).selectbox("Sweep", sweeps, **kept("compare-swept", _NO_SWEEP, sweeps))
        rule_values = ", ".join(RULES.get(swept, ()))
        values = next(columns).text_input(
            "Its values",
            placeholder=rule_values or "10, 100, 1000",
            disabled=swept == _NO_SWEEP,
            **kept("compare-values", ""),
        )
        if swept != _NO_SWEEP:
            options["sweep"] = plan.read_sweep(swept, values or rule_values)
    else:
        options["protocol"] = protocol
        st.caption(PROTOCOLS[protocol].about)
    if OWN in names and own is None:
        return None
    with widgets.refusing():
        dimensions = options.get("dimensions", plan.DIMENSIONS)
        problems = {n: plan.catalogue_problem(n, dimensions) for n in names if n != OWN}
        problems |= {"own": own} if own else {}
        return plan.make_plan(algorithms, problems, **options)
    return None
