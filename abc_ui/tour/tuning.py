"""The limit and the colony's size: one run to see it, and then many seeds to know it."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from abc_core.setup import Setup
from abc_ui.lessons.runs import named
from abc_ui.pair.choice import Choice
from abc_ui.ticks import power_of_ten
from abc_ui.tour import figures, runs
from abc_ui.tour.scene import Clip, Control, Figure, Stop, View, each, scene

_NEVER = 10_000
_LIMIT = Control("limit", "Your limit", [2, 4, 8, 16, 32, 64, 128, 256], 8)
_FIELDS = {"One bowl": "sphere", "A rugged field": "schwefel"}
_FIELD = Control("field", "Function", list(_FIELDS), "One bowl")
_SOURCES = Control("sources", "Your sources", [5, 10, 20, 40], 10)


def _limited(limit: int, evaluations: int = 1600) -> Setup:
    return named("rastrigin", sources=4, max_evaluations=evaluations, limit=limit)


@scene("limit", "The limit", replace(_LIMIT, start=32))
def one_limit(limit: int) -> View:
    return View(
        [
            "A small **limit** drops good sources before they are refined.",
            "Here the same colony runs twice on Rastrigin's function, and only the limit differs.",
        ],
        runs.pair(_limited(limit, 480).changed(seed=3), Choice("limit", str(limit), "1")),
        ["One seed proves little. The next scene runs many."],
    )


def _roughly(f: float) -> str:
    digits, power = f"{f:.1e}".split("e")
    return f"{digits} × {power_of_ten(int(power))}" if int(power) < -3 else f"{float(f'{f:.2g}'):g}"


def _over_seeds(
    setups: Mapping[str, Setup], average: Callable[..., Any]
) -> tuple[Figure, list[str]]:
    curves, says = {}, [f"The {average.__name__} best f at the end:"]
    for name, setup in setups.items():
        marks, best = runs.over_seeds(setup)
        curve = average(best, axis=0).tolist()
        curves[name] = (marks.tolist(), curve)
        says.append(f"{name}: **{_roughly(curve[-1])}**")
    up = f"best f, {average.__name__} of {runs.SEEDS} runs"
    return figures.chart(curves, "evaluations", up, log=True), says


@scene("limits", "Over many seeds", _LIMIT, cues=each("limit", 64))
def many_limits(limit: int) -> View:
    setups = {f"limit {n:,}": _limited(n) for n in (limit, 1, _NEVER)}
    setup = _limited(limit)
    chart, says = _over_seeds(setups, np.mean)
    return View(
        [
            "With too small a limit, little is refined. With too large a one, some runs stay "
            "stuck in a local minimum.",
            "The usual choice is **sources × variables**, here "
            f"{setup.sources} × {setup.problem.dimensions}.",
        ],
        Clip(setup, [Stop(0)]),
        says,
        chart,
        pictured=False,
    )


@scene("balance", "Explore or exploit")
def balance() -> View:
    setup = named("himmelblau", sources=4, max_evaluations=800, limit=100)
    return View(
        [
            "**Exploration** looks in new places: the scouts, and the long steps of a spread-out "
            "colony.",
            "**Exploitation** refines what is known: greedy selection, and the onlookers.",
        ],
        runs.pair(setup, Choice("sources", "4", "40")),
        ["On a fixed budget, more sources explore more, and refine less."],
    )


@scene("sizes", "How many sources?", _FIELD, _SOURCES, cues=each("field", "A rugged field"))
def sizes(field: str, sources: int) -> View:
    setups = {
        f"{n} sources": named(_FIELDS[field], 3, sources=n, max_evaluations=2000, limit=200)
        for n in (sources, 3, 80)
    }
    chart, says = _over_seeds(setups, np.median)
    return View(
        [
            "A single bowl forgives a tiny colony. A rugged field does not.",
            "A huge colony spends its budget before it has refined anything much.",
        ],
        Clip(setups[f"{sources} sources"], [Stop(0)]),
        says,
        chart,
        pictured=False,
    )
