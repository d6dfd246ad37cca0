"""Choosing an experiment."""

from typing import Any

import streamlit as st

from abc_core.catalogue import CATALOGUE
from abc_core.experiments import plan
from abc_core.experiments.protocols import PROTOCOLS
from abc_core.problem import Problem
from abc_core.rules import RULES
from abc_core.variants import VARIANTS
from abc_ui.views import state, widgets
from abc_ui.views.problem_form import OWN, ProblemForm, show_reading
from abc_ui.views.widgets import kept

_FREE, _NO_SWEEP = "Your own experiment", "nothing"
_ALGORITHMS_HELP = "\n".join(f"- **{name}**: {v.idea}" for name, v in VARIANTS.items())
_OWN_PROBLEM = ProblemForm("compare.own")


def _choose_protocol() -> None:
    if protocol := PROTOCOLS.get(st.session_state["compare.protocol"]):
        st.session_state["compare.algorithms"] = list(protocol.algorithms)
        st.session_state["compare.problems"] = list(protocol.problems)
        st.session_state["compare.runs"] = plan.RUNS


def _own_problem() -> Problem | None:
    if "compare.own.formula" not in st.session_state:
        _OWN_PROBLEM.fill(state.visit().setup.problem)
    left, right = st.container(border=True).columns(2, gap="large")
    problem = None
    with left:
        _OWN_PROBLEM.show_formula()
        with widgets.refusing():
            problem = _OWN_PROBLEM.read()
            show_reading(problem)
    with right:
        _OWN_PROBLEM.show_region()
        with st.expander("Constraints and whole numbers"):
            _OWN_PROBLEM.show_extras()
    return problem


def show() -> plan.Plan | None:
    """The experiment that the fields describe, or None after saying what is wrong."""
    protocol = st.radio(
        "Experiment",
        [_FREE, *PROTOCOLS],
        format_func=lambda name: PROTOCOLS[name].title if name in PROTOCOLS else name,
        horizontal=True,
        label_visibility="collapsed",
        on_change=_choose_protocol,
        **kept("compare.protocol"),
    )
    left, right = st.columns(2)
    algorithms = left.multiselect(
        "Algorithms",
        list(VARIANTS),
        help=_ALGORITHMS_HELP,
        **kept("compare.algorithms", ["abc", "gabc", "eabc"]),
    )
    names = right.multiselect(
        "Problems", [OWN, *CATALOGUE], **kept("compare.problems", ["ackley", "rosenbrock"])
    )
    own = _own_problem() if OWN in names else None

    columns = iter(st.columns(6))
    options: dict[str, Any] = {
        "runs": next(columns).number_input("Runs", step=1, **kept("compare.runs", plan.RUNS))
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
                **kept(f"compare.{name}", default),
            )
        swept = next(columns).selectbox("Sweep", [_NO_SWEEP, *plan.SWEPT], **kept("compare.swept"))
        rule_values = ", ".join(RULES.get(swept, ()))
        values = next(columns).text_input(
            "Its values",
            placeholder=rule_values or "10, 100, 1000",
            disabled=swept == _NO_SWEEP,
            **kept("compare.values"),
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
