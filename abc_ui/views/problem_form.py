"""The fields that make a problem: from the catalogue, or typed."""

import math
import re
from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np
import streamlit as st
from PIL import Image, ImageColor

from abc_core import limits
from abc_core.catalogue import CATALOGUE
from abc_core.errors import SetupError
from abc_core.formula import reader
from abc_core.problem import Problem
from abc_core.reading import ranges
from abc_ui import describe
from abc_ui.exports.text import escape_markdown
from abc_ui.landscape import BANDS, COLOURS, landscape
from abc_ui.views import widgets

OWN = "Your own function"


class ProblemForm:
    """`name` sets this form's fields apart from those of another."""

    def __init__(self, name: str, on_change: Any = "rerun") -> None:
        self.name = name
        self.on_change = on_change

    def __getitem__(self, field: str) -> Any:
        return st.session_state[f"{self.name}.{field}"]

    def field(self, field: str, on_change: Callable[[], None] | None = None) -> dict[str, Any]:
        keywords = widgets.kept(f"{self.name}.{field}")
        keywords["on_change"] = on_change or self.on_change
        return keywords

    def fill(self, problem: Problem) -> None:
        pairs = [", ".join(repr(end).removesuffix(".0") for end in pair) for pair in problem.bounds]
        values = {
            "choice": problem.name or OWN,
            "formula": describe.typed(problem)[0],
            "goal": describe.goal_word(problem),
            "dimensions": problem.dimensions,
            "bounds": pairs[0] if len(set(pairs)) == 1 else "; ".join(pairs),
            "constraints": "\n".join(describe.typed(problem)[1:]),
            "integers": ", ".join(problem.integers),
        }
        st.session_state.update({f"{self.name}.{field}": value for field, value in values.items()})

    def show_choice(self, on_choice: Callable[[], None]) -> None:
        st.selectbox("Problem", [OWN, *CATALOGUE], **self.field("choice", on_choice))
        if self["choice"] != OWN:
            st.caption(CATALOGUE[self["choice"]].teaches)

    def show_formula(self) -> None:
        about = (
            "As on paper, or in LaTeX, MATLAB, NumPy or Excel: x² + 2xy, sum(x_i^2), if(x < 0, "
            "-x, x^2)"
        )
        st.text_input("Formula", help=about, live="400ms", **self.field("formula"))

    def show_region(self) -> None:
        st.radio(
            "Goal",
            ["Minimise", "Maximise"],
            horizontal=True,
            label_visibility="collapsed",
            **self.field("goal"),
        )
        left, right = st.columns([3, 2], gap="xsmall")
        left.text_input("Bounds", help=ranges.HOW, **self.field("bounds"))
        fixed = self.variables_in_text() is not None
        right.number_input("Variables", step=1, disabled=fixed, **self.field("dimensions"))

    def show_extras(self) -> None:
        st.text_area(
            "Constraints, one a line",
            placeholder="x + y >= 1",
            height=80,
            **self.field("constraints"),
        )
        st.text_input("Whole-number variables", placeholder="x1, x2", **self.field("integers"))

    def constraints(self) -> tuple[str, ...]:
        return tuple(line.strip() for line in self["constraints"].splitlines() if line.strip())

    def variables_in_text(self) -> int | None:
        try:
            return _count_variables(self["formula"], self.constraints())
        except SetupError:
            return None

    def read(self) -> Problem:
        """The catalogue's own problem, for as long as none of its fields is changed."""
        bounds = ranges.read_ranges(self["bounds"])
        if len(bounds) == 1:
            count = _count_variables(self["formula"], self.constraints()) or self["dimensions"] or 0
            limits.require(count, limits.VARIABLES, "Variables", "Use fewer.")
            if count < 1:
                raise SetupError("A problem needs a variable. Set Variables to 1 or more.")
            bounds *= count
        integers = (
            re.split(r"[\s,;]+", self["integers"].strip()) if self["integers"].strip() else []
        )
        problem = Problem.from_formula(
            self["formula"], bounds, self["goal"], self.constraints(), integers
        )
        st.session_state[f"{self.name}.dimensions"] = problem.dimensions
        entry = describe.catalogue_entry(problem)
        if entry and self["choice"] == entry.name:
            return Problem.from_name(entry.name, problem.dimensions)
        st.session_state[f"{self.name}.choice"] = OWN
        return problem


_count_variables = lru_cache(maxsize=32)(reader.count_variables)


def show_reading(problem: Problem) -> None:
    """What was understood: the formula, its variables, and a glimpse of its landscape."""
    widgets.typeset(problem)
    picture, words = st.columns([1, 3], gap="xsmall", vertical_alignment="center")
    land = landscape(problem, size=48)
    picture.image(
        _thumbnail(land.rank, land.outside),
        width=64,
        output_format="PNG",
        alt="Preview of the contour",
    )
    notes = [f"Variables: {describe.bounds_text(problem)[:200]}.", *problem.reading.notes[:6]]
    if undefined := np.isnan(land.f).mean():
        notes.append(f"f is undefined on about {math.ceil(100 * undefined)}% of this picture.")
    words.caption(escape_markdown(" ".join(notes)))


def _thumbnail(rank: Any, outside: Any) -> Image.Image:
    bands = np.floor(np.nan_to_num(rank) * BANDS) / BANDS
    stops, colours = (
        np.linspace(0, 1, len(COLOURS)),
        np.array([ImageColor.getrgb(c) for c in COLOURS]),
    )
    pixels = np.dstack([np.interp(bands, stops, channel) for channel in colours.T])
    pixels[np.isnan(rank)] = 241
    if outside is not None:
        pixels[outside > 0] *= 0.6
    return Image.fromarray(pixels[::-1].astype(np.uint8)).resize((64, 64))
