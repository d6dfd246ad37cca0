"""Sets of questions: a whole cycle, or a drill on chosen skills."""

import random
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import islice

from abc_core import limits
from abc_core.errors import SetupError
from abc_core.homework.dealer import deal
from abc_core.practice.questions import SKILLS, Question, questions_on
from abc_core.problem import Problem
from abc_core.recording.replay import Replay
from abc_core.setup import Setup

DRILL_LENGTH = 6
MOST_QUESTIONS = 200
_DRILL_SOURCES = 5


@dataclass(frozen=True)
class Exercise:
    setup: Setup
    question: Question


def whole_cycle(setup: Setup, cycle: int = 1) -> list[Exercise]:
    events = Replay(setup).wait_for(cycle, cycle)
    questions = (question for event in events for question in questions_on(setup, event))
    exercises = [Exercise(setup, question) for question in islice(questions, MOST_QUESTIONS)]
    if not exercises:
        raise SetupError(f"The run stops before cycle {cycle}. Choose an earlier one.")
    return exercises


def drill(setup: Setup, skills: Sequence[str], seed: int) -> list[Exercise]:
    """Fresh numbers for each question, on the setup's own problem where that shows the skill."""
    dice = random.Random(seed)
    exercises = []
    for n in range(max(DRILL_LENGTH, 2 * len(skills))):
        skill = skills[n % len(skills)]
        found = _find(_small(setup), skill, dice) or _find(_stand_in(skill), skill, dice)
        if found is None:
            raise SetupError(f"No question on '{SKILLS[skill][0]}' came up. Try again.")
        exercises.append(found)
    return exercises


def _small(setup: Setup) -> Setup:
    sources = min(setup.sources, _DRILL_SOURCES)
    onlookers = setup.onlooker_count and min(setup.onlooker_count, _DRILL_SOURCES)
    small = replace(setup, sources=sources, onlooker_count=onlookers, start=(), draws=())
    return replace(small, limit=min(setup.limit, 2))


def _stand_in(skill: str) -> Setup:
    constraints = ["x1 + x2 >= 1"] if skill == "deb" else []
    problem = Problem.from_formula("x1^2 + x2^2 - 10", [(-5, 5)] * 2, constraints=constraints)
    return Setup.from_dict({"problem": problem, "sources": 4, "limit": 2})


def _find(setup: Setup, skill: str, dice: random.Random) -> Exercise | None:
    if setup.problem.dimensions > limits.SHEET_VARIABLES or setup.operations > 500:
        return None
    if skill == "deb" and not setup.problem.constraints:
        return None
    for _ in range(8):
        dealt, events = deal(setup, 2 if skill in ("counters", "scout") else 1, dice)
        dice.shuffle(events)
        for event in events:
            for question in questions_on(dealt, event):
                if question.skill == skill:
                    return Exercise(dealt, question)
    return None
