"""Mark: a class's hand-ins, against the set that was handed out."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from abc_core import limits
from abc_ui.exports.text import escape_markdown as plain
from abc_ui.server.queue import BusyError
from abc_ui.views import heavy, mark_results, tables, widgets
from abc_ui.views.mark_pile import Pile

Files = list[tuple[str, bytes]]


def hold(key: str, name: str, content: bytes) -> None:
    st.session_state.setdefault(key, []).append((name, content))


def drop_box(label: str, key: str, many: bool) -> None:
    types = None if many else ["zip"]  # a PDF must get in, to be listed
    tables.uploader(
        label, f"{key}-field", types, partial(hold, key), most=limits.HAND_IN_BYTES, many=many
    )


def take(key: str, action: Callable[[Files], object]) -> None:
    """The files that have just come. After a click or a full queue, they wait for the next run."""
    with widgets.refusing():
        try:
            if files := st.session_state.get(key):
                action(files)
        except BusyError as error:
            widgets.refusal(error)
            st.button("Try again", f"{key}-again")
            return
    st.session_state.pop(key, None)


def use_last(sets: Files) -> None:
    name, content = sets[-1]
    pile.use(content, name)


def the_set(pile: Pile) -> str:
    if not pile.archive:
        return "No set yet. Upload it, or make one under **Worksheets**."
    count = pile.versions
    origin = f"from {plain(pile.uploaded)}" if pile.uploaded else "as made on the Worksheets page"
    return f"**{plain(pile.title)}**, {count} version{'s' * (count > 1)}, {origin}."


def choose_set(pile: Pile, made: bytes) -> None:
    drop_box("**1. The set:** the worksheets zip that you kept", "mark-set", many=False)
    if not (pile.archive and pile.sent):
        st.markdown(the_set(pile))
    if pile.archive and made and made != pile.archive:
        st.button(
            "Use the set last made under Worksheets", on_click=hold, args=("mark-set", "", made)
        )


def collect(pile: Pile) -> None:
    label = "**2. The hand-ins:** many files at once, or your course system's zip"
    drop_box(label, "mark-hand-ins", many=True)
    if pile.sent:
        with st.container(horizontal=True, vertical_alignment="center"):
            then = "More are added to these." if pile.archive else "They wait for the set."
            st.markdown(f"{len(pile.sent)} so far. {then}")
            st.button("Remove them", on_click=pile.clear)


pile = st.session_state.setdefault("mark-pile", Pile(heavy.run))
with st.container(key="reading"):
    st.title("Mark", anchor=False)
    made: bytes = st.session_state.get("worksheets", (None, b""))[1]
    with st.container():  # a refusal stands outside the boxes, which may be folded
        take("mark-set", use_last)
        with widgets.refusing():
            pile.follow(made)
        take("mark-hand-ins", pile.add)
        with widgets.refusing():
            pile.mark(widgets.own_address("mark"))
    boxes = st.container()
    if pile.archive and pile.sent:  # the chart needs the room
        boxes = boxes.expander(f"{the_set(pile)} Add or change files")
    else:
        boxes.markdown(
            "Turns a class's hand-ins into a gradebook, feedback for each student, and a chart of "
            "the most common slips. Each slip costs once."
        )
    left, right = boxes.columns(2)
    with left:
        choose_set(pile, made)
    with right:
        collect(pile)
    if pile.marks:
        mark_results.show(pile.marks)
