"""Bounds, as people type them into one field."""

import re
from dataclasses import replace
from functools import lru_cache

from abc_core import limits
from abc_core.errors import in_field
from abc_core.formula import counting
from abc_core.formula.lookup import OtherBaseError
from abc_core.formula.names import Naming
from abc_core.formula.reader import limited
from abc_core.formula.sorting import read_bounds
from abc_core.formula.source import Context
from abc_core.formula.spellings import EVERY
from abc_core.formula.understanding import definitions, relations
from abc_core.formula.writing import Writer

HOW = (
    "Give one range for all (-5, 5), one for each variable (-5, 5; 0, 2pi), bounds by name "
    "(0 <= x <= 1, y in [2, 3]), or lb = [0 2]; ub = [1 3]."
)


class Ranges:
    """The text, read for variables of these names."""

    def __init__(self, text: str, naming: Naming) -> None:
        limits.require(
            len(text), 5 * limits.FORMULA_CHARACTERS, "Characters in the bounds", "Shorten them."
        )
        text = re.sub(r"\s{20,}", lambda gap: "\n" if "\n" in gap[0] else "\t", text)  # else slow
        context = Context(text, "bounds", declared=list(naming.letters) * (naming.family is None))
        statement = read_bounds(context)
        context.names = dict.fromkeys(statement.definitions, "value")
        context.names |= {naming.family: "list"} if naming.family else {}
        context.names |= dict.fromkeys(naming.letters, "value")
        self.relations = relations(statement.conditions)
        self.defined = definitions(statement, self.relations)
        indexed = [n for r in self.relations for n in r.tree.walk() if n.kind == "index"]
        indexed = [node for node in indexed if node.text != EVERY]
        # Indices count as the function's do if they are written alike, and else as in the tables.
        zero = any(n.parts[0].text == "0" or n.signs[0] == naming.from_zero for n in indexed)
        self.naming = replace(naming, base=int(not zero), also=(*naming.also, "x", "X"))
        self.stated = statement.count
        self.notes = context.notes

    def count(self) -> int | None:
        """How many variables the text is for, or None if it suits any number."""
        named = counting.highest_index(relation.tree for relation in self.relations)
        return counting.count_variables(lambda d: self.write(d).last_bounded, named) or self.stated

    def write(self, variables: int) -> Writer:
        writer = Writer.begin(variables, self.naming, self.defined)
        for relation in self.relations:
            try:
                constrains = writer.add(relation, as_bounds=True)
            except OtherBaseError as fault:
                raise fault.error from None
            if constrains:
                unnamed = EVERY in relation.source.text
                reason = HOW if unnamed else "Put it under constraints."
                raise relation.source.error(f"This is not a bound on one variable. {reason}", 0)
        return writer


@lru_cache(maxsize=32)
def read_ranges(text: str, naming: Naming) -> Ranges:
    with in_field("bounds"), limited():
        return Ranges(text, naming)
