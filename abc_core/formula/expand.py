"""Writes a tree out as operations, for a known number of variables."""

import math
from collections.abc import Mapping, Sequence
from functools import reduce

from abc_core import limits
from abc_core.formula import operations as ops
from abc_core.formula.builder import Builder, Scalar
from abc_core.formula.functions import ELEMENTWISE, SIGNS, Function
from abc_core.formula.names import DIMENSION, INDICES, Naming
from abc_core.formula.source import FormulaError, Source
from abc_core.formula.tree import Node

Value = Scalar | list[Scalar]
Bound = Mapping[str, Scalar]  # the indices of the sums that we are inside


class OtherBaseError(FormulaError):
    """An index that would fit if the variables were counted from the other end of 0 and 1."""


class Expander:
    def __init__(self, builder: Builder, naming: Naming) -> None:
        self.builder = builder
        self.naming = naming
        self.d = builder.variables
        self.source = Source("")
        self.terms = 0
        self.in_cases = 0

    def scalar(self, node: Node, bound: Bound) -> Scalar:
        value = self.value(node, bound)
        if isinstance(value, list):
            if len(value) == 1:
                return value[0]
            reason = "This is a list of values, not one. Put it in sum(…), or write x1, x2."
            raise self.source.error(reason, node.at)
        return value

    def value(self, node: Node, bound: Bound) -> Value:
        value: Value = getattr(self, f"_{node.kind}")(node, bound)
        self.spend(len(value) if isinstance(value, list) else 1, node)
        if isinstance(value, float) and not math.isfinite(value) and not self.in_cases:
            reason = "This part is undefined or too large for a number (past 1e308). Correct it."
            raise self.source.error(reason, node.at)
        return value

    def spend(self, terms: float, node: Node) -> None:
        self.terms += int(terms)
        if max(self.terms, len(self.builder.lines) * 2) > limits.FORMULA_TERMS:
            reason = (
                f"Written out, the problem is past the limit of {limits.FORMULA_TERMS:,} terms."
            )
            raise self.source.error(f"{reason} Use shorter sums or fewer variables.", node.at)

    def each(self, function: Function, node: Node, *values: Value) -> Value:
        """Apply a function to numbers, or element by element to lists."""
        lengths = {len(value) for value in values if isinstance(value, list)}
        if not lengths:
            return function(self.builder, *values)
        if len(lengths) > 1:
            raise self.source.error("These lists differ in length. Check their ranges.", node.at)
        length = lengths.pop()
        self.spend(length, node)
        columns = [value if isinstance(value, list) else [value] * length for value in values]
        return [function(self.builder, *row) for row in zip(*columns, strict=True)]

    def whole(self, node: Node, bound: Bound) -> int:
        value = self.scalar(node, bound)
        if not isinstance(value, float) or not value.is_integer():
            reason = "An index or a sum's limit must be a whole number, free of the variables."
            raise self.source.error(reason, node.at)
        return int(value)

    def counting(self, node: Node, low: int, high: int) -> list[Scalar]:
        self.spend(max(0, high - low + 1), node)
        return [float(n) for n in range(low, high + 1)]

    def _number(self, node: Node, _: Bound) -> Value:
        return float(node.text)

    def _name(self, node: Node, bound: Bound) -> Value:
        name, naming = node.text, self.naming
        if name in bound:
            return bound[name]
        if naming.family and name.lower() == naming.family.lower():
            return list(range(self.d))
        for spelling in (name, name.lower()):
            if spelling in naming.letters:
                return self.variable(naming.letters.index(spelling), name, node)
        if name in ("pi", "e"):
            return math.pi if name == "pi" else math.e
        if name == "D" or (name in DIMENSION and naming.family):
            if name != "D":
                self.source.note(f"{name} is read as the number of variables.")
            return float(self.d)
        if name in INDICES and naming.family:
            way_out = "Put everything that is summed inside the brackets of sum(…)."
        elif naming.family and name in "yzw":
            way_out = "Write x1, x2, … or x, y, z, but do not mix them."
        else:
            way_out = f"Put a number in its place, or declare it, as in f(x, {name}) = …."
        raise self.source.error(f"{name} has no value. {way_out}", node.at)

    def variable(self, j: int, shown: str, node: Node) -> int:
        if 0 <= j < self.d:
            return j
        given = f"bounds are given for {self.d} variable{'s' * (self.d > 1)}"
        in_sum = node.kind == "index" and node.parts[0].kind != "number"
        way_out = "Give the sum a range, such as i=1..D-1." if in_sum else "Add bounds for it."
        error = self.source.error(f"{shown} has no bounds: {given}. {way_out}", node.at)
        if j == (-1 if self.naming.base else self.d) and node.kind == "index":
            raise OtherBaseError(error.reason, error.excerpt)
        raise error

    def _index(self, node: Node, bound: Bound) -> Value:
        family, index = self.naming.family, node.parts[0]
        if family is None or node.text.lower() != family.lower():
            reason = f"{node.text} with an index has no value. Put a number in its place."
            raise self.source.error(reason, node.at)
        python = node.signs == ("[",) and self.naming.base == 0
        if index.kind == "span":
            low, high = (None if e.kind == "missing" else self.whole(e, bound) for e in index.parts)
            if python:
                return list(range(self.d)[low:high])
            numbers = range(1 if low is None else low, (self.d if high is None else high) + 1)
            return [self.variable(n - 1, f"{family}{n}", node) for n in numbers]
        n = self.whole(index, bound)
        if python and index.kind == "negate":
            return self.variable(self.d + n, f"{family}[{n}]", node)
        return self.variable(n - self.naming.base, f"{family}{n}", node)

    def _brackets(self, node: Node, bound: Bound) -> Value:
        return self.value(node.parts[0], bound)

    def _list(self, node: Node, bound: Bound) -> Value:
        return [self.scalar(part, bound) for part in node.parts]

    def _missing(self, node: Node, _: Bound) -> Value:
        raise self.source.error("This range lacks an end. Write it as 1:D.", node.at)

    def _span(self, node: Node, bound: Bound) -> Value:
        return self.counting(node, *[self.whole(end, bound) for end in node.parts])

    def _loop(self, node: Node, bound: Bound) -> Value:
        body, over = node.parts
        if over.kind == "missing":
            values: Value = self.counting(node, self.naming.base, self.d - 1 + self.naming.base)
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
        elif node.text == "sum" and len(values) > 3:
            terms = [
                self.each(SIGNS["negate"], node, value) if sign == "-" else value
                for sign, value in zip(("+", *signs), values, strict=True)
            ]
            return self.each(lambda b, *row: b.total(ops.SUM, row), node, *terms)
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
            return self.counting(node, ends[-2], ends[-1] - 1)
        values = [self.value(part, bound) for part in node.parts]
        if name in ELEMENTWISE:
            return self.each(ELEMENTWISE[name][1], node, *values)
        if name in ("min", "max") and len(values) > 1:
            return self.each(lambda b, *row: _over(b, name, list(row)), node, *values)
        if name == "dot":
            name, values = "sum", [self.each(SIGNS["*"], node, *values)]
        if len(values) > 1 and any(isinstance(value, list) for value in values):
            reason = f"{name} takes one list, or several numbers. Remove the other arguments."
            raise self.source.error(reason, node.at)
        items = [item for v in values for item in (v if isinstance(v, list) else [v])]
        if not items and name not in ("sum", "prod"):
            raise self.source.error(f"{name} of an empty list. Check its range.", node.at)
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
