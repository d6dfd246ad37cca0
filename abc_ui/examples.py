"""The run that the app opens on, and those of the player's menu."""

from dataclasses import dataclass
from functools import cache
from typing import Any

from abc_core.setup import Setup
from abc_ui.lessons import kotecha
from abc_ui.site import example

LECTURES, COLONIES = "The lectures' runs", "Colonies to watch"
WELCOME = "Bees search this meadow for its lowest point.\nPress → to send out the first one."


@dataclass(frozen=True)
class Example:
    group: str
    title: str
    about: str
    setup: Setup


def opening() -> Setup:
    return example("himmelblau")


@cache
def examples() -> dict[str, Example]:
    def colony(title: str, about: str, name: str, **settings: Any) -> Example:
        setup = Setup.from_dict({"title": title, "problem": {"name": name}, **settings})
        return Example(COLONIES, title, f"{setup.sources} sources. {about}", setup)

    move, sweep, *_ = kotecha.steps()
    return {
        "quadratic": Example(
            LECTURES,
            "The quadratic slides",
            "Five sources, limit 1, maximising.",
            example("quadratic"),
        ),
        "rastrigin": Example(
            LECTURES,
            "Métwalli's notes",
            "Two sources on Rastrigin, with a wheel.",
            example("rastrigin"),
        ),
        "kotecha-move": Example(
            LECTURES, "Kotecha's move", "One move in four variables.", move.setup
        ),
        "kotecha-sweep": Example(
            LECTURES, "Kotecha's sweep", "Five onlookers choose their sources.", sweep.setup
        ),
        "himmelblau": Example(
            COLONIES, "A first colony", "5 sources. The run that the app opens on.", opening()
        ),
        "four-valleys": colony(
            "Four valleys",
            "Himmelblau's minima share the colony out.",
            "himmelblau",
            sources=40,
            cycles=60,
            limit=30,
        ),
        "egg-box": colony(
            "A hundred hollows",
            "Rastrigin has one true minimum.",
            "rastrigin",
            sources=50,
            cycles=80,
            limit=25,
        ),
        "banana": colony(
            "A curved valley",
            "Rosenbrock's floor is easy to find, and hard to follow.",
            "rosenbrock",
            sources=30,
            cycles=100,
            limit=40,
        ),
    }
