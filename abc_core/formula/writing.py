"""Writes an understood problem out for a number of variables: f, its constraints and its bounds."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import reduce
from operator import or_

from abc_core import limits
from abc_core.formula import operations as ops
from abc_core.formula.builder import Builder, Scalar
from abc_core.formula.code import terms
from abc_core.formula.code.calling import Unrolled
from abc_core.formula.code.program import Program
from abc_core.formula.expand import Bound, Value
from abc_core.formula.lookup import Defined, Lookup, OtherBaseError
from abc_core.formula.names import Naming
from abc_core.formula.source import FormulaError
from abc_core.formula.tree import Node
from abc_core.formula.understanding import Relation, Understanding
from abc_core.formula.work import spend


@dataclass
class Writer:
    lookup: Lookup
    f: Scalar = 0.0
    g: list[Scalar] = field(default_factory=list)
    h: list[Scalar] = field(default_factory=list)
    # By variable: its ends, and whether each is excluded.
    low: dict[int, tuple[float, bool]] = field(default_factory=dict)
    high: dict[int, tuple[float, bool]] = field(default_factory=dict)
    whole: set[int] = field(default_factory=set)
    constraints: list[Relation] = field(default_factory=list)  # of the text; the rest are bounds
    unrolled: Unrolled | None = None

    @classmethod
    def begin(cls, variables: int, naming: Naming, defined: Mapping[str, Defined]) -> "Writer":
        spend(variables / 5)
        return cls(Lookup(Builder(variables), naming, defined))

    @property
    def used(self) -> int:
        """The last variable that f or a constraint depends on."""
        return max(self.lookup.highest, self.depends.bit_length())

    @property
    def depends(self) -> int:
        """A bit for each such variable."""
        depends = self.lookup.builder.depends
        values = (*self.g, *self.h, *(self.unrolled.used if self.unrolled else [self.f]))
        outputs = [depends[n] for n in values if isinstance(n, int)]
        return reduce(or_, outputs, 0)

    @property
    def last_bounded(self) -> int:
        return max([-1, *self.low, *self.high]) + 1

    def bounds(self, whole: set[int]) -> list[tuple[float, float]]:
        """For a whole number, x < 5 is x ≤ 4."""
        pairs = []
        for j in range(self.lookup.d):
            (low, open_low), (high, open_high) = (
                self.low.get(j, (-math.inf, False)),
                self.high.get(j, (math.inf, False)),
            )
            low += j in whole and open_low and low.is_integer()
            high -= j in whole and open_high and high.is_integer()
            pairs.append((low, high))
        return pairs

    def cases(self, relation: Relation) -> Iterator[tuple[Node, Bound]]:
        """Each relation that it holds, for each value of its index."""
        lookup, tree = self.lookup, relation.tree
        lookup.source = relation.source
        indices: list[Bound] = [{}]
        if relation.over:
            index, low, high = relation.over
            numbers = lookup.counting(lookup.whole(low, {}), lookup.whole(high, {}))
            indices = [{index: n} for n in numbers]
        for bound in indices:
            for part in tree.parts if set(tree.signs) == {"and"} else [tree]:
                yield part.bare, bound

    def add(self, relation: Relation, as_bounds: bool) -> bool:
        """Says whether anything of it became a constraint."""
        constrains = False
        for tree, bound in self.cases(relation):
            if relation.whole:
                self._make_whole(tree, bound)
            elif not tree.is_relation or "!=" in tree.signs:
                reason = "A constraint needs <=, >= or =, as in x + y <= 4."
                raise relation.source.error(reason, tree.at)
            elif not (as_bounds and self._bound(tree, bound)):
                known = len(self.g), len(self.h)
                self._constrain(tree, bound)
                added = [*self.g[known[0] :], *self.h[known[1] :]]
                if as_bounds and added and all(isinstance(value, float) for value in added):
                    reason = "This holds no variable, and so is no constraint. Remove it."
                    raise relation.source.error(reason, tree.at)
                constrains = True
        return constrains

    def _make_whole(self, tree: Node, bound: Bound) -> None:
        for j in _listed(self.lookup.value(tree, bound)):
            if not isinstance(j, int) or j >= self.lookup.d:
                raise self.lookup.source.error("Only a variable can be a whole number.", tree.at)
            self.whole.add(j)

    def _constrain(self, relation: Node, bound: Bound) -> None:
        """Add each relation of a chain as g ≤ 0 or h = 0."""
        lookup = self.lookup
        sides = [lookup.value(part, bound) for part in relation.parts]
        for sign, left, right in zip(relation.signs, sides, sides[1:], strict=False):
            if sign in ("<", ">"):
                lookup.source.note(f"In a constraint, {sign} is read as {sign}=.")
            pair = (right, left) if sign[0] == ">" else (left, right)
            excess = lookup.each(lambda b, x, y: b.op(ops.SUBTRACT, x, y), relation, *pair)
            (self.h if sign == "=" else self.g).extend(_listed(excess))

    def _bound(self, relation: Node, bound: Bound) -> bool:
        """Take from a chain what compares a variable with a number. Says if that was all of it."""
        lookup, parts, signs = self.lookup, relation.parts, relation.signs
        size = parts[0].parts[0] if parts[0].kind == "loop" else parts[0]
        if size.kind == "call" and size.text == "abs" and signs in (("<=",), ("<",)):
            inside = size.parts[0]
            inside = (
                inside if size is parts[0] else replace(parts[0], parts=(inside, parts[0].parts[1]))
            )
            parts, signs = (Node("negate", size.at, parts=parts[1:]), inside, parts[1]), signs * 2
        lookup.in_cases += 1  # infinity is a bound
        sides = [_listed(lookup.value(part, bound)) for part in parts]
        lookup.in_cases -= 1
        complete = True
        for sign, left, right in zip(signs, sides, sides[1:], strict=False):
            if not left or not right:
                raise lookup.source.error("This list is empty. Give a number.", relation.at, [])
            if len(lengths := {len(left), len(right)} - {1}) > 1:
                raise lookup.differing(lengths, relation)
            for n in range(max(len(left), len(right))):
                a, b = left[n % len(left)], right[n % len(right)]
                complete &= self._end(*((b, a) if sign[0] == ">" else (a, b)), sign, relation)
            if len(left) != len(right) and any(
                isinstance(v, int) for v in min(left, right, key=len)
            ):
                raise lookup.differing({len(left), len(right)}, relation)
        return complete

    def _end(self, lower: Scalar, upper: Scalar, sign: str, node: Node) -> bool:
        j, end = (lower, upper) if isinstance(lower, int) else (upper, lower)
        if not isinstance(j, int) or j >= self.lookup.d or not isinstance(end, float):
            return False
        if math.isnan(end):
            raise self.lookup.source.error("This bound is undefined. Give a number.", node.at)
        strict = "=" not in sign
        if sign == "=" or end is lower:
            self.low[j] = max(self.low.get(j, (end, strict)), (end, strict))
        if sign == "=" or end is upper:
            self.high[j] = min(self.high.get(j, (end, strict)), (end, strict), key=_tighter)
        return True


def _tighter(end: tuple[float, bool]) -> tuple[float, bool]:
    return end[0], not end[1]


def _listed(value: Value) -> list[Scalar]:
    return value if isinstance(value, list) else [value]


def write(problem: Understanding, variables: int) -> Writer:
    """If an index is one out, the variables are counted from the other of 0 and 1."""
    unrolled = (
        problem.objective.unroll(variables) if isinstance(problem.objective, Program) else None
    )
    naming = problem.naming
    if unrolled:
        naming = replace(unrolled.naming, base=naming.base)
    try:
        return _write(problem, unrolled, naming, variables)
    except OtherBaseError as first:
        try:
            return _write(problem, unrolled, replace(naming, base=1 - naming.base), variables)
        except (FormulaError, OtherBaseError):
            raise first.error from None


def _write(problem: Understanding, unrolled: Unrolled | None, naming: Naming, d: int) -> Writer:
    writer = Writer.begin(d, naming, problem.defined)
    lookup, builder, objective = writer.lookup, writer.lookup.builder, problem.objective
    if unrolled:
        writer.f, writer.unrolled = terms.write(unrolled.term, builder), unrolled
        lookup.spend(0)
    elif isinstance(objective, Relation):
        lookup.source = objective.source
        if objective.tree.is_relation:
            reason = "This is a constraint, not a function. Put it under constraints."
            raise objective.source.error(reason, objective.tree.parts[1].at)
        writer.f = lookup.scalar(objective.tree, {})
    else:
        writer.f = builder.call()
    writer.constraints = [r for r in problem.conditions if writer.add(r, as_bounds=True)]
    for relations in problem.constraints:
        if relations is None:
            writer.g.append(builder.call())
        for relation in relations or ():
            writer.add(relation, as_bounds=False)
    count = len(writer.g) + len(writer.h)
    limits.require(count, 2 * limits.VARIABLES, "Single constraints", "Drop some.")
    return writer
