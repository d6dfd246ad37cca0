"""Writes a tree out as operations. What its names stand for is in lookup.py."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from functools import reduce

from abc_core import limits
from abc_core.formula import operations as ops
from abc_core.formula.builder import Builder, Scalar
from abc_core.formula.functions import ELEMENTWISE, SIGNS, Function, signed_sum
from abc_core.formula.source import Source
from abc_core.formula.tree import Node
from abc_core.formula.work import TooLongError, spend

Value = Scalar | list[Scalar]
Bound = Mapping[str, Value]  # the indices of the sums that we are inside, and arguments


class Expander(ABC):
    def __init__(self, builder: Builder) -> None:
        self.builder = builder
        self.d = builder.variables
        self.source = Source("")
        self.in_cases = 0

    def scalar(self, node: Node, bound: Bound) -> Scalar:
        value = self.value(node, bound)
        if isinstance(value, list):
            if len(value) == 1:
                return value[0]
            reason = "This is a list of values, not one. Put it in sum(…), or write x1, x2."
            raise self.source.error(reason, node.at, [1])
        return value

    def value(self, node: Node, bound: Bound) -> Value:
        value: Value = getattr(self, f"_{node.kind}")(node, bound)
        self.spend(len(value) if isinstance(value, list) else 1)
        if isinstance(value, float) and not math.isfinite(value) and not self.in_cases:
            reason = "This part is undefined or too large for a number (past 1e308). Correct it."
            raise self.source.error(reason, node.at, [])
        return value

    def spend(self, terms: float) -> None:
        spend(terms)
        if len(self.builder.lines) * 2 > limits.FORMULA_TERMS:
            raise TooLongError

    def each(self, function: Function, node: Node, *values: Value) -> Value:
        """Apply a function to numbers, or element by element to lists."""
        lengths = {len(value) for value in values if isinstance(value, list)}
        if not lengths:
            return function(self.builder, *values)
        if len(lengths) > 1:
            raise self.differing(lengths, node)
        length = lengths.pop()
        self.spend(length)
        columns = [value if isinstance(value, list) else [value] * length for value in values]
        return [function(self.builder, *row) for row in zip(*columns, strict=True)]

    def differing(self, lengths: set[int], node: Node) -> Exception:
        counts = " and ".join(map(str, sorted(lengths)[:3]))
        reason = f"These lists differ in length: {counts}. Check them, and the number of variables."
        return self.source.error(reason, node.at, lengths)

    def whole(self, node: Node, bound: Bound) -> int:
        value = self.scalar(node, bound)
        if not isinstance(value, float) or not value.is_integer():
            reason = "An index or a sum's limit must be a whole number, free of the variables."
            raise self.source.error(reason, node.at)
        return int(value)

    def counting(self, low: int, high: int) -> list[Scalar]:
        self.spend(max(0, high - low + 1))
        return [float(n) for n in range(low, high + 1)]

    def _number(self, node: Node, _: Bound) -> Value:
        return float(node.text)

    @abstractmethod
    def _name(self, node: Node, bound: Bound) -> Value: ...

    @abstractmethod
    def _index(self, node: Node, bound: Bound) -> Value: ...

    @abstractmethod
    def indices(self, loop: Node) -> range:
        """What a loop runs over, where the text does not say."""

    def _brackets(self, node: Node, bound: Bound) -> Value:
        return self.value(node.parts[0], bound)

    def _list(self, node: Node, bound: Bound) -> Value:
        return [self.scalar(part, bound) for part in node.parts]

    def _missing(self, node: Node, _: Bound) -> Value:
        raise self.source.error("This range lacks an end. Write it as 1:D.", node.at)

    def _span(self, node: Node, bound: Bound) -> Value:
        return self.counting(*[self.whole(end, bound) for end in node.parts])

    def _loop(self, node: Node, bound: Bound) -> Value:
        body, over = node.parts
        if over.kind == "missing":
            indices = self.indices(node)
            values: Value = self.counting(indices.start, indices.stop - 1)
        elif over.text == ".." and over.parts[1].kind == "missing":
            values = self.counting(self.whole(over.parts[0], bound), len(self.indices(node)))
        else:
            values = self.value(over, bound)
        if not isinstance(values, list):
            raise self.source.error("A loop needs a list, such as range(D) or x.", over.at)
        return [self.scalar(body, {**bound, node.text: value}) for value in values]

    def _negate(self, node: Node, bound: Bound) -> Value:
        return self.each(SIGNS["negate"], node, self.value(node.parts[0], bound))

    def _power(self, node: Node, bound: Bound) -> Value:
        return self.each(SIGNS["^"], node, *[self.value(part, bound) for part in node.parts])

    def _chain(self, node: Node, bound: Bound) -> Value:
        values = [self.value(part, bound) for part in node.parts]
        signs: Sequence[str] = node.signs
        if node.text == "relation":  # a < b < c is a < b and b < c
            values = [self.each(SIGNS[s], node, *values[n : n + 2]) for n, s in enumerate(signs)]
            signs = ["and"] * (len(values) - 1)
        elif node.text == "sum":
            return self.each(lambda b, *row: signed_sum(b, signs, row), node, *values)
        result = values[0]
        for sign, value in zip(signs, values[1:], strict=True):
            result = self.each(SIGNS[sign], node, result, value)
        return result

    def _cases(self, node: Node, bound: Bound) -> Value:
        self.in_cases += 1
        values = [self.value(part, bound) for part in node.parts]
        self.in_cases -= 1
        result = values.pop() if len(values) % 2 else math.nan
        while values:
            result = self.each(ELEMENTWISE["if"][1], node, values.pop(), values.pop(), result)
        return result

    def _call(self, node: Node, bound: Bound) -> Value:
        name = node.text
        arities = ELEMENTWISE[name][0] if name in ELEMENTWISE else _ARITIES.get(name)
        if len(node.parts) not in (arities or range(1, limits.FORMULA_CHARACTERS)):
            wanted = " or ".join(map(str, arities or ["1 or more"]))
            reason = f"{name} takes {wanted} argument(s), not {len(node.parts)}. Check its commas."
            raise self.source.error(reason, node.at)
        if name == "range":
            ends = [0, *[self.whole(part, bound) for part in node.parts]]
            return self.counting(ends[-2], ends[-1] - 1)
        values = [self.value(part, bound) for part in node.parts]
        if name in ELEMENTWISE:
            return self.each(ELEMENTWISE[name][1], node, *values)
        if name in ("min", "max") and len(values) > 1 and not self.source.context.excel:
            return self.each(lambda b, *row: _over(b, name, list(row)), node, *values)
        if name == "dot":
            name, values = "sum", [self.each(SIGNS["*"], node, *values)]
        mixed = len(values) > 1 and any(isinstance(value, list) for value in values)
        if mixed and not self.source.context.excel:
            reason = f"{name} takes one list, or several numbers. Remove the other arguments."
            raise self.source.error(reason, node.at)
        items = [item for v in values for item in (v if isinstance(v, list) else [v])]
        if not items and name not in ("sum", "prod"):
            raise self.source.error(f"{name} of an empty list. Check its range.", node.at, [])
        return _over(self.builder, name, items)


_ARITIES = {"range": (1, 2), "dot": (2,), "len": (1,), "norm": (1,)}


def _over(b: Builder, name: str, items: list[Scalar]) -> Scalar:
    if name == "len":
        return float(len(items))
    if name in ("min", "max"):
        return reduce(lambda x, y: b.op(ops.MIN if name == "min" else ops.MAX, x, y), items)
    if name in ("norm", "sumsq"):
        items = [b.op(ops.POWER, item, 2.0) for item in items]
    total = b.total(ops.PRODUCT if name == "prod" else ops.SUM, items)
    if name == "mean":
        return b.op(ops.DIVIDE, total, float(len(items)))
    return b.op(ops.SQRT, total) if name == "norm" else total
