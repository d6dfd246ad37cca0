"""An unrolled function as a tree to typeset. So what is shown is what is computed."""

import math
from collections.abc import Sequence
from fractions import Fraction

from abc_core.formula.code.terms import TESTS, Number, Term, number_of, same_chain
from abc_core.formula.tree import Node, call

_MOST_NODES = 260
_CALLS = {"even": "round"}


class _TooManyError(Exception):
    pass


def as_tree(term: Number, names: Sequence[str]) -> Node | None:
    """Whole if that is short, and else with dots in its long sums. None if it is still too long."""
    for longest in (40, 6, 3):
        try:
            return _Drawing(names, longest).tree(term)
        except _TooManyError:
            continue
    return None


class _Drawing:
    def __init__(self, names: Sequence[str], longest: int) -> None:
        self.names = names
        self.longest = longest
        self.nodes = 0

    def tree(self, term: Number) -> Node:
        self.nodes += 1
        if self.nodes > _MOST_NODES:
            raise _TooManyError
        if not isinstance(term, Term):
            return _number(float(term))
        name = term.name
        if name == "variable":
            return Node("name", 0, self.names[number_of(term)])
        if name in ("+", "-", "*", "sum", "product"):
            return self.chain(term)
        parts = tuple(map(self.tree, term.parts))
        if name == "if":
            rest = parts[2].parts if parts[2].kind == "cases" else parts[2:]
            return Node("cases", 0, parts=(parts[1], parts[0], *rest))
        if name == "/" or (name in TESTS and name != "not"):
            sign = name.split()[0]
            kind = "product" if sign == "/" else "logic" if sign.isalpha() else "relation"
            return Node("chain", 0, kind, parts, (sign,))
        if name in ("^", "square", "negate"):
            two = (_number(2.0),) * (name == "square")
            return Node("negate" if name == "negate" else "power", 0, parts=(*parts, *two))
        return call(_CALLS.get(name, name), 0, *parts)

    def chain(self, term: Term) -> Node:
        kind = "product" if term.name in ("*", "product") else "sum"
        links: list[tuple[str, Number | None]] = []
        while same_chain(term, left := term.parts[0]) and isinstance(left, Term):
            links.append((term.name, term.parts[1]))
            term = left
        first = "+" if term.name == "sum" else term.name
        links = [("", term.parts[0]), *((first, part) for part in term.parts[1:]), *links[::-1]]
        if kind == "product":  # 2x, however it was typed
            factors = sorted((part for _, part in links), key=lambda part: isinstance(part, Term))
            links = [("*" if n else "", factor) for n, factor in enumerate(factors)]
        if len(links) > self.longest:
            half = self.longest // 2
            links = [*links[:half], (links[half][0], None), *links[-half:]]
        signs: list[str] = []
        parts: list[Node] = []
        for sign, part in links:
            node = Node("dots", 0) if part is None else self.tree(part)
            if sign in ("+", "-") and node.kind == "negate":
                sign, node = "+" if sign == "-" else "-", node.parts[0]
            inner = node.kind == "chain" and node.text == "sum" and sign == "+"
            signs += [sign, *node.signs] if inner else [sign]
            parts += node.parts if inner else [node]
        return Node("chain", 0, kind, tuple(parts), tuple(signs[1:]))


def _number(value: float) -> Node:
    if value < 0:
        return Node("negate", 0, parts=(_number(-value),))
    if not math.isfinite(value) or value == math.e:
        return Node("name", 0, "e" if value == math.e else "inf" if value > 0 else "undefined")
    turns = Fraction(min(value / math.pi, 1e6)).limit_denominator(12)
    if not value or abs(turns * math.pi - value) > 1e-14 * value:
        return Node("number", 0, f"{value:.7g}".replace("e-0", "e-").replace("e+0", "e"))
    node = Node("name", 0, "pi")
    if turns.numerator > 1:
        node = Node("chain", 0, "product", (_number(turns.numerator), node), ("*",))
    if turns.denominator > 1:
        node = Node("chain", 0, "product", (node, _number(turns.denominator)), ("/",))
    return node
