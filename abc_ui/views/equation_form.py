"""The boxes for a search equation and a fitness, each with what was understood."""

from functools import partial

import streamlit as st

from abc_core.equations.reader import read_fitness, read_move
from abc_core.equations.symbols import BASIC_MOVE, MEANINGS, STARTERS
from abc_core.errors import SetupError
from abc_core.own_equations import KEYS
from abc_core.variants import BASIC, VARIANTS
from abc_core.words import listed
from abc_ui import describe
from abc_ui.exports.text import escape_markdown as plain
from abc_ui.views import fields, state, widgets
from abc_ui.views.setup_draft import SetupDraft
from abc_ui.views.setup_values import EQUATIONS

_SYMBOLS = "".join(f"\n- `{names}`: {meaning}" for names, meaning in MEANINGS.items())
_MOVE_HELP = (
    f"The new value of variable j, plain or in LaTeX, as a paper prints it:\n{_SYMBOLS}\n\n"
    "Name numbers of your own with `where c = 1.5`."
)
_FITNESS_HELP = (
    "fit, from `f` and perhaps the colony's `mean` of it, such as `exp(-f/mean)`. To maximise, "
    "`f` usually stands for −f. Empty means 1/(1 + f) if f ≥ 0, and 1 + |f| if not."
)
# Each box's label, what it means when empty, and its help.
_BOXES = {
    "move": ("Search equation", BASIC_MOVE, _MOVE_HELP),
    "onlooker_move": ("Onlookers' equation", "The same as above", _MOVE_HELP),
    "fitness": ("Fitness", "The usual one", _FITNESS_HELP),
}


def is_at_fault(error: SetupError | None) -> bool:
    return error is not None and error.field in KEYS


def show(draft: SetupDraft) -> None:
    if not draft.takes_equations:
        waiting = any(draft.is_own(name) and draft[name].strip() for name in EQUATIONS.values())
        yours = "Yours are kept, and return with" if waiting else "To type yours, choose"
        title = VARIANTS[draft["algorithm"]].title
        st.caption(plain(f"{title} has its own equations. {yours} {BASIC.title}."))
        return
    if is_at_fault(state.visit().outcome.error):
        fields.put("open-equations", True)  # and it stays open while the fault is mended
    brought = {"fitness": draft.brought.fitness}
    opened = fields.get("open-equations", draft.equations() not in ({}, brought))
    keywords = fields.bound("open-equations", opened, partial(fields.put, "open-equations"))
    with st.expander("Your own equations", **keywords) as panel:
        for key in _BOXES if panel.open else ():
            _show_box(draft, key)
    if not opened and draft.equations():
        st.caption(f"In force: the {listed(KEYS[key] for key in draft.equations())}.")


def _edit(name: str, text: str) -> None:
    fields.put("open-equations", True)  # or it would fold when its last text is deleted
    state.edit().set(name, text)


def _show_box(draft: SetupDraft, key: str) -> None:
    name, (label, empty, about) = EQUATIONS[key], _BOXES[key]
    keywords = fields.bound(f"setup-{name}", draft[name], partial(_edit, name))
    st.text_area(label, height="content", placeholder=empty, help=about, **keywords)
    with st.container(key=f"reading-{key}"), widgets.refusing():
        if draft[name].strip():
            _show_reading(draft, key)
    if key != "fitness":
        menu = f"starter-{key}"
        st.menu_button(
            "Start from",
            list(STARTERS),
            key=menu,
            type="tertiary",
            on_click=lambda: _start_from(key, st.session_state[menu]),
        )


def _show_reading(draft: SetupDraft, key: str) -> None:
    equation = (read_fitness if key == "fitness" else read_move)(draft[EQUATIONS[key]])
    latex, text = describe.equation(equation, own_phi=draft["move"] == "own-phi")
    st.markdown(f"${latex}$" if latex else plain(text))
    whose = "For employed bees" + " and onlookers" * ("onlooker_move" not in draft.equations())
    if notes := [f"{whose}."] * (key == "move") + list(equation.notes):
        st.caption(plain(" ".join(notes)))
    error = state.visit().outcome.error
    if error and error.field == key:
        widgets.refusal(error)


def _start_from(key: str, starter: str) -> None:
    """Text that the visitor typed waits on the desk that Undo returns to."""
    draft, name = state.draft(), EQUATIONS[key]
    if draft.is_own(name) and draft[name].strip() not in ("", *STARTERS.values()):
        state.branch(f"The {KEYS[key]} is now: {starter}.")
    _edit(name, STARTERS[starter])
