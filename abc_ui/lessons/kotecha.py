"""The single steps of Kotecha's lecture. It has no whole run, so each gets one that leads to it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from abc_core.numbers import point
from abc_core.recording import events as e
from abc_core.recording.recorder import events_of
from abc_core.setup import Setup


@dataclass(frozen=True)
class Step:
    title: str
    given: str
    printed: str
    computed: str
    setup: Setup
    step: int


def _run(
    title: str, formula: str, high: float, start: Any, **rest: Any
) -> tuple[Setup, list[e.Event]]:
    problem = {"formula": formula, "bounds": [[0, high]] * len(start[0])}
    setup = Setup.from_dict(
        {"title": title, "problem": problem, "start": start, "rules": "Kotecha's lecture", **rest}
    )
    return setup, list(events_of(setup))


def _move() -> Step:
    start, draws = [[2, 1, 6, 9], [0, 4, 7, 2]], [{"j": 2, "k": 2, "phi": -0.1}]
    setup, events = _run("Kotecha's move", "sum(x_i^2)", 10, start, draws=draws, cycles=1)
    move = events[1]
    assert isinstance(move, e.Move)
    given = f"x = {point(start[0])}, partner {point(start[1])}, j = 2, φ = −0.1"
    return Step("A move", given, "(2, 1.3, 6, 9)", point(move.new.x), setup, 1)


def _sweep() -> Step:
    p = [0.3, 0.7, 0.6, 0.1, 1]
    r = [0.6, 0.4, 0.7, 0.2, 0.5, 0.1, 0.9, 0.5, 0.7, 0.5]
    # Sources placed so that 0.9·fit/max + 0.1 gives these p. Only a huge f comes near 0.1.
    start = [[(0.9 / (chance - 0.1) - 1) ** (1 / 8) if chance > 0.1 else 4.5] for chance in p]
    draws = [{"phi": 0}] * len(p) + [{"r": value} for value in r]
    setup, events = _run("Kotecha's sweep", "x^8", 4.5, start, draws=draws, cycles=1)
    visits = [x.source + 1 for x in events if isinstance(x, e.Move) and x.phase == "onlooker"]
    given = (
        f"p = {point(p, 5)}; r = {point(r, 10)}. The 8th and 10th r are ours: the lecture leaves "
        "them open."
    )
    return Step(
        "The onlookers' sweep",
        given,
        "sources (2, 5, 1, 3, 5)",
        f"sources {point(visits, 5)}",
        setup,
        next(x.step for x in events if isinstance(x, e.Probabilities)) + 1,
    )


def _scout(
    limit: int,
    printed: str,
    wins: Mapping[int, int],
    picks: Mapping[int, Sequence[int]],
    scouts: Sequence[int] = (),
) -> Step:
    """By cycle: the employed bee that succeeds, and where onlookers fail. φ = 0 always fails."""
    draws: list[dict[str, Any]] = []
    for cycle in range(1, max(picks) + 1):
        for i in range(1, 6):
            downhill = {"k": 5, "phi": -0.1} if i == 4 else {"k": 4, "phi": 0.1}
            draws.append(downhill if wins.get(cycle) == i else {"phi": 0})
        visits = [{"pick": i, "phi": 0} for i in picks.get(cycle, ())]
        draws += (
            visits + [{"skip": True}] * (5 - len(visits)) + [{"scout": [8]}] * (cycle in scouts)
        )
    start = [[8], [6], [7], [9], [5]]
    setup, events = _run(
        "Kotecha's scout", "x", 10, start, draws=draws, cycles=max(picks), limit=limit
    )
    event = events[-2]
    assert isinstance(event, e.Scout | e.NoScout)
    computed = f"source {event.source + 1}" if isinstance(event, e.Scout) else "none"
    return Step(
        f"The scout, limit {limit}",
        f"trials = {point(event.counters, 5)}",
        printed,
        computed,
        setup,
        event.step,
    )


@cache
def steps() -> list[Step]:
    return [
        _move(),
        _sweep(),
        _scout(5, "source 4", {2: 3, 4: 2}, {4: [4, 4, 5]}),
        _scout(5, "source 3", {3: 4, 5: 2}, {5: [1, 3, 3, 5]}),
        _scout(5, "one of 2, 3 and 4, at random", {7: 5}, {6: [1], 7: [1, 2, 3, 4]}, scouts=[6]),
        _scout(10, "none", {4: 5, 5: 1}, {7: [2, 4, 4]}),
    ]
