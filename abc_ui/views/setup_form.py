"""The Setup panel. A change takes effect at once; bad input leaves the last good run on show."""

import streamlit as st

from abc_core.catalogue import CATALOGUE
from abc_core.own_equations import KEYS
from abc_core.problem import Problem
from abc_core.rules import RULES
from abc_core.setup import Setup
from abc_core.words import listed, onlookers_in_words
from abc_ui.views import (
    algorithm_form,
    equation_form,
    fields,
    own_numbers,
    problem_draft,
    state,
    way_back,
    widgets,
)
from abc_ui.views.fields import of_setup
from abc_ui.views.opening import catalogue_example
from abc_ui.views.problem_draft import OWN
from abc_ui.views.problem_form import ProblemForm
from abc_ui.views.setup_draft import SetupDraft
from abc_ui.views.setup_values import EQUATIONS

_STOPPING = {
    "max_evaluations": ("Most evaluations", "Stops at exactly so many, even inside a phase."),
    "patience": ("Patience", "The number of cycles over which the tolerance is measured."),
}
_THRESHOLDS = {
    "tolerance": "Stops when the best f changes by less than this.",
    "target": "Stops once a feasible f is at least this good.",
}
_PROBLEM_KEYS = [f"setup-{name}" for name in (*problem_draft.PLAIN, "left")]
_WORDS = {"narrower": "bounds", "integers": "whole numbers", "onlooker_count": "onlookers"}
_WORDS |= dict.fromkeys([*RULES, "rule_set"], "rules") | {EQUATIONS[k]: KEYS[k] for k in KEYS}


def _choose_problem(name: str) -> None:
    work, before = state.visit().work, state.draft().problem
    if name == OWN:  # the one that the catalogue's replaced, or else this one, to edit
        drafts = (SetupDraft(desk).problem for desk in work.way_back())
        chosen = next((draft for draft in drafts if draft.own("formula")), before)
        values = {
            chosen.key(field): chosen[field]
            for field, plain in problem_draft.PLAIN.items()
            if chosen[field] != plain or chosen.own(field) is not None
        }
        fields.drop(*_PROBLEM_KEYS)
        state.edit().store.update(values)
        work.desk.example = work.desk.why = ""
        return
    # The visitor's number of variables stays, for a problem that takes any.
    replaced = [k for k in _PROBLEM_KEYS if not (k == "setup-variables" and CATALOGUE[name].range)]
    if any(key in work.desk.own for key in replaced):
        state.branch(f"The problem is now {name}.")
    state.edit()
    fields.drop(*replaced)
    work.desk.example = catalogue_example(Problem.from_name(name))


def _keep_the_examples() -> None:
    draft = state.branch("The example's settings are now yours.")
    draft.store.update({f"setup-{name}": value for name, value in draft.put_aside().items()})


def show() -> None:
    draft, outcome = state.draft(), state.visit().outcome
    wide = "--panel-width: 26rem;" * (draft.problem["formula"].count("\n") > 4)  # for a program
    st.html(f'<style>:root {{ --panel-name: "Setup"; --and: " and "; {wide} }}</style>')
    error = None if outcome.problem else outcome.error
    form = ProblemForm(draft.problem, lambda: state.edit().problem, outcome.problem, error)
    with st.sidebar:
        _show_choice(draft, outcome.problem)
        form.show_text()
        form.show_region()
        _show_numbers(draft)
        algorithm_form.show(draft)
        form.show_extras()
        _show_the_rest(draft)
        way_back.other_work()


def _show_choice(draft: SetupDraft, problem: Problem | None) -> None:
    problem = problem or (draft.problem.example if draft.problem.on_example else None)
    name = (problem and problem.name) or OWN
    st.selectbox("Problem", [OWN, *CATALOGUE], **fields.bound("problem", name, _choose_problem))
    with st.container():
        if name != OWN:
            st.caption(CATALOGUE[name].teaches)


def _show_numbers(draft: SetupDraft) -> None:
    setup, outcome = state.visit().setup, state.visit().outcome
    left, right = st.columns(2, gap="xsmall", wrap=False)
    swarm = "Lectures' swarm size counts bees: one for each source, and usually as many onlookers."
    usual = draft.brought.limit(setup.sources, setup.problem.dimensions)
    left.number_input("Sources", step=1, value=None, help=swarm, **of_setup(draft, "sources"))
    right.number_input(
        "Limit",
        step=1,
        value=None,
        placeholder=str(usual) if draft["rule_set"] else f"N·D = {usual}",
        help=f"Failed trials after which a source is abandoned. Empty means {draft.usual_limit}, "
        "for N sources and D variables.",
        **of_setup(draft, "limit"),
    )
    left, right = st.columns(2, gap="xsmall", wrap=False)
    left.number_input("Cycles", step=1, value=None, **of_setup(draft, "cycles"))
    same = "The same seed gives the same run."
    right.number_input("Seed", step=1, value=None, help=same, **of_setup(draft, "seed"))
    with st.container():
        notes = [_swarm(setup), *outcome.notes]
        if equation_form.is_at_fault(outcome.error):
            notes[0] = ":red[See the message under your equations.]"
        elif outcome.error and outcome.problem:
            widgets.refusal(outcome.error)
        if setup.start or setup.draws:
            given = ["a given start"] * bool(setup.start)
            given += [f"{len(setup.draws)} given draws"] * bool(setup.draws)
            notes.append(f"The run uses {listed(given)}.")
        st.caption(" ".join(notes))
        if draft["start"] or draft["draws"]:
            why = "The seed now gives the start and the draws."
            st.button("Leave it all to the seed", on_click=own_numbers.replace, args=((), why))
        if aside := draft.put_aside():
            words = dict.fromkeys(_WORDS.get(name, name.replace("_", " ")) for name in aside)
            st.caption(f"Put aside with the example: its {listed(words)}.")
            st.button("Keep the example's settings", on_click=_keep_the_examples)


def _swarm(setup: Setup) -> str:
    count = setup.onlookers
    onlookers = f" and {onlookers_in_words(count)}" * (count != setup.sources)
    return f"{setup.sources} sources{onlookers} are a swarm of {setup.bees} bees."


def _show_the_rest(draft: SetupDraft) -> None:
    with st.expander("Title and stopping rules", **fields.kept("open-stopping", False)) as panel:
        if not panel.open:
            return
        st.text_input("Title", **of_setup(draft, "title"))
        for name, (label, about) in _STOPPING.items():
            st.number_input(label, step=1, value=None, help=about, **of_setup(draft, name))
        for name, about in _THRESHOLDS.items():
            label = name.title()
            st.number_input(label, value=None, format="%g", help=about, **of_setup(draft, name))
