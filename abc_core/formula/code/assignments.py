"""Gives names their values. A change to part of a list makes a changed copy."""

import ast
from collections.abc import Callable, Sequence

import numpy as np

from abc_core.formula.code.dialect import Dialect
from abc_core.formula.code.errors import CodeError
from abc_core.formula.code.expressions import MISUSE, Evaluator, Scope, misuse, not_read
from abc_core.formula.code.values import COPYING, NUMBER, Unknown, Value, known
from abc_core.formula.work import spend


def root_of(target: ast.expr) -> ast.expr:
    """The a of a[1].b"""
    while isinstance(target, ast.Subscript | ast.Attribute | ast.Call):
        target = target.func if isinstance(target, ast.Call) else target.value
    return target


class Assigner(Evaluator):
    def __init__(self, dialect: Dialect, variables: int) -> None:
        super().__init__(dialect, variables)
        self.callers: list[Scope] = []
        self.left_out: set[ast.stmt] = set()

    def store(self, node: ast.stmt, targets: Sequence[ast.expr], work: Callable[[], Value]) -> None:
        """A line that cannot be read does no harm, so long as f does not need it."""
        try:
            value = work()
            for target in targets:
                self.assign(target, value)
        except (CodeError, *MISUSE) as caught:
            error = caught if isinstance(caught, CodeError) else misuse(node)
            error.node = error.node or node
            self.left_out.add(node)
            spend(30)
            if self.dialect.shares_lists:
                self._spoil_what_may_have_changed(node, Unknown(error))
            for target in targets:
                self._spoil(target, Unknown(error))

    def _spoil(self, target: ast.expr, unknown: Unknown) -> None:
        root = root_of(target)
        if isinstance(target, ast.Tuple | ast.List | ast.Starred):
            for part in [target.value] if isinstance(target, ast.Starred) else target.elts:
                self._spoil(part, unknown)
        elif isinstance(root, ast.Name):
            old = next(self.scope.holders(root.id), None)
            if isinstance(target, ast.Attribute) and target.value is root and isinstance(old, dict):
                self.scope.names[root.id] = old | {target.attr: unknown}
            else:
                self.scope.names[root.id] = unknown

    def _spoil_what_may_have_changed(self, statement: ast.stmt, unknown: Unknown) -> None:
        """In Python, a line that was not followed may have changed any list that it handles."""
        handled = [t for t in getattr(statement, "targets", ()) if not isinstance(t, ast.Name)]
        handled += [statement.target] if isinstance(statement, ast.AugAssign) else []
        for call in (node for node in ast.walk(statement) if isinstance(node, ast.Call)):
            if getattr(root_of(call.func), "id", "") not in ("np", "numpy", "math"):
                handled += [call.func, *call.args]
        for name in {root.id for root in map(root_of, handled) if isinstance(root, ast.Name)}:
            held = next(self.scope.holders(name), None)
            own = [] if isinstance(held, dict) else [self.scope]  # `self` keeps its other fields
            for scope in (
                (*own, *self.callers) if isinstance(held, list | dict | np.ndarray) else ()
            ):
                spend(len(scope.names) * 10 * COPYING)
                scope.names |= {n: unknown for n, v in scope.names.items() if _shares(held, v)}

    def right_side(self, node: ast.Assign) -> Value:
        target = node.targets[0]
        several = self.dialect.calls_index and isinstance(target, ast.Tuple)
        if several and isinstance(node.value, ast.Call) and isinstance(target, ast.Tuple):
            return self.call(node.value, len(target.elts))
        return self.value(node.value)

    def updated(self, node: ast.AugAssign) -> Value:
        old = self.value(node.target)
        self._require_unshared(node.target, old)
        return self.dialect.tidy(self.combine(node.op, old, self.value(node.value)))

    def longer(self, call: ast.Call, method: ast.Attribute) -> Value:
        old, (new,) = self._old(method.value), self.several(call.args)
        if not isinstance(old, list):
            raise CodeError(f"Only a list can {method.attr}. Begin it as [].")
        spend(len(old) * COPYING)
        return old + ([new] if method.attr == "append" else self.dialect.items(new))

    def assign(self, target: ast.expr, value: Value) -> None:
        match target:
            case ast.Name() if self.callers and target.id in self.scope.names.get("(global)", ()):
                raise CodeError(f"{target.id} changes from call to call. f may depend on x alone.")
            case ast.Name():
                self.scope.names[target.id] = value
            case ast.Tuple() | ast.List():
                self._unpack(target.elts, self.dialect.items(value))
            case ast.Attribute():
                owner = self._old(target.value)
                self.assign(target.value, ({} if owner is None else owner) | {target.attr: value})
            case ast.Subscript() | ast.Call():
                holder = target.func if isinstance(target, ast.Call) else target.value
                old = self._old(holder)
                spend(np.size(old) * COPYING if isinstance(old, np.ndarray) else 1)
                new = self.dialect.replaced(old, self.places(target, old), value)
                self.assign(holder, self.dialect.tidy(new))
            case _:
                raise not_read("This kind of assignment")

    def _unpack(self, targets: Sequence[ast.expr], items: list[Value]) -> None:
        for n, target in enumerate(targets):
            if isinstance(target, ast.Starred) and len(items) >= len(targets) - 1:
                end = len(items) - (len(targets) - n - 1)
                items = [*items[:n], items[n:end], *items[end:]]
        if len(items) != len(targets):
            reason = f"{len(items)} values are shared among {len(targets)} names here."
            raise CodeError(f"{reason} Check the number of variables.", [len(targets)])
        for target, item in zip(targets, items, strict=True):
            self.assign(target.value if isinstance(target, ast.Starred) else target, item)

    def _old(self, holder: ast.expr) -> Value:
        """What is about to be changed in part. MATLAB makes it if it is not there yet."""
        if self.dialect.calls_index and isinstance(holder, ast.Name):
            return known(self.scope.names.get(holder.id))
        old = self.value(holder)
        self._require_unshared(holder, old)
        return old

    def _require_unshared(self, holder: ast.expr, old: Value) -> None:
        """Python's other names for a list would see a change, but here they hold the old one."""
        if not self.dialect.shares_lists or isinstance(old, (*NUMBER, tuple, str)):
            return
        own = getattr(root_of(holder), "id", "")
        held = [value for name, value in self.scope.names.items() if name != own]
        held += [value for scope in self.callers for value in scope.names.values()]
        outer = self.scope.names.get(own)
        repeated = isinstance(outer, list) and sum(item is old for item in outer) > 1
        spend(len(held) * 10 * COPYING)
        if repeated or any(_shares(old, value) for value in held):
            raise CodeError("This changes a list that has another name too. Change a copy of it.")


def _shares(a: Value, b: Value) -> bool:
    if isinstance(a, np.ndarray) and isinstance(b, np.ndarray):
        return bool(np.may_share_memory(a, b))
    inside = b.values() if isinstance(b, dict) else b if isinstance(b, list | tuple) else ()
    spend(len(inside) * COPYING)
    return a is b or any(a is item for item in inside)
