"""Works an expression out, as far as can be done without knowing the variables."""

import ast
import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise
from types import EllipsisType

import numpy as np

from abc_core.errors import nearest, quoted
from abc_core.formula.code.dialect import Dialect
from abc_core.formula.code.errors import CodeError
from abc_core.formula.code.terms import TESTS, Number, Term, apply
from abc_core.formula.code.values import (
    COPYING,
    Chosen,
    Unknown,
    Value,
    array,
    as_key,
    each,
    known,
    matrix_product,
    merged,
)
from abc_core.formula.work import spend

SIGNS: dict[type, str] = {
    ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "^", ast.Mod: "mod",
    ast.Lt: "<", ast.Gt: ">", ast.LtE: "<=", ast.GtE: ">=", ast.Eq: "=", ast.NotEq: "!=",
    ast.BitAnd: "and", ast.BitOr: "or", ast.Is: "=", ast.IsNot: "!=",
}  # fmt: skip
# What a library function raises when its arguments do not suit it.
MISUSE = (TypeError, ValueError, IndexError, KeyError, AttributeError, ArithmeticError)
_COUNTS = """d n dim dims dimension dimensions ndim ndims nvar nvars nd numvars numvariables
nvariables numdimensions ndimensions problemsize"""


def means_count(name: str) -> bool:
    """Is this what people call the number of variables?"""
    return name.lower().replace("_", "") in _COUNTS.split()


def not_read(what: str) -> CodeError:
    return CodeError(f"{what} cannot be read. Keep to arithmetic, if/else and for loops.")


def misuse(node: ast.AST) -> CodeError:
    error = CodeError("The values here do not suit each other. Check their sizes.", [])
    error.node = node
    return error


@dataclass
class Scope:
    parent: "Scope | None" = None
    names: dict[str, Value] = field(default_factory=dict)

    def holders(self, name: str) -> Iterator[Value]:
        scope: Scope | None = self
        while scope:
            if name in scope.names:
                yield scope.names[name]
            scope = scope.parent


class Evaluator(ABC):
    def __init__(self, dialect: Dialect, variables: int) -> None:
        self.dialect = dialect
        self.variables = variables
        self.scope = Scope()
        self.notes: list[str] = []
        self.ends: list[float] = []  # what MATLAB's `end` means in the indices that we are inside

    @abstractmethod
    def function(self, node: ast.Lambda | ast.FunctionDef) -> Value: ...

    @abstractmethod
    def assign(self, target: ast.expr, value: Value) -> None: ...

    def value(self, node: ast.AST) -> Value:
        spend(0.5)
        try:
            return self.dialect.tidy(known(self._value(node)))
        except CodeError as error:
            error.node = error.node or node
            raise
        except MISUSE:
            raise misuse(node) from None

    def attempt(self, work: Callable[[], Value]) -> Value:
        try:
            return work()
        except CodeError as error:
            return Unknown(error)

    def _value(self, node: ast.AST) -> Value:
        match node:
            case ast.Name():
                found = self.named(node.id)
                bare = self.dialect.calls_index and callable(found) and not self.is_local(node.id)
                return found() if bare else found
            case ast.Constant(value=bool() | str() | None | EllipsisType()):
                return node.value
            case ast.Constant(value=int() | float() as number):
                return float(number)
            case ast.BinOp():
                return self._chain(node)
            case ast.Call():
                return self.call(node)
            case ast.Subscript():
                return self.index(self.value(node.value), self.places(node))
            case ast.UnaryOp():
                return self._unary(node.op, self.value(node.operand))
            case ast.Attribute():
                return self.attribute(self.value(node.value), node.attr)
            case ast.Compare():
                return self._compare(node)
            case ast.BoolOp():
                return self._either(isinstance(node.op, ast.Or), node.values)
            case ast.IfExp():
                ways = (partial(self.value, way) for way in (node.body, node.orelse))
                return self._choose(self.test(node.test), *ways)
            case ast.List():
                return self.several(node.elts)
            case ast.Tuple():
                return tuple(self.several(node.elts))
            case ast.Dict() if all(node.keys):
                keys = map(as_key, self.several([key for key in node.keys if key]))
                return dict(zip(keys, self.several(node.values), strict=True))
            case ast.Slice():
                return slice(*(e and self.value(e) for e in (node.lower, node.upper, node.step)))
            case ast.ListComp() | ast.GeneratorExp():
                return self._comprehension(node)
            case ast.Lambda() | ast.FunctionDef():
                return self.function(node)
            case ast.JoinedStr():
                return "…"
        raise not_read("This kind of expression")

    def is_local(self, name: str) -> bool:
        """Is it a variable, rather than the name of a function?"""
        return any(getattr(held, "name", "") != name for held in self.scope.holders(name))

    def named(self, name: str, called: bool = False) -> Value:
        for found in self.scope.holders(name):  # R allows sum <- sum(x), and then sum again
            if not called or callable(found) or isinstance(found, dict) or self.dialect.calls_index:
                return known(found)
            if isinstance(found, Unknown) and name not in self.dialect.library:
                return known(found)
        if name == "end" and self.ends:
            return self.ends[-1]
        if name in self.dialect.library:
            return self.dialect.library[name]
        if not called:
            return self.not_given(name)
        spend(300)  # a guess takes long
        guess = nearest(name, [n for n in self.dialect.library if n.isidentifier()])
        way_out = "Paste its definition too" + (f", or did you mean {guess}?" if guess else ".")
        raise CodeError(f"{quoted(name)} is not a function or list that is known here. {way_out}")

    def not_given(self, name: str) -> float:
        if not means_count(name):
            raise CodeError(f"{name[:40]} has no value. Add a line that sets it.")
        self.notes.append(f"{name} is read as the number of variables.")
        return float(self.variables)

    def attribute(self, owner: Value, name: str) -> Value:
        owner = getattr(owner, "members", owner)  # of a class
        if not isinstance(owner, dict) or (
            name in ("keys", "values", "items") and name not in owner
        ):
            return self.dialect.attribute(owner, name)
        name = name if name in owner else name.replace(".", "_")  # as R's arguments are passed
        found: Value = owner[name] if name in owner else self.not_given(name)
        if getattr(found, "is_property", False):
            return found(owner)
        return partial(found, owner) if getattr(found, "is_method", False) else found

    def several(self, nodes: Sequence[ast.expr]) -> list[Value]:
        values = []
        for node in nodes:
            if isinstance(node, ast.Starred):
                values += self.dialect.items(self.value(node.value))
            else:
                values.append(self.value(node))
        return values

    def places(self, node: ast.Subscript | ast.Call, within: Value = None) -> list[Value]:
        if isinstance(node, ast.Subscript):
            nodes = node.slice.elts if isinstance(node.slice, ast.Tuple) else [node.slice]
            return self.several(nodes)
        shape = np.atleast_2d(array([] if within is None else within)).shape
        places = []
        for n, index in enumerate(node.args):
            self.ends.append(float(math.prod(shape) if len(node.args) == 1 else (*shape, 1)[n]))
            try:
                places.append(self.value(index))
            finally:
                self.ends.pop()
        return places

    def index(self, value: Value, places: list[Value]) -> Value:
        """An index that depends on the variables is a choice among all the items."""
        for axis, place in enumerate(places):
            if isinstance(place, Term) and (place.name not in TESTS or self.dialect.shares_lists):
                self.notes.append("A variable serves as an index. Make it a whole number.")
                result: Value = math.nan
                for n in self.dialect.choices(value, axis, len(places)):
                    item = self.index(value, [*places[:axis], float(n), *places[axis + 1 :]])
                    result = merged(Term("=", place, float(n)), self.dialect.tidy(item), result)
                    spend(3)
                return result
        return self.dialect.index(value, places)

    def call(self, node: ast.Call, outputs: int = 1) -> Value:
        name = node.func.id if isinstance(node.func, ast.Name) else ""
        function = self.named(name, called=True) if name else self.value(node.func)
        if isinstance(function, dict) and "__call__" in function:
            function = self.attribute(function, "__call__")
        if not callable(function) and self.dialect.calls_index:
            return self.index(function, self.places(node, function))
        if name == "@" and isinstance(node.args[0], ast.Name):  # MATLAB's handle, as in @sin
            return partial(self.named(node.args[0].id, called=True))
        if name in ("missing", "exist") and len(node.args) > 0:
            asked = getattr(node.args[0], "id", getattr(node.args[0], "value", ""))
            return (asked in self.scope.names.get("(given)", ())) == (name == "exist")
        if outputs > 1:
            own = getattr(function, "giving", None)
            function = partial(own, outputs) if own else self.dialect.outputs(name)
        arguments = self.several(node.args)
        keywords = {str(k.arg).replace(".", "_"): self.value(k.value) for k in node.keywords}
        try:
            result = function(*arguments, **keywords)
            spend(result.size * COPYING if isinstance(result, np.ndarray) else 0)
            return result
        except MISUSE:
            shown = name or getattr(node.func, "attr", "This")
            raise CodeError(f"{shown} cannot take these arguments. Check them.", []) from None

    def combine(self, op: ast.AST, left: Value, right: Value) -> Value:
        if isinstance(op, ast.MatMult):
            return matrix_product(left, right)
        if isinstance(op, ast.FloorDiv):
            return each("floor", self.dialect.combine("/", left, right))
        if type(op) not in SIGNS:
            raise not_read("This sign")
        return self.dialect.combine(SIGNS[type(op)], left, right)

    def _chain(self, node: ast.BinOp) -> Value:
        """Without recursion, since a long sum is a deep tree."""
        links = [node]
        while isinstance(links[-1].left, ast.BinOp):
            links.append(links[-1].left)
        result = self.value(links[-1].left)
        for link in reversed(links):
            result = self.dialect.tidy(self.combine(link.op, result, self.value(link.right)))
        return result

    def _unary(self, op: ast.unaryop, operand: Value) -> Value:
        if isinstance(op, ast.Not):
            return apply("not", self.dialect.truth(operand))
        if isinstance(op, ast.UAdd):
            return operand
        if isinstance(op, ast.USub):
            return each("negate", operand)
        return each("not", self.dialect.as_test(operand))

    def _compare(self, node: ast.Compare) -> Value:
        sides = self.several([node.left, *node.comparators])
        result: Value = None
        for op, (left, right) in zip(node.ops, pairwise(sides), strict=True):
            if isinstance(op, ast.In | ast.NotIn):
                holds: Value = False
                for item in self.dialect.items(right):
                    holds = apply("or", holds, self._holds(ast.Eq(), left, item))
                holds = apply("not", holds) if isinstance(op, ast.NotIn) else holds
            else:
                holds = self._holds(op, left, right)
            result = holds if result is None else each("and", result, holds)
        return result

    def _holds(self, op: ast.cmpop, left: Value, right: Value) -> Value:
        plain = [side is None or isinstance(side, str | tuple | type) for side in (left, right)]
        if any(plain) and SIGNS[type(op)] in ("=", "!="):
            if all(isinstance(side, tuple) for side in (left, right)):  # shapes
                left, right = (tuple(map(float, side)) for side in (left, right))
            return (all(plain) and left == right) == (SIGNS[type(op)] == "=")
        return self.combine(op, left, right)

    def test(self, node: ast.expr) -> Number:
        return self.dialect.truth(self.value(node))

    def _choose(self, test: Number, then: Callable[[], Value], other: Callable[[], Value]) -> Value:
        if isinstance(test, Term):
            return merged(test, then(), other())
        return then() if test else other()

    def _either(self, is_or: bool, nodes: Sequence[ast.expr]) -> Value:
        """The rest is not looked at once the first settles it, and may then have no value."""
        first = self.value(nodes[0])
        test = self.dialect.truth(first)
        if len(nodes) == 1:
            return first
        rest = partial(self._either, is_or, nodes[1:])
        if not isinstance(test, Term):
            return first if bool(test) == is_or else rest()
        second = rest()
        if test.name in TESTS and getattr(second, "name", "") in TESTS:
            return apply("or else" if is_or else "and then", test, second)
        return merged(test, first, second) if is_or else merged(test, second, first)

    def _comprehension(self, node: ast.ListComp | ast.GeneratorExp) -> Value:
        values, mask = [], []

        def go(loops: Sequence[ast.comprehension], holds: Number) -> None:
            if not loops:
                values.append(self.value(node.elt))
                mask.append(holds)
                return
            for item in self.dialect.items(self.value(loops[0].iter)):
                self.assign(loops[0].target, item)
                wanted = holds
                for test in loops[0].ifs:
                    if wanted is not False:
                        found = self.test(test)
                        wanted = self._both(wanted, found)
                if wanted is not False:
                    go(loops[1:], wanted)

        self.scope = Scope(outer := self.scope)
        try:
            go(node.generators, True)
        finally:
            self.scope = outer
        return values if all(m is True for m in mask) else Chosen(array(values), array(mask))

    def _both(self, a: Number, b: Number) -> Number:
        if not isinstance(b, Term):
            return a if b else False
        return b if a is True else apply("and then", a, b)
