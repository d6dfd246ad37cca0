"""f on a grid, for the pictures that Python draws."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from abc_core.engine.hive import Floats
from abc_core.formula.tape import run_on_arrays
from abc_core.problem import Problem

COLOURS = ("#fff7c9", "#d9edc2", "#a9d8c8", "#86b8d6", "#8594cc")  # from the best to the worst
BANDS = 14


@dataclass(frozen=True)
class Landscape:
    x: Floats
    y: Floats
    f: Floats  # NaN where undefined
    rank: Floats  # from 0 at the best to 1 at the worst: each band covers a like area
    outside: Floats | None  # above 0 where an inequality fails
    equalities: list[Floats]


def free_variables(problem: Problem) -> list[int]:
    """Those worth an axis. If all are fixed, the first must do."""
    return [j for j, (low, high) in enumerate(problem.bounds) if low < high] or [0]


def spans(problem: Problem) -> list[tuple[float, float]]:
    """The bounds, with room around a fixed value for an axis to show."""
    room = [max(1, abs(low)) / 2 * (low == high) for low, high in problem.bounds]
    return [(low - r, high + r) for (low, high), r in zip(problem.bounds, room, strict=True)]


def landscape(
    problem: Problem,
    through: Sequence[float] | None = None,
    axes: Sequence[int] = (),
    view: Sequence[Sequence[float]] | None = None,
    size: int = 120,
) -> Landscape:
    """With one axis, y is not used and each array has a single row."""
    tape = problem.reading.tape
    axes = axes or free_variables(problem)[:2]
    size = max(12, min(size, int((2e7 / (tape.last[0] + len(tape.operands))) ** 0.5)))
    ends = np.array([problem.bounds[j] for j in axes])
    ends = np.clip(view[: len(axes)], ends[:, :1], ends[:, 1:]) if view else ends
    x = np.linspace(ends[0, 0], ends[0, 1], size if len(axes) > 1 else 4 * size)
    y = np.linspace(ends[-1, 0], ends[-1, 1], size)
    point: list[Any] = list(through or np.mean(problem.bounds, axis=1))
    for j, values in zip(axes, (x[None, :], y[:, None]), strict=False):
        point[j] = values
    shape = (len(y) if len(axes) > 1 else 1, len(x))
    f, *rest = (np.broadcast_to(values, shape) for values in run_on_arrays(tape, point))
    f = np.where(np.isfinite(f), f, np.nan)
    g, h = rest[: tape.inequalities], rest[tape.inequalities :]
    return Landscape(x, y, f, _rank(f, problem.goal), np.max(g, axis=0) if g else None, h[:5])


def _rank(f: Floats, goal: str) -> Floats:
    cost = -f if goal == "max" else f
    if np.isnan(cost).all():
        return cost
    levels = np.unique(np.nanquantile(cost, np.linspace(0, 1, BANDS + 1) ** 1.5, method="nearest"))
    return np.where(np.isnan(cost), np.nan, np.interp(cost, levels, np.linspace(0, 1, len(levels))))
