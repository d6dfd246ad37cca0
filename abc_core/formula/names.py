"""Decides which names are the variables, and in what order."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from operator import is_

from abc_core.formula.functions import OVER_A_LIST
from abc_core.formula.source import Source
from abc_core.formula.tree import Node

INDICES = ("i", "j", "k")
DIMENSION = ("D", "n", "N", "d")
_LETTERS = ("x", "y", "z", "w")
_CONSTANTS = ("pi", "e", "D")


@dataclass(frozen=True)
class Naming:
    """The variables are either one numbered list (x1, x2, …) or separate names (x, y)."""

    family: str | None
    letters: tuple[str, ...]
    found: int | None  # how many the text shows; None when it fits any number
    base: int = 1  # the number of a list's first variable

    def names(self, variables: int) -> tuple[str, ...]:
        if self.family is None and len(self.letters) >= variables:
            return self.letters[:variables]
        if self.family is None and self.found:
            return (*self.letters, *(f"x{j + 1}" for j in range(len(self.letters), variables)))
        return tuple(f"{self.family or 'x'}{j + 1}" for j in range(variables))


def with_loops(node: Node, bound: frozenset[str] = frozenset()) -> Node:
    """Give sum(x_i^2) the loop over i that it leaves unsaid."""
    if node.kind == "loop":
        body, over = node.parts
        return replace(node, parts=(with_loops(body, bound | {node.text}), with_loops(over, bound)))
    if index := _unsaid_index(node, bound):
        loop = Node("loop", node.at, index, (node.parts[0], Node("missing", node.at)))
        return replace(node, parts=(with_loops(loop, bound),))
    parts = tuple([with_loops(part, bound) for part in node.parts])
    return node if all(map(is_, parts, node.parts)) else replace(node, parts=parts)


def _unsaid_index(node: Node, bound: frozenset[str]) -> str | None:
    """A subscript's index if there is one, and for choice one that no outer sum has taken."""
    if not _sums_a_term(node):
        return None
    free, subscripts = _free_indices(node.parts[0])
    return min(subscripts - bound or subscripts or free - bound, default=None)


def _sums_a_term(node: Node) -> bool:
    over_one = node.kind == "call" and node.text in OVER_A_LIST and len(node.parts) == 1
    return over_one and node.parts[0].bare.kind != "loop"


def _free_indices(node: Node) -> tuple[set[str], set[str]]:
    """The indices that no sum inside takes for its own, and which of them are subscripts."""
    if node.kind == "name":
        return {node.text} & set(INDICES), set()
    found = [_free_indices(part) for part in node.parts]
    free, subscripts = (set[str]().union(*[pair[n] for pair in found]) for n in (0, 1))
    if node.kind == "index" and node.parts[0].kind != "span":
        subscripts = free
    taken = {node.text} if node.kind == "loop" else set()
    if _sums_a_term(node):
        taken = set(sorted(subscripts)[-1:])
    return free - taken, subscripts - taken


def name_variables(formulas: Sequence[tuple[Source, Node]]) -> Naming:
    """One naming for the objective, which comes first, and its constraints."""
    declared = formulas[0][0].declared if formulas else []
    nodes = [node for _, tree in formulas for node in tree.walk()]
    indexed = [node for node in nodes if node.kind == "index"]
    loops = {node.text for node in nodes if node.kind == "loop"}
    plain = {node.text for node in nodes if node.kind == "name"} - loops - set(_CONSTANTS)
    over_lists = any(
        node.kind == "call"
        and node.text in OVER_A_LIST
        and (len(node.parts) == 1 or node.text in ("dot", "norm"))
        and node.parts[0].kind not in ("loop", "list")
        for node in nodes
        if node.parts
    ) or any(node.kind == "loop" and node.parts[1].kind == "name" for node in nodes)

    if len(declared) > 1:
        return Naming(None, tuple(declared), len(declared))
    if indexed or over_lists:
        families = [node.text for node in indexed]
        family = "x" if not families or {"x", "X"} & set(families) else families[0]
        family = declared[0] if declared and not families else family
        return _numbered(family, indexed, any(source.python for source, _ in formulas), over_lists)
    used = [n for n, letter in enumerate(_LETTERS) if {letter, letter.upper()} & plain]
    if declared and declared[0].lower() != "x":
        return Naming(None, tuple(declared), 1)
    if used and used[0] < 3:
        return Naming(None, _LETTERS, used[-1] + 1)
    return Naming(None, tuple(sorted(plain, key=_cell_order)), len(plain) or None)


def _cell_order(name: str) -> tuple[str, int]:
    """Alphabetical, but Excel's B9 comes before B10."""
    letters = name.rstrip("0123456789")
    return letters, int(name[len(letters) :] or 0)


def for_every_index(relation: Node) -> Node:
    """The constraint x_i >= 0 holds for each i."""
    if relation.kind != "chain" or relation.text not in ("relation", "logic"):
        return relation
    sides = []
    for side in map(for_every_index, relation.parts):
        index = min(_free_indices(side)[1], default=None)
        sides.append(
            Node("loop", side.at, index, (side, Node("missing", side.at))) if index else side
        )
    return replace(relation, parts=tuple(sides))


def _numbered(family: str, indexed: list[Node], python: bool, any_number: bool) -> Naming:
    numbers = [float(node.parts[0].text) for node in indexed if node.parts[0].kind == "number"]
    square = [node.parts[0].kind for node in indexed if node.signs == ("[",)]
    from_zero = 0 in numbers or (square and (python or "span" in square or "negate" in square))
    base = 0 if from_zero else 1
    fixed = numbers and len(numbers) == len(indexed) and not any_number
    return Naming(family, (), int(min(max(numbers), 1e9)) + 1 - base if fixed else None, base)
