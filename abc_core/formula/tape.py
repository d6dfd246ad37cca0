"""A problem as a flat list of operations on registers, and the two ways to run it."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from abc_core.formula.operations import (
    ADD,
    COPY,
    NEGATE,
    ON_ARRAYS,
    PRODUCT,
    SUBTRACT,
    SUM,
    ArrayOperation,
    apply,
)

ALL = -1  # in place of a variable's number: all of them


class Tape(NamedTuple):
    """The registers hold x, f, each g, each h, the terms of long sums, then everything else.

    The first `kept` of them stay with a food source. When a move changes only variable j,
    running `code[first[j + 1]:last[j + 1]]` is then enough.
    """

    code: Sequence[tuple[int, int, int, int]]  # operation, result, a, b
    first: Sequence[int]
    last: Sequence[int]
    operands: Sequence[int]  # SUM and PRODUCT read the registers operands[a:b]
    registers: Sequence[float]  # as they begin, with the constants in place
    noise: Sequence[int]  # registers to fill with a random number
    calls: Sequence[int]  # registers to fill from the user's Python functions
    kept: int
    inequalities: int
    equalities: int


def run(tape: Tape, registers: Any, changed: int) -> None:
    """Bring the registers up to date, after a change to one variable or to ALL."""
    for line in range(tape.first[changed + 1], tape.last[changed + 1]):
        op, result, a, b = tape.code[line]
        if op == SUM:
            value = add_up(registers, tape.operands, a, b)
        elif op == PRODUCT:
            value = 1.0
            for n in range(a, b):
                value *= registers[tape.operands[n]]
        else:
            value = apply(op, registers[a], registers[b])
        registers[result] = value


def add_up(v: Any, at: Sequence[int], n: int, end: int) -> float:
    """Afresh each time, since a running total would lose the small terms."""
    total = 0.0
    while n + 4 <= end:  # in fours, so that the additions need not wait for each other
        total += (v[at[n]] + v[at[n + 1]]) + (v[at[n + 2]] + v[at[n + 3]])
        n += 4
    while n < end:
        total += v[at[n]]
        n += 1
    return total


def terms(tape: Tape, x: Sequence[float]) -> list[float]:
    """The values that the formula adds up last of all."""
    registers = [*x, *tape.registers[len(x) :]]
    run(tape, registers, ALL)
    lines = {result: (op, a, b) for op, result, a, b in tape.code[: tape.last[0]]}

    def parts(n: int) -> list[float]:
        op, a, b = lines.get(n, (NEGATE, n, n))
        if op == SUM:
            return [registers[m] for m in tape.operands[a:b]]
        if op in (ADD, SUBTRACT):
            return parts(a) + (parts(b) if op == ADD else [-registers[b]])
        return parts(a) if op == COPY else [registers[n]]

    return parts(len(x))


def run_on_arrays(
    tape: Tape, x: Sequence[Any], operations: Mapping[int, ArrayOperation] = ON_ARRAYS
) -> list[Any]:
    """f and the constraints, where each variable is a number or an array. Noise is its mean."""
    registers: list[Any] = [*x, *tape.registers[len(x) :]]
    with np.errstate(all="ignore"):
        for op, result, a, b in tape.code[: tape.last[0]]:
            if op in (SUM, PRODUCT):
                values = (registers[n] for n in tape.operands[a:b])
                registers[result] = sum(values) if op == SUM else math.prod(values)
            else:
                registers[result] = operations[op](registers[a], registers[b])
    return registers[len(x) : len(x) + 1 + tape.inequalities + tape.equalities]
