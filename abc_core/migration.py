"""Opens what was saved in an earlier format, so that it gives the same run."""

from collections.abc import Mapping

import numpy as np

from abc_core.errors import SetupError
from abc_core.formula import format_1, tape
from abc_core.problem import Problem, problem_from_dict

_POINTS = 100
_LONGEST = 3_000  # operations, so that comparing stays quick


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
    if any(t.noise or t.calls or len(t.code) > _LONGEST for t in tapes):
        return False
    # Other operations, or the same in another order: then every bit of the values must agree.
    low, high = np.transpose(a.bounds)
    points = low + np.random.default_rng(0).random((_POINTS, a.dimensions)) * (high - low)
    points[::4] = np.round(points[::4] * 2) / 2  # where roundings and comparisons differ
    return all(_values(tapes[0], x) == _values(tapes[1], x) for x in points.tolist())


def _values(program: tape.Tape, x: list[float]) -> str:
    registers = [*x, *program.registers[len(x) :]]
    tape.run(program, registers, tape.ALL)
    count = 1 + program.inequalities + program.equalities
    return repr((program.inequalities, registers[len(x) : len(x) + count]))
