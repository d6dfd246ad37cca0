"""The operations that every formula is reduced to."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

ADD, SUBTRACT, MULTIPLY, DIVIDE, POWER, NEGATE, COPY, ABS, SQRT, EXP, LN, LOG10, LOG2 = range(13)
SIN, COS, TAN, ASIN, ACOS, ATAN, ATAN2, SINH, COSH, TANH = range(13, 23)
FLOOR, MIN, MAX, LESS, EQUAL, GATE, SUM, PRODUCT = range(23, 31)


def calculate(op: int, a: float, b: float) -> float:
    """One operation on numbers. Those with one operand ignore b."""
    if op == ADD:
        return a + b
    if op == SUBTRACT:
        return a - b
    if op == MULTIPLY:
        return a * b
    if op == DIVIDE:
        return a / b
    if op == POWER:
        return math.pow(a, b)
    if op == NEGATE:
        return -a
    if op == COPY:
        return a
    if op == ABS:
        return abs(a)
    if op == SQRT:
        return math.sqrt(a)
    if op == EXP:
        return math.exp(a)
    if op == LN:
        return math.log(a)
    if op == LOG10:
        return math.log10(a)
    if op == LOG2:
        return math.log2(a)
    if op == SIN:
        return math.sin(a)
    if op == COS:
        return math.cos(a)
    if op == TAN:
        return math.tan(a)
    if op == ASIN:
        return math.asin(a)
    if op == ACOS:
        return math.acos(a)
    if op == ATAN:
        return math.atan(a)
    if op == ATAN2:
        return math.atan2(a, b)
    if op == SINH:
        return math.sinh(a)
    if op == COSH:
        return math.cosh(a)
    if op == TANH:
        return math.tanh(a)
    if op == FLOOR:
        return float(np.floor(a))
    if op == GATE:  # b where the condition a holds; a branch not taken may be undefined
        return 0.0 if a == 0 else a * b
    if math.isnan(a) or math.isnan(b):
        return math.nan
    if op == MIN:
        return min(a, b)
    if op == MAX:
        return max(a, b)
    if op == LESS:
        return 1.0 if a < b else 0.0
    return 1.0 if a == b else 0.0


def apply(op: int, a: float, b: float) -> float:
    """`calculate`, giving infinity or NaN where Python would raise, as compiled code does."""
    try:
        return calculate(op, a, b)
    except (ArithmeticError, ValueError):
        with np.errstate(all="ignore"):
            return float(ON_ARRAYS[op](a, b))


ArrayOperation = Callable[[Any, Any], Any]


def _unary(ufunc: np.ufunc) -> ArrayOperation:
    return lambda a, _: ufunc(a)


def _test(ufunc: np.ufunc) -> ArrayOperation:
    return lambda a, b: np.where(np.isnan(a) | np.isnan(b), np.nan, ufunc(a, b))


_UNARY: dict[int, np.ufunc] = {
    NEGATE: np.negative, COPY: np.positive, ABS: np.abs, SQRT: np.sqrt, EXP: np.exp,
    LN: np.log, LOG10: np.log10, LOG2: np.log2, SIN: np.sin, COS: np.cos, TAN: np.tan,
    ASIN: np.arcsin, ACOS: np.arccos, ATAN: np.arctan, SINH: np.sinh, COSH: np.cosh,
    TANH: np.tanh, FLOOR: np.floor,
}  # fmt: skip
ON_ARRAYS: dict[int, ArrayOperation] = {
    ADD: np.add, SUBTRACT: np.subtract, MULTIPLY: np.multiply, DIVIDE: np.divide,
    POWER: np.power, ATAN2: np.arctan2, MIN: np.minimum, MAX: np.maximum,
    LESS: _test(np.less), EQUAL: _test(np.equal),
    GATE: lambda a, b: np.where(a == 0, 0.0, a * b),
    **{op: _unary(ufunc) for op, ufunc in _UNARY.items()},
}  # fmt: skip
