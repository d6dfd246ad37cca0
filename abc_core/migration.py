"""Opens what was saved in an earlier format, so that it gives the same run."""

from collections.abc import Mapping

import numpy as np

from abc_core.errors import SetupError
from abc_core.formula import format_1
from abc_core.formula.tape import run_on_arrays
from abc_core.problem import Problem, problem_from_dict

_POINTS = 64


def problem_of_format_1(data: object) -> Problem:
    """As typed if it still means the same, and otherwise marked to be read as it then was."""
    if not isinstance(data, Mapping) or not isinstance(data.get("formula"), str):
        return problem_from_dict(data)
    try:
        then = problem_from_dict({**data, "formula": format_1.MARK + data["formula"]})
    except SetupError:  # no release saved this
        return problem_from_dict(data)
    try:
        now = problem_from_dict(data)
    except SetupError:
        return then
    return now if _same(then, now) else then


def _same(a: Problem, b: Problem) -> bool:
    outlines = [(p.goal, p.bounds, p.names, p.integers, len(p.constraints)) for p in (a, b)]
    tapes = [p.reading.tape for p in (a, b)]
    if outlines[0] != outlines[1] or tapes[0] == tapes[1]:
        return outlines[0] == outlines[1]
    if any(tape.noise or tape.calls for tape in tapes):
        return False
    # Other operations, or the same in another order: then every bit of the values must agree.
    low, high = np.transpose(a.bounds)
    points = low + np.random.default_rng(0).random((_POINTS, a.dimensions)) * (high - low)
    points[::4] = np.round(points[::4] * 2) / 2  # where roundings and comparisons differ
    then, now = (
        np.array(np.broadcast_arrays(points[:, 0], *run_on_arrays(t, points.T))) for t in tapes
    )
    return np.array_equal(then, now, equal_nan=True) and tapes[0][-2:] == tapes[1][-2:]
