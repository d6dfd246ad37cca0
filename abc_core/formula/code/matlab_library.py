"""MATLAB's functions. A sum and its like go down the columns, unless there is only one row."""

import math
import sys
from collections.abc import Callable
from functools import partial

import numpy as np

from abc_core.formula.code import values as v
from abc_core.formula.code.dialect import elementwise
from abc_core.formula.code.errors import CodeError
from abc_core.formula.code.values import NUMBER, Array, Chosen, Value, each, fold, whole


def matrix(value: Value) -> Array:
    if isinstance(value, list) and not value:
        return np.empty((0, 0), dtype=object)
    return np.atleast_2d(v.array(value))


def _is_one(value: Value) -> bool:
    return isinstance(value, NUMBER)


def _times(a: Value, b: Value) -> Value:
    return each("*", a, b) if _is_one(a) or _is_one(b) else v.matrix_product(matrix(a), matrix(b))


def _power(base: Value, exponent: Value) -> Value:
    return each("^", v.single(base), v.single(exponent))


def _joined(axis: int, *parts: Value) -> Value:
    if any(isinstance(part, str) for part in parts):
        return "…"
    filled = [matrix(part) for part in parts if matrix(part).size]
    return v.join(np.concatenate, filled, axis=axis) if filled else matrix([])


def _axis(a: Array, dimension: Value = None) -> int:
    return int(len(a) == 1) if dimension is None else (0, 1)[max(0, whole(dimension) - 1)]


def _along(name: str) -> Callable[..., Value]:
    def total(value: Value, dimension: Value = None) -> Value:
        if isinstance(value, Chosen):
            return fold(name, value)
        a = matrix(value)
        everything = isinstance(dimension, str) and dimension == "all"
        axis = None if everything or a.shape == (0, 0) else _axis(a, dimension)
        return v.mean(a, axis, True) if name == "mean" else fold(name, a, axis, True)

    return total


def _extreme(name: str) -> Callable[..., Value]:
    def extreme(a: Value, b: Value = None, dimension: Value = None) -> Value:
        alone = b is None or (isinstance(b, np.ndarray) and b.shape == (0, 0))
        return _along(name)(a, dimension) if alone else each(name, a, b)

    return extreme


def _running(name: str) -> Callable[..., Value]:
    return lambda a, dimension=None: v.running(name, matrix(a), _axis(matrix(a), dimension))


def _shape(*sizes: Value) -> list[int]:
    found = [max(0, int(n)) for size in sizes for n in v.wholes(size).flat] or [1]
    rows, columns = found * 2 if len(found) == 1 else found
    return [rows, columns]


def _filled(make: Callable[[], Value]) -> Callable[..., Value]:
    return lambda *sizes: v.filled(_shape(*sizes), make)


def _size(value: Value, dimension: Value = None) -> Value:
    sizes = [float(n) for n in matrix(value).shape]
    return matrix(sizes) if dimension is None else (*sizes, 1.0)[max(0, whole(dimension) - 1)]


def _count(value: Value) -> Value:
    if isinstance(value, Chosen):
        return fold("+", value.mask)
    return float(len(value) if isinstance(value, tuple | str) else matrix(value).size)


def _length(value: Value) -> Value:
    whole_matrix = isinstance(value, np.ndarray) and value.size
    return float(max(value.shape)) if whole_matrix else _count(value)


def _vector(value: Value) -> Array:
    if min(matrix(value).shape) > 1:
        raise CodeError("This is read for a vector only. Write it out for a matrix.", [])
    return matrix(value).ravel()


def _norm(value: Value, p: Value = 2.0) -> Value:
    if isinstance(p, str):
        return v.norm(value) if p == "fro" else v.norm(_vector(value), float(p))
    return v.norm(_vector(value), p)


def _reshaped(value: Value, *sizes: Value) -> Value:
    shape = [n for size in sizes for n in (v.wholes(size).flat if matrix(size).size else [-1])]
    rows, columns = shape
    return matrix(value).reshape((rows, columns), order="F")


def _diagonal(value: Value) -> Value:
    a = matrix(value)
    return v.diagonal(a).reshape(-1, 1) if min(a.shape) > 1 else v.diagonal(a.ravel())


def _in_degrees(name: str) -> Callable[..., Value]:
    return lambda *values: v.degrees(each(name, *values))


def _found(value: Value) -> Value:
    """The places that are not 0. It serves as an index, or to count them."""
    a = matrix(value)
    places = v.counting(1.0, 1.0, a.size).reshape(a.shape, order="F")
    if v.varies(a):
        return Chosen(places, each("!=", a, 0.0))
    return places.T[a.T != 0].reshape((1, -1) if len(a) == 1 else (-1, 1))


def _mapped(function: Callable[..., Value], *arrays: Value) -> Value:
    return np.frompyfunc(lambda *items: v.single(function(*items)), len(arrays), 1)(
        *map(matrix, arrays)
    )


_inverse = v.of_constants(np.linalg.inv)
_ALIKE = "ceil round mod rem sec csc cot sind cosd tand"
LIBRARY: dict[str, Value] = {
    **elementwise({name: name for name in _ALIKE.split()} | {"log": "ln", "fix": "trunc"}),
    **elementwise({"plus": "+", "minus": "-", "times": "*", "rdivide": "/", "power": "^"}),
    **elementwise({"and": "and", "or": "or", "not": "not", "nthroot": "root", "realsqrt": "sqrt"}),
    **{name: _along(sign) for name, sign in {"sum": "+", "prod": "*", "mean": "mean"}.items()},
    **{"all": _along("and"), "any": _along("or"), "max": _extreme("max"), "min": _extreme("min")},
    **{"cumsum": _running("+"), "cumprod": _running("*"), "norm": _norm, "diag": _diagonal},
    **{"size": _size, "numel": _count, "length": _length, "reshape": _reshaped, ":": v.up_to},
    **{"zeros": _filled(float), "ones": _filled(partial(float, 1)), "arrayfun": _mapped},
    **{"rand": _filled(v.uniform), "randn": _filled(v.normal), "isnan": v.is_missing},
    **{"true": _filled(partial(bool, 1)), "false": _filled(bool), "isinf": v.is_infinite},
    **dict.fromkeys(("Inf", "inf"), _filled(partial(float, "inf"))),
    **dict.fromkeys(("NaN", "nan"), _filled(partial(float, "nan"))),
    **{"pi": math.pi, "e": math.e, "eps": sys.float_info.epsilon, "realmax": sys.float_info.max},
    **dict.fromkeys(("[,]", "horzcat"), partial(_joined, 1)),
    **dict.fromkeys(("[;]", "vertcat"), partial(_joined, 0)),
    **dict.fromkeys(("'", "transpose"), lambda a: matrix(a).T),
    **dict.fromkeys(("double", "real"), lambda a: each("*", a, 1.0)),
    **dict.fromkeys(("isnumeric", "isreal", "ismatrix"), lambda a: not isinstance(a, str | dict)),
    **dict.fromkeys(("@", "exist"), None),  # these look at a name, and so are the evaluator's
    "(mtimes)": _times,
    "(mrdivide)": lambda a, b: each("/", a, v.single(b)),
    "(mldivide)": lambda a, b: each("/", b, a) if _is_one(a) else _times(_inverse(a), b),
    "(ldivide)": lambda a, b: each("/", b, a),
    "(mpower)": _power,
    "inv": lambda a: _inverse(matrix(a)),
    "median": lambda a: v.median(_vector(a)),
    "heaviside": lambda a: each("/", each("+", each("sign", a), 1.0), 2.0),
    "sumsq": lambda a, dimension=None: _along("+")(each("^", a, 2.0), dimension),
    "struct": lambda *pairs: dict(zip(pairs[::2], pairs[1::2], strict=True)),
    "squeeze": lambda a: a,
    "rows": lambda a: _size(a, 1.0),
    "columns": lambda a: _size(a, 2.0),
    "find": _found,
    **{f"{name}d": _in_degrees(name) for name in ("asin", "acos", "atan", "atan2")},
    "isfinite": v.is_finite,
    "pow2": partial(each, "^", 2.0),
    "deg2rad": partial(each, "radians"),
    "rad2deg": v.degrees,
    "logical": lambda a: each("!=", a, 0.0),
    "isempty": lambda a: each("=", _count(a), 0.0),
    "isscalar": _is_one,
    "ischar": lambda a: isinstance(a, str),
    "isvector": lambda a: 1 in matrix(a).shape,
    "isrow": lambda a: len(matrix(a)) == 1,
    "iscolumn": lambda a: matrix(a).shape[1] == 1,
    "isfield": lambda record, name: name in record,
    "strcmp": lambda a, b: isinstance(a, str) and isinstance(b, str) and a == b,
    "ndims": lambda a: 2.0,
    "nnz": lambda a: fold("+", each("!=", a, 0.0)),
    "eye": lambda n: _diagonal(v.filled((1, whole(n)), partial(float, 1))),
    "repmat": lambda a, *times: v.tiled(matrix(a), _shape(*times)),
    "linspace": lambda first, last, count=100.0: v.evenly(first, last, count),
    "fliplr": lambda a: np.fliplr(matrix(a)),
    "flipud": lambda a: np.flipud(matrix(a)),
    "flip": lambda a, dimension=None: np.flip(matrix(a), _axis(matrix(a), dimension)),
    "circshift": lambda a, by, dimension=None: np.roll(
        matrix(a), whole(by), _axis(matrix(a), dimension)
    ),
    "diff": lambda a: v.difference(matrix(a), _axis(matrix(a))),
    "sort": lambda a: matrix(v.ordered(_vector(a))).reshape(matrix(a).shape),
    "dot": lambda a, b: v.matrix_product(_vector(a), _vector(b)),
    "sumsqr": lambda a: fold("+", each("^", a, 2.0)),
    "var": lambda a: v.variance(_vector(a), 1.0),
    "std": lambda a: each("sqrt", v.variance(_vector(a), 1.0)),
    "polyval": v.polynomial,
    "bsxfun": lambda function, a, b: function(a, b),
    "feval": lambda function, *arguments: function(*arguments),
    "gamma": v.gamma,
    "factorial": v.factorial,
}
