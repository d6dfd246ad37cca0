"""The visitor's own algorithms on the Compare page."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import PurePath

import streamlit as st

from abc_core import limits
from abc_core.errors import SetupError, within
from abc_core.experiments.entrants import (
    UNTITLED,
    Entrant,
    entrant_from,
    left_out_note,
    read_entrant,
)
from abc_core.reading.files import read_json
from abc_core.rules import DEFAULTS
from abc_core.setup import Setup
from abc_ui.exports.results import definition
from abc_ui.exports.text import escape_markdown as plain
from abc_ui.views import fields, state, tables, widgets


def entrant_of(setup: Setup) -> Entrant:
    """An example's title tells of that example, and so does the trap that it teaches."""
    draft = state.draft()
    if _has_a_lent_trap(setup):
        setup = setup.changed(rules={**setup.rules, "maximise": DEFAULTS["maximise"]})
    entrant = read_entrant(setup)
    lent = setup.title == draft["title"] and not draft.is_own("title")
    return Entrant(UNTITLED, entrant.settings) if lent else entrant


def _has_a_lent_trap(setup: Setup) -> bool:
    unsound = setup.rules["maximise"] != DEFAULTS["maximise"] and not setup.fitness
    return unsound and not state.draft().is_own("maximise")


def show() -> None:
    draft = state.experiment()
    mine = draft.mine()
    opened = fields.get("open-mine", bool(mine))
    keywords = fields.bound("open-mine", opened, partial(fields.put, "open-mine"))
    with st.expander("Your own algorithms", **keywords):
        for n, (title, entrant) in enumerate(mine.items()):
            with st.container(horizontal=True, vertical_alignment="center"):
                st.text_input(
                    f"Title of algorithm {n + 1}",
                    max_chars=limits.TITLE_CHARACTERS,
                    label_visibility="collapsed",
                    width=220,
                    **fields.bound(f"mine-title-{n}", title, partial(_rename, title)),
                )
                st.caption(plain(definition(entrant)[:600]))
                st.button("Remove", f"mine-remove-{n}", on_click=partial(_remove, title))
        left, right = st.columns(2)
        with left:
            _offer_setups()
        with right:
            tables.uploader("Or add one from a setup file", "mine-file", ["json", "txt"], _take)
        said = st.session_state.pop("mine_said", None)
        if isinstance(said, SetupError):
            widgets.refusal(said)
        elif said:
            widgets.notes([said])


def _offer_setups() -> None:
    now = state.visit()
    entrant = entrant_of(now.setup)
    title = state.experiment().holds(entrant)
    there = title in state.experiment()["algorithms"]
    st.button(
        "Add the algorithm in Setup",
        disabled=there or now.outcome.error is not None,
        on_click=partial(_add, entrant),
    )
    about = f"It is chosen above, as {title}." if there else f"It is {definition(entrant)[:600]}."
    about += " To type an equation, open Setup on the page Step through."
    about += " The example's unsound rule for maximising is left out." * _has_a_lent_trap(now.setup)
    about += " Every algorithm gets the sources and the limit that are set here."
    st.caption(plain(about))
    widgets.warn_if_behind()


@contextmanager
def _saying() -> Iterator[None]:
    """A callback runs before the page is drawn, so its message waits for its place."""
    try:
        yield
    except SetupError as error:
        st.session_state.mine_said = error


def _add(entrant: Entrant) -> None:
    with _saying():
        state.experiment().add(entrant)


def _take(name: str, content: bytes) -> None:
    with _saying(), within(name[:60]):
        entrant = entrant_from(read_json(content), PurePath(name).stem)
        title = state.experiment().add(entrant)
        notes = [f"It is chosen above, as {title}."] * (title != entrant.title)
        notes += [left_out_note(entrant)] * bool(entrant.left_out)
        st.session_state.mine_said = " ".join(notes)


def _rename(title: str, typed: str) -> None:
    with _saying():
        state.experiment().rename(title, typed)


def _remove(title: str) -> None:
    state.experiment().remove(title)
