"""Reads an objective and its constraints together, since they share their variables."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from abc_core import limits
from abc_core.formula import operations as ops
from abc_core.formula.builder import Builder, Scalar
from abc_core.formula.expand import Expander, OtherBaseError
from abc_core.formula.names import Naming, for_every_index, name_variables, with_loops
from abc_core.formula.parser import parse
from abc_core.formula.source import FormulaError, Source, read_heading
from abc_core.formula.tape import Tape
from abc_core.formula.tree import Node
from abc_core.formula.typeset import typeset

Formula = str | Callable[[Any], float]
Parsed = tuple[Source, Node]


@dataclass(frozen=True)
class Reading:
    """What was understood."""

    tape: Tape
    names: tuple[str, ...]
    latex: tuple[str, ...]  # the objective, then each constraint
    notes: tuple[str, ...]
    goal: str | None  # where the text itself says Minimise or Maximise


def count_variables(objective: Formula, constraints: Sequence[Formula] = ()) -> int | None:
    """How many variables the text shows, or None if it suits any number."""
    return name_variables([p for p in _parse_all(objective, constraints) if p]).found


def read(objective: Formula, constraints: Sequence[Formula], variables: int) -> Reading:
    parsed = _parse_all(objective, constraints)
    texts = [p for p in parsed if p]
    naming = name_variables(texts)
    try:
        tape = _write(parsed, naming, variables)
    except OtherBaseError as first_error:
        naming = replace(naming, base=1 - naming.base)
        try:
            tape = _write(parsed, naming, variables)
        except FormulaError:
            raise first_error from None
    notes = [note for source, _ in texts for note in source.notes]
    square = any(node.signs == ("[",) for _, tree in texts for node in tree.walk())
    if naming.base == 0 or square:
        notes.append(f"Indices count from {naming.base}: index {naming.base} is variable 1.")
    if naming.family is None and len(naming.letters) > 1 and naming.letters[0] != "x":
        notes.append(f"The variables are taken in the order {', '.join(naming.letters[:12])}.")
    if naming.found and naming.found < variables:
        notes.append(f"The formula uses {naming.found} of the {variables} variables.")
    return Reading(
        tape,
        naming.names(variables),
        tuple(typeset(p[1]) if p else r"\text{a Python function}" for p in parsed),
        tuple(dict.fromkeys(notes)),
        parsed[0][0].goal if parsed[0] else None,
    )


def _parse_all(objective: Formula, constraints: Sequence[Formula]) -> list[Parsed | None]:
    """None stands for a Python function."""
    limits.require(len(constraints), limits.CONSTRAINTS, "Constraints", "Merge or drop some.")
    length = sum(len(text) for text in constraints if isinstance(text, str))
    limits.require(length, limits.FORMULA_CHARACTERS, "Characters in constraints", "Shorten them.")
    parsed: list[Parsed | None] = []
    for n, formula in enumerate((objective, *constraints)):
        if callable(formula):
            parsed.append(None)
            continue
        source = read_heading(formula, constraint=n > 0)
        if n > 0 and parsed[0]:
            source.declared = parsed[0][0].declared
        tree = with_loops(parse(source))
        parsed.append((source, for_every_index(tree) if n > 0 else tree))
    return parsed


def _write(parsed: list[Parsed | None], naming: Naming, variables: int) -> Tape:
    builder = Builder(variables)
    expander = Expander(builder, naming)
    if parsed[0]:
        expander.source, tree = parsed[0]
        if tree.is_relation:
            reason = "This is a constraint, not a function. Put it under constraints."
            raise expander.source.error(reason, tree.parts[1].at)
        f = expander.scalar(tree, {})
    else:
        f = builder.call()
    g: list[Scalar] = []
    h: list[Scalar] = []
    for constraint in parsed[1:]:
        if constraint is None:
            g.append(builder.call())
            continue
        expander.source, tree = constraint
        for relation in tree.parts if set(tree.signs) == {"and"} else [tree]:
            _constrain(expander, relation.bare, g, h)
    limits.require(len(g) + len(h), 2 * limits.VARIABLES, "Single constraints", "Drop some.")
    return builder.finish(f, g, h)


def _constrain(expander: Expander, relation: Node, g: list[Scalar], h: list[Scalar]) -> None:
    """Add each relation of a chain as g ≤ 0 or h = 0."""
    if not relation.is_relation or "!=" in relation.signs:
        reason = "A constraint needs <=, >= or =, as in x + y <= 4."
        raise expander.source.error(reason, relation.at)
    sides = [expander.value(part, {}) for part in relation.parts]
    for sign, left, right in zip(relation.signs, sides, sides[1:], strict=False):
        if sign in ("<", ">"):
            expander.source.note(f"In a constraint, {sign} is read as {sign}=.")
        pair = (right, left) if sign[0] == ">" else (left, right)
        excess = expander.each(lambda b, x, y: b.op(ops.SUBTRACT, x, y), relation, *pair)
        (h if sign == "=" else g).extend(excess if isinstance(excess, list) else [excess])


def value_of(text: str) -> float:
    """The value of a formula that has no variables, such as 2*pi."""
    source = read_heading(text, constraint=True)
    expander = Expander(Builder(0), Naming(None, (), None))
    expander.source = source
    value = expander.scalar(parse(source), {})
    if not isinstance(value, float):
        raise source.error("A number is needed here.", 0)
    return value
