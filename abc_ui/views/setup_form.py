"""The Setup panel. A change takes effect at once; bad input leaves the last good run on show."""

from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from abc_core.errors import SetupError
from abc_core.problem import Problem
from abc_core.recording.trace import require_steppable
from abc_core.recording.what_if import with_draws_that_apply
from abc_core.rules import DEFAULTS, RULE_SETS, RULES
from abc_core.setup import Setup
from abc_core.variants import VARIANTS
from abc_ui import describe
from abc_ui.exports.text import escape_markdown
from abc_ui.site import example
from abc_ui.views import state, widgets
from abc_ui.views.problem_form import OWN, ProblemForm, show_reading

USUAL, MIXED = "The algorithm's own", "Your own mix"
_NUMBERS = ("sources", "limit", "cycles", "seed", "max_evaluations", "tolerance", "patience")
_STOPPING = {
    "max_evaluations": ("Most evaluations", "Stops at exactly so many, even inside a phase."),
    "patience": ("Patience", "The number of cycles over which the tolerance is measured."),
}


@dataclass
class _Form:
    """What the fields cannot hold. The start and draws wait here while they do not suit."""

    start: Any = ()
    draws: Any = ()
    example: Setup | None = None  # a lecture's, whose settings belong to its own formula
    fields: dict[str, Any] = field(default_factory=dict)
    drawn: tuple[str, int] = ("", 0)  # on which page and in which rerun, last
    edited: bool = False
    problem_error: SetupError | None = None
    error: SetupError | None = None
    notes: list[str] = field(default_factory=list)


def _form() -> _Form:
    form: _Form = st.session_state.setdefault("form", _Form())
    return form


def _edited() -> None:
    _form().edited = True


_PROBLEM = ProblemForm("setup", _edited)


def _usual_rules() -> dict[str, str]:
    return DEFAULTS | dict(VARIANTS[_PROBLEM["algorithm"]].rules)


def _set_rules(rules: dict[str, str]) -> None:
    st.session_state.update({f"setup.rule.{rule}": value for rule, value in rules.items()})
    _edited()


def _choose_rule_set() -> None:
    if _PROBLEM["rule_set"] != MIXED:
        _set_rules(_usual_rules() | RULE_SETS.get(_PROBLEM["rule_set"], {}))


def _choose_algorithm() -> None:
    kept = {rule: _PROBLEM[f"rule.{rule}"] for rule in RULES}
    earlier = state.visit().setup.variant.rules
    _set_rules(
        kept
        | {rule: DEFAULTS[rule] for rule in earlier}
        | dict(VARIANTS[_PROBLEM["algorithm"]].rules)
    )


def _choose_problem() -> None:
    if _PROBLEM["choice"] != OWN:
        _PROBLEM.fill(Problem.from_name(_PROBLEM["choice"]))
    _edited()


def _leave_the_example(form: _Form) -> None:
    form.start, form.draws, form.example = (), (), None
    st.session_state.update({"setup.title": "", "setup.limit": None})
    _set_rules(_usual_rules())
    form.notes.append("The example's start, draws, limit and rules have been put aside.")


def _fill(setup: Setup) -> None:
    lecture = setup.start in (example(name).start for name in ("quadratic", "rastrigin"))
    st.session_state.form = _Form(setup.start, setup.draws, setup if lecture else None)
    _PROBLEM.fill(setup.problem)
    values = {name: getattr(setup, name) for name in (*_NUMBERS, "title", "algorithm")}
    values |= {f"rule.{rule}": value for rule, value in setup.rules.items()}
    st.session_state.update({f"setup.{name}": value for name, value in values.items()})


def _apply() -> None:
    form = _form()
    form.problem_error, form.error, form.notes = None, None, []
    try:
        problem = _PROBLEM.read()
    except SetupError as error:
        form.problem_error = error
        return
    if form.example and problem.formula != form.example.problem.formula:
        _leave_the_example(form)
    data = {name: _PROBLEM[name] for name in (*_NUMBERS, "title", "algorithm")}
    data |= {"problem": problem, "rules": {rule: _PROBLEM[f"rule.{rule}"] for rule in RULES}}
    try:
        state.adopt(_with_own_numbers(Setup.from_dict(data), form), from_form=True)
    except SetupError as error:
        form.error = error


def _with_own_numbers(setup: Setup, form: _Form) -> Setup:
    """As much of the given start and draws as still applies."""
    require_steppable(setup)
    try:
        setup = setup.changed(start=form.start)
    except SetupError:
        form.notes.append(
            "The given start and draws do not suit these settings, so the seed is used."
        )
        return setup
    setup, error = with_draws_that_apply(setup, form.draws)
    if error:
        form.notes.append(
            f"From row {error.row} on, the given draws no longer apply, so the seed is used."
        )
    return setup


def show() -> None:
    """Call it before the rest of the page, which then sees the changed setup."""
    now = state.visit()
    if now.form_is_stale:
        _fill(now.setup)
        now.form_is_stale = False
    elif _form().drawn != (now.page, now.reruns - 1):
        st.session_state.update(_form().fields)  # a page left earlier may send its old values
    elif _form().edited:
        _apply()
    form, keys = _form(), [key for key in map(str, st.session_state) if key.startswith("setup.")]
    form.fields = {key: st.session_state[key] for key in keys}
    form.drawn, form.edited = (now.page, now.reruns), False
    st.html('<style>:root { --panel-name: "Setup"; --and: " and "; }</style>')  # for its button
    with st.sidebar:
        _show_problem(now.setup, form)
        _show_settings(now.setup, form)


def _show_problem(setup: Setup, form: _Form) -> None:
    _PROBLEM.show_choice(_choose_problem)
    _PROBLEM.show_formula()
    with st.container():
        if form.problem_error:
            widgets.refusal(form.problem_error)
        elif not form.error:
            show_reading(setup.problem)
    _PROBLEM.show_region()


def _show_settings(setup: Setup, form: _Form) -> None:
    field = _PROBLEM.field
    left, right = st.columns(2, gap="xsmall")
    swarm = "Lectures' swarm size counts bees: it is twice the number of food sources."
    left.number_input("Sources", step=1, value=None, help=swarm, **field("sources"))
    limit = "The failed trials after which a source is abandoned. Empty means sources × variables."
    right.number_input(
        "Limit",
        step=1,
        value=None,
        placeholder=f"N·D = {setup.limit}",
        help=limit,
        **field("limit"),
    )
    left.number_input("Cycles", step=1, value=None, **field("cycles"))
    right.number_input(
        "Seed", step=1, value=None, help="The same seed gives the same run.", **field("seed")
    )
    with st.container():
        if form.error:
            widgets.refusal(form.error)
        notes = [
            f"{setup.sources} sources are a swarm of {2 * setup.sources} bees.",
            *form.notes[:1],
        ]
        if setup.start or setup.draws:
            notes.append(
                f"The run uses {'a given start and ' * bool(setup.start)}{len(setup.draws)} given "
                "draws."
            )
        st.caption(" ".join(notes))
        if (setup.start or setup.draws) and st.button("Leave it all to the seed"):
            state.adopt(setup.changed(start=(), draws=()))
            st.rerun()

    bees = [name for name, variant in VARIANTS.items() if not variant.rival]
    changing = field("algorithm", _choose_algorithm)
    st.selectbox("Algorithm", bees, format_func=lambda name: VARIANTS[name].title, **changing)
    sets = {USUAL: {}, **RULE_SETS}
    rules = {rule: _PROBLEM[f"rule.{rule}"] for rule in RULES}
    matches = (name for name, chosen in sets.items() if _usual_rules() | chosen == rules)
    st.session_state["setup.rule_set"] = next(matches, MIXED)
    st.selectbox("Rule set", [*sets, MIXED], **field("rule_set", _choose_rule_set))
    st.caption(escape_markdown(" ".join(describe.traps(setup))))

    with st.expander("Constraints and whole numbers"):
        _PROBLEM.show_extras()
    with st.expander("Single rules", key="setup.rules_open", on_change="rerun") as panel:
        for rule, values in RULES.items() if panel.open else ():
            st.radio(rule, list(values), captions=list(values.values()), **field(f"rule.{rule}"))
    with st.expander("Title and stopping rules"):
        st.text_input("Title", **field("title"))
        for name, (label, about) in _STOPPING.items():
            st.number_input(label, step=1, value=None, help=about, **field(name))
        about = "Stops when the best f changes by less than this."
        st.number_input("Tolerance", value=None, format="%g", help=about, **field("tolerance"))
