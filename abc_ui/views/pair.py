"""Mounts Side by side, and does what the visitor asks of it."""

from typing import Any

import streamlit as st

from abc_core import checks, limits, links
from abc_core.errors import SetupError, unknown
from abc_ui.pair.choice import Choice, runs_of
from abc_ui.pair.experiment import experiment
from abc_ui.pair.form import form
from abc_ui.pair.ready import READY
from abc_ui.pair.settings import SETTINGS
from abc_ui.views import compare_form, fields, state
from abc_ui.views.mounting import mount

_MESSAGES = ("choice", "setting", "ready", "side", "step", "compare")


def show() -> None:
    if page := st.session_state.pop("pair_leads_to", ""):  # a callback cannot change the page
        st.switch_page(page)
    now, choice = state.visit(), state.pair()
    tokens = {"pair": choice.pack(), "setup": now.work.desk.run}
    mount(
        "pair/host.js",
        "side-by-side",
        _hear,
        form=form(now.setup, choice),
        tokens=tokens if all(map(links.fits, tokens.values())) else None,
        desk=now.work.at,
        refusal=st.session_state.pop("pair_refusal", ""),
    )


def _hear() -> None:
    try:
        _obey(checks.keys(st.session_state["side-by-side"]["message"], "message", _MESSAGES))
    except SetupError as error:
        st.session_state.pair_refusal = str(error)


def _obey(message: dict[str, Any]) -> None:
    """Every message brings what is typed, since of two quick ones only the last arrives."""
    now, choice = state.visit(), Choice.read(message.get("choice"))
    setup = now.setup
    if choice != state.pair():
        _keep(choice)
        now.work.fields[f"pair-{choice.setting}"] = list(choice.values)
    if "setting" in message:
        setting = checks.one_of(message["setting"], "setting", SETTINGS)
        usual = list(Choice.usual(setting, setup).values)
        typed = fields.get(f"pair-{setting}", usual)
        _keep(Choice.read([setting, *typed, choice.budget]))
    elif "ready" in message:
        if (ready := READY.get(str(message["ready"]))) is None:
            raise unknown("pair", message["ready"], READY)
        state.open_setup(ready.setup, "A ready pair is open.", tables=_with(ready.choice))
    elif "side" in message:
        run = runs_of(setup, choice)[checks.whole(message["side"], "side", 0, 1)]
        step = checks.whole(message.get("step", 0), "step", 0, limits.SEED)
        state.open_setup(run, "One run of the pair is open.", step, tables=_with(choice))
        st.session_state.pair_leads_to = state.STEPPER
    elif "compare" in message:
        state.experiment().open(links.token_of(experiment(setup, choice)))
        st.session_state.pair_leads_to = compare_form.PAGE


def _with(choice: Choice) -> dict[str, Any]:
    return {"pair": choice.to_list()}


def _keep(choice: Choice) -> None:
    now = state.visit()
    now.work.fields |= _with(choice)
    now.work.desk.own |= _with(choice)
    now.work.desk.edited, now.trouble = True, None
