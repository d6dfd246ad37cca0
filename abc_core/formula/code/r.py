"""R: vectors and matrices counted from 1, where x[-1] is all but the first."""

import ast
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from abc_core.formula.code import r_library, r_parser
from abc_core.formula.code.dialect import Dialect, from_one, mask_of
from abc_core.formula.code.r_library import recycled, vector
from abc_core.formula.code.values import (
    COPYING,
    Chosen,
    Value,
    array,
    as_key,
    each,
    filled,
    is_mask,
    mismatch,
    under,
    varies,
    wholes,
)
from abc_core.formula.work import spend


class R(Dialect):
    name = "R"
    library = r_library.LIBRARY
    layouts = ((-1,), (1, -1))
    late_defaults = True

    def parse(self, text: str) -> list[ast.stmt]:
        return r_parser.parse(text)

    def combine(self, sign: str, left: Value, right: Value) -> Value:
        return recycled(sign, left, right)

    def tidy(self, value: Value) -> Value:
        lone = isinstance(value, np.ndarray) and value.size == 1 and value.ndim < 2
        return value.item() if lone else value

    def items(self, value: Value) -> list[Value]:
        return r_library.items(value)

    def choices(self, value: Value, axis: int, axes: int) -> range:
        return range(1, 1 + (len(self.items(value)) if axes == 1 else array(value).shape[axis]))

    def index(self, value: Value, places: Sequence[Value]) -> Value:
        if isinstance(value, dict) and len(places) == 2:  # a data frame
            rows, column = places
            if isinstance(column, slice):
                return {name: self.tidy(self.index(own, [rows])) for name, own in value.items()}
            return self.index(self.index(value, [column]), [rows])
        if isinstance(value, dict):  # a list
            (place,) = places
            if isinstance(place, str):
                return value[place.replace(".", "_")]
            return [*value.values()][int(from_one(place, len(value)))]
        if len(places) > 1:
            a, drop = array(value), len(places) == 2 or places[2]
            rows, columns = (_positions(p, n) for p, n in zip(places[:2], a.shape, strict=True))
            spend(rows.size * columns.size * COPYING)
            found = a[np.ix_(rows, columns)]
            return found.ravel() if drop and 1 in found.shape else found
        a, (place,) = vector(value), map(mask_of, places)
        if isinstance(place, float) and 1 <= place <= a.size:
            return a[int(place) - 1]
        if is_mask(place) and varies(place):
            return Chosen(a, vector(place).reshape(a.shape))
        return a[_positions(place, a.size)]

    def replaced(self, value: Value, places: Sequence[Value], new: Value) -> Value:
        if isinstance(value, dict):
            return value | {as_key(places[0]): new}
        a = vector(value).copy() if np.ndim(value) < 2 else value.copy()
        if len(places) == 1 and is_mask(places[0]) and varies(places[0]):
            mask = vector(places[0]).reshape(a.shape)
            return each("if", mask, under(mask, new), a)
        if len(places) > 1:
            rows, columns = (_positions(p, n) for p, n in zip(places, a.shape, strict=True))
            spend(rows.size * columns.size * COPYING)
            positions = (rows[:, None] + len(a) * columns).ravel("F")
        else:
            positions = _positions(places[0], a.size, growing=a.ndim == 1)
        if (missing := int(positions.max(initial=-1)) + 1 - a.size) > 0:
            a = np.concatenate([a, filled([missing], lambda: np.nan)])
        if vector(new).size not in (1, len(positions)):
            raise mismatch(a, vector(new))
        a.T.flat[positions] = vector(new)
        return a


def _positions(place: Value, length: int, growing: bool = False) -> NDArray[np.int64]:
    if isinstance(place, slice):
        return np.arange(length)
    if np.ndim(place) > 1 and not is_mask(place):
        raise TypeError
    if is_mask(place):
        return np.flatnonzero(np.resize(wholes(vector(place)), max(length, vector(place).size)))
    numbers = wholes(each("trunc", vector(place)))
    if numbers.size and numbers.max() <= 0 and numbers.any():
        return np.setdiff1d(np.arange(length), -numbers - 1)
    return from_one(numbers[numbers != 0].astype(float).astype(object), length, growing)
