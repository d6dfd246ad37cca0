"""One visitor's setup. It lives in their session and their address bar, and nowhere else."""

from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from abc_core import limits, links
from abc_core.errors import SetupError
from abc_core.recording.trace import require_steppable
from abc_core.setup import Setup
from abc_core.solve import check_draws
from abc_ui.site import example

STEPPER = "pages/step_through.py"


@dataclass
class Visit:
    setup: Setup
    token: str = ""  # the setup as a link, if it fits in one
    position: dict[str, Any] = field(default_factory=lambda: {"step": 0})
    jump: int = 0  # rises whenever the player should go to `position`
    page: str = ""
    reruns: int = 0
    form_is_stale: bool = True
    trouble: SetupError | None = None
    before_what_if: Setup | None = None


def visit() -> Visit:
    found: Visit = st.session_state.visit
    return found


def adopt(setup: Setup, step: int = 0, from_form: bool = False) -> None:
    """Make this the visitor's setup, unless the stepper cannot run it."""
    require_steppable(setup)
    check_draws(setup)
    now, token = visit(), links.pack(setup)
    limits.require(
        len(setup.to_json()), limits.FILE_BYTES, "Bytes in the setup", "Use fewer draws."
    )
    now.setup, now.token = setup, token if links.fits(token) else ""
    now.position, now.jump = {"step": step}, now.jump + 1
    now.form_is_stale |= not from_form
    now.trouble = now.before_what_if = None


def open_in_stepper(setup: Setup, step: int = 0) -> None:
    adopt(setup, step)
    st.switch_page(STEPPER)


def _count(name: str) -> int:
    text = st.query_params.get(name, "")
    return int(text) if text.isascii() and text.isdigit() and len(text) < 16 else 0


def arrive() -> None:
    """The address is read once, when a session begins: by a link, a reload or a reconnection."""
    if "visit" in st.session_state:
        return
    now = st.session_state.visit = Visit(example("quadratic"))
    token = st.query_params.get("setup")
    try:
        limits.require(
            len(token or ""), limits.LINK_CHARACTERS, "Characters in the link", "Use a file."
        )
        adopt(now.setup if token is None else links.unpack(token), _count("step"))
    except SetupError as error:
        adopt(now.setup)
        now.trouble = error
    now.jump = 0  # after a lost connection the player is still there, and must stay where it is
    if _count("line") and not now.trouble:
        now.position |= {"line": _count("line") - 1, "asking": bool(_count("ask"))}
