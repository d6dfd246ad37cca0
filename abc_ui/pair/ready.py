"""Pairs that make a point at once. A test holds each to its claim, over many seeds."""

from typing import Any, NamedTuple

from abc_core.setup import Setup
from abc_ui.pair.choice import Choice


class Ready(NamedTuple):
    setup: Setup
    choice: Choice
    point: str


def _on(problem: str, evaluations: int, **settings: Any) -> Setup:
    named = {"name": problem, "dimensions": 2}
    return Setup.from_dict(
        {"problem": named, "max_evaluations": evaluations, "sources": 10} | settings
    )


READY = {
    "Limit 5 against 100": Ready(
        _on("rastrigin", 1500),
        Choice("limit", "5", "100"),
        "With a low limit, sources are abandoned before they have been refined.",
    ),
    "5 sources against 50": Ready(
        _on("himmelblau", 1500, limit=100),
        Choice("sources", "5", "50"),
        "A large colony covers more ground, but the same budget buys it fewer cycles.",
    ),
    "ABC against GABC": Ready(
        _on("sphere", 600, limit=100),
        Choice("algorithm", "abc", "gabc"),
        "On a single bowl, a pull towards the best source pays.",
    ),
    "ABC against PSO": Ready(
        _on("schwefel", 1500, limit=40),
        Choice("algorithm", "abc", "pso"),
        "The particles rush together, in some seeds into the wrong valley. The bees keep looking.",
    ),
    "ABC against ACO": Ready(
        _on("himmelblau", 400, sources=20, limit=100),
        Choice("algorithm", "abc", "aco"),
        "The ants soon settle on one valley, and close in fast. The bees keep several.",
    ),
}
