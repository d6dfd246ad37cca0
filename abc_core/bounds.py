"""A problem's bounds: from its own text, from a field's text, or as pairs of numbers."""

import math
import re
from dataclasses import replace
from typing import Any

import numpy as np

from abc_core import checks, limits
from abc_core.errors import SetupError, in_field
from abc_core.formula import reader
from abc_core.formula.names import Naming
from abc_core.formula.reader import Reading
from abc_core.formula.source import FormulaError
from abc_core.formula.understanding import Formula
from abc_core.implied import Pair, with_implied_ends
from abc_core.numbers import short
from abc_core.reading.ranges import HOW, Ranges, read_ranges

Bounds = tuple[Pair, ...]
Given = str | Pair | list[Pair]  # text, one pair for all, or a pair for each variable

_EXAMPLE = "[[-5, 5], [-5, 5]]"
_MOST_NOTES = 5
_OPEN = (-math.inf, math.inf)


def as_given(bounds: Any) -> Given:
    if isinstance(bounds, str) or bounds is None:
        return (bounds or "").strip()
    if hasattr(bounds, "lb"):  # scipy.optimize.Bounds
        bounds = np.column_stack([bounds.lb, bounds.ub])
    pairs = checks.items(bounds, "bounds", _EXAMPLE)
    if len(pairs) == 2 and all(np.isscalar(end) for end in pairs):
        return _read_pair(pairs, 1)
    limits.require(len(pairs), limits.VARIABLES, "Variables", "Use fewer.")
    return [_read_pair(pair, j + 1) for j, pair in enumerate(pairs)] or ""


def _read_pair(pair: object, variable: int) -> Pair:
    what = f"The bounds of variable {variable}"
    ends = [checks.number(end, "A bound") for end in checks.items(pair, what, "[-5, 5]")]
    if len(ends) != 2:
        raise SetupError(f"{what} must be two numbers, [low, high].")
    return ends[0], ends[1]


def count_in(formula: Formula, constraints: tuple[Formula, ...], text: str) -> int | None:
    """How many variables the bounds' text is for, or None if it suits any number."""
    if not text:
        return None
    count = reader.count_variables(formula, constraints)
    try:
        reading = reader.read(formula, constraints, count or 2)
    except FormulaError as error:
        if count or error.sizes is None:
            raise
        reading = reader.read(formula, constraints, 12)  # two may be too few for it
    with in_field("bounds"), reader.limited():
        return _ranges(text, reading.naming).count()


def _ranges(text: str, naming: Naming) -> Ranges:
    if not naming.family and not naming.letters and re.search(r"\by\b", text):  # a callable's
        naming = replace(naming, letters=("x", "y", "z", "w"))
    return read_ranges(text, naming)


def combined(reading: Reading, given: Given, whole: set[int]) -> tuple[Bounds, list[str]]:
    """Where both the formula's text and `given` bound a variable, both hold. Also gives notes."""
    names, notes = reading.names, []
    if isinstance(given, str) and given:
        with reader.limited():
            ranges = _ranges(given, reading.naming)
            writer = ranges.write(len(names))
        whole |= writer.whole
        pairs, notes = writer.bounds(whole), list(ranges.notes)
    else:
        pairs = given if isinstance(given, list) else [given or _OPEN] * len(names)
    both = []
    for j, (name, pair) in enumerate(zip(names, pairs, strict=True)):
        own = (reading.whole_bounds if j in whole else reading.stated.bounds)[j]
        for ends, place in ((own, "formula"), (pair, "bounds")):
            with in_field(place):
                _require_in_order(name, *ends)
        both.append((max(own[0], pair[0]), min(own[1], pair[1])))
        if all(map(math.isfinite, (*own, *pair))) and own != pair and len(notes) < _MOST_NOTES:
            notes.append(f"{name} has bounds in two places. Both hold: {_shown(*both[-1])}.")
    bounds = with_implied_ends(reading.tape, both)
    for name, (low, high) in zip(names, bounds, strict=True):
        _require_usable(name, low, high, given)
    if implied := [name for name, a, b in zip(names, both, bounds, strict=True) if a != b]:
        notes.append(f"The missing bounds of {', '.join(implied[:8])} follow from the constraints.")
    return tuple((low + 0.0, high + 0.0) for low, high in bounds), notes


def _require_in_order(name: str, low: float, high: float) -> None:
    if low > high:
        reason = f"The bounds of {name} are [{low:g}, {high:g}]: low must be below high."
        raise SetupError(f"{reason} Swap them.")


def _shown(low: float, high: float) -> str:
    return f"[{short(low)}, {short(high)}]"


def _require_usable(name: str, low: float, high: float, given: Given) -> None:
    if low > high:
        raise SetupError(
            f"The bounds of {name} leave no room beside those in the formula. Change one."
        )
    if (low, high) == _OPEN and not given:
        raise SetupError(f"Give bounds: {name} has none. {HOW}")
    if math.isinf(low) or math.isinf(high):
        lacks = "upper bound" if low > -math.inf else "lower bound" if high < math.inf else "bounds"
        first = low if math.isfinite(low) else min(0, high - 10)
        last = high if math.isfinite(high) else max(0, low) + 10
        reason = f"{name} has no {lacks}, and the bees need a region to search."
        raise SetupError(f"{reason} Give bounds for it, such as {first:g} <= {name} <= {last:g}.")
    if max(-low, high) > limits.MAGNITUDE:
        reason = f"The bounds of {name} are past the limit of ±{limits.MAGNITUDE:g}."
        raise SetupError(f"{reason} Narrow them.")


def uncounted() -> SetupError:
    reason = "The function suits any number of variables. Give bounds: one [low, high] for each"
    return SetupError(f"{reason} variable, such as {_EXAMPLE}, or the text [-5, 5]^2.")
