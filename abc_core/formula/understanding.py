"""A problem's texts as trees, or as a program. Nothing here depends on the number of variables."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from abc_core.errors import quoted
from abc_core.formula import format_1
from abc_core.formula.code.dialect import Dialect
from abc_core.formula.code.program import Program
from abc_core.formula.functions import function_named
from abc_core.formula.lookup import Defined
from abc_core.formula.names import (
    Naming,
    flat_name,
    for_every_index,
    listed_by,
    name_variables,
    with_loops,
)
from abc_core.formula.parser import parse
from abc_core.formula.sorting import read_constraint, read_statement
from abc_core.formula.source import Context, Source
from abc_core.formula.spellings import KEYWORDS, RELATION
from abc_core.formula.statement import Condition, Statement
from abc_core.formula.tree import Node, call
from abc_core.formula.work import spend

Formula = str | Callable[[Any], float]

_COUNTS = ("D", "n", "d", "dim", "Dim", "nVar", "nvar")
_GOAL_LINE = re.compile(r"\A\s*(?i:m(?:in|ax)(?:imi[sz]e)?)\b:?(?=\s*(?:\n|@|lambda|def|function))")
_AFTER_CODE = re.compile(
    r"^[ \t]*(?i:subject to|s\.t\.|such that|bounds:|where (?!=|<-))|(?i: subject to | s\.t\. )",
    re.M,
)
_INDEXED_WORD = re.compile(r"(?<![\\\w.])([a-zA-Z]+)(\[\s*(?:-?\d+|[ijk][-+ \d]*)\s*\]|\(\d+\))")


@dataclass(frozen=True)
class Relation:
    source: Source
    tree: Node
    whole: bool = False  # the tree is not a relation but variables, which take whole numbers
    over: tuple[str, Node, Node] | None = None


@dataclass
class Understanding:
    statement: Statement
    objective: Relation | Program | None  # None for a Python callable
    conditions: list[Relation]  # in the formula's own text
    constraints: list[list[Relation] | None]  # given apart
    defined: dict[str, Defined] = field(default_factory=dict)
    naming: Naming = Naming(None, (), None)  # noqa: RUF009
    count: int | None = None  # of variables, if the text says it outright


def understand(
    formula: Formula, constraints: Sequence[Formula], dialect: Dialect | None, x_is_list: bool
) -> Understanding:
    """With a dialect, the formula is code in that language."""
    context = _context(formula if isinstance(formula, str) else "", "formula")
    old = context.typed.startswith(format_1.MARK)
    objective: Relation | Program | None = None
    if dialect:
        objective, statement = _code(context, dialect)
    elif not isinstance(formula, str):
        statement = Statement(context)
    elif old:
        statement = format_1.read_statement(context)
        context.notes[format_1.NOTE] = None
    else:
        statement = read_statement(context, formula, x_is_list=x_is_list)
    if not old:
        context.names = _own_names(statement, objective)
    if statement.objective:
        objective = Relation(
            statement.objective,
            with_loops(parse(statement.objective), frozenset(() if old else context.declared)),
        )

    given: list[list[Relation] | None] = []
    for text in constraints:
        own = _context(text if isinstance(text, str) else "", "constraints")
        own.declared, own.names, own.notes = context.declared, context.names, context.notes
        reader = format_1.read_constraint if old else read_constraint
        given.append(relations(reader(own).conditions) if isinstance(text, str) else None)
    found = Understanding(statement, objective, relations(statement.conditions), given)
    used = [*found.conditions, *(relation for own in given for relation in own or ())]
    used = [objective, *used] if isinstance(objective, Relation) else used
    found.defined = definitions(statement, used)
    if statement.goal is None and re.search(r"(?i)maximi[sze]", context.typed):
        context.notes["The text speaks of maximising, but no goal is read from it. Set one."] = None
    found.count = statement.count or _count(statement)
    _name(found, used)
    return found


def _context(typed: str, place: str) -> Context:
    python = bool(re.search(r"\b(?:np|numpy|math)\.|lambda|\bdef\b", typed))
    return Context(typed, place, python=python, matlab=bool(re.search(r"@\s*\(|\.[*/^]", typed)))


def _code(context: Context, dialect: Dialect) -> tuple[Program, Statement]:
    """A goal may stand before the code, and constraints after it."""

    def blank(text: str) -> str:
        return re.sub(r"[^\n]", " ", text)

    text = re.sub(r"(?m)^```\w*", "", context.typed.replace("\r\n", "\n").lstrip("\ufeff"))
    context.typed = text
    goal = _GOAL_LINE.match(text)
    start = goal.end() if goal else 0
    end = _end_of_code(text, start, dialect)
    code = "\n" * text.count("\n", 0, start) + (text[start:end].lstrip(" ") if goal else text[:end])
    program = Program(code, dialect, headed=bool(re.search(r"def|function|lambda|@\s*\(", code)))
    rest = f"{text[:start]}{blank(text[start:end])}{text[end:]}\n{program.settings}"
    context.python = dialect.shares_lists
    return program, read_statement(context, rest, has_objective=False)


def _end_of_code(text: str, start: int, dialect: Dialect) -> int:
    """Where `subject to` stands, unless that is inside a comment or a string."""
    for found in list(_AFTER_CODE.finditer(text))[:20]:
        before = text[start : found.start()]
        line = before.rpartition("\n")[2]
        comment = "%" if dialect.calls_index else "#"
        quotes = [
            before.count('"""'),
            before.count("'''"),
            line.count('"'),
            line.count("'") * (not dialect.calls_index),
        ]
        block = before.count("%{") > before.count("%}")
        if comment not in line and not block and not any(count % 2 for count in quotes):
            return found.start()
    return len(text)


def _own_names(statement: Statement, program: Relation | Program | None) -> dict[str, str]:
    names = {}
    text = statement.objective.text if statement.objective else ""
    indexed = (
        _INDEXED_WORD.findall(text) if not re.search(r"(?<![a-zA-Z])[xX](?![a-zA-Z])", text) else []
    )
    for word, index in indexed:  # pos[0]; but a(2) may be a product, and sinn(1) a misprint
        again = sum(word == other for other, _ in indexed) > 1
        if not function_named(word) and word not in KEYWORDS and (again or index[0] == "["):
            names[word] = "list"
    for word in statement.bounded:  # chairs >= 0; but xy >= 1 is a product
        long = len(word) > 2 and not re.fullmatch(r"[xyzwijk]+|.\d+|._[ijk]|.*[\[(].*", word)
        if long and word in text and not function_named(word):
            names[word] = "value"
    texts = " ".join([text, *(condition.source.text for condition in statement.conditions)])
    letters = set("".join(re.findall(r"(?<![a-zA-Z\\])[a-zA-Z]{1,2}(?![a-zA-Z])", texts)))
    for word in re.findall(
        r"(?<![a-zA-Z\\])[a-zA-Z]{3,4}(?![a-zA-Z(])", texts
    ):  # lwh beside lw + h
        if set(word) <= letters and not any(function_named(word[:n]) for n in (2, 3, 4)):
            names |= {letter: "value" for letter in word if letter not in "xX"}
    if isinstance(program, Program):
        names |= dict.fromkeys(program.variable_names, "value")
        names |= dict.fromkeys(program.parameters[:1] * (len(program.parameters) == 1), "list")
    for name, definition in statement.definitions.items():
        listed = definition.index or re.search(
            r"^\[.*[,;\s].*\]$|\d\s*:", definition.source.text, re.S
        )
        names[name] = "function" if definition.parameters else "list" if listed else "value"
        names |= {
            own: "value" for own in definition.parameters or () if len(own) > 1 and own[0] != "x"
        }
    return names


def relations(conditions: Iterable[Condition]) -> list[Relation]:
    found = []
    for condition in conditions:
        source, over = condition.source, None
        spend(30)
        if condition.over:
            index, low, high = condition.over
            over = (index, parse(source.reworded(low)), parse(source.reworded(high)))
        tree = with_loops(parse(source), frozenset(over[:1] if over else ()))
        if tree.is_relation and not source.context.format_1:
            _require_one(source, tree)
        found.append(
            Relation(source, tree if over else for_every_index(tree), condition.whole, over)
        )
    return found


def _require_one(source: Source, chain: Node) -> None:
    """x >= 0 y >= 0 must not be read as x ≥ 0·y ≥ 0."""
    sides = re.split(RELATION, source.text)
    for before, middle in pairwise(sides[:-1]):
        if (
            len(chain.parts) > 2
            and re.search(r"[a-zA-Z]", before)
            and re.search(r"\d\s+[a-zA-Z]|\d\s+-\S", middle)
        ):
            if source.context.place == "constraints" and not re.match(r"\s*0\s", middle):
                source.note(f"{quoted(middle.strip())} is read as a product, in one chain.")
                return
            reason = "These look like two constraints. Part them with a comma, or write * between."
            raise source.error(reason, chain.parts[1].at)


def definitions(statement: Statement, used: Sequence[Relation]) -> dict[str, Defined]:
    """Those that the relations need. Any other is reported."""
    left, found = dict(statement.definitions), dict[str, Defined]()
    waiting = [
        tree for r in used for tree in (r.tree, *(r.over or "i")[1:]) if isinstance(tree, Node)
    ]
    while waiting and left:
        nodes = [n for n in waiting.pop().walk() if n.kind in ("name", "index", "call")]
        names = {name for node in nodes for name in (node.text, flat_name(node))}
        stems = {n.text for n in nodes if n.kind == "index" and flat_name(n) == n.text}
        for name in [n for n in left if n in names or (stems and n.rstrip("0123456789") in stems)]:
            own = left.pop(name)
            tree = with_loops(parse(own.source), frozenset([own.index] if own.index else []))
            found[name] = Defined(own.source, tree, own.parameters, own.index)
            waiting.append(tree)
    for name, own in left.items():
        whole = own.whole or own.source
        if own.optional:
            continue
        if own.parameters or re.search(r"(?<![a-zA-Z\\])[xyz](?![a-hl-wA-Z])", own.source.text):
            reason = f"{name[:40]} is defined, but the function does not use it. Use or remove it."
            raise whole.error(reason, 0)
        if name not in _COUNTS:
            whole.note(f"Left out, since nothing uses it: {quoted(whole.text)}.")
    return found


def _count(statement: Statement) -> int | None:
    texts = [statement.definitions[n].source.text for n in _COUNTS if n in statement.definitions]
    return next((int(text) for text in texts if text.isdecimal() and len(text) < 9), None) or None


def _name(found: Understanding, used: Sequence[Relation]) -> None:
    context = found.statement.context
    trees = [relation.tree for relation in used]
    trees += [
        _without(own.tree, [*(own.parameters or ()), own.index or ""])
        for own in found.defined.values()
    ]
    trees += [call("sum", 0, found.defined[name].tree) for name in _lists(trees, found.defined)]
    python = context.python or any(relation.source.context.python for relation in used)
    if context.format_1:
        found.naming = format_1.name_variables(trees, context.declared, python)
        return
    found.naming = name_variables(
        trees, context.declared, found.defined, found.statement.bounded, python
    )


def _lists(trees: Sequence[Node], defined: dict[str, Defined]) -> set[str]:
    """The definitions that are used as lists, as u = x - 1 is in sum(u^2). Then x is one too."""
    plain = {name for name, own in defined.items() if not own.index and not own.parameters}
    plain -= {name for name in plain if defined[name].tree.kind in ("list", "number")}
    nodes = [node for tree in trees for node in tree.walk()] if plain else []
    found = {node.text for node in nodes if node.kind == "index"}
    return (found | {name for node in nodes for name in listed_by(node)}) & plain


def _without(tree: Node, arguments: Sequence[str]) -> Node:
    """A definition's arguments are no variables. As a loop's index, each is passed over."""
    for name in arguments:
        if name and name not in ("x", "X", "y", "z", "…") and not re.fullmatch(r"x\d+", name):
            tree = Node("loop", tree.at, name, (tree, Node("missing", tree.at)))
    return tree
