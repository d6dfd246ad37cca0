"""Checks on the plain values that a setup is made of."""

import math
from collections.abc import Iterable, Mapping
from numbers import Real
from typing import Any

import numpy as np

from abc_core.errors import SetupError, quoted, unknown


def number(value: object, what: str) -> float:
    try:
        if isinstance(value, Real) and not isinstance(value, bool) and math.isfinite(value):
            return float(value)
    except OverflowError:
        pass
    way_out = " Write a number without quotes." * isinstance(value, str)
    raise SetupError(f"{what} must be a finite number, not {quoted(value)}.{way_out}")


def whole(value: object, what: str, least: int, most: int) -> int:
    amount = number(value, what)
    if not amount.is_integer() or amount < least:
        raise SetupError(f"{what} must be a whole number, {least} or more, not {quoted(value)}.")
    if amount > most:
        raise SetupError(f"{what} is past the limit of {most:,}. Choose a smaller number.")
    return int(amount)


def items(value: object, what: str, example: str) -> list[Any]:
    if isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim):
        return list(value)
    raise SetupError(f"{what} must be a list, such as {example}, not {quoted(value)}.")


def keys(value: object, what: str, known: Iterable[str]) -> dict[str, Any]:
    """A mapping with known keys only. A key set to null counts as left out."""
    known = list(known)
    if not isinstance(value, Mapping):
        raise SetupError(f'Expected {what}s in braces, such as {{"{known[0]}": …}}.')
    for key in value:
        if key not in known:
            raise unknown(what, key, known)
    return {key: item for key, item in value.items() if item is not None}


def one_of(value: object, what: str, known: Iterable[str]) -> str:
    known = list(known)
    if isinstance(value, str) and value.strip().lower() in known:
        return value.strip().lower()
    raise unknown(what, value, known)
