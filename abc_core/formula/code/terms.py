"""A number that depends on the variables, and how it is written on a tape."""

from collections import Counter
from collections.abc import Iterator
from itertools import count
from operator import attrgetter

from abc_core.formula import operations as ops
from abc_core.formula.builder import Builder, Scalar
from abc_core.formula.code.errors import CodeError
from abc_core.formula.functions import ELEMENTWISE, SIGNS, signed_sum
from abc_core.formula.work import spend

FUNCTIONS = {name: function for name, (_, function) in ELEMENTWISE.items()} | SIGNS
TESTS = frozenset(("<", ">", "<=", ">=", "=", "!=", "and", "or", "and then", "or else", "not"))

_LONG_PRODUCT = 6
_FOLDER = Builder(0)  # it is given only constants, and so stays empty
_made = count()


class Term:
    """A function or sign of FUNCTIONS with its arguments.

    Or else a "sum" or "product" of any number of them; or a "variable", with its number.
    """

    __slots__ = ("name", "order", "parts")

    def __init__(self, name: str, *parts: "Number") -> None:
        self.name = name
        self.parts = parts
        self.order = next(_made)


Number = float | Term  # a constant test is a bool


def apply(name: str, *parts: Number) -> Number:
    spend(1)
    if Term not in map(type, parts):
        value = float(FUNCTIONS[name](_FOLDER, *map(float, parts)))  # type: ignore[arg-type]
        return value if name not in TESTS else value == 1 or (name == "!=" and value != 0)
    if not all(isinstance(part, Term | float | bool) for part in parts):
        raise CodeError("Only numbers can be calculated with here.")
    if (name, parts[0]) in (("+", 0), ("*", 1)):
        return parts[1]
    if (name, parts[-1]) in (("+", 0), ("-", 0), ("*", 1), ("/", 1), ("^", 1)):
        return parts[0]
    return _choice(*parts) if name == "if" else Term(name, *parts)


def _choice(condition: Number, then: Number, otherwise: Number) -> Number:
    if not isinstance(condition, Term):
        return then if condition else otherwise
    if then is otherwise:
        return then
    for total in (otherwise, then, _added_to(then)):  # s + if(…) keeps a loop's sum in one piece
        rests = [_beyond(total, branch) for branch in (then, otherwise)]
        if isinstance(total, Term) and rests[0] is not None and rests[1] is not None:
            return Term("+", total, Term("if", condition, rests[0], rests[1]))
    return Term("if", condition, then, otherwise)


def _added_to(term: Number) -> Number | None:
    return term.parts[0] if isinstance(term, Term) and term.name == "+" else None


def _beyond(total: Number | None, term: Number) -> Number | None:
    if term is total:
        return 0.0
    adds = isinstance(term, Term) and term.name == "+" and term.parts[0] is total
    return term.parts[1] if adds and isinstance(term, Term) else None


def parts_of(root: Number) -> list[Term]:
    """Every term that the root needs, each after its own parts."""
    found: set[Term] = set()
    waiting = [root]
    while waiting:
        term = waiting.pop()
        if isinstance(term, Term) and term not in found:
            found.add(term)
            waiting += term.parts
    return sorted(found, key=attrgetter("order"))


def variables_in(root: Number) -> set[int]:
    return {number_of(term) for term in parts_of(root) if term.name == "variable"}


def number_of(variable: Term) -> int:
    assert isinstance(variable.parts[0], float)
    return int(variable.parts[0])


def same_chain(term: Term, left: Number) -> bool:
    """Is the term its left part with one more summand, or one more factor?"""
    kinds = ("+", "-") if term.name in ("+", "-") else ("*",) if term.name == "*" else ()
    return isinstance(left, Term) and left.name in kinds


def _chains(root: Number) -> Iterator[tuple[Term, list[str], list[Number]]]:
    """The terms, with ((a + b) − c) + d as one. A tape keeps a long sum's terms between moves."""
    terms = parts_of(root)
    uses = Counter(part for term in terms for part in term.parts)
    inner = {t.parts[0] for t in terms if t.parts and same_chain(t, t.parts[0])}
    unfinished: dict[Number, tuple[list[str], list[Number]]] = {}
    for term in terms:
        signs, parts = [term.name], list(term.parts)
        if parts and parts[0] in unfinished:
            signs, parts = unfinished.pop(parts[0])
            signs.append(term.name)
            parts.append(term.parts[1])
        if term in inner and uses[term] == 1:
            unfinished[term] = signs, parts
        else:
            yield term, signs, parts


def write(root: Number, builder: Builder) -> Scalar:
    written: dict[Term, Scalar] = {}
    for term, signs, parts in _chains(root):
        values = [written[part] if isinstance(part, Term) else float(part) for part in parts]
        if term.name == "variable":
            written[term] = number_of(term)
        elif term.name in ("sum", "product"):
            written[term] = builder.total(ops.SUM if term.name == "sum" else ops.PRODUCT, values)
        elif term.name in ("+", "-"):
            written[term] = signed_sum(builder, signs, values)
        elif term.name == "*" and len(values) >= _LONG_PRODUCT:
            written[term] = builder.total(ops.PRODUCT, values)
        elif term.name == "*":
            written[term] = values[0]
            for factor in values[1:]:
                written[term] = builder.op(ops.MULTIPLY, written[term], factor)
        else:
            written[term] = FUNCTIONS[term.name](builder, *values)
    return written[root] if isinstance(root, Term) else float(root)
