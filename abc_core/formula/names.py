"""Decides which names are the variables, and in what order."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from operator import is_

from abc_core.formula.functions import OVER_A_LIST
from abc_core.formula.spellings import EVERY
from abc_core.formula.tree import Node

INDICES = ("i", "j", "k")
DIMENSION = ("D", "n", "N", "d")
LENGTHS = ("n", "N", "m", "M")  # of the lists of data
_LETTERS = ("x", "y", "z", "w")
_CONSTANTS = ("pi", "e", "D", "inf", EVERY)


@dataclass(frozen=True)
class Naming:
    """The variables are one numbered list (x1, x2, …), or separate names (x, y).

    In a whole function they may be both, as after `u, v = p`.
    """

    family: str | None
    letters: tuple[str, ...]
    found: int | None  # how many the text shows; None when that takes working out
    base: int = 1  # the number of a list's first variable
    also: tuple[str, ...] = ()  # other names for the list of them
    from_zero: str = ""  # "[" if the function has x[0] for the first, and "_" if it has x0

    def names(self, variables: int) -> tuple[str, ...]:
        if len(self.letters) >= variables:
            return self.letters[:variables]
        if self.family is None and self.found:
            return (*self.letters, *(f"x{j + 1}" for j in range(len(self.letters), variables)))
        return tuple(f"{self.family or 'x'}{j + 1}" for j in range(variables))

    def is_family(self, name: str) -> bool:
        own = self.family is not None and name.lower() == self.family.lower()
        return own or name == EVERY or name in self.also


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


def for_every_index(relation: Node) -> Node:
    """The constraint x_i >= 0 holds for each i."""
    if relation.kind == "chain" and relation.text in ("relation", "logic"):
        return replace(relation, parts=tuple(map(for_every_index, relation.parts)))
    index = min(_free_indices(relation)[1], default=None)
    return (
        Node("loop", relation.at, index, (relation, Node("missing", relation.at)))
        if index
        else relation
    )


def flat_name(node: Node) -> str:
    """c_1 and c1 are one name."""
    literal = node.kind == "index" and node.parts[0].kind == "number" and node.signs == ("_",)
    return node.text + node.parts[0].text if literal else node.text


def name_variables(
    trees: Iterable[Node],
    declared: Sequence[str] = (),
    defined: Collection[str] = (),
    bounded: Collection[str] = (),
    python: bool = False,
) -> Naming:
    """One naming for the objective and all that goes with it.

    `defined` are the names that have values, and `bounded` those that the text gives a domain.
    """
    nodes = [node for tree in trees for node in tree.walk()]
    own = {EVERY, *defined, *(name.rstrip("0123456789") for name in defined if name[0] not in "xX")}
    subscripted = [n for n in nodes if n.kind == "index" and flat_name(n) not in defined]
    indexed = [node for node in subscripted if node.text not in own]
    chosen = {node.text for node in nodes if node.kind == "name"} & set(bounded) - {EVERY, *defined}
    has_data = any(node.kind == "list" for node in nodes)
    plain = plain_names(nodes) - {*defined, *(_lengths(nodes) if has_data else ())} | chosen
    base = base_of(subscripted, python)

    over_lists = [node for node in nodes if listed_by(node) & ({"x", "X"} - set(defined) | plain)]
    free = plain - {*DIMENSION, *INDICES}
    if len(declared) <= 1 and (indexed or (over_lists and len({n.lower() for n in free}) <= 1)):
        families = [node.text for node in indexed] or list(declared) or sorted(free)
        family = "x" if not families or {"x", "X"} & set(families) else families[0]
        # Beside data, the k of sum((k*t - obs)^2) is one number.
        if indexed or family == "x" or not has_data or any(n.text == "dot" for n in over_lists):
            return numbered(family, indexed, base, bool(over_lists))
    if plain and not declared and not {"x", "y", "z"} & {name.lower() for name in plain}:
        # Beside L, D is a diameter. After c and d, e is one more variable.
        others = {"D", *"e" * ({"c", "d"} <= plain)} - set(defined)
        plain |= {node.text for node in nodes if node.kind == "name"} & others
    return replace(separately(plain, declared, defined, chosen), base=base)


def _lengths(nodes: Sequence[Node]) -> set[str]:
    """The n of Σ up to n is the data's length, and so is that of 1/n. The m of m·t_i is not."""
    bodies = [node.parts[0] for node in nodes if node.kind == "loop" or listed_by(node)]
    ends = [node for node in nodes if node.kind == "span"]
    inside, ending = (
        {n.text for root in roots[:20] for n in root.walk()} for roots in (bodies, ends)
    )
    return set(LENGTHS) - (inside - ending)


def plain_names(nodes: Sequence[Node]) -> set[str]:
    loops = {node.text for node in nodes if node.kind == "loop"}
    return {node.text for node in nodes if node.kind == "name"} - loops - set(_CONSTANTS)


def separately(
    plain: set[str],
    declared: Sequence[str],
    defined: Collection[str] = (),
    chosen: Collection[str] = (),
) -> Naming:
    """x, y, z and w if they are there, with any other that the text bounds. Otherwise all."""
    if len(declared) > 1 or (declared and declared[0].lower() != "x"):
        return Naming(None, tuple(declared), len(declared))
    used = [n for n, letter in enumerate(_LETTERS) if {letter, letter.upper()} & plain]
    if not used or used[0] == 3:
        return Naming(None, tuple(sorted(plain, key=_cell_order)), len(plain) or None)
    letters = [_LETTERS[n] for n in used]
    others = sorted(name for name in chosen if name.lower() not in _LETTERS)
    skipped = set(_LETTERS[: used[-1]]) - set(letters)
    if others or skipped & set(defined) or (skipped and len(chosen) == len(used)):
        return Naming(None, (*letters, *others), len(letters) + len(others))
    return Naming(None, _LETTERS, used[-1] + 1)


def listed_by(node: Node) -> set[str]:
    """The names that may be lists here, as x is in sum(x^2)."""
    if node.kind == "loop":
        return {node.parts[1].text} if node.parts[1].kind == "name" else set()
    if node.kind != "call" or node.text not in OVER_A_LIST:
        return set()
    if len(node.parts) > 1 and node.text not in ("dot", "norm"):
        return set()
    parts = [part for part in node.parts if part.kind not in ("loop", "list")]
    return {n.text for part in parts for n in part.walk() if n.kind in ("name", "index")}


def _cell_order(name: str) -> tuple[str, int]:
    """Alphabetical, but Excel's B9 comes before B10."""
    letters = name.rstrip("0123456789")
    return letters, int(name[len(letters) :] or 0)


def base_of(indexed: list[Node], python: bool) -> int:
    zero = any(node.parts[0].kind == "number" and not float(node.parts[0].text) for node in indexed)
    square = [node.parts[0].kind for node in indexed if node.signs == ("[",)]
    return 0 if zero or (square and (python or "span" in square or "negate" in square)) else 1


def numbered(family: str, indexed: list[Node], base: int, any_number: bool) -> Naming:
    numbers = [float(node.parts[0].text) for node in indexed if node.parts[0].kind == "number"]
    fixed = numbers and len(numbers) == len(indexed) and not any_number
    found = int(min(max(numbers), 1e9)) + 1 - base if fixed else None
    return Naming(family, (), found, base, (), indexed[0].signs[0] if indexed and not base else "")
