"""Which of a text's functions is the objective, and which of its other lines that needs."""

import ast
import re
from collections.abc import Iterable
from dataclasses import dataclass

from abc_core.formula.code.assignments import root_of
from abc_core.formula.code.callables import parameter_names
from abc_core.formula.code.dialect import Dialect
from abc_core.formula.code.errors import CodeError
from abc_core.formula.code.expressions import means_count
from abc_core.formula.code.grammars import signature

Definition = ast.FunctionDef | ast.Lambda

# From the surest name for an objective to the least sure.
_USUAL = (
    r"obj(ective)?_?(f|fn|fun|func|function)?|_?evaluate|__call__|f|fun|func|fn|fx|fobj|function",
    r"cost_?(f|fn|fun|func|function)?|loss|eval|value|obj.*|.*objective.*|.*cost.*",
    r"fitness_?(f|fn|fun|func|function)?|.*eval.*|.*fit.*|calc.*|compute.*",
)
_SEARCHING = {
    "population",
    "pop",
    "swarm",
    "colony",
    "bees",
    "foods",
    "iteration",
    "trial",
    "trials",
}


@dataclass
class Objective:
    name: str
    node: Definition
    statement: ast.stmt
    owner: ast.ClassDef | None = None


def read_names(nodes: Iterable[ast.AST]) -> set[str]:
    """Every name that they mention."""
    return {
        node.id if isinstance(node, ast.Name) else node.attr
        for root in nodes
        for node in ast.walk(root)
        if isinstance(node, ast.Name | ast.Attribute)
    }


def set_names(statement: ast.AST) -> set[str]:
    """The names that a statement gives a value, or changes."""
    found: set[str] = set()
    waiting = [statement]
    while waiting:
        node = waiting.pop()
        targets = list(getattr(node, "targets", []))
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            found.add(node.name)
            continue
        if isinstance(node, ast.Import | ast.ImportFrom):
            found |= {(alias.asname or alias.name).partition(".")[0] for alias in node.names}
        elif isinstance(node, ast.Expr) and isinstance(node.value, ast.Call):
            targets = [node.value.func] if isinstance(node.value.func, ast.Attribute) else []
        elif hasattr(node, "target"):
            targets = [node.target]
        while targets:
            root = root_of(targets.pop())
            targets += getattr(root, "elts", [])
            found |= {root.id} if isinstance(root, ast.Name) else set()
        waiting += [child for child in ast.iter_child_nodes(node) if isinstance(child, ast.stmt)]
    return found


def free_names(node: ast.AST) -> set[str]:
    """What a statement or a function needs from outside."""
    if isinstance(node, ast.ClassDef):
        return read_names(node.bases).union(*map(free_names, node.body))
    if not isinstance(node, Definition):
        lambdas = [n for n in ast.walk(node) if isinstance(n, ast.Lambda)]
        return read_names([node]) - {a.arg for n in lambdas for a in n.args.args}
    body = node.body if isinstance(node.body, list) else []
    own = {a.arg for a in node.args.args}
    # A local that is only ever set from itself, as in A = A * 2 or sum <- sum(x), starts outside.
    for statement in body:
        own |= set_names(statement) - (
            read_names([getattr(statement, "value", None) or ast.Pass()]) - own
        )
    shared = {name for n in ast.walk(node) if isinstance(n, ast.Global) for name in n.names}
    defaults = [default for default in node.args.defaults if default]
    return read_names([node]) - (own - shared) | read_names(defaults)


def flattened(statements: list[ast.stmt]) -> list[ast.stmt]:
    """With the lines under `if __name__ == "__main__":` among the rest."""
    found: list[ast.stmt] = []
    for statement in statements:
        main = isinstance(statement, ast.If) and "__name__" in read_names([statement.test])
        found += getattr(statement, "body", []) if main else [statement]
    return found


def find_objective(statements: list[ast.stmt], dialect: Dialect) -> Objective | None:
    found = [candidate for statement in statements for candidate in _candidates(statement)]
    parents = read_names(base for s in statements for base in getattr(s, "bases", ()))
    found = [c for c in found if c.name != "__init__" and _takes_arguments(c)]
    found = [c for c in found if not c.owner or c.owner.name not in parents] or found
    if any(not c.owner and not _searches(c) for c in found):  # a class may be just an item
        found = [c for c in found if not c.owner or re.fullmatch(_USUAL[0], c.name.lower())]
    if len(found) < 2:
        return found[0] if found else None
    if dialect.calls_index and found[0].statement is statements[0] and not _searches(found[0]):
        return found[0]  # a file of MATLAB's is its first function
    plain = [c for c in found if not _searches(c)] or found
    uses = {id(c): free_names(c.node) for c in plain}
    roots = [c for c in plain if not any(c.name in uses[id(o)] for o in plain if o is not c)]
    # In a whole program, the objective is also called by the fitness function or the search.
    for choice in (roots, plain) if len(roots) > 1 or len(plain) < len(found) else ():
        for usual in _USUAL:
            named = [
                c
                for c in (plain if usual is _USUAL[0] else choice)
                if re.fullmatch(usual, c.name.lower())
            ]
            if len(named) == 1:
                return named[0]
    if len(roots) > 1:
        names = ", ".join(c.name[:30] for c in roots[:5]) + ", …" * (len(roots) > 5)
        error = CodeError(f"There are several functions ({names}). Paste only the one to optimise.")
        error.node = roots[1].statement
        raise error
    return (roots or plain)[0]


def _candidates(statement: ast.stmt) -> list[Objective]:
    if isinstance(statement, ast.FunctionDef):
        return [Objective(statement.name, statement, statement)]
    if isinstance(statement, ast.ClassDef):
        methods = [node for node in statement.body if isinstance(node, ast.FunctionDef)]
        return [Objective(method.name, method, statement, statement) for method in methods]
    if isinstance(statement, ast.Assign | ast.Expr) and isinstance(statement.value, Definition):
        target = statement.targets[0] if isinstance(statement, ast.Assign) else None
        name = getattr(target, "id", getattr(target, "attr", "f"))
        return [Objective(name, statement.value, statement)]
    return []


def _takes_arguments(candidate: Objective) -> bool:
    arguments = candidate.node.args
    names = parameter_names(arguments)
    return bool(arguments.vararg or [name for name in names if name not in ("self", "cls")])


def longest_list(statements: Iterable[ast.AST]) -> int:
    """Of those that are written out."""
    nodes = [node for statement in statements for node in ast.walk(statement)]
    lengths = [len(n.args if isinstance(n, ast.Call) else getattr(n, "elts", ())) for n in nodes]
    return max(lengths, default=0)


def _searches(candidate: Objective) -> bool:
    """Is it a part of the optimiser?"""
    names = read_names([candidate.node]) | {a.arg for a in candidate.node.args.args}
    return any(_SEARCHING & set(re.split("[_.]", name.lower())) for name in names)


def as_function(statements: list[ast.stmt], dialect: Dialect) -> Objective:
    """Lines with no heading: f is the last of them, and what they never set are the variables."""
    known: set[str] = set(dialect.library) | {"end"}
    free: set[str] = set()
    for statement in statements:
        inner = [node for node in ast.walk(statement) if isinstance(node, ast.comprehension)]
        known |= read_names(node.target for node in inner)
        simple = isinstance(statement, ast.Assign)
        known |= set() if simple else set_names(statement)
        nodes = ast.walk(statement.value if isinstance(statement, ast.Assign) else statement)
        free |= {node.id for node in nodes if isinstance(node, ast.Name)} - known
        known |= set_names(statement)
    names = sorted(name for name in free if not means_count(name))
    numbered = [f"x{n + 1}" for n in range(len(names))]
    if set(names) == set(numbered):
        names = numbered
    elif names != ["x", "y", "z"][: len(names)] and len(names) != 1:
        names = ["x"]  # the others are then reported, as having no value
    last = statements[-1]
    if isinstance(last, ast.Expr):
        statements = [*statements[:-1], ast.copy_location(ast.Return(last.value), last)]
    elif isinstance(last, ast.Assign | ast.AugAssign):
        target = last.targets[0] if isinstance(last, ast.Assign) else last.target
        statements = [*statements, ast.copy_location(ast.Return(root_of(target)), last)]
    node = ast.copy_location(
        ast.FunctionDef("f", signature(names or ["x"], []), statements, []), last
    )
    return Objective("f", node, node)


def needed(statements: list[ast.stmt], names: set[str]) -> list[ast.stmt]:
    """Those that give these names their values, directly or not."""
    sets = [set_names(statement) for statement in statements]
    taken: set[int] = set()
    while more := [n for n, own in enumerate(sets) if n not in taken and own & {"*", *names}]:
        taken.update(more)
        names = names.union(*(free_names(statements[n]) for n in more))
    return [statements[n] for n in sorted(taken)]
