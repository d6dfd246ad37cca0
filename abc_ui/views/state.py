"""One visitor's session: their work, and the run that it comes to."""

import secrets
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from abc_core import limits, links
from abc_core.errors import SetupError
from abc_core.recording.trace import require_steppable
from abc_core.setup import Setup
from abc_core.solve import check_draws
from abc_ui.examples import opening
from abc_ui.pair.choice import Choice
from abc_ui.player.heading import usual_view
from abc_ui.views.compare_draft import CompareDraft
from abc_ui.views.opening import desk_for
from abc_ui.views.setup_draft import Outcome, SetupDraft, require_sendable, unpacked
from abc_ui.views.work import Desk, Work

STEPPER = "pages/step_through.py"


@dataclass
class Visit:
    work: Work = field(default_factory=Work)
    setup: Setup = field(default_factory=opening)  # the last that could run
    outcome: Outcome = field(default_factory=Outcome)
    settled: str = ""  # what the outcome was worked out from
    position: dict[str, Any] = field(default_factory=lambda: {"step": 0})
    jump: str = ""  # changes when the player should go to `position`; if empty, it may resume
    view: str = ""  # for a run that has just been opened; if empty, the player keeps its own
    moves: int = 0  # how often the app has changed desk; each is an entry in the browser's history
    trimmed: bool = False  # some of the work is too large to be kept
    address: str = ""  # the app's own, which the browser gives if it shows the app in a frame
    trouble: SetupError | None = None


def visit() -> Visit:
    found: Visit = st.session_state.visit
    return found


def draft() -> SetupDraft:
    return SetupDraft(visit().work.desk)


def experiment() -> CompareDraft:
    return CompareDraft(visit().work)


def pair() -> Choice:
    """What Side by side compares: this desk's choice, or else the last that the visitor made."""
    try:
        return Choice.read(visit().work.store_of("pair").get("pair"))
    except SetupError:
        return Choice()


def edit() -> SetupDraft:
    """The draft, for the visitor to change."""
    now = visit()
    now.work.desk.edited, now.trouble = True, None
    now.position, now.jump, now.view = {"step": 0}, "", ""
    return draft()


def jump_to(step: int, **within: Any) -> None:
    visit().position, visit().jump = {"step": step, **within}, secrets.token_hex(4)


def settle() -> None:
    """Bring the run up to date. Bad input leaves the last good one on show."""
    now = visit()
    desk, current = now.work.desk, draft()
    if now.settled == (basis := repr((now.work.at, desk.example, desk.own))):
        return
    outcome = current.settle()
    if outcome.setup:
        desk.run = links.pack(outcome.setup)
    now.setup = outcome.setup or _last_run(desk)
    now.outcome, now.settled = outcome, basis


def _last_run(desk: Desk) -> Setup:
    if unpacked(desk.run) is None:
        desk.run = links.pack(opening())
    return unpacked(desk.run) or opening()


def open_setup(
    setup: Setup,
    why: str,
    step: int = 0,
    lent: bool = True,
    tables: Mapping[str, Any] = {},
    view: str = "",
) -> None:
    """Show another setup, on a desk of its own. `why` says so, beside the way back."""
    require_steppable(setup)
    check_draws(setup)
    require_sendable(setup)
    desk = desk_for(setup, lent)
    desk.own |= tables
    open_desk(desk, why)
    jump_to(step)
    visit().view = view or usual_view(setup)


def open_in_stepper(setup: Setup, why: str, step: int = 0, **options: Any) -> None:
    open_setup(setup, why, step, **options)
    st.switch_page(STEPPER)


def branch(why: str) -> SetupDraft:
    """A copy of the desk, for a change that replaces something of the visitor's."""
    desk = visit().work.desk
    open_desk(Desk(desk.run, desk.example, dict(desk.own)), why)
    return edit()


def open_desk(desk: Desk, why: str) -> None:
    now = visit()
    desk.why, now.trouble = why, None
    now.work.add(desk)
    now.moves += 1


def go_to(name: str) -> None:
    now = visit()
    if name in now.work.desks:
        now.work.at, now.position, now.jump, now.trouble = name, {"step": 0}, "", None
        now.view = usual_view(_last_run(now.work.desk))
        now.moves += 1


def follow_address(query: Mapping[str, str]) -> None:
    """Open the address's run and experiment, unless they are the ones in hand."""
    now, token = visit(), query.get("setup")
    if not now.work.desks:
        now.work.add(desk_for(opening(), lent=True))
    desk = now.work.desk
    try:
        if token is not None and token != now.work.desk.run:
            limits.require(
                len(token), limits.LINK_CHARACTERS, "Characters in the link", "Use a file."
            )
            # An earlier release wrote other tokens for the same setups.
            if (setup := links.unpack(token)) != unpacked(now.work.desk.run):
                open_setup(setup, "A link's run is open.", lent=False)
                now.work.desk.edited = bool(now.work.desk.own)
        if "experiment" in query:
            experiment().open(query["experiment"])
        if "pair" in query and (choice := Choice.unpack(query["pair"])) != pair():
            if now.work.desk is desk:
                branch("A link's pair is open.")
            now.work.desk.own["pair"] = choice.to_list()
    except SetupError as error:
        now.trouble = error
    else:
        take_position(query)


def take_position(query: Mapping[str, str]) -> None:
    def count(name: str) -> int:
        text = query.get(name, "")
        return int(text) if text.isascii() and text.isdigit() and len(text) < 16 else 0

    # No jump: after a lost connection the player is still there, and must stay where it is.
    now = visit()
    now.position, now.jump = {"step": count("step")}, ""
    known = query.get("view") in ("meadow", "working")
    now.view = query["view"] if known else usual_view(_last_run(now.work.desk))
    if count("line"):
        now.position |= {"line": count("line") - 1, "asking": bool(count("ask"))}
