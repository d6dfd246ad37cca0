"""Unrolls statements. A loop is written out; an if that depends on x has both ways merged."""

import ast
import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from abc_core.formula import work
from abc_core.formula.code.assignments import Assigner, root_of
from abc_core.formula.code.callables import Class, Function, default_nodes, output_names
from abc_core.formula.code.dialect import Dialect
from abc_core.formula.code.errors import CodeError
from abc_core.formula.code.expressions import MISUSE, Scope, misuse, not_read
from abc_core.formula.code.terms import Number, Term, apply
from abc_core.formula.code.values import COPYING, Unknown, Value, fold, merged
from abc_core.formula.work import spend

_DEEPEST_CALLS = 100
_FIXED_RANGE = "A loop needs a fixed range, and this one depends on the variables. Use a for loop."
_PRINTING = ("print", "plt", "logging", "logger", "warnings", "sleep", "seterr")
_MEDDLING = (
    "eval",
    "evalin",
    "load",
    "run",
    "rng",
    "rand",
    "assign",
    "attach",
    "source",
    "set.seed",
)
_STOPPING = ("error", "stop")
_ASSERTING = ("assert", "stopifnot")


@dataclass
class Exit:
    """A way out of a block, taken if its condition holds and that of no earlier one did."""

    kind: str  # return, break or continue
    state: Value  # what is returned, or else the names as they stand
    condition: Number = True


class Unroller(Assigner):
    def __init__(self, dialect: Dialect, variables: int) -> None:
        super().__init__(dialect, variables)
        self.results: list[Callable[[], Value]] = []  # what a bare return gives, for each call
        self.doubts = 0  # the ifs that we are inside, and that depend on the variables

    def function(self, node: ast.Lambda | ast.FunctionDef) -> Function:
        home = self.scope
        if self.dialect.calls_index and isinstance(node, ast.Lambda):  # it keeps today's values
            home = Scope(home.parent, dict(home.names))
        function = Function(self.run, node, home)
        if not self.dialect.late_defaults:
            for name, default in default_nodes(node.args).items():
                function.defaults[name] = self.attempt(partial(self.value, default))
        return function

    def run(
        self, function: Function, given: Mapping[str, Value], outputs: int = 1
    ) -> tuple[Value, dict[str, Value]]:
        """What a function gives, and its names at the end."""
        if len(self.callers) > _DEEPEST_CALLS:
            raise CodeError("This function calls itself without a fixed end. Use a for loop.")
        spend(2)
        node = function.node
        self.callers.append(self.scope)
        self.results.append(partial(self._outputs, node, outputs))
        self.scope = scope = Scope(function.home)
        try:
            self._begin(function, given, outputs)
            if isinstance(node, ast.Lambda):
                return self.value(node.body), scope.names
            for inner in node.body:  # MATLAB's may stand below their use
                if isinstance(inner, ast.FunctionDef) and self.dialect.calls_index:
                    self.statement(inner)
            exits = self.block(node.body)
            result = exits.pop().state if _is_over(exits) else self.results[-1]()
            for way in reversed(exits):
                assert isinstance(way.condition, Term)
                result = merged(way.condition, way.state, math.nan if result is None else result)
            return result, scope.names
        finally:
            self.scope = self.callers.pop()
            self.results.pop()

    def blueprint(self, body: Sequence[ast.stmt], bases: Sequence[ast.expr] = ()) -> Class:
        parents = [self.scope.names.get(getattr(base, "id", "")) for base in reversed(bases)]
        members = {k: v for p in parents if isinstance(p, Class) for k, v in p.members.items()}
        outer = self.scope
        try:
            self.scope = Scope(outer, {"(parent)": Class(dict(members), [])})
            methods = {s.name: self.function(s) for s in body if isinstance(s, ast.FunctionDef)}
            self.scope = Scope(outer)
            self.block(s for s in body if not isinstance(s, ast.FunctionDef))
            members |= self.scope.names | methods
        finally:
            self.scope = outer
        fields = [getattr(s.target, "id", "") for s in body if isinstance(s, ast.AnnAssign)]
        return Class(members, fields)

    def _begin(self, function: Function, given: Mapping[str, Value], outputs: int) -> None:
        names = self.scope.names
        for name in function.parameters:
            reason = f"The argument {name} has no value. Give it a default, or set it inside."
            names[name] = Unknown(CodeError(reason))
        if rest := function.node.args.vararg:
            names[rest.arg] = ()
        names |= function.defaults | dict(given) | {"(given)": tuple(given)}
        if self.dialect.calls_index:
            count = sum(len(v) if isinstance(v, tuple) else 1 for v in given.values())
            names |= {"nargin": float(count), "nargout": float(outputs)}
        if self.dialect.late_defaults:
            for name, default in default_nodes(function.node.args).items():
                if name not in given:
                    names[name] = self.attempt(partial(self.value, default))

    def _outputs(self, node: ast.AST, count: int) -> Value:
        values = [self.scope.names.get(name) for name in output_names(node)[:count]]
        return tuple(values) if count > 1 else next(iter(values), None)

    def block(self, statements: Iterable[ast.stmt]) -> list[Exit]:
        exits: list[Exit] = []
        for statement in statements:
            exits += self.statement(statement)
            if _is_over(exits):
                break
        return exits

    def statement(self, node: ast.stmt) -> list[Exit]:
        spend(1)
        try:
            return self._statement(node) or []
        except CodeError as error:
            error.node = error.node or node
            raise
        except MISUSE:
            raise misuse(node) from None

    def _statement(self, node: ast.stmt) -> list[Exit] | None:
        match node:
            case ast.Assign():
                self.store(node, node.targets, partial(self.right_side, node))
            case ast.AugAssign():
                self.store(node, [node.target], partial(self.updated, node))
            case ast.AnnAssign() if node.value:
                self.store(node, [node.target], partial(self.value, node.value))
            case ast.If():
                ways = (partial(self.block, way) for way in (node.body, node.orelse))
                return self._branch(self.test(node.test), *ways)
            case ast.For() if not node.orelse:
                return self._loop(node.body, self._counting(node))
            case ast.While() if not node.orelse:
                return self._loop(node.body, self._waiting(node))
            case ast.Return():
                return [
                    Exit("return", self.value(node.value) if node.value else self.results[-1]())
                ]
            case ast.Break() | ast.Continue():
                return [Exit(type(node).__name__.lower(), dict(self.scope.names))]
            case ast.Expr(value=ast.Call() as call):
                return self._action(node, call)
            case ast.Assert():
                return self._branch(self.test(node.test), list, self._stop)
            case ast.Raise():
                return self._stop()
            case ast.FunctionDef():
                self.scope.names[node.name] = self.function(node)
            case ast.ClassDef():
                self.scope.names[node.name] = self.blueprint(node.body, node.bases)
            case ast.Try():
                work.current.get().tested_undefined = True
                return self._attempted(node)
            case ast.With() if "errstate" in ast.dump(node.items[0]):
                return self.block(node.body)
            case ast.Import() | ast.ImportFrom():
                self.scope.names |= self.dialect.imported(node)
            case ast.Global():
                self.scope.names["(global)"] = (*self.scope.names.get("(global)", ()), *node.names)
            case ast.Expr(value=ast.Constant()) | ast.Pass() | ast.AnnAssign():
                pass
            case ast.Expr():
                self.left_out.add(node)
            case _:
                raise not_read("This kind of statement")
        return None

    def _action(self, node: ast.stmt, call: ast.Call) -> list[Exit] | None:
        """A call whose result is not kept."""
        name = getattr(call.func, "id", getattr(call.func, "attr", ""))
        if name in _STOPPING and isinstance(call.func, ast.Name):
            return self._stop()
        if name in _ASSERTING:
            holds: Value = True
            for test in call.args[:1] if name == "assert" else call.args:
                holds = apply("and", holds, fold("and", self.value(test)))
            return self._branch(holds, list, self._stop)
        if name == "__init__" and "self" in self.scope.names:  # the parent's
            self.store(node, [ast.Name("self")], partial(self._as_its_parent, call))
        elif self._is_idle(name, call):
            self.left_out.add(node)
        elif name in ("append", "extend") and isinstance(call.func, ast.Attribute):
            self.store(node, [call.func.value], partial(self.longer, call, call.func))
        else:
            self.value(call)
        return None

    def _as_its_parent(self, call: ast.Call) -> Value:
        arguments = self.several([a for a in call.args if getattr(a, "id", "") != "self"])
        keywords = {str(k.arg): self.value(k.value) for k in call.keywords}
        return self.named("(parent)").set_up(self.named("self"), *arguments, **keywords)

    def _is_idle(self, name: str, call: ast.Call) -> bool:
        """Outside Python, a call that is not the text's own can change none of its values."""
        if self.dialect.shares_lists:
            return name in _PRINTING or getattr(root_of(call.func), "id", "") in _PRINTING
        return name not in _MEDDLING and not any(map(callable, self.scope.holders(name)))

    def _stop(self) -> list[Exit]:
        if self.doubts and len(self.callers) > 1:
            raise CodeError("Only the main function can refuse a point. Move this test there.")
        if self.doubts:
            return [Exit("return", math.nan)]
        raise CodeError("The function stops itself here. Check the number of variables.", [])

    def _branch(
        self, test: Number, then: Callable[[], list[Exit]], otherwise: Callable[[], list[Exit]]
    ) -> list[Exit]:
        if not isinstance(test, Term):
            return then() if test else otherwise()
        scope, before = self.scope, dict(self.scope.names)
        spend(len(before) * 10 * COPYING)
        self.doubts += 1
        try:
            first, after_first = then(), scope.names
            scope.names = before
            second = otherwise()
        finally:
            self.doubts -= 1
        if _is_over(second):
            scope.names = after_first
        elif not _is_over(first):
            scope.names = merged(test, after_first, scope.names)
        exits = [_only_if(test, way) for way in first]
        if _is_over(first):  # whatever goes on has failed the test
            return exits + second
        return exits + [_only_if(apply("not", test), way) for way in second]

    def _attempted(self, node: ast.Try) -> list[Exit]:
        """Where Python would raise, f is undefined, whatever the handlers say."""
        self.left_out.update(line for handler in node.handlers for line in handler.body)
        return self.block([*node.body, *node.orelse, *node.finalbody])

    def _counting(self, node: ast.For) -> Iterator[None]:
        try:
            items = self.dialect.items(self.value(node.iter))
        except CodeError as error:
            if "depend on the variables" in error.reason:
                raise CodeError(_FIXED_RANGE) from None
            raise
        for item in items:
            self.assign(node.target, self.dialect.tidy(item))
            yield

    def _waiting(self, node: ast.While) -> Iterator[None]:
        while test := self.test(node.test):
            if isinstance(test, Term):
                raise CodeError(_FIXED_RANGE)
            yield

    def _loop(self, body: Sequence[ast.stmt], rounds: Iterator[None]) -> list[Exit]:
        exits: list[Exit] = []
        for _ in rounds:
            spend(1)
            exits += self._rejoin(self.block(body), "continue")
            if _is_over(exits):
                break
        return self._rejoin(exits, "break")

    def _rejoin(self, exits: list[Exit], kind: str) -> list[Exit]:
        """Here the exits of one kind come back. The others are left."""
        others: list[Exit] = []
        back: list[Exit] = []
        stayed: Number = True
        for way in exits:
            if way.kind != kind:
                others.append(_only_if(stayed, way))
                continue
            back.append(way)
            if way.condition is not True:
                stayed = _only_if(stayed, Exit(kind, None, apply("not", way.condition))).condition
        if back and _is_over(exits):
            self.scope.names = back.pop().state
        for way in reversed(back):
            assert isinstance(way.condition, Term)
            self.scope.names = merged(way.condition, way.state, self.scope.names)
        return others


def _is_over(exits: list[Exit]) -> bool:
    return bool(exits) and exits[-1].condition is True


def _only_if(test: Number, way: Exit) -> Exit:
    if test is True:
        return way
    condition = test if way.condition is True else apply("and then", test, way.condition)
    return Exit(way.kind, way.state, condition)
