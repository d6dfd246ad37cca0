"""What is to be optimised: a function, its bounds, a goal and perhaps constraints."""

import math
import random
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from abc_core import bounds as region
from abc_core import checks, limits
from abc_core.bounds import Bounds
from abc_core.catalogue import CATALOGUE, Entry
from abc_core.errors import SetupError, in_field, quoted, unknown
from abc_core.formula import reader, tape
from abc_core.formula.reader import Reading, Stated
from abc_core.formula.understanding import Formula
from abc_core.numbers import short
from abc_core.words import well_formed

EPSILON = 1e-4  # how nearly an equality must hold
PROBLEM_KEYS = ("formula", "bounds", "goal", "constraints", "integers", "name", "dimensions")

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
        return make_problem(formula, bounds, goal, constraints, integers)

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


def make_problem(
    formula: Formula,
    bounds: Any = None,
    goal: str | None = None,
    constraints: Iterable[Formula] | Formula = (),
    integers: Iterable[str] | str = (),
    variables: int | None = None,
) -> Problem:
    """`variables` counts only where neither the formula nor the bounds say how many there are."""
    formula, listed = _well_formed(formula), tuple(map(_well_formed, _listed(constraints)))
    with in_field("bounds"):
        given = region.as_given(bounds)
    count = len(given) if isinstance(given, list) else _count(formula, listed, given)[0]
    reading = reader.read(formula, listed, count or _chosen_count(variables))
    if own := tuple(
        c for c in listed if c in reading.stated.constraints
    ):  # as from another Problem
        listed = tuple(c for c in listed if c not in own)
        reading = reader.read(formula, listed, len(reading.names))
    stated = reading.stated
    with in_field("goal"):
        goal = checks.one_of(goal, "goal", _GOALS)[:3] if goal is not None else None
        if goal and stated.goal and goal != stated.goal:
            raise SetupError(f"The formula says {stated.goal}, but the goal is {goal}. Change one.")
    with in_field("integers"):
        whole = _read_integers(integers, stated.names) | _read_integers(
            stated.integers, stated.names
        )
    with in_field("bounds"):
        pairs, notes = region.combined(reading, given, whole)
        _require_whole_numbers(whole, stated.names, pairs)
    return Problem(
        formula,
        pairs,
        goal or stated.goal or "min",
        (*stated.constraints, *listed),
        tuple(stated.names[j] for j in sorted(whole)),
        replace(reading, notes=(*reading.notes, *notes)),
    )


def stated_in(
    formula: str, constraints: Iterable[str] = (), bounds: str = "", variables: int | None = 2
) -> Stated:
    """What the formula's own text says, for a form to fill its other fields with."""
    listed = _listed(constraints)
    try:
        count, origin = _count(formula, listed, bounds.strip())
    except SetupError as error:
        if error.field != "bounds":
            raise
        count, origin = _count(formula, listed, "")
    stated = reader.read(formula, listed, count or _chosen_count(variables)).stated
    return replace(stated, variables=count, variables_from=origin)


def _well_formed(formula: Formula) -> Formula:
    return well_formed(formula) if isinstance(formula, str) else formula


def _listed(constraints: Iterable[Formula] | Formula) -> tuple[Formula, ...]:
    if isinstance(constraints, str) or callable(constraints):
        return (constraints,)
    with in_field("constraints"):
        return tuple(checks.items(constraints, "constraints", '["x1 + x2 >= 1"]'))


def _count(
    formula: Formula, constraints: tuple[Formula, ...], bounds: region.Given
) -> tuple[int | None, str]:
    """The number of variables if it is fixed, and by which field."""
    count = _within_limit(reader.count_variables(formula, constraints), "formula")
    bounded = region.count_in(formula, constraints, bounds) if isinstance(bounds, str) else None
    if bounded and bounded > (count or 0):
        return _within_limit(bounded, "bounds"), "bounds"
    return count, "formula" if count else ""


def _within_limit(count: int | None, place: str) -> int | None:
    with in_field(place):
        limits.require(count or 0, limits.VARIABLES, "Variables", "Use fewer.")
    return count


def _chosen_count(variables: int | None) -> int:
    with in_field("variables"):
        if variables is None:
            raise region.uncounted()
        if variables < 1:
            raise SetupError("A problem needs a variable. Set Variables to 1 or more.")
        limits.require(variables, limits.VARIABLES, "Variables", "Use fewer.")
        return int(variables)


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
    given = checks.keys(data, "problem key", PROBLEM_KEYS)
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
        "constraints": list(problem.constraints[len(problem.reading.stated.constraints) :]),
        "integers": list(problem.integers),
    }


def _read_integers(integers: object, names: tuple[str, ...]) -> set[int]:
    """By a variable's own name if possible, and otherwise as x1, x2, …"""
    known = {f"x{j + 1}": j for j in range(len(names))}
    known |= {_loosely(name): j for j, name in enumerate(names)}
    chosen = set()
    listed = [integers] if isinstance(integers, str) else integers
    for name in checks.items(listed, "integers", '["x1"]'):
        j = known.get(_loosely(name)) if isinstance(name, str) else None
        if j is None:
            raise unknown("integer variable", name, names[:20])
        chosen.add(names.index(name) if name in names else j)
    return chosen


def _loosely(name: str) -> str:
    return unicodedata.normalize("NFKC", name).lower().replace("_", "").strip()


def _require_whole_numbers(whole: set[int], names: tuple[str, ...], bounds: Bounds) -> None:
    for j in sorted(whole):
        low, high = bounds[j]
        if math.ceil(low) > math.floor(high):
            between = f"{short(low)} and {short(high)}"
            raise SetupError(f"No whole {names[j]} lies between {between}. Widen its bounds.")
