"""Small pieces that several pages use."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from html import escape
from typing import Any

import streamlit as st

from abc_core import links
from abc_core.errors import SetupError
from abc_core.formula.source import FormulaError
from abc_core.problem import Problem
from abc_core.setup import Setup
from abc_ui import describe
from abc_ui.exports.document import Table
from abc_ui.exports.text import escape_markdown as plain
from abc_ui.server import sharing
from abc_ui.views import state

_MOST_FORMULAS = 13


def refusal(error: SetupError) -> None:
    if isinstance(error, FormulaError):
        st.error(plain(error.reason))
        if error.excerpt:
            st.code(error.excerpt, language=None)
    else:
        st.error(plain(str(error)))


def notes(texts: Collection[object]) -> None:
    """What a reader left out."""
    for text in list(texts)[:50]:
        st.markdown(f":orange[:material/info:] {plain(str(text))}")


@contextmanager
def refusing() -> Iterator[None]:
    """Show bad input's message here, and carry on with the page."""
    try:
        yield
    except SetupError as error:
        refusal(error)


def typeset(problem: Problem) -> None:
    pairs = describe.formulas(problem)
    lines = [
        f"${latex}$" if latex else plain(text[:300] + "…" * (len(text) > 300))  # inline, to wrap
        for latex, text in pairs[:_MOST_FORMULAS]
    ]
    lines[0] = f"{describe.goal_word(problem)} {lines[0]}"
    if problem.constraints:
        lines[1] = f"subject to {lines[1]}"
    if len(pairs) > _MOST_FORMULAS:
        lines.append(f"… and {len(pairs) - _MOST_FORMULAS} more constraints")
    st.markdown("  \n".join(lines))


def table(content: Table, marked: Collection[tuple[int, int]] = (), prose: bool = False) -> None:
    """`marked` holds the row and column of each cell to point out."""
    header = "".join(f'<th scope="col">{escape(name)}</th>' for name in content.header)
    rows = "".join(
        _group_heading(row[0].text, len(row)) * content.grouped
        + "<tr>"
        + "".join(
            f'<td class="slip">≠ {escape(cell.text)}</td>'
            if (r, c) in marked
            else f'<td class="best"><strong>{escape(cell.text)}</strong></td>'
            if cell.best
            else f"<td>{escape(cell.text)}</td>"
            for c, cell in enumerate(row)
        )
        + "</tr>"
        for r, row in enumerate(content.rows)
    )
    title, kind = escape(content.title), "prose" if prose else "grouped" * content.grouped
    st.html(
        f'<div class="lab-scroll" tabindex="0" role="group" aria-label="{title}">'
        f'<table class="lab-table {kind}"><caption>{title}</caption>'
        f"<thead><tr>{header}</tr></thead><tbody>{rows}</tbody></table></div>"
    )


def _group_heading(name: str, columns: int) -> str:
    """On a phone it takes the place of the first column."""
    heading = f'<th colspan="{columns - 1}"><span>{escape(name)}</span></th>'
    return f'<tr class="group">{heading}</tr>' if name else ""


def to_stepper(label: str, setup: Setup, step: int = 0, key: str | None = None) -> None:
    if st.button(label, key=key, icon=":material/play_arrow:"):
        with refusing():
            state.open_in_stepper(setup, "An example is open.", step, view="working")


def chart(figure: Any, key: str, **options: Any) -> Any:
    return st.plotly_chart(figure, key=key, config={"displayModeBar": False}, **options)


def own_address(page: str) -> str:
    """The app's, as a room would reach it."""
    reported = (st.context.url or links.LOCAL).removesuffix(f"/{page}")
    here = state.visit().address.rstrip("/") or reported
    return sharing.for_the_room(here, st.get_option("server.address"))


def current_setup() -> None:
    """For pages that work on the visitor's setup: what it is, and where to change it."""
    setup = state.visit().setup
    text = f"{describe.problem_text(setup.problem)[:300]} {describe.settings_text(setup)}"
    st.caption(f"{plain(text)} Change it under **Setup**, at the top left.")
    warn_if_behind()


def warn_if_behind(key: str | None = None) -> None:
    place = st.container(key=key)  # always there, so that the fields below it are not made afresh
    if state.visit().outcome.error:
        place.warning(
            "A field under **Setup** needs correcting. Until then, this is the last good run."
        )


_ATTEND = """
export default function ({ data: { selector, when, focus }, parentElement: parent }) {
  if (parent.when === when || (focus && matchMedia("(pointer: coarse)").matches)) return;
  parent.when = when;
  setTimeout(() => {
    const element = document.querySelector(selector);
    if (focus) element?.focus({ preventScroll: true });
    else if (element) element.style.scrollMarginTop = "9rem", element.scrollIntoView();
  }, 120);
}
"""
_attend = st.components.v2.component("abc_lab_attend", js=_ATTEND)


def focus(within: str, when: object) -> None:
    """Put the keyboard on the first field inside an element, each time that `when` changes."""
    data = {"selector": f"{within} :is(input, button)", "when": repr(when), "focus": True}
    _attend(key="attend", data=data)


def bring_up(selector: str, when: object) -> None:
    """Scroll to an element, each time that `when` changes."""
    _attend(key="attend", data={"selector": selector, "when": repr(when), "focus": False})
