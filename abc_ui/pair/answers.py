"""Answers the view of runs side by side. Each answer takes a bounded time, as the player's do."""

import time
from functools import lru_cache

from abc_core import checks, limits
from abc_core.errors import SetupError
from abc_core.reading.files import read_json, read_setup
from abc_core.recording.course import Course
from abc_core.recording.swarm import SwarmReplay
from abc_ui.pair import swarm
from abc_ui.pair.choice import require_showable
from abc_ui.pair.curves import curves
from abc_ui.player.heading import cycles_per_window, heading
from abc_ui.server.runs import SLICE, NotYetError, as_json


@lru_cache(maxsize=64)
def _course_of(setup_text: str) -> Course:
    setup = read_setup(setup_text)
    require_showable(setup)
    return Course(setup)


def courses_of(body: bytes) -> list[Course]:
    """The body lists the text of each run's setup."""
    texts = checks.items(read_json(body), "The runs", '["{…}", "{…}"]')
    limits.require(len(texts), limits.PAIR_SIDES, "Runs side by side", "Show fewer.")
    if not texts or not all(isinstance(text, str) for text in texts):
        raise SetupError("Give the text of each run's setup.")
    return [_course_of(text) for text in texts]


def curves_of(body: bytes) -> str:
    courses, deadline = courses_of(body), time.monotonic() + SLICE
    if not all(course.run(deadline) for course in courses):
        raise NotYetError
    found = curves(courses)
    for side, setup in zip(found["sides"], (course.setup for course in courses), strict=True):
        size = cycles_per_window if setup.variant.has_bees else swarm.cycles_per_window
        side["heading"] = heading(setup) | {"cyclesPerWindow": size(setup)}
    return as_json(found)


@lru_cache(maxsize=32)
def replay_of(setup_text: bytes) -> SwarmReplay:
    setup = read_setup(setup_text)
    if setup.variant.has_bees:
        raise SetupError(f"{setup.variant.title} has bees. Ask for the player's frames.")
    require_showable(setup)
    return SwarmReplay(setup)


@lru_cache(maxsize=48)
def swarm_of(setup_text: bytes, number: int) -> str:
    """It begins a cycle early, for the searchers that have yet to move in its first."""
    replay = replay_of(setup_text)
    size = swarm.cycles_per_window(replay.setup)
    found = replay.events(max(0, number * size - 1), (number + 1) * size - 1, SLICE)
    if found is None:
        raise NotYetError
    return as_json(swarm.window(replay.setup, found[1]))
