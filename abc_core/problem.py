"""What is to be optimised: a function, its bounds, a goal and perhaps constraints."""

import math
import random
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any

import numpy as np

from abc_core import checks, limits
from abc_core.catalogue import CATALOGUE, Entry
from abc_core.errors import SetupError, quoted, unknown
from abc_core.formula import reader, tape
from abc_core.formula.reader import Formula, Reading
from abc_core.numbers import short

EPSILON = 1e-4  # how nearly an equality must hold

Bounds = tuple[tuple[float, float], ...]
_GOALS = ("min", "max", "minimise", "minimize", "maximise", "maximize")


@dataclass(frozen=True)
class Problem:
    """Make one with `from_formula` or `from_name`. Call it with a point to get f there."""

    formula: Formula
    bounds: Bounds
    goal: str
    constraints: tuple[Formula, ...]
    integers: tuple[str, ...]
    reading: Reading = field(repr=False, compare=False)
    name: str | None = None

    @classmethod
    def from_formula(
        cls,
        formula: Formula,
        bounds: Any = None,
        goal: str | None = None,
        constraints: Iterable[Formula] | Formula = (),
        integers: Iterable[str] | str = (),
    ) -> "Problem":
        """`formula` is text or a function of an array. A function as a constraint is g(x) ≤ 0."""
        if isinstance(constraints, str) or callable(constraints):
            constraints = [constraints]
        listed = tuple(checks.items(constraints, "constraints", '["x1 + x2 >= 1"]'))
        pairs = _read_bounds(bounds, lambda: reader.count_variables(formula, listed))
        only_text = all(isinstance(part, str) for part in (formula, *listed))
        reading = (_remembered if only_text else reader.read)(formula, listed, len(pairs))
        goal = checks.one_of(goal, "goal", _GOALS)[:3] if goal is not None else None
        if goal and reading.goal and goal != reading.goal:
            raise SetupError(
                f"The formula says {reading.goal}, but the goal is {goal}. Change one."
            )
        whole = _read_integers(integers, reading.names, pairs)
        return cls(formula, pairs, goal or reading.goal or "min", listed, whole, reading)

    @classmethod
    def from_name(cls, name: str, dimensions: int | None = None) -> "Problem":
        """A problem of the catalogue."""
        entry = CATALOGUE[checks.one_of(name, "problem", CATALOGUE)]
        if dimensions is not None:
            dimensions = checks.whole(dimensions, "dimensions", 1, limits.VARIABLES)
        bounds = entry.bounds_for(dimensions)
        made = cls.from_formula(
            entry.formula, bounds, entry.goal, entry.constraints, entry.integers
        )
        return replace(made, name=entry.name)

    def __call__(self, x: Sequence[float]) -> float:
        """f at x, or NaN where it is undefined."""
        values = [checks.number(v, "Each variable") for v in checks.items(x, "A point", "[1, 2]")]
        if len(values) != self.dimensions:
            raise SetupError(f"Give {self.dimensions} values, one per variable, not {len(values)}.")
        program = self.reading.tape
        registers = [*values, *program.registers[len(values) :]]
        for n in program.noise:
            registers[n] = random.random()
        for n, function in zip(program.calls, self.functions, strict=True):
            registers[n] = call_at(function, np.array(values))
        tape.run(program, registers, tape.ALL)
        f = registers[len(values)]
        return f if math.isfinite(f) else math.nan

    @property
    def dimensions(self) -> int:
        return len(self.bounds)

    @property
    def names(self) -> tuple[str, ...]:
        return self.reading.names

    @property
    def functions(self) -> list[Callable[[Any], float]]:
        return [part for part in (self.formula, *self.constraints) if callable(part)]

    @property
    def entry(self) -> Entry | None:
        return CATALOGUE[self.name] if self.name else None


@lru_cache(maxsize=32)
def _remembered(formula: str, constraints: tuple[str, ...], variables: int) -> Reading:
    return reader.read(formula, constraints, variables)


def call_at(function: Callable[[Any], float], x: Any) -> float:
    """Call the user's function on a copy of x. Its exceptions go on, with the point added."""
    try:
        value = function(x.copy())
    except Exception as error:
        error.add_note(f"Raised by your function at x = {x.tolist()}")
        raise
    if isinstance(value, float):
        return value
    if isinstance(value, bool | np.bool_):
        raise SetupError(f"Your function gave {value}. Return a number: g(x), for g(x) ≤ 0.")
    try:
        number = np.asarray(value).item()
        if isinstance(number, complex):
            return math.nan if number.imag else number.real
        if not isinstance(number, str | bytes):
            return float(number)
    except OverflowError:
        return math.nan
    except (TypeError, ValueError):
        pass
    raise SetupError(f"Your function gave {quoted(value)} at x = {x.tolist()}. Return one number.")


def problem_from_dict(data: object) -> Problem:
    if isinstance(data, Problem):
        return data
    known = ("formula", "bounds", "goal", "constraints", "integers", "name", "dimensions")
    given = checks.keys(data, "problem key", known)
    if "name" in given and set(given) <= {"name", "dimensions"}:
        return Problem.from_name(**given)
    if "formula" in given and not {"name", "dimensions"} & set(given):
        return Problem.from_formula(**given)
    raise SetupError("A problem has either 'name' and 'dimensions', or 'formula' and 'bounds'.")


def problem_to_dict(problem: Problem) -> dict[str, Any]:
    if problem.name:
        return {"name": problem.name, "dimensions": problem.dimensions}
    return {
        "formula": problem.formula,
        "bounds": [list(pair) for pair in problem.bounds],
        "goal": problem.goal,
        "constraints": list(problem.constraints),
        "integers": list(problem.integers),
    }


def _read_bounds(bounds: Any, count_variables: Callable[[], int | None]) -> Bounds:
    if hasattr(bounds, "lb"):  # scipy.optimize.Bounds
        bounds = np.column_stack([bounds.lb, bounds.ub])
    example = "[[-5, 5], [-5, 5]]"
    pairs = checks.items(() if bounds is None else bounds, "bounds", example)
    if len(pairs) == 2 and all(np.isscalar(end) for end in pairs):  # one pair for all
        pairs = [pairs] * min(count_variables() or 0, limits.VARIABLES + 1)
    if not pairs:
        raise SetupError(f"Give bounds: one [low, high] for each variable, such as {example}.")
    limits.require(len(pairs), limits.VARIABLES, "Variables", "Use fewer.")
    return tuple(_read_pair(pair, j + 1) for j, pair in enumerate(pairs))


def _read_pair(pair: object, variable: int) -> tuple[float, float]:
    what = f"The bounds of variable {variable}"
    ends = [checks.number(end, "A bound") for end in checks.items(pair, what, "[-5, 5]")]
    if len(ends) != 2:
        raise SetupError(f"{what} must be two numbers, [low, high].")
    low, high = ends
    if low > high:
        raise SetupError(f"{what} are [{low:g}, {high:g}]: low must be below high. Swap them.")
    if max(-low, high) > limits.MAGNITUDE:
        raise SetupError(f"{what} are past the limit of ±{limits.MAGNITUDE:g}. Narrow them.")
    return low, high


def _read_integers(integers: object, names: tuple[str, ...], bounds: Bounds) -> tuple[str, ...]:
    numbered = {f"x{j + 1}": j for j in range(len(names))}
    known = numbered | {name.lower(): j for j, name in enumerate(names)}
    chosen = set()
    listed = [integers] if isinstance(integers, str) else integers
    for name in checks.items(listed, "integers", '["x1"]'):
        key = unicodedata.normalize("NFKC", name).lower() if isinstance(name, str) else ""
        j = known.get(key.replace("_", "").strip())
        if j is None:
            raise unknown("integer variable", name, names[:20])
        low, high = bounds[j]
        if math.ceil(low) > math.floor(high):
            between = f"{short(low)} and {short(high)}"
            raise SetupError(f"No whole {names[j]} lies between {between}. Widen its bounds.")
        chosen.add(j)
    return tuple(names[j] for j in sorted(chosen))
