"""R's functions, by their own names and with their own arguments. na.rm is written na_rm."""

import math
import sys
from collections.abc import Callable
from functools import partial, reduce

import numpy as np

from abc_core.formula.code import values as v
from abc_core.formula.code.dialect import elementwise
from abc_core.formula.code.values import NUMBER, Array, Chosen, Value, array, each, fold, whole


def vector(value: Value) -> Array:
    """Its numbers, column by column."""
    if value is None or isinstance(value, dict):
        return _combined(*(value or {}).values())
    return array(value).ravel("F")


def items(value: Value) -> list[Value]:
    return list(value.values() if isinstance(value, dict) else vector(value))


def recycled(name: str, *values: Value) -> Value:
    """A vector goes down a matrix's columns. R would repeat any short one, which hides slips."""
    arrays = [value for value in values if isinstance(value, np.ndarray) and value.size != 1]
    shape = max((a.shape for a in arrays), key=len, default=())

    def fitted(value: Value) -> Value:
        if not isinstance(value, np.ndarray) or value.shape == shape:
            return value
        if value.size == 1:
            return value.item()
        if value.ndim == 1 and len(shape) == 2 and value.size in (*shape, math.prod(shape)):
            return np.resize(value, math.prod(shape)).reshape(shape, order="F")
        raise v.mismatch(*arrays)

    return each(name, *map(fitted, values))


def _combined(*values: Value, **named: Value) -> Array:
    if any(isinstance(value, str) for value in values):  # labels, as of a knapsack's items
        return array([math.nan] * len(values))
    parts = [vector(value) for value in (*values, *named.values())]
    return v.join(np.concatenate, parts) if parts else array([])


def _over_all(name: str) -> Callable[..., Value]:
    def total(*values: Value, na_rm: bool = False) -> Value:
        chosen = len(values) == 1 and isinstance(values[0], Chosen)
        return fold(name, values[0] if chosen else _combined(*values))

    return total


def _span(first: Value, last: Value) -> Value:
    return v.up_to(first, 1.0 if v.constant(first) <= v.constant(last) else -1.0, last)


def _sequence(*ends: Value, **named: Value) -> Value:
    count = named.pop("length_out", named.pop("length", None))
    free = [name for name in ("from", "to", "by") if name not in named]
    given = dict(zip(free, ends, strict=False)) | named
    if len(ends) > len(free) or set(given) - {"from", "to", "by"}:
        raise TypeError
    first = given.get("from", 1.0)
    if count is not None and "to" in given:
        return v.evenly(first, given["to"], count)
    if count is not None:
        return v.counting(v.constant(first), v.constant(given.get("by", 1.0)), whole(count))
    if "to" not in given:
        return _span(1.0, first if isinstance(first, NUMBER) else _length(first))
    return v.up_to(first, given["by"], given["to"]) if "by" in given else _span(first, given["to"])


def _repeated(x: Value, times: Value = 1.0, *, each: Value = 1.0) -> Value:
    if vector(times).size > 1:  # one count for each
        return _combined(*(_repeated(*pair) for pair in zip(vector(x), times, strict=True)))
    return v.tiled(v.tiled(vector(x)[:, None], (1, whole(each))).ravel(), [whole(times)])


def _matrix(
    data: Value = math.nan, nrow: Value = None, ncol: Value = None, byrow: bool = False
) -> Value:
    numbers = vector(data)
    columns = None if ncol is None else whole(ncol)
    rows = math.ceil(numbers.size / (columns or 1)) if nrow is None else whole(nrow)
    columns = columns or math.ceil(numbers.size / rows)
    if rows * columns % numbers.size and v.varies(numbers):
        raise v.mismatch(numbers, v.filled((rows, columns), float))
    repeats = v.tiled(numbers, [math.ceil(rows * columns / numbers.size)])[: rows * columns]
    return repeats.reshape((rows, columns), order="C" if byrow else "F")


def _as_matrix(value: Value) -> Array:
    return value if np.ndim(value) == 2 else vector(value)[:, None]


def _product(left: Value, right: Value) -> Value:
    a, b = _as_matrix(left), _as_matrix(right)
    if np.ndim(left) < 2 and len(a) == len(b):
        a = a.T
    if np.ndim(right) < 2 and a.shape[1] != len(b):
        b = b.T
    return v.matrix_product(a, b)


def _bound(*values: Value) -> Array:
    """Side by side."""
    parts = [_as_matrix(value) for value in values if value is not None]
    rows = max(map(len, parts))
    return v.join(np.hstack, [v.tiled(a, (rows, 1)) if a.size == 1 else a for a in parts])


def _rows(*values: Value) -> Array:
    return _bound(*(value.T if np.ndim(value) == 2 else value for value in values)).T


def _outer(X: Value, Y: Value, FUN: Value = "*") -> Value:
    a, b = vector(X), vector(Y)
    if callable(FUN):
        pairs = _repeated(a, float(b.size)), _repeated(b, each=float(a.size))
        return vector(FUN(*pairs)).reshape((a.size, b.size), order="F")
    return each({sign: sign for sign in "+-*/^"}[FUN], a[:, None], b)


def _mapped(X: Value, FUN: Callable[..., Value], *more: Value, **named: Value) -> Value:
    return _simplified([FUN(item, *more, **named) for item in items(X)])


def _applied(X: Value, MARGIN: Value, FUN: Callable[..., Value], *more: Value) -> Value:
    return _simplified([FUN(line, *more) for line in {1: X, 2: X.T}[whole(MARGIN)]])


def _simplified(results: list[Value]) -> Value:
    columns = _bound(*map(vector, results)) if results else array([])
    return columns.ravel() if len(columns) == 1 else columns


def _length(x: Value) -> Value:
    return fold("+", x.mask) if isinstance(x, Chosen) else float(len(items(x)))


def _size(axis: int) -> Callable[[Value], Value]:
    def size(x: Value) -> Value:
        if isinstance(x, dict):  # a data frame
            return _length(x if axis else next(iter(x.values())))
        return float(x.shape[axis]) if np.ndim(x) == 2 else None

    return size


def _switch(chosen: Value, *numbered: Value, **named: Value) -> Value:
    return named.get(chosen, *numbered) if isinstance(chosen, str) else numbered[whole(chosen) - 1]


def _density(logarithm: Value, log: Value) -> Value:
    return logarithm if v.constant(log) else each("exp", logarithm)


def _squared_distance(x: Value, middle: Value, scale: Value) -> Value:
    return each("^", recycled("/", recycled("-", x, middle), scale), 2.0)


def _normal(x: Value, mean: Value = 0.0, sd: Value = 1.0, log: bool = False) -> Value:
    height = each("/", _squared_distance(x, mean, sd), -2.0)
    return _density(recycled("-", height, each("ln", each("*", math.sqrt(2 * math.pi), sd))), log)


def _cauchy(x: Value, location: Value = 0.0, scale: Value = 1.0, log: bool = False) -> Value:
    width = recycled("*", each("+", 1.0, _squared_distance(x, location, scale)), scale)
    return _density(each("negate", each("ln", each("*", math.pi, width))), log)


def _which(x: Value) -> Value:
    places = v.counting(1.0, 1.0, vector(x).size)
    return Chosen(places, vector(x)) if v.varies(x) else places[vector(x) != 0]


def _drawn(draw: Callable[..., Value], n: Value, a: Value, b: Value) -> Value:
    return v.filled([whole(n)], partial(draw, a, b))


LIBRARY: dict[str, Value] = {
    **elementwise({"ceiling": "ceil", "trunc": "trunc", "as.integer": "trunc"}),
    **{name: _over_all(sign) for name, sign in {"sum": "+", "prod": "*", "all": "and"}.items()},
    **{name: _over_all(sign) for name, sign in {"max": "max", "min": "min", "any": "or"}.items()},
    **dict.fromkeys(("as.numeric", "as.double"), lambda x: each("*", vector(x), 1.0)),
    **dict.fromkeys(("as.vector", "unlist"), vector),
    **dict.fromkeys(("unname", "invisible"), lambda x: x),
    **dict.fromkeys(("is.na", "is.nan"), v.is_missing),
    "is.infinite": v.is_infinite,
    **dict.fromkeys(("sapply", "lapply"), _mapped),
    **dict.fromkeys(("seq", "seq.int"), _sequence),
    **dict.fromkeys(("numeric", "double"), lambda length=0.0: v.filled([whole(length)], float)),
    **{"pi": math.pi, "Inf": math.inf, "NA": math.nan, "NaN": math.nan, "NULL": None},
    **{"TRUE": True, "T": True, "FALSE": False, "F": False, "missing": None},
    **{"c": _combined, ":": _span, "rep": _repeated, "matrix": _matrix, "as.matrix": _as_matrix},
    **{"%*%": _product, "cbind": _bound, "rbind": _rows, "outer": _outer, "%o%": _outer},
    **{"apply": _applied, "length": _length, "nrow": _size(0), "ncol": _size(1)},
    **{"log": v.logarithm, "switch": _switch},
    ".Machine": {"double.xmax": sys.float_info.max, "double.eps": sys.float_info.epsilon},
    "data.frame": lambda stringsAsFactors=None, **columns: columns,
    "list": lambda *numbered, **named: dict(enumerate(numbered)) | named,
    "vector": lambda mode="numeric", length=0.0: v.filled([whole(length)], float),
    "round": lambda x, digits=0.0: each("even", x, digits),
    "cospi": lambda x: each("cos", each("*", math.pi, x)),
    "sinpi": lambda x: each("sin", each("*", math.pi, x)),
    "ifelse": lambda test, yes, no: recycled("if", test, *(
        vector(way)[0] if isinstance(test, NUMBER) else way for way in (yes, no)
    )),
    "pmax": lambda *values: reduce(partial(recycled, "max"), values),
    "pmin": lambda *values: reduce(partial(recycled, "min"), values),
    "mean": lambda x, *, na_rm=False: v.mean(x),
    "var": lambda x: v.variance(array(x).reshape(len(x)), 1.0),
    "sd": lambda x: each("sqrt", v.variance(x, 1.0)),
    "cumsum": lambda x: v.running("+", vector(x), 0),
    "cumprod": lambda x: v.running("*", vector(x), 0),
    "diff": lambda x: v.difference(np.atleast_1d(array(x)), 0),
    "rev": lambda x: vector(x)[::-1],
    "sort": lambda x: array(v.ordered(x)),
    "head": lambda x, n=6.0: np.atleast_1d(array(x))[: whole(n)],
    "tail": lambda x, n=6.0: np.atleast_1d(array(x))[::-1][: whole(n)][::-1],
    "append": lambda x, values: _combined(x, values),
    "seq_along": lambda x: v.counting(1.0, 1.0, _length(x)),
    "seq_len": lambda n: v.counting(1.0, 1.0, whole(n)),
    "vapply": lambda X, FUN, FUN_VALUE: _mapped(X, FUN),
    "rowSums": lambda x: fold("+", x, 1),
    "colSums": lambda x: fold("+", x.T, 1),
    "rowMeans": lambda x: v.mean(x, 1),
    "t": lambda x: _as_matrix(x).T,
    "drop": lambda x: array(x).squeeze(),
    "crossprod": lambda x, y=None: _product(_as_matrix(x).T, _as_matrix(x if y is None else y)),
    "dim": lambda x: array([float(n) for n in x.shape]) if np.ndim(x) == 2 else None,
    "is.null": lambda x: x is None,
    "is.matrix": lambda x: np.ndim(x) == 2,
    "is.vector": lambda x: np.ndim(x) < 2,
    "is.numeric": lambda x: isinstance(x, (np.ndarray, *NUMBER)),
    "is.finite": v.is_finite,
    "runif": lambda n, min=0.0, max=1.0: _drawn(v.uniform, n, min, max),
    "rnorm": lambda n, mean=0.0, sd=1.0: _drawn(v.normal, n, mean, sd),
    "factorial": v.factorial,
    "gamma": v.gamma,
    "lfactorial": lambda n: each("ln", v.factorial(n)),
    "norm": lambda x, type: v.norm({"2": _as_matrix(x).reshape(len(x)), "F": x}[type]),
    "median": v.median,
    "dnorm": _normal,
    "dcauchy": _cauchy,
    "solve": v.of_constants(lambda a, *b: np.linalg.solve(a, *b) if b else np.linalg.inv(a)),
    "det": v.of_constants(np.linalg.det),
    "diag": lambda x: v.diagonal(_repeated(1.0, x) if isinstance(x, float) else x),
    "which": _which,
    "Reduce": lambda f, x, *init: reduce(f, items(x), *init),
    "mapply": lambda FUN, *lists: _simplified(
        [FUN(*row) for row in zip(*map(items, lists), strict=True)]
    ),
}  # fmt: skip
