"""MATLAB: every value is a matrix, stored column by column and counted from 1."""

import ast
from collections.abc import Callable, Sequence

import numpy as np

from abc_core.formula.code import matlab_library, matlab_parser
from abc_core.formula.code.dialect import Dialect, from_one, mask_of
from abc_core.formula.code.errors import CodeError
from abc_core.formula.code.matlab_library import matrix
from abc_core.formula.code.terms import Number
from abc_core.formula.code.values import (
    COPYING,
    NUMBER,
    Array,
    Chosen,
    Unknown,
    Value,
    each,
    filled,
    fold,
    is_mask,
    mismatch,
    under,
    varies,
    whole,
)
from abc_core.formula.work import spend


class Matlab(Dialect):
    name = "MATLAB"
    library = matlab_library.LIBRARY
    layouts = ((1, -1), (-1, 1))
    calls_index = True

    def parse(self, text: str) -> list[ast.stmt]:
        return matlab_parser.parse(text)

    def tidy(self, value: Value) -> Value:
        if isinstance(value, np.ndarray):
            return value.item() if value.size == 1 else np.atleast_2d(value)
        return value

    def truth(self, value: Value) -> Number:
        if isinstance(value, NUMBER):
            return value
        return matrix(value).size > 0 and fold("and", value)

    def items(self, value: Value) -> list[Value]:
        if isinstance(value, tuple):
            return list(value)
        a = matrix(value)
        return list(a[0]) if len(a) == 1 else [a[:, [n]] for n in range(a.shape[1] * (len(a) > 0))]

    def outputs(self, name: str) -> Callable[..., Value] | None:
        if name in ("max", "min", "sort"):
            place = Unknown(CodeError(f"The second result of {name} cannot be read."))
            return lambda *values: (self.tidy(self.library[name](*values)), place)
        if name == "size":
            return lambda a: tuple(map(float, matrix(a).shape))
        return (lambda *values: values) if name == "deal" else None

    def choices(self, value: Value, axis: int, axes: int) -> range:
        return range(1, 1 + (matrix(value).size if axes == 1 else matrix(value).shape[axis]))

    def index(self, value: Value, places: Sequence[Value]) -> Value:
        if isinstance(value, tuple):  # a cell array
            (place,) = places
            return value[int(from_one(float(whole(place)), len(value)))]
        a = matrix(value)
        if len(places) > 1:
            rows, columns = (from_one(p, n) for p, n in zip(places, a.shape, strict=True))
            spend(rows.size * columns.size * COPYING)
            return a[np.ix_(rows.ravel("F"), columns.ravel("F"))]
        (place,) = places
        place = mask_of(place)
        if isinstance(place, float) and place.is_integer() and 1 <= place <= a.size:
            return a.T.flat[int(place) - 1]
        if is_mask(place) and varies(place):
            return Chosen(a, _fitting(place, a))
        found = a.ravel("F")[from_one(place, a.size)]
        spend(a.size * COPYING)
        if isinstance(place, slice):
            return found.reshape(-1, 1)
        if is_mask(place) or (a.size > 1 and 1 in a.shape and 1 in matrix(place).shape):
            return np.reshape(found, (1, -1) if len(a) == 1 else (-1, 1))
        return found

    def replaced(self, value: Value, places: Sequence[Value], new: Value) -> Value:
        a = matrix([] if value is None else value)
        if len(places) == 1 and is_mask(places[0]) and varies(places[0]):
            mask = _fitting(places[0], a)
            return each("if", mask, under(mask, new), a)
        new = matrix(new)
        if len(places) > 1:
            along = sum(isinstance(place, slice) for place in places) == 1  # A(1, :) = a column
            lengths = a.shape if a.size else (new.size, new.size) if along else new.shape
            at = [
                from_one(p, n, growing=True).ravel("F")
                for p, n in zip(places, lengths, strict=True)
            ]
            a = _grown(a, [int(positions.max(initial=-1)) + 1 for positions in at])
            shape = (len(at[0]), len(at[1]))
            spend(shape[0] * shape[1] * COPYING)
            if new.size > 1 and new.squeeze().shape != tuple(n for n in shape if n != 1):
                raise mismatch(a, new)
            a[np.ix_(*at)] = new.item() if new.size == 1 else new.reshape(shape)
            return a
        positions = from_one(places[0], a.size, growing=True).ravel("F")
        if new.shape == (0, 0) and 1 in a.shape:  # x(2) = [] removes it
            return np.delete(a, positions, int(len(a) == 1))
        needed = int(positions.max(initial=-1)) + 1
        if needed > a.size and min(a.shape) > 1:
            raise mismatch(a)
        a = _grown(a, (0, 0) if needed <= a.size else (needed, 1) if len(a) > 1 else (1, needed))
        if new.size not in (1, len(positions)):
            raise mismatch(a, new)
        a.T.flat[positions] = new.ravel("F")
        return a


def _fitting(mask: Value, a: Array) -> Array:
    if matrix(mask).size != a.size:
        raise mismatch(a, matrix(mask))
    return matrix(mask).reshape(a.shape, order="F")


def _grown(a: Array, shape: Sequence[int]) -> Array:
    """A copy of at least this size, filled out with zeros."""
    for axis, length in enumerate(shape):
        extra = [max(0, length - n) if k == axis else n for k, n in enumerate(a.shape)]
        a = np.concatenate([a, filled(extra, float)], axis)
    return a
