"""The functions and classes that a text defines."""

import ast
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from abc_core.formula.code.errors import CodeError
from abc_core.formula.code.expressions import Scope
from abc_core.formula.code.values import Value

# Unrolls a call with these arguments, for so many results. Gives them, and the names at the end.
Run = Callable[["Function", Mapping[str, Value], int], tuple[Value, dict[str, Value]]]


@dataclass
class Function:
    run: Run
    node: ast.Lambda | ast.FunctionDef
    home: Scope
    defaults: dict[str, Value] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return getattr(self.node, "name", "")

    @property
    def parameters(self) -> list[str]:
        return parameter_names(self.node.args)

    @property
    def is_method(self) -> bool:
        return self.parameters[:1] in (["self"], ["cls"])

    @property
    def is_property(self) -> bool:
        return any(
            getattr(d, "id", "") == "property" for d in getattr(self.node, "decorator_list", ())
        )

    def __call__(self, /, *arguments: Value, **keywords: Value) -> Value:
        return self.giving(1, *arguments, **keywords)

    def giving(self, outputs: int, /, *arguments: Value, **keywords: Value) -> Value:
        """Called for so many results, as MATLAB's are."""
        signature = self.node.args
        known_names = {a.arg.replace(".", "_"): a.arg for a in signature.kwonlyargs}
        known_names |= {name.replace(".", "_"): name for name in self.parameters}
        given = {known_names[name]: value for name, value in keywords.items()}
        free = [name for name in self.parameters if name not in given]
        given |= dict(zip(free, arguments, strict=False))
        if signature.vararg:
            given[signature.vararg.arg] = arguments[len(free) :]
        elif len(arguments) > len(free):
            reason = f"{self.name or 'This'} takes {len(free)} argument(s), not {len(arguments)}."
            raise CodeError(f"{reason} Check them, and the number of variables.", [len(free)])
        return self.run(self, given, outputs)[0]


@dataclass
class Class:
    """Calling it gives a dictionary of its members and of what its __init__ sets."""

    members: dict[str, Value]
    fields: list[str]  # as a dataclass lists them

    @property
    def setup(self) -> Function | None:
        found = self.members.get("__init__")
        return found if isinstance(found, Function) and found.is_method else None

    def __call__(self, /, *arguments: Value, **keywords: Value) -> dict[str, Value]:
        if self.setup is None:
            return self.members | dict(zip(self.fields, arguments, strict=False)) | keywords
        return self.set_up(self.members, *arguments, **keywords)

    def set_up(
        self, old: dict[str, Value], /, *arguments: Value, **keywords: Value
    ) -> dict[str, Value]:
        if self.setup is None:
            return old
        own, *names = self.setup.parameters
        given = {own: dict(old), **dict(zip(names, arguments, strict=False)), **keywords}
        instance: dict[str, Value] = self.setup.run(self.setup, given, 1)[1][own]
        return instance


def parameter_names(signature: ast.arguments) -> list[str]:
    return [a.arg for a in (*signature.posonlyargs, *signature.args)]


def default_nodes(signature: ast.arguments) -> dict[str, ast.expr]:
    last = [*signature.posonlyargs, *signature.args][::-1]
    pairs = [*zip(last, signature.defaults[::-1], strict=False)][::-1]
    pairs += zip(signature.kwonlyargs, signature.kw_defaults, strict=True)  # type: ignore[arg-type]
    return {name.arg: node for name, node in pairs if node}


def output_names(node: ast.AST) -> list[str]:
    """MATLAB names its results in the heading."""
    names: list[str] = getattr(node, "outputs", [])
    return names
