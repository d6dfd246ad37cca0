"""Mounts the player. It is sent only the setup, and fetches its own frames."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from abc_core import checks, limits
from abc_core.errors import SetupError
from abc_core.recording.what_if import what_if
from abc_core.setup import Setup
from abc_ui.examples import WELCOME, examples, opening
from abc_ui.player.heading import usual_view
from abc_ui.player.what_if import row_from
from abc_ui.views import own_numbers, state
from abc_ui.views.mounting import mount

_TOUR = "pages/learn.py"


def _mount(key: str, setup: Setup, **order: Any) -> Any:
    return mount("app.js", key, _hear, setup=setup.to_json(), usual=usual_view(setup), **order)


def stepper() -> None:
    now = state.visit()
    message = _mount(
        "player",
        now.setup,
        position=now.position,
        view=now.view,
        jump=now.jump,
        still=False,
        refusal=st.session_state.pop("player_refusal", ""),
        undoable=state.draft().in_what_if,
        welcome=WELCOME * (now.setup == opening()),
        examples=[
            {"name": name, "group": it.group, "title": it.title, "about": it.about}
            for name, it in examples().items()
        ],
    )
    if message == {"tour": True}:
        st.switch_page(_TOUR)


def still(setup: Setup, position: Mapping[str, Any]) -> None:
    """The contour, table and board at one position, with no controls."""
    _mount("still", setup, position=position, view="working", jump="", still=True, refusal="")


def _hear() -> None:
    try:
        known = ("start", "whatIf", "undo", "step", "example", "tour")
        message = checks.keys(st.session_state.player["message"], "message", known)
        step = checks.whole(message.get("step", 0), "step", 0, limits.SEED)
        if "whatIf" in message:
            _what_if(message["whatIf"], step)
        elif "undo" in message:
            _undo_what_if(step)
        elif "example" in message:
            chosen = examples()[checks.one_of(message["example"], "example", examples())]
            state.open_setup(chosen.setup, "An example is open.")
        elif "start" in message:
            start = checks.items(message["start"], "start", "[[1, 2], [3, 4]]")
            placed = state.visit().setup.changed(start=start, sources=len(start), draws=())
            own_numbers.replace(placed.start, "The sources are where you placed them.")
    except SetupError as error:
        st.session_state.player_refusal = getattr(error, "reason", str(error))


def _what_if(change: object, step: int) -> None:
    asked = checks.keys(change, "change", ("row", "draws"))
    row = checks.whole(asked.get("row"), "row", 0, limits.SEED)
    if state.visit().outcome.error:
        raise SetupError("A field under Setup needs correcting first.")
    setup = state.visit().setup
    changed = what_if(setup, row, row_from(setup, asked.get("draws")))
    state.edit().try_draws(list(changed.draws))
    state.jump_to(step)


def _undo_what_if(step: int) -> None:
    state.edit().undo_what_if()
    state.jump_to(step)
