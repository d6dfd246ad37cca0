"""The best f of several runs against their evaluations, on one axis."""

import math
from collections.abc import Callable, Sequence
from typing import Any

from abc_core.numbers import show
from abc_core.recording.course import Course
from abc_core.setup import Setup
from abc_ui.ticks import power_of_ten, round_numbers

_FLOWERS = "Flowers are sources, and wilt as trials fail."
_KEYS = {
    "pso": "Arrows are velocities. Rings are own bests.",
    "aco": "Rings are the archive. Ants sample around its best.",
}
_MOST_TICKS = 4

Ticks = list[tuple[float, str]]


def curves(courses: Sequence[Course]) -> dict[str, Any]:
    """Heights go from 0 to 1. The founders' first few values may lie beyond."""
    budget = max(course.cycles[-1] for course in courses)
    values = [f for course in courses for f in _after_the_start(course)]
    height, ticks, log = _axis(values)
    parting = _parting(courses)
    return {
        "first": min(course.setup.sources for course in courses),
        "placed": max(course.setup.sources for course in courses),
        "budget": budget,
        "stride": _stride([course.setup for course in courses]),
        "title": "Best f by evaluations" + " (log scale)" * log,
        "ticks": [(round(height(value), 4), text) for value, text in ticks],
        "times": [(n, f"{n:,.0f}") for n in _round_numbers(0, budget, 6) if n.is_integer()],
        "parting": parting,
        "remark": f"The runs part at evaluation {parting:,}." if parting else _why_alike(courses),
        "sides": [
            {
                "kind": "bees" if course.setup.variant.has_bees else course.setup.algorithm,
                "key": _KEYS.get(course.setup.algorithm, _FLOWERS),
                "cycles": course.cycles,
                "scouts": course.scouts,
                "gains": [(n, round(height(f), 4), show(f)) for n, f in course.gains],
                "without": "none feasible" if course.setup.problem.constraints else "undefined",
            }
            for course in courses
        ],
    }


def _stride(setups: list[Setup]) -> int:
    """A cycle, if it is alike for all. Or else the largest colony's phase, or a swarm's cycle."""
    alike = all(setup.variant.has_bees and setup.bees == setups[0].bees for setup in setups)
    return setups[0].bees if alike else max(setup.sources for setup in setups)


def _after_the_start(course: Course) -> list[float]:
    earlier = sum(n <= course.setup.sources for n, _ in course.gains)
    return [f for _, f in course.gains[max(0, earlier - 1) :]]


def _parting(courses: Sequence[Course]) -> int | None:
    """The first evaluation at which the runs try different points."""
    points = zip(*(course.points for course in courses), strict=False)
    return next((n for n, tried in enumerate(points, 1) if len(set(tried)) > 1), None)


def _why_alike(courses: Sequence[Course]) -> str:
    if len({course.cycles[-1] for course in courses}) > 1 or len(courses) < 2:
        return ""
    no_scout = len({course.setup.limit for course in courses}) > 1 and not courses[0].scouts
    return "The runs try the very same points" + ": no source reaches either limit" * no_scout + "."


def _axis(values: list[float]) -> tuple[Callable[[float], float], Ticks, bool]:
    """It is logarithmic where f spans several powers of ten. Then 0 has a place at its foot."""
    low, high = min(values, default=0.0), max(values, default=0.0)
    least = min((value for value in values if value > 0), default=math.inf)
    if low < 0 or high <= 1000 * least:
        span = high / 2 - low / 2
        ticks = _labelled(_round_numbers(low, high, _MOST_TICKS)) if values else []
        return lambda f: _near((f / 2 - low / 2) / span) if span else 0.5, ticks, False
    top, bottom = math.log10(high), math.log10(least)
    foot = bottom - (top - bottom) / 7 * (low == 0)
    powers = [int(p) for p in _round_numbers(bottom, top, _MOST_TICKS) if p.is_integer()]
    ticks = [(10.0**p, _power(p)) for p in powers] + [(0.0, "0")] * (low == 0)
    return lambda f: _near((math.log10(f) - foot) / (top - foot)) if f > 0 else 0.0, ticks, True


def _near(height: float) -> float:
    return min(max(height, -1.0), 2.0)


def _power(power: int) -> str:
    return f"{10**power:g}" if -2 <= power <= 3 else power_of_ten(power)


def _round_numbers(low: float, high: float, most: int) -> list[float]:
    rough = high / most - low / most
    if rough <= max(1e-300, 1e-13 * abs(high)):
        return [float(low)]
    found = round_numbers(low, high, rough)
    return found if len(found) > 1 else _round_numbers(low, high, most + 1)


def _labelled(values: list[float]) -> Ticks:
    """With enough digits to tell them apart."""
    digits = next(
        (d for d in range(5, 17) if len({f"{v:.{d}g}" for v in values}) == len(values)), 17
    )
    return [(v, f"{v:.{digits}g}".replace("-", "−").replace("e+", "e")) for v in values]
