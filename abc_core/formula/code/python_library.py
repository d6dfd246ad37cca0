"""Python's and NumPy's functions, by their own names and with their own arguments."""

import math
import sys
from collections.abc import Callable
from functools import partial, reduce

import numpy as np

from abc_core.formula.code import values as v
from abc_core.formula.code.dialect import elementwise
from abc_core.formula.code.errors import CodeError
from abc_core.formula.code.values import Chosen, Value, array, each, fold, whole
from abc_core.formula.work import spend


def items(value: Value) -> list[Value]:
    if isinstance(value, v.NUMBER):
        raise CodeError("This is one number, but a list is needed.", [])
    found = list(array(value) if isinstance(value, Chosen) else value)
    spend(len(found) * v.COPYING)
    return found


def _axis(axis: Value) -> int | None:
    return None if axis is None else whole(axis)


def _shape(*sizes: Value) -> list[int]:
    return [int(n) for n in v.wholes(sizes[0] if len(sizes) == 1 else sizes).flat]


def _as_array(value: Value, dtype: Value = None, copy: Value = None, ndmin: Value = 0.0) -> Value:
    if dtype is _whole_part:
        value = _whole_part(value)
    elif dtype is _true:
        value = _true(value)
    elif dtype not in (None, _number, "float", "float64", "float32", "double"):
        raise TypeError
    spend(array(value).size * v.COPYING)
    return np.array(array(value), ndmin=whole(ndmin))


def _viewed(value: Value, dtype: Value = None) -> Value:
    """As np.asarray does, it gives back the very array."""
    return array(value) if dtype in (None, _number) else _as_array(value, dtype)


def _number(value: Value = 0.0) -> Value:
    return float(value) if isinstance(value, str) else each("*", value, 1.0)


def _whole_part(value: Value) -> Value:
    return each("trunc", value)


def _true(value: Value) -> Value:
    return each("!=", value, 0.0)


def _along(name: str) -> Callable[..., Value]:
    def total(a: Value, axis: Value = None, *, keepdims: bool = False, dim: Value = None) -> Value:
        axis = _axis(dim if axis is None else axis)
        return v.mean(a, axis, keepdims) if name == "mean" else fold(name, a, axis, keepdims)

    return total


def _built_in(name: str) -> Callable[..., Value]:
    """Python's own sum, max and their like go over the rows."""

    def total(first: Value, /, *more: Value, start: Value = None) -> Value:
        if more and name in ("min", "max"):
            return fold(name, [v.single(value) for value in (first, *more)])
        if isinstance(first, v.NUMBER):
            raise CodeError("This is one number, but a list is needed.", [])
        result = fold(name, first, None if isinstance(first, Chosen) else 0)
        extra = [*more, *([] if start is None else [start])]
        return each(name, *extra, result) if extra else result

    return total


def _running(name: str) -> Callable[..., Value]:
    return lambda a, axis=None: v.running(
        name, array(a).ravel() if axis is None else array(a), _axis(axis) or 0
    )


def _full(shape: Value, fill_value: Value, dtype: Value = None) -> Value:
    if dtype not in (None, _number, "float", "float64"):
        raise TypeError
    return v.filled(_shape(shape), partial(v.single, fill_value))


def _arange(*ends: Value, dtype: Value = None) -> Value:
    start, stop, step = (*[0.0] * (len(ends) == 1), *map(v.constant, ends), 1.0)[:3]
    return v.counting(start, step, math.ceil((stop - start) / step))


def _range(*ends: Value) -> Value:
    return list(_arange(*(float(whole(end)) for end in ends)))


def _length(value: Value) -> Value:
    if isinstance(value, Chosen):
        return fold("+", value.mask)
    return float(len(items(value)))


def _norm(x: Value, ord: Value = None, axis: Value = None, keepdims: bool = False) -> Value:
    if ord is not None and axis is None and array(x).ndim > 1:
        raise TypeError
    return v.norm(x, 2.0 if ord is None else ord, _axis(axis), keepdims)


def _dot(a: Value, b: Value) -> Value:
    lone = array(a).ndim == 0 or array(b).ndim == 0
    return each("*", a, b) if lone else v.matrix_product(a, b)


def _reshaped(a: Value, *sizes: Value) -> Value:
    return array(a).reshape(_shape(*sizes))


def _joined(how: Callable[..., Value]) -> Callable[..., Value]:
    return lambda parts, axis=0.0: v.join(how, items(parts), axis=_axis(axis))


def _drawn(draw: Callable[..., Value], a: Value, b: Value, size: Value) -> Value:
    return v.filled(_shape(() if size is None else size), partial(draw, a, b))[()]


def _is_instance(value: Value, kinds: Value) -> bool:
    own = _number if isinstance(value, v.NUMBER) else _KINDS.get(type(value))
    return any(own is kind for kind in (kinds if isinstance(kinds, tuple) else [kinds]))


def _tuple(value: Value = ()) -> Value:
    return tuple(items(value))


def _list(value: Value = ()) -> Value:
    return value if isinstance(value, Chosen) else items(value)


def _copy(value: Value) -> Value:
    spend(1)
    if isinstance(value, list):
        return [_copy(item) for item in items(value)]
    return _as_array(value)


def _listing(name: str, record: dict[Value, Value]) -> Value:
    return items({"keys": record.keys(), "values": record.values(), "items": record.items()}[name])


def _item(a: Value, n: Value = None) -> Value:
    return v.single(a) if n is None else array(a).item(whole(n))


def _record_type(_name: str, fields: Value) -> Callable[..., Value]:
    names = fields.replace(",", " ").split() if isinstance(fields, str) else fields
    return lambda *values, **named: dict(zip(names, values, strict=False)) | named


_KINDS = {list: _list, tuple: _tuple, np.ndarray: _as_array}
_SHARED: dict[str, Value] = {
    **elementwise({"ceil": "ceil", "trunc": "trunc", "fabs": "abs", "fmod": "rem", "cbrt": "cbrt"}),
    **{"pi": math.pi, "e": math.e, "inf": math.inf, "nan": math.nan},
    **{"radians": partial(each, "radians"), "pow": partial(each, "^")},
    "degrees": v.degrees,
    "isnan": v.is_missing,
    "isinf": v.is_infinite,
    "isfinite": v.is_finite,
}
_MATH: dict[str, Value] = {
    "log": v.logarithm,
    "tau": math.tau,
    "fsum": _built_in("+"),
    "prod": _built_in("*"),
    "dist": lambda a, b: v.norm(each("-", a, b)),
    "gamma": v.gamma,
    "factorial": v.factorial,
}
_ARITHMETIC = {"add": "+", "subtract": "-", "multiply": "*", "divide": "/", "true_divide": "/",
               "power": "^", "float_power": "^", "mod": "mod", "remainder": "mod"}  # fmt: skip
_NUMPY: dict[str, Value] = {
    **elementwise(_ARITHMETIC | {"log": "ln", "square": "square", "absolute": "abs"}),
    **elementwise({"maximum": "max", "minimum": "min", "negative": "negate", "fix": "trunc"}),
    **elementwise({"logical_and": "and", "logical_or": "or", "logical_not": "not", "where": "if"}),
    **elementwise({"deg2rad": "radians", "less": "<", "greater": ">", "equal": "="}),
    **elementwise({f"arc{name}": f"a{name}" for name in ("sin", "cos", "tan", "tan2", "sinh")}),
    **dict.fromkeys(("round", "around", "rint"), lambda x, decimals=0.0: each("even", x, decimals)),
    **{name: _along(sign) for name, sign in {"sum": "+", "prod": "*", "product": "*"}.items()},
    **{name: _along(sign) for name, sign in {"all": "and", "any": "or", "mean": "mean"}.items()},
    **{name: _along(name[-3:]) for name in ("max", "min", "amax", "amin")},
    **dict.fromkeys(("array", "ndarray", "copy", "tensor"), _as_array),
    **dict.fromkeys(("asarray", "asanyarray", "asarray_chkfinite", "asfarray"), _viewed),
    **dict.fromkeys(("float64", "float32", "float_", "float", "double", "real"), _number),
    **{"Inf": math.inf, "newaxis": None, "dot": _dot, "matmul": v.matrix_product},
    **{"cumsum": _running("+"), "cumprod": _running("*"), "arange": _arange, "full": _full},
    **{"concatenate": _joined(np.concatenate), "stack": _joined(np.stack), "reshape": _reshaped},
    **{"linalg.norm": _norm, "norm": _norm, "average": lambda a: v.mean(a)},
    **{f"linalg.{n}": v.of_constants(getattr(np.linalg, n)) for n in ("inv", "solve", "det")},
    **{"median": v.median, "diag": lambda a: v.diagonal(array(a)), "exp2": partial(each, "^", 2.0)},
    **dict.fromkeys(("int", "int_", "int32", "int64"), _whole_part),
    "fromiter": _as_array,
    "finfo": lambda _kind: {"eps": sys.float_info.epsilon, "max": sys.float_info.max},
    "heaviside": lambda x, at_zero: each("if", each("=", x, 0.0), at_zero, each(">", x, 0.0)),
    "repeat": lambda a, repeats: v.tiled(array(a).reshape(-1, 1), (1, whole(repeats))).ravel(),
    "column_stack": lambda parts: v.join(np.column_stack, items(parts)),
    "rad2deg": v.degrees,
    "clip": lambda a, a_min=None, a_max=None: each(
        "clip", a, -math.inf if a_min is None else a_min, math.inf if a_max is None else a_max
    ),
    "zeros": lambda shape, dtype=None: _full(shape, 0.0, dtype),
    "empty": lambda shape, dtype=None: _full(shape, math.nan, dtype),
    "ones": lambda shape, dtype=None: _full(shape, 1.0, dtype),
    "zeros_like": lambda a, dtype=None: v.filled(array(a).shape, float),
    "ones_like": lambda a, dtype=None: v.filled(array(a).shape, partial(float, 1)),
    "linspace": lambda start, stop, num=50.0: v.evenly(start, stop, num),
    "eye": lambda n: each("*", each("=", _arange(n)[:, None], _arange(n)), 1.0),
    "size": lambda a, axis=None: float(np.size(array(a), _axis(axis))),
    "shape": lambda a: tuple(map(float, array(a).shape)),
    "ndim": lambda a: float(array(a).ndim),
    "isscalar": lambda a: isinstance(a, v.NUMBER),
    "transpose": lambda a: array(a).T,
    "ravel": lambda a: array(a).ravel(),
    "squeeze": lambda a: array(a).squeeze(),
    "atleast_1d": lambda a: np.atleast_1d(array(a)),
    "atleast_2d": lambda a: np.atleast_2d(array(a)),
    "expand_dims": lambda a, axis: np.expand_dims(array(a), whole(axis)),
    "flip": lambda a, axis=None: np.flip(array(a), _axis(axis)),
    "roll": lambda a, shift, axis=None: np.roll(array(a), whole(shift), _axis(axis)),
    "tile": lambda a, reps: v.tiled(array(a), _shape(reps)),
    "hstack": lambda parts: v.join(np.hstack, items(parts)),
    "vstack": lambda parts: v.join(np.vstack, items(parts)),
    "append": lambda a, values: v.join(np.concatenate, [array(a).ravel(), array(values).ravel()]),
    "diff": lambda a, *, axis=-1.0: v.difference(array(a), whole(axis)),
    "sort": lambda a: array(v.ordered(array(a).reshape(len(a)))),
    "inner": lambda a, b: v.matrix_product(a, array(b).T),
    "outer": lambda a, b: each("*", array(a).reshape(-1, 1), array(b).ravel()),
    "var": lambda a, *, ddof=0.0: v.variance(a, v.constant(ddof)),
    "std": lambda a, *, ddof=0.0: each("sqrt", v.variance(a, v.constant(ddof))),
    "count_nonzero": lambda a: fold("+", _true(a)),
    "polyval": v.polynomial,
    "random.rand": lambda *size: _drawn(v.uniform, 0.0, 1.0, size),
    "random.randn": lambda *size: _drawn(v.normal, 0.0, 1.0, size),
    "random.random": lambda size=None: _drawn(v.uniform, 0.0, 1.0, size),
    "random.uniform": lambda low=0.0, high=1.0, size=None: _drawn(v.uniform, low, high, size),
    "random.normal": lambda loc=0.0, scale=1.0, size=None: _drawn(v.normal, loc, scale, size),
}
_OTHERS: dict[str, Value] = {
    "random.random": lambda: v.uniform(),
    "random.uniform": v.uniform,
    "random.gauss": v.normal,
    "functools.reduce": lambda step, over, *first: reduce(step, items(over), *first),
    "operator.mul": partial(each, "*"),
    "operator.add": partial(each, "+"),
    "collections.namedtuple": _record_type,
    "sys.maxsize": float(sys.maxsize),
    "sys.float_info": {"epsilon": sys.float_info.epsilon, "max": sys.float_info.max},
    "copy.copy": _copy,
    "copy.deepcopy": _copy,
}
_BUILT_IN: dict[str, Value] = {
    **{name: _built_in(sign) for name, sign in {"sum": "+", "all": "and", "any": "or"}.items()},
    **{"max": _built_in("max"), "min": _built_in("min"), "isinstance": _is_instance},
    **{"len": _length, "range": _range, "xrange": _range, "list": _list, "tuple": _tuple},
    **{"float": _number, "int": _whole_part, "bool": _true, "log": v.logarithm},
    **{name.partition(".")[2]: _OTHERS[name] for name in ("functools.reduce", "random.uniform")},
    "round": lambda number, ndigits=0.0: each("even", number, ndigits),
    "zip": lambda *lists, strict=False: list(zip(*map(items, lists), strict=bool(strict))),
    "enumerate": lambda over, start=0.0: [(start + n, x) for n, x in enumerate(items(over))],
    "divmod": lambda a, b: (each("floor", each("/", a, b)), each("mod", a, b)),
    "dict": lambda **named: named,
    "reversed": lambda over: items(over)[::-1],
    "sorted": lambda over: v.ordered([v.single(item) for item in items(over)]),
    "map": lambda function, *lists: list(map(function, *map(items, lists))),
}

PACKAGED = (
    {f"np.{name}": value for name, value in (_SHARED | _NUMPY).items()}
    | {f"math.{name}": value for name, value in (_SHARED | _MATH).items()}
    | _OTHERS
)
# A function is often pasted without its imports.
BARE = _SHARED | _MATH | _NUMPY | _BUILT_IN
SHADOWING = {name: _NUMPY[name] for name in ("sum", "all", "any", "prod")}

PROPERTIES = {name: _NUMPY[name] for name in ("size", "shape", "ndim", "real")}
PROPERTIES["T"] = _NUMPY["transpose"]
_AS_METHODS = """sum prod mean max min all any dot reshape ravel squeeze transpose cumsum cumprod
clip round std var abs pow sqrt exp sin cos"""
METHODS: dict[str, Value] = {name: (_SHARED | _NUMPY)[name] for name in _AS_METHODS.split()} | {
    "copy": _copy,
    **{name: partial(_listing, name) for name in ("keys", "values", "items")},
    "count": lambda a, wanted: fold("+", each("=", a, wanted)),
    "astype": _as_array,
    "flatten": lambda a: array(a).flatten(),
    "tolist": lambda a: array(a).tolist(),
    "item": _item,
}
