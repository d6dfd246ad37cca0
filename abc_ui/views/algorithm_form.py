"""The part of Setup that makes the algorithm: a rule set first, and the rest folded away."""

from typing import Any

import streamlit as st

from abc_core.errors import SetupError
from abc_core.rules import RULE_SETS, RULES
from abc_core.variants import VARIANTS
from abc_core.words import listed
from abc_ui import describe
from abc_ui.exports.text import escape_markdown as plain
from abc_ui.views import compare_form, equation_form, fields, state, widgets
from abc_ui.views.setup_draft import SetupDraft
from abc_ui.views.setup_values import BEES, EQUATIONS

USUAL, MIXED = "The algorithm's own", "Your own mix"


def show(draft: SetupDraft) -> None:
    titles = {name: VARIANTS[name].title for name in BEES}
    keywords = fields.of_setup(draft, "algorithm")
    st.selectbox("Algorithm", BEES, format_func=titles.__getitem__, **keywords)
    _show_rule_set(draft)
    with st.expander("Single rules", **fields.kept("open-rules", False)) as panel:
        if panel.open:
            _show_single_rules(draft)
    with st.container():
        equation_form.show(draft)
    _offer_comparison()


def _choose_rule_set(name: str) -> None:
    if name != MIXED:
        state.edit().choose_rule_set("" if name == USUAL else name)


def _show_rule_set(draft: SetupDraft) -> None:
    found = draft.matching_rule_set()
    name = MIXED if found is None else found or USUAL
    keywords = fields.bound("rule_set", name, _choose_rule_set)
    st.selectbox("Rule set", [USUAL, *RULE_SETS, MIXED], **keywords)
    st.caption(plain(" ".join([*_brought(draft), *describe.traps(state.visit().setup)])))


def _brought(draft: SetupDraft) -> list[str]:
    """What the set brings beside its rules, and what of that is not in force."""
    brought, name = draft.brought, draft["rule_set"]
    if not name:
        return []
    limit = f"the limit {draft.usual_limit}"
    sentences = [f"{name} brings the fitness {brought.fitness} and {limit}."]
    instead = {
        "fitness": draft.takes_equations and draft[EQUATIONS["fitness"]] != brought.fitness,
        "limit": draft["limit"] is not None,
    }
    if replaced := [what for what, own in instead.items() if own]:
        sentences.append(f"The run has another {listed(replaced)} instead.")
    return sentences + ["This algorithm keeps its own fitness."] * (not draft.takes_equations)


def _single(draft: SetupDraft, name: str) -> dict[str, Any]:
    def edit(value: object) -> None:
        st.session_state.edited_rule = name
        state.edit().set(name, value)

    return fields.bound(f"setup-{name}", draft[name], edit)


def _refuse_if(just_edited: bool) -> None:
    """The list is long, so the message's usual place is out of sight."""
    if just_edited and (error := state.visit().outcome.error):
        widgets.refusal(error)


def _show_single_rules(draft: SetupDraft) -> None:
    setup, edited = state.visit().setup, st.session_state.pop("edited_rule", "")
    st.number_input(
        "Onlookers in a cycle",
        step=1,
        value=None,
        placeholder=f"N = {setup.sources}",
        help="Empty means one for each source.",
        **_single(draft, "onlooker_count"),
    )
    with st.container():
        _refuse_if(edited == "onlooker_count")
    idle = describe.idle_rules(setup)
    for rule, label in describe.RULE_LABELS.items():
        with st.container():
            if rule not in idle:
                values, keywords = RULES[rule], _single(draft, rule)
                st.radio(f"**{label}**", list(values), captions=list(values.values()), **keywords)
                _refuse_if(edited == rule)
    if idle:
        names = "; ".join(label for rule, label in describe.RULE_LABELS.items() if rule in idle)
        st.caption(f"Left out, as they make no difference to this run: {names}.")


def _offer_comparison() -> None:
    now = state.visit()
    wanted = st.button(
        "Compare with ABC and GABC",
        key="leave-setup",  # streamlit.js closes the panel
        icon=":material/leaderboard:",
        width="stretch",
        disabled=now.outcome.error is not None,
    )
    if wanted and not now.outcome.error:  # the click may come with a faulty edit
        try:
            compare_form.send_to_compare(now.setup)
        except SetupError as error:
            st.toast(plain(str(error)), duration="infinite")
