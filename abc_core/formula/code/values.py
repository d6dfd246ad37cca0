"""What a name can hold, and the arithmetic on arrays that all three languages share.

An array is a NumPy array of objects, each a constant or a term. So NumPy does the shapes,
slices and broadcasting.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial, reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from abc_core.formula.code.errors import CodeError
from abc_core.formula.code.terms import TESTS, Number, Term, apply
from abc_core.formula.work import current, spend

Value = Any  # a Number, an Array, a list, a tuple, a dict, text, None, a function, or one below
Array = NDArray[Any]
NUMBER = (float, Term, bool)
COPYING = 0.02  # the work of moving one number, where working one out is 1

_EMPTY = {"+": 0.0, "*": 1.0, "and": True, "or": False}


@dataclass(frozen=True)
class Unknown:
    """A value that could not be worked out. That is a fault only once it is used."""

    error: CodeError


@dataclass(frozen=True)
class Chosen:
    """Such as w[x > 0]: those of the values where the mask holds. How many is not known."""

    values: Array
    mask: Array


def known(value: Value) -> Value:
    if isinstance(value, Unknown):
        raise value.error.with_traceback(None)
    return value


def array(value: Value) -> Array:
    if isinstance(value, np.ndarray):
        return value
    if isinstance(value, NUMBER):
        return np.array(value, dtype=object)
    if isinstance(value, Chosen):
        raise CodeError("The length of this list depends on the variables. Use it in a sum.")
    if not isinstance(known(value), list | tuple):
        raise CodeError("A number or a list of numbers is needed here.")
    spend(len(value) * COPYING)
    if all(isinstance(item, NUMBER) for item in value):
        return np.array(value, dtype=object)
    return join(np.stack, value)


def join(how: Callable[..., Array], values: Iterable[Value], **options: Any) -> Array:
    """One of NumPy's ways to put arrays together."""
    arrays = [array(value) for value in values]
    spend(sum(1 + a.size * COPYING for a in arrays))
    try:
        return how(arrays, **options)
    except ValueError:
        raise mismatch(*arrays) from None


def mismatch(*arrays: Array) -> CodeError:
    shapes = dict.fromkeys("×".join(map(str, a.shape)) or "1" for a in arrays)
    reason = f"Lists of sizes {' and '.join(list(shapes)[:3])} do not fit together here."
    sizes = [n for a in arrays for n in a.shape]
    return CodeError(f"{reason} Check the number of variables.", sizes)


def filled(shape: Sequence[int], make: Callable[[], Number]) -> Array:
    spend(math.prod(max(1, n) for n in shape) * 10 * COPYING)
    return np.array([make() for _ in range(math.prod(shape))], dtype=object).reshape(shape)


def tiled(a: Array, times: Sequence[int]) -> Array:
    spend(max(1, a.size) * math.prod(max(1, n) for n in times) * 10 * COPYING)
    return np.tile(a, times)


def single(value: Value) -> Number:
    if isinstance(value, NUMBER):
        return value
    if (a := array(value)).size != 1:
        raise CodeError(f"One number is needed here, but this is a list of {a.size}.", [1])
    number: Number = a.item()
    return number


def constant(value: Value) -> float:
    number = single(value)
    if isinstance(number, Term):
        raise CodeError("This size, range or place cannot depend on the variables.")
    return float(number)


def whole(value: Value) -> int:
    number = constant(value)
    if not number.is_integer() or abs(number) > 1e15:
        raise CodeError(f"A whole number is needed here, not {number:g}.", [])
    return int(number)


def wholes(value: Value) -> NDArray[np.int64]:
    a = array(value)
    spend(a.size * 10 * COPYING)
    return np.array([whole(item) for item in a.flat], dtype=np.int64).reshape(a.shape)


def as_key(value: Value) -> str | float:
    return value if isinstance(value, str) else constant(value)


def is_mask(value: Value) -> bool:
    items = list(array(value).flat) if isinstance(value, (np.ndarray, list, *NUMBER)) else []
    spend(len(items) * COPYING)
    return bool(items) and all(
        isinstance(item, bool) or (isinstance(item, Term) and item.name in TESTS) for item in items
    )


def varies(value: Value) -> bool:
    spend(array(value).size * COPYING)
    return Term in map(type, array(value).flat)


def each(name: str, *values: Value) -> Value:
    """Apply a function to numbers, or element by element to arrays."""
    if all(isinstance(value, NUMBER) for value in values):
        return apply(name, *values)
    if masks := [value.mask for value in values if isinstance(value, Chosen)]:
        return Chosen(each(name, *[under(masks[0], value) for value in values]), masks[0])
    arrays = [array(value) for value in values]
    try:
        spend(math.prod(np.broadcast_shapes(*(a.shape for a in arrays))) * COPYING)
    except ValueError:
        raise mismatch(*arrays) from None
    return np.frompyfunc(partial(apply, name), len(arrays), 1)(*arrays)


def under(mask: Array, value: Value) -> Value:
    """A value with an item for every place of the mask, whether or not it holds there."""
    if not isinstance(value, Chosen):
        return single(value)
    if value.mask.shape != mask.shape or not all(map(_alike, mask.flat, value.mask.flat)):
        raise CodeError("These lists are chosen by different tests. Write a loop with an if.")
    return value.values


def _alike(a: Number, b: Number) -> bool:
    spend(1)
    if a is b or not isinstance(a, Term) or not isinstance(b, Term):
        return a == b
    return a.name == b.name != "random" and all(map(_alike, a.parts, b.parts))


def fold(name: str, value: Value, axis: int | None = None, keep: bool = False) -> Value:
    """Such as the sum of everything, or along one axis."""
    if isinstance(value, Chosen) and name in _EMPTY and axis is None:
        value = each("if", value.mask, value.values, _EMPTY[name])
    a = array(value)
    current.get().summed_one |= a.size == 1 and name in ("+", "*") and varies(a)

    def total(items: Iterable[Number]) -> Number:
        parts = [_EMPTY[name], *items] if name in _EMPTY else list(items)
        if name in ("+", "*") and len(parts) > 2 and Term in map(type, parts):
            spend(len(parts))
            return Term("sum" if name == "+" else "product", *parts[1:])
        return reduce(partial(apply, name), parts)

    if axis is None:
        return np.array(total(a.flat), ndmin=a.ndim, dtype=object) if keep else total(a.flat)
    lines = np.moveaxis(a, axis, -1)
    totals = (total(lines[place]) for place in np.ndindex(lines.shape[:-1]))
    result = filled(lines.shape[:-1], partial(next, totals))
    return np.expand_dims(result, axis) if keep else result[()]


def logarithm(x: Value, base: Value = None) -> Value:
    return each("ln", x) if base is None else each("log", x, base)


def degrees(x: Value) -> Value:
    return each("*", x, 180 / math.pi)


def running(name: str, a: Array, axis: int) -> Array:
    return np.frompyfunc(partial(apply, name), 2, 1).accumulate(a, axis)


def mean(value: Value, axis: int | None = None, keep: bool = False) -> Value:
    a = array(value)
    return each("/", fold("+", a, axis, keep), float(a.size if axis is None else a.shape[axis]))


def variance(value: Value, lost: float) -> Value:
    squares = each("^", each("-", value, mean(value)), 2.0)
    return each("/", fold("+", squares), array(value).size - lost)


def norm(value: Value, p: Value = 2.0, axis: int | None = None, keep: bool = False) -> Value:
    if (p := constant(p)) == math.inf:
        return fold("max", each("abs", value), axis, keep)
    if not p > 0:
        raise CodeError("Write this norm out as a sum.")
    total = fold("+", each("^", value if p == 2 else each("abs", value), p), axis, keep)
    return each("sqrt", total) if p == 2 else each("^", total, 1 / p)


def difference(a: Array, axis: int) -> Value:
    return each("-", np.delete(a, 0, axis), np.delete(a, -1, axis))


def ordered(value: Value) -> list[Number]:
    """Sorted, by swaps that do not depend on the values."""
    items = list(array(value).flat)
    if not varies(value):
        return sorted(items)
    for end in range(len(items), 0, -1):
        for n in range(1, end):
            pair = items[n - 1 : n + 1]
            items[n - 1 : n + 1] = apply("min", *pair), apply("max", *pair)
    return items


def median(value: Value) -> Value:
    items = ordered(value)
    return mean(items[(len(items) - 1) // 2 : len(items) // 2 + 1])


def diagonal(a: Array) -> Array:
    """Of a matrix; or the matrix that has this one."""
    if a.ndim == 2:
        return np.diagonal(a)
    square = filled((a.size, a.size), float)
    np.fill_diagonal(square, a)
    return square


def of_constants(function: Callable[..., Any]) -> Callable[..., Value]:
    """One that a tape cannot do, such as an inverse. It takes arrays of plain numbers."""

    def worked_out(*values: Value) -> Value:
        if any(map(varies, values)):
            raise CodeError(
                "This function is read only for numbers that are free of the variables."
            )
        arrays = [array(value).astype(float) for value in values]
        spend(sum(a.size**1.5 for a in arrays))
        return np.asarray(function(*arrays), dtype=float).astype(object)[()]

    return worked_out


gamma = of_constants(np.vectorize(math.gamma))
factorial = of_constants(np.vectorize(lambda n: math.gamma(n + 1)))


def matrix_product(left: Value, right: Value) -> Value:
    a, b = array(left), array(right)
    if not 0 < a.ndim <= 2 or not 0 < b.ndim <= 2 or a.shape[-1] != b.shape[0]:
        raise mismatch(a, b)
    return fold("+", each("*", a if b.ndim == 1 else a[..., None], b), a.ndim - 1)


def polynomial(coefficients: Value, x: Value) -> Value:
    """With the highest power first."""
    total: Value = 0.0
    for coefficient in array(coefficients).flat:
        total = each("+", each("*", total, x), coefficient)
    return total


def counting(first: float, step: float, count: float) -> Array:
    spend(max(0, count) * 10 * COPYING)
    return np.array([first + n * step for n in range(int(count))], dtype=object)


def up_to(first: Value, step: Value, last: Value) -> Array:
    """With the last included, as in MATLAB and R."""
    first, step, last = constant(first), constant(step), constant(last)
    return counting(first, step, (last - first) / step + 1 + 1e-10 if step else 0)


def evenly(first: Value, last: Value, count: Value) -> Array:
    gap = (constant(last) - constant(first)) / max(1, whole(count) - 1)
    return counting(constant(first), gap, whole(count))


def uniform(low: Value = 0.0, high: Value = 1.0) -> Number:
    if not current.get().noisy:
        raise CodeError("These numbers are drawn at random, once. Paste the numbers themselves.")
    spend(1)
    return apply("+", single(low), apply("*", single(each("-", high, low)), Term("random")))


def normal(middle: Value = 0.0, spread: Value = 1.0) -> Number:
    """By Box and Muller."""
    radius = apply("sqrt", apply("*", -2.0, apply("ln", apply("-", 1.0, uniform()))))
    standard = apply("*", radius, apply("cos", uniform(0.0, 2 * math.pi)))
    return apply("+", single(middle), apply("*", single(spread), standard))


def is_missing(value: Value) -> Value:
    """isnan. A tape cannot test what it has worked out, but an undefined f is the worst anyway."""

    def test(item: Number) -> bool:
        current.get().tested_undefined |= isinstance(item, Term) and item.name != "variable"
        return item != item

    spend(array(value).size * 10 * COPYING)
    return np.frompyfunc(test, 1, 1)(array(value))


def is_infinite(value: Value) -> Value:
    is_missing(value)
    return np.frompyfunc(lambda item: item in (math.inf, -math.inf), 1, 1)(array(value))


def is_finite(value: Value) -> Value:
    return each("not", each("or", is_missing(value), is_infinite(value)))


def merged(condition: Term, then: Value, otherwise: Value) -> Value:
    """The one value that stands for both branches of an if."""
    spend(10 * COPYING)
    if then is otherwise or isinstance(then, Unknown):
        return then
    if isinstance(otherwise, Unknown):
        return otherwise
    if isinstance(then, NUMBER) and isinstance(otherwise, NUMBER):
        return then if then == otherwise else apply("if", condition, then, otherwise)
    if otherwise is math.nan or then is math.nan:  # that branch sets no value
        there = then if otherwise is math.nan else otherwise
        if isinstance(there, np.ndarray):
            return each("if", condition, then, otherwise)
        if isinstance(there, list | tuple):
            blank = type(there)([math.nan] * len(there))
            then, otherwise = (there, blank) if there is then else (blank, there)
    if isinstance(then, dict) and isinstance(otherwise, dict):
        pairs = ((k, then.get(k, math.nan), otherwise.get(k, math.nan)) for k in then | otherwise)
        return {key: merged(condition, a, b) for key, a, b in pairs}
    if isinstance(then, list | tuple) and isinstance(otherwise, list | tuple):
        if len(then) == len(otherwise):
            return type(then)(map(partial(merged, condition), then, otherwise))
    elif all(isinstance(value, (np.ndarray, *NUMBER)) for value in (then, otherwise)):
        a, b = array(then), array(otherwise)
        if a.shape == b.shape or a.size == b.size == 1:
            spend(a.size * 10 * COPYING)
            return np.frompyfunc(partial(merged, condition), 2, 1)(a, b)
    reason = "The size or kind of this value depends on the variables. Make the branches agree."
    return Unknown(CodeError(reason, []))
