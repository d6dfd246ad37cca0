"""A run on a catalogue problem, as the tour and the worked examples need many."""

from typing import Any

from abc_core.setup import Setup


def named(problem: str, dimensions: int = 2, **settings: Any) -> Setup:
    return Setup.from_dict({"problem": {"name": problem, "dimensions": dimensions}, **settings})
