"""A round of practice. What is kept is how its questions were made, and what was answered."""

import secrets
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import streamlit as st

from abc_core import limits, speed
from abc_core.errors import SetupError
from abc_core.practice.exercises import Exercise, drill, whole_cycle
from abc_core.practice.questions import SKILLS, Question, mark
from abc_core.recording.trace import require_steppable
from abc_ui.views import fields, heavy, state
from abc_ui.views.setup_draft import unpacked
from abc_ui.views.work import is_like

_TRIES = 3  # the cause, then the hint, then the working
_GAVE_UP = None
_LIGHT = 100_000  # operations up to a cycle, which take a moment


@dataclass
class Round:
    exercises: list[Exercise]
    at: int = 0
    answers: dict[int, list[str]] = field(default_factory=dict)
    solved: set[int] = field(default_factory=set)
    shown: set[int] = field(default_factory=set)  # the working was given
    cause: str = ""
    refusal: str = ""
    deeds: list[str | int | None] = field(default_factory=list)  # answers, moves and _GAVE_UP

    @property
    def question(self) -> Question:
        return self.exercises[self.at].question

    @property
    def settled(self) -> bool:
        return self.at in self.solved | self.shown or self.at == len(self.exercises)

    def answer(self, typed: str) -> None:
        self.refusal = ""
        if self.settled:
            return
        try:
            right, self.cause = mark(self.question, typed)
        except SetupError as error:
            self.refusal = str(error)
            return
        self.deeds.append(typed)
        self.answers.setdefault(self.at, []).append(typed)
        if right:
            self.solved.add(self.at)
        elif len(self.answers[self.at]) == _TRIES:
            self.shown.add(self.at)

    def give_up(self) -> None:
        if not self.settled:
            self.deeds.append(_GAVE_UP)
            self.shown.add(self.at)

    def go_to(self, at: int) -> None:
        self.deeds.append(at)
        self.at, self.cause, self.refusal = max(0, min(at, len(self.exercises))), "", ""

    def scores(self) -> dict[str, tuple[int, int]]:
        """By skill: how many were right at the first try, and how many were tried."""
        tried = sorted({*self.answers, *self.shown})
        asked = Counter(self.exercises[n].question.skill for n in tried)
        right = Counter(
            self.exercises[n].question.skill for n in self.solved if len(self.answers[n]) == 1
        )
        return {skill: (right[skill], asked[skill]) for skill in SKILLS if asked[skill]}


def begin_cycle(cycle: int) -> None:
    _begin({"setup": state.visit().work.desk.run, "cycle": cycle}, [])


def begin_drill(skills: list[str]) -> None:
    _begin(
        {"setup": state.visit().work.desk.run, "skills": skills, "seed": secrets.randbits(32)}, []
    )


def end() -> None:
    typed = [key for key in state.visit().work.fields if key.startswith("answer-")]
    fields.drop("round", "round-deeds", *typed)


def current() -> Round | None:
    recipe, deeds = fields.get("round", {}), fields.get("round-deeds", [])
    known: Round | None = st.session_state.get("round")
    if not recipe:
        return None
    if known and known.deeds is deeds:
        return known
    with suppress(SetupError):
        return _begin(recipe, deeds)
    end()
    return None


def _begin(recipe: dict[str, Any], deeds: list[Any]) -> Round:
    made = Round(_exercises(recipe))
    for deed in deeds[: 10 * len(made.exercises)]:
        if isinstance(deed, str):
            made.answer(deed)
        elif isinstance(deed, int):
            made.go_to(deed)
        else:
            made.give_up()
    if recipe != fields.get("round", {}):
        end()
    fields.put("round", recipe)
    fields.put("round-deeds", made.deeds)  # the same list, so that each deed is kept as it is done
    st.session_state.round = made
    return made


def _exercises(recipe: dict[str, Any]) -> list[Exercise]:
    setup = unpacked(str(recipe.get("setup")))
    cycle, skills, seed = (recipe.get(key, ()) for key in ("cycle", "skills", "seed"))
    if setup:
        require_steppable(setup)
        if is_like(cycle, 0) and 0 < cycle <= limits.CYCLES:
            light = speed.effort(setup, cycle) <= _LIGHT
            return heavy.run("The questions", partial(whole_cycle, setup, cycle), light)
        known = [skill for skill in SKILLS if isinstance(skills, list) and skill in skills]
        if known and is_like(seed, 0):
            return drill(setup, known, seed)
    raise SetupError("This round cannot be set. Choose another.")
