"""What a problem's text states."""

import math
from dataclasses import dataclass
from typing import Any

from abc_core.errors import SetupError
from abc_core.formula import reader
from abc_core.problem import Problem
from abc_core.reading import ranges


@dataclass(frozen=True)
class Stated:
    goal: str | None
    variables: int | None
    variables_from: str
    bounds: tuple[tuple[float, float], ...] = ((-math.inf, math.inf),)
    bounded: bool = False
    integers: tuple[str, ...] = ()
    constraints: tuple[str, ...] = ()


def stated_in(formula: str, constraints: Any = (), bounds: str = "", variables: int = 2) -> Stated:
    count = reader.count_variables(formula, constraints)
    given = len(ranges.read_ranges(bounds)) if bounds else 1
    goal = reader.read(formula, constraints, count or variables).goal
    if count or given == 1:
        return Stated(goal, count, "formula" if count else "")
    return Stated(goal, given, "bounds")


def make_problem(
    formula: str, bounds: Any, goal: Any, constraints: Any, integers: Any, variables: int
) -> Problem:
    try:
        pairs = ranges.read_ranges(bounds)
    except SetupError as error:
        error.field = "bounds"
        raise
    if len(pairs) == 1:
        pairs *= min(reader.count_variables(formula, constraints) or variables, 1001)
    return Problem.from_formula(formula, pairs, goal, constraints, integers)
