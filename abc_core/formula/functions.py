"""The functions that a formula may name, in terms of the basic operations."""

import math
from collections.abc import Callable, Sequence

from abc_core.formula import operations as ops
from abc_core.formula.builder import Builder, Scalar

Function = Callable[..., Scalar]


def _basic(op: int) -> Function:
    return lambda b, *operands: b.op(op, *operands)


def _reciprocal(op: int) -> Function:
    return lambda b, x: b.op(ops.DIVIDE, 1.0, b.op(op, x))


def _in_degrees(op: int) -> Function:
    return lambda b, x: b.op(op, b.op(ops.MULTIPLY, x, math.pi / 180))


def _sign(b: Builder, x: Scalar) -> Scalar:
    return b.op(ops.SUBTRACT, b.op(ops.LESS, 0.0, x), b.op(ops.LESS, x, 0.0))


def _odd(b: Builder, x: Scalar, of_size: Callable[[Scalar], Scalar]) -> Scalar:
    return b.op(ops.MULTIPLY, _sign(b, x), of_size(b.op(ops.ABS, x)))


def _round(b: Builder, x: Scalar, digits: Scalar = 0.0) -> Scalar:
    scale = b.op(ops.POWER, 10.0, digits)
    scaled = b.op(ops.MULTIPLY, x, scale)
    whole = _odd(b, scaled, lambda size: b.op(ops.FLOOR, b.op(ops.ADD, size, 0.5)))
    return b.op(ops.DIVIDE, whole, scale)


def _round_to_even(b: Builder, x: Scalar, digits: Scalar) -> Scalar:
    """As Python and R round."""
    scale = b.op(ops.POWER, 10.0, digits)
    raised = b.op(ops.ADD, b.op(ops.MULTIPLY, x, scale), 0.5)
    up = b.op(ops.FLOOR, raised)
    back = b.op(ops.MULTIPLY, b.op(ops.EQUAL, up, raised), _mod(b, up, 2.0))
    return b.op(ops.DIVIDE, b.op(ops.SUBTRACT, up, back), scale)


def _inverse_hyperbolic(b: Builder, x: Scalar, one: float) -> Scalar:
    root = b.op(ops.SQRT, b.op(ops.ADD, b.op(ops.POWER, x, 2.0), one))
    return b.op(ops.LN, b.op(ops.ADD, x, root))


def _atanh(b: Builder, x: Scalar) -> Scalar:
    ratio = b.op(ops.DIVIDE, b.op(ops.ADD, 1.0, x), b.op(ops.SUBTRACT, 1.0, x))
    return b.op(ops.MULTIPLY, 0.5, b.op(ops.LN, ratio))


def signed_sum(b: Builder, signs: Sequence[str], values: Sequence[Scalar]) -> Scalar:
    """The values, with a + or a − between each two."""
    if len(values) > 3:
        pairs = zip(("+", *signs), values, strict=True)
        return b.total(ops.SUM, [b.op(ops.NEGATE, v) if sign == "-" else v for sign, v in pairs])
    total = values[0]
    for sign, value in zip(signs, values[1:], strict=True):
        total = b.op(ops.ADD if sign == "+" else ops.SUBTRACT, total, value)
    return total


def _root(b: Builder, x: Scalar, n: Scalar) -> Scalar:
    exponent = b.op(ops.DIVIDE, 1.0, n)
    if isinstance(n, float) and n % 2 == 1:
        return _odd(b, x, lambda size: b.op(ops.POWER, size, exponent))
    return b.op(ops.POWER, x, exponent)


def _mod(b: Builder, x: Scalar, y: Scalar) -> Scalar:
    return b.op(ops.SUBTRACT, x, b.op(ops.MULTIPLY, y, b.op(ops.FLOOR, b.op(ops.DIVIDE, x, y))))


def _hypot(b: Builder, x: Scalar, y: Scalar) -> Scalar:
    return b.op(ops.SQRT, b.op(ops.ADD, b.op(ops.POWER, x, 2.0), b.op(ops.POWER, y, 2.0)))


def _not(b: Builder, x: Scalar) -> Scalar:
    return b.op(ops.EQUAL, x, 0.0)


def _if(b: Builder, condition: Scalar, then: Scalar, otherwise: Scalar) -> Scalar:
    fails = _not(b, condition)
    return b.op(ops.ADD, b.op(ops.GATE, _not(b, fails), then), b.op(ops.GATE, fails, otherwise))


_ONE_OPERAND = {
    "abs": ops.ABS, "sqrt": ops.SQRT, "exp": ops.EXP, "ln": ops.LN, "log10": ops.LOG10,
    "log2": ops.LOG2, "sin": ops.SIN, "cos": ops.COS, "tan": ops.TAN, "asin": ops.ASIN,
    "acos": ops.ACOS, "atan": ops.ATAN, "sinh": ops.SINH, "cosh": ops.COSH, "tanh": ops.TANH,
    "floor": ops.FLOOR,
}  # fmt: skip

# name: how many arguments it takes, and what it does to each element
ELEMENTWISE: dict[str, tuple[tuple[int, ...], Function]] = {
    **{name: ((1,), _basic(op)) for name, op in _ONE_OPERAND.items()},
    "atan2": ((2,), _basic(ops.ATAN2)),
    "pow": ((2,), _basic(ops.POWER)),
    "sec": ((1,), _reciprocal(ops.COS)),
    "csc": ((1,), _reciprocal(ops.SIN)),
    "cot": ((1,), _reciprocal(ops.TAN)),
    "sind": ((1,), _in_degrees(ops.SIN)),
    "cosd": ((1,), _in_degrees(ops.COS)),
    "tand": ((1,), _in_degrees(ops.TAN)),
    "radians": ((1,), _in_degrees(ops.COPY)),
    "log": ((2,), lambda b, x, base: b.op(ops.DIVIDE, b.op(ops.LN, x), b.op(ops.LN, base))),
    "square": ((1,), lambda b, x: b.op(ops.POWER, x, 2.0)),
    "cbrt": ((1,), lambda b, x: _root(b, x, 3.0)),
    "root": ((2,), _root),
    "ceil": ((1,), lambda b, x: b.op(ops.NEGATE, b.op(ops.FLOOR, b.op(ops.NEGATE, x)))),
    "trunc": ((1,), lambda b, x: _odd(b, x, lambda size: b.op(ops.FLOOR, size))),
    "round": ((1, 2), _round),
    "sign": ((1,), _sign),
    "mod": ((2,), _mod),
    "rem": ((2,), lambda b, x, y: _odd(b, x, lambda size: _mod(b, size, b.op(ops.ABS, y)))),
    "asinh": ((1,), lambda b, x: _odd(b, x, lambda size: _inverse_hyperbolic(b, size, 1.0))),
    "acosh": ((1,), lambda b, x: _inverse_hyperbolic(b, x, -1.0)),
    "atanh": ((1,), _atanh),
    "hypot": ((2,), _hypot),
    "clip": ((3,), lambda b, x, low, high: b.op(ops.MIN, b.op(ops.MAX, x, low), high)),
    "if": ((3,), _if),
    "not": ((1,), _not),
    "random": ((0,), lambda b: b.random()),
}

# The signs, and the functions that only code can name.
SIGNS: dict[str, Function] = {
    "+": _basic(ops.ADD),
    "-": _basic(ops.SUBTRACT),
    "*": _basic(ops.MULTIPLY),
    "/": _basic(ops.DIVIDE),
    "^": _basic(ops.POWER),
    "max": _basic(ops.MAX),
    "min": _basic(ops.MIN),
    # The second is not looked at once the first decides, and may then be undefined.
    "and then": lambda b, x, y: _if(b, x, _not(b, _not(b, y)), 0.0),
    "or else": lambda b, x, y: _if(b, x, 1.0, _not(b, _not(b, y))),
    "even": _round_to_even,
    "log1p": lambda b, x: b.op(ops.LN, b.op(ops.ADD, 1.0, x)),
    "expm1": lambda b, x: b.op(ops.SUBTRACT, b.op(ops.EXP, x), 1.0),
    "negate": _basic(ops.NEGATE),
    "<": _basic(ops.LESS),
    ">": lambda b, x, y: b.op(ops.LESS, y, x),
    "<=": lambda b, x, y: _not(b, b.op(ops.LESS, y, x)),
    ">=": lambda b, x, y: _not(b, b.op(ops.LESS, x, y)),
    "=": _basic(ops.EQUAL),
    "!=": lambda b, x, y: _not(b, b.op(ops.EQUAL, x, y)),
    "and": lambda b, x, y: _not(b, b.op(ops.MAX, _not(b, x), _not(b, y))),
    "or": lambda b, x, y: _not(b, b.op(ops.MIN, _not(b, x), _not(b, y))),
}

OVER_A_LIST = ("sum", "prod", "mean", "min", "max", "norm", "sumsq", "dot", "len")
NAMES = (*ELEMENTWISE, *OVER_A_LIST, "range", "piecewise")

ALIASES = {
    "arcsin": "asin", "arccos": "acos", "arctan": "atan", "arctan2": "atan2", "lg": "log10",
    "power": "pow", "fabs": "abs", "absolute": "abs", "nthroot": "root", "ceiling": "ceil",
    "fix": "trunc", "sgn": "sign", "where": "if", "iif": "if", "ifelse": "if", "ifs": "piecewise",
    "rand": "random", "product": "prod", "average": "mean", "minimum": "min", "maximum": "max",
    "amin": "min", "amax": "max", "fsum": "sum", "length": "len", "numel": "len", "size": "len",
    "arange": "range", "deg2rad": "radians", "cosec": "csc", "sumproduct": "dot",
}  # fmt: skip


def function_named(word: str) -> str | None:
    word = word.lower()
    return word if word in NAMES else ALIASES.get(word)
