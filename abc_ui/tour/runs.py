"""The small runs that several scenes show. All go through the real engine."""

import time
from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any, TypeVar

import numpy as np

from abc_core import speed
from abc_core.draws import Point
from abc_core.engine.hive import BEST_F, EVALUATIONS, Floats
from abc_core.founding import new_hive
from abc_core.reading.files import read_setup
from abc_core.recording import events as e
from abc_core.recording.recorder import events_of
from abc_core.setup import Setup
from abc_ui.lessons.runs import named
from abc_ui.pair.choice import Choice, runs_of
from abc_ui.pair.settings import SETTINGS
from abc_ui.server.runs import SLICE, NotYetError
from abc_ui.tour.scene import Clip, Control, Stop

SEEDS = 20
_STOPS = 40  # at most, for runs side by side
Kind = TypeVar("Kind", bound=e.Event)

# Where source 1 can be dragged: along a line through the bottom of the bowl.
_ALONG = [n / 4 for n in range(-16, 17)]
FLOWER = Control("x", "Flower 1: x", _ALONG, -2.5, [(x, 0.0) for x in _ALONG])
BOWL, SUNKEN_BOWL = "(x - 1)^2 + y^2", "(x - 1)^2 + y^2 - 4"
_OTHERS = [(-1.0, 3.25), (2.5, 3.0), (3.5, -3.25), (-3.5, -3.25)]


def on_a_bowl(formula: str, start: Sequence[Point], **settings: Any) -> Setup:
    problem = {"formula": formula, "bounds": [[-5, 5]] * 2}
    return Setup.from_dict(
        {"problem": problem, "start": list(map(list, start)), "cycles": 5, **settings}
    )


def five_flowers(x: float, formula: str = SUNKEN_BOWL, **settings: Any) -> Setup:
    """They are still in their places when the onlookers come, for φ = 0 moves nothing."""
    start = [(x, 0.0), *_OTHERS]
    draws = [{"phi": 0}] * len(start) + settings.pop("draws", [])
    return on_a_bowl(formula, start, draws=draws, **settings)


def gathering() -> Setup:
    return named("himmelblau", sources=12, cycles=16, seed=2)


def eventful() -> tuple[Setup, list[e.Event]]:
    """A small run, and its events up to the end of the first cycle that has a scout."""
    setup = named("himmelblau", sources=5, limit=3, cycles=20, seed=1208)
    cycle = first(setup, e.Scout).cycle
    return setup, [event for event in events(setup) if event.cycle <= cycle]


def events(setup: Setup) -> list[e.Event]:
    return _events(setup.to_json())


@lru_cache(maxsize=8)
def _events(text: str) -> list[e.Event]:
    return list(events_of(read_setup(text)))


def first(setup: Setup, kind: type[Kind], phase: str = "") -> Kind:
    return next(x for x in events_of(setup) if isinstance(x, kind) and phase in ("", x.phase))


def cycle_ends(setup: Setup) -> list[e.Event]:
    """The start, and the last event of each cycle."""
    return list({x.cycle: x for x in events(setup) if not isinstance(x, e.Stop)}.values())


def side_by_side(sides: Mapping[str, Setup], choice: Sequence[str] = ()) -> Clip:
    """A stop's step is in the first run, which must have bees."""
    setup = next(iter(sides.values()))
    placed = max(side.sources for side in sides.values())
    stride = max(placed, setup.evaluations // _STOPS)
    spent = [event.evaluations for event in events(setup) if not isinstance(event, e.Stop)]
    marks = [*range(placed, setup.evaluations, stride), setup.evaluations]
    stops = [Stop(bisect_left(spent, n), evaluations=n) for n in marks]
    return Clip(setup, stops, seconds=0.5, sides=list(sides.items()), choice=choice)


def pair(setup: Setup, choice: Choice) -> Clip:
    choice = replace(choice, budget=str(setup.evaluations))
    labels = map(SETTINGS[choice.setting].label_of, choice.values)
    return side_by_side(dict(zip(labels, runs_of(setup, choice), strict=True)), choice.to_list())


def history(setup: Setup) -> Floats:
    hive = new_hive(setup, setup.cycles + 2)
    speed.advance(hive, setup.cycles)
    return hive.history[: hive.rows].copy()


def over_seeds(setup: Setup) -> tuple[Floats, Floats]:
    """Evaluations, and the best f there in each of several runs. One run would prove little."""
    marks, text = np.linspace(setup.sources, setup.evaluations, 100), setup.to_json()
    deadline, curves = time.monotonic() + SLICE, []
    for seed in range(SEEDS):
        if time.monotonic() > deadline:
            raise NotYetError
        curves.append(_curve(text, seed, tuple(marks)))
    return marks, np.array(curves)


@lru_cache(maxsize=32 * SEEDS)
def _curve(text: str, seed: int, marks: tuple[float, ...]) -> Floats:
    rows = history(replace(read_setup(text), seed=seed))
    return rows[:, BEST_F].take(np.searchsorted(rows[:, EVALUATIONS], marks, "right") - 1)
