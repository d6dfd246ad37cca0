"""Hands the visitor's work to their browser in each run, and takes it back in a new session.

The other end is player/web/keeper.js.
"""

import secrets
from base64 import b64encode
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import parse_qsl

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from abc_core import limits, links
from abc_core.errors import SetupError
from abc_ui.player import assets
from abc_ui.views import fields, state
from abc_ui.views.compare_draft import ADDRESS
from abc_ui.views.work import Work

# Two parts, because a run needs the browser's word before it can give its own.
_ear = st.components.v2.component(
    "abc_lab_ear",
    js="""export default ({ data, setTriggerValue }) =>
  void import(new URL(data.module, document.baseURI))
  .then((keeper) => keeper.connect((message) => setTriggerValue("message", message)));""",
)
_mouth = st.components.v2.component(
    "abc_lab_mouth",
    js="""export default ({ data }) => void import(new URL(data.module, document.baseURI))
  .then((keeper) => keeper.obey(data));""",
)
# It says only that some tab may hold work. Without it, a first visit need not wait to be told.
_COOKIE = "abc_lab_kept"
_MODULE = assets.address("keeper.js")
_SMALL = 50_000  # characters that are worth sending twice


@dataclass
class _Line:
    waiting: bool  # for the browser to say what it has kept
    session: str = field(default_factory=lambda: secrets.token_hex(4))
    heard: str = ""  # the last message
    orders: int = 0


def listen() -> bool:
    """Take in what the browser says. False until it has said enough to draw the page."""
    if "line" not in st.session_state:
        st.session_state.visit = state.Visit()
        state.follow_address(st.query_params.to_dict())
        st.session_state.line = _Line(waiting=_COOKIE in st.context.cookies)
    line: _Line = st.session_state.line
    heard = _ear(key="ear", data={"module": _MODULE}, on_message_change=lambda: None)
    message = heard.get("message")
    if isinstance(message, dict) and str(message.get("id")) != line.heard:
        line.heard, line.waiting = str(message.get("id")), False
        _hear(message, line.session)
    return not line.waiting


def _hear(message: dict[str, Any], session: str) -> None:
    now, desk = state.visit(), str(message.get("desk"))
    query = dict(parse_qsl(str(message.get("query", "")).removeprefix("?"), True))
    now.address = str(message.get("address", now.address))[: limits.LINK_CHARACTERS]
    restoring = "kept" in message and message.get("session") != session
    if restoring:
        try:
            now.work, now.trouble = Work.loads(message["kept"]), None
        except SetupError as error:
            now.trouble = error
            return
    _take_typing(message.get("typed"))
    if desk in now.work.desks and (restoring or desk != now.work.at):
        now.work.at, now.trouble = desk, None
        state.take_position(query)
    elif restoring:
        state.follow_address(query)


def _take_typing(typed: object) -> None:
    """What stood in a field, and had not yet been sent."""
    for key, value in typed.items() if isinstance(typed, dict) else ():
        if isinstance(value, str):
            fields.put(key, value.encode(errors="replace").decode())
        elif value is None or (isinstance(value, int | float) and abs(value) <= limits.SEED):
            fields.put(key, value)


@contextmanager
def telling(page: str, place: DeltaGenerator) -> Iterator[None]:
    """Give the browser the work before a page is drawn, so that nothing is seen that is not yet
    kept, and again afterwards if the page has changed it.
    """
    kept, _ = state.visit().work.dumps()
    with place:
        _tell("before", page, kept)
    yield
    changed, trimmed = state.visit().work.dumps()
    if changed != kept:
        with place:
            _tell("after", page, changed)
    state.visit().trimmed = trimmed


def _tell(when: str, page: str, kept: str) -> None:
    line, now = st.session_state.line, state.visit()
    line.orders += 1
    token = now.work.desk.run
    order = vars(line) | {"module": _MODULE, "cookie": _COOKIE, "kept": kept}
    order |= {"desk": now.work.at, "moves": now.moves, "token": token if links.fits(token) else ""}
    experiment = fields.get(ADDRESS, "") if page == "compare" else ""
    order["experiment"] = experiment if links.fits(order["token"] + experiment) else ""
    pair = state.pair().pack() if page == "side_by_side" and order["token"] else ""
    order["pair"] = pair if links.fits(pair) else ""
    order["page"] = page
    _mouth(key=f"mouth-{when}", data=order)
    # A component's script runs a moment after the page is drawn. A reload until then finds this.
    if len(kept) <= _SMALL:
        marks = f'data-session="{line.session}" data-orders="{line.orders}"'
        st.html(f'<i {marks} data-kept="{b64encode(kept.encode()).decode()}"></i>')
