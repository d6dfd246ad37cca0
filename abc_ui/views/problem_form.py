"""The fields that make a problem: one box for its text, and others for what that leaves open."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
import streamlit as st

from abc_core.errors import SetupError
from abc_core.problem import Problem
from abc_core.reading import ranges
from abc_core.words import listed
from abc_ui import describe
from abc_ui.exports.text import escape_markdown
from abc_ui.landscape import landscape
from abc_ui.thumbnail import SIDE, thumbnail
from abc_ui.views import fields, widgets
from abc_ui.views.problem_draft import GOALS, ProblemDraft, bounds_text

PASTEABLE = {
    "A formula, as on paper or in LaTeX": "sum(x_i² - A cos(2π x_i)) where A = 10",
    "A whole problem": "max 3x + y s.t. x + y <= 4, x, y in [0, 3]",
    "A formula with its data": "w = [4, 1, 2]; dot(w, x)^2",
    "A whole function in MATLAB, Python or R": "def f(x): return sum(x**2)",
}
_HELP = "Type or paste, on as many lines as you like:\n" + "".join(
    f"\n- {kind}  \n`{sample}`" for kind, sample in PASTEABLE.items()
)
_ELSEWHERE = ("bounds", "variables", "goal", "constraints", "integers")


@dataclass
class ProblemForm:
    draft: ProblemDraft
    editing: Callable[[], ProblemDraft]  # the draft as it stands when an edit arrives
    problem: Problem | None  # what the draft comes to, or else the error
    error: SetupError | None

    def _field(self, name: str, shown: Any = None) -> dict[str, Any]:
        key, shown = self.draft.key(name), self.draft[name] if shown is None else shown
        return fields.bound(key, shown, lambda value: self.editing().set(name, value))

    def _fixed(self, name: str, value: Any) -> dict[str, Any]:
        """The text's value. The visitor's own waits until the text stops stating it."""
        return fields.bound(self.draft.key(name), value, lambda _: None) | {"disabled": True}

    def _refuse(self, *names: str) -> None:
        if self.error and (self.error.field if self.error.field in _ELSEWHERE else "") in names:
            widgets.refusal(self.error)

    def show_text(self) -> None:
        hint = "A formula, a whole problem, or a function in MATLAB, Python or R"
        st.text_area(
            "Formula", height="content", help=_HELP, placeholder=hint, **self._field("formula")
        )
        with st.container():
            self._refuse("")
            if self.problem:
                _show_reading(self.problem, self.draft.prefix)

    def show_region(self) -> None:
        stated, counted = self.draft.stated, self.draft.counted()
        fixed: dict[str, Any] = {}
        if (known := counted or stated) and known.goal:
            fixed["goal"] = GOALS[known.goal]
        if stated and stated.bounded and not self.draft["narrower"]:
            fixed["bounds"] = bounds_text(self.problem.bounds if self.problem else stated.bounds)
        if counted and counted.variables_from == "formula":
            fixed["variables"] = counted.variables
        count, wanted = counted and counted.variables, self.draft.own("variables")

        free = {
            "goal": ("goal", None),
            "bounds": (self.draft.bounds_field, None),
            "variables": ("variables", count if wanted is None else wanted),
        }

        def field(name: str) -> dict[str, Any]:
            return self._fixed(name, fixed[name]) if name in fixed else self._field(*free[name])

        goals = list(GOALS.values())
        st.radio("Goal", goals, horizontal=True, label_visibility="collapsed", **field("goal"))
        left, right = st.columns([3, 2], gap="xsmall", wrap=False)
        left.text_input("Bounds", help=ranges.HOW, **field("bounds"))
        right.number_input("Variables", step=1, **field("variables"))
        with st.container():
            self._refuse("goal", "bounds", "variables")
            if count and "variables" not in fixed and wanted not in (None, count):
                st.warning(
                    f"Bounds has ranges for {count} variables, so the run has {count}. "
                    f"For {wanted}, give one range for all, or one for each."
                )
            if fixed:
                words = (name.replace("variables", "number of variables") for name in fixed)
                st.caption(f"From your text: the {listed(words)}.")
            whole = f"{self.draft['integers']} whole" * bool(self.draft["integers"].strip())
            if folded := "; ".join(filter(None, [*self.draft.constraints, whole])):
                st.caption(escape_markdown(f"Also in force, from below: {folded[:200]}"))

    def show_extras(self, unfolded: bool = False) -> None:
        stated = self.draft.stated
        faulty = self.error is not None and self.error.field in ("constraints", "integers")
        key = self.draft.key("extras_open")
        opened = faulty or fields.get(f"open-{key}", unfolded)
        keywords = fields.bound(key, opened, lambda value: fields.put(f"open-{key}", value))
        with st.expander("Constraints and whole numbers", **keywords) as panel:
            if not panel.open:
                return
            st.text_area(
                "Constraints, one a line",
                placeholder="x + y >= 1",
                height="content",
                **self._field("constraints"),
            )
            with st.container():
                self._refuse("constraints")
                _also(stated.constraints if stated else (), "; ")
            st.text_input("Whole-number variables", placeholder="x1, x2", **self._field("integers"))
            with st.container():
                self._refuse("integers")
                _also(stated.integers if stated else (), ", ")


def _also(parts: tuple[str, ...], comma: str) -> None:
    if parts:
        st.caption(escape_markdown(f"From your text: {comma.join(parts)[:600]}"))


@lru_cache(maxsize=256)
def _glimpse(problem: Problem) -> tuple[str, float]:
    """A small picture, and the share of it where f is undefined."""
    land = landscape(problem, size=48)
    return thumbnail(land), np.isnan(land.f).mean()


def _show_reading(problem: Problem, key: str) -> None:
    """What was understood: the formula, its variables, and a glimpse of its landscape."""
    widgets.typeset(problem)
    row = st.container(horizontal=True, wrap=False, key=f"preview-{key}")
    picture, undefined = _glimpse(problem)
    row.image(picture, width=SIDE, alt="Preview of the contour")
    notes = [f"Variables: {describe.bounds_text(problem)[:400]}.", *problem.reading.notes]
    if undefined:
        notes.append(f"f is undefined on about {math.ceil(100 * undefined)}% of this picture.")
    row.caption(escape_markdown(" ".join(notes)))
