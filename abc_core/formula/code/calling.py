"""Unrolls one call of the objective, with its arguments laid out in one way."""

import ast
import math
import re
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from abc_core.formula import work
from abc_core.formula.code.callables import Function, output_names
from abc_core.formula.code.errors import CodeError
from abc_core.formula.code.expressions import means_count
from abc_core.formula.code.listing import Listing
from abc_core.formula.code.surroundings import begin
from abc_core.formula.code.terms import TESTS, Number, Term, number_of, variables_in
from abc_core.formula.code.values import NUMBER, Unknown, Value, array, known
from abc_core.formula.names import Naming
from abc_core.formula.spellings import key_of

Layout = tuple[int, ...] | int  # the shape of one argument, or how many take a variable each

_UNDEFINED = "Left out: what it does about an undefined value. Such a point counts as the worst."


@dataclass
class Unrolled:
    term: Number
    used: set[int]
    naming: Naming
    notes: list[str]


class Call:
    def __init__(self, listing: Listing, variables: int, layout: Layout) -> None:
        self.listing = listing
        self.layout = layout
        work.spend(variables / 5)
        self.x = [Term("variable", float(j)) for j in range(variables)]
        lines = listing.needed if isinstance(layout, int) else listing.offered
        owner = [listing.objective.owner] if listing.objective.owner else []
        self.unroller = begin([*lines, *owner], listing.dialect, variables)

    def unroll(self) -> Unrolled:
        unroller, notes = self.unroller, self.unroller.notes
        function = unroller.function(self.listing.objective.node)
        unroller.scope.names.setdefault(self.listing.objective.name, function)
        given = self._arguments(function)
        seen = work.current.get()
        seen.noisy, seen.summed_one, seen.tested_undefined = True, False, False
        results = output_names(function.node)
        wanted = next((n for n, name in enumerate(results) if name not in given), 0)  # [x, f] = …
        result, names = unroller.run(function, given, wanted + 1)
        if isinstance(self.layout, int) and seen.summed_one:
            missing = self.listing.parameters[self.layout - 1]
            raise self._fault(f"The argument {missing} has no value. Set it inside the function.")

        if len(results) > 1:
            result = result[wanted] if wanted and isinstance(result, tuple) else result
            notes.append(f"f is the result {results[wanted][:40]}. The rest are left out.")
        if (first := _first_of(result)) is not None:
            result = first
            notes.append("f is the first result. The others are left out.")
        notes += [f"{self.listing.vector[:40]} is taken as a column."] * (self.layout == (-1, 1))
        notes += [_UNDEFINED] * seen.tested_undefined
        term = self._one_number(result)
        notes = [*self.listing.notes(unroller.left_out), *dict.fromkeys(notes)]
        return Unrolled(term, variables_in(term), self._naming(_own_names(names, self.x)), notes)

    def _arguments(self, function: Function) -> dict[str, Value]:
        layout = self.layout
        given = {function.parameters[0]: self._instance()} if function.is_method else {}
        if isinstance(layout, int) and layout > len(self.x):
            reason = f"The function takes {layout} variables. Give bounds for each."
            raise self._fault(reason, [layout])
        if isinstance(layout, int):
            return given | dict(zip(self.listing.parameters[:layout], self.x, strict=False))
        if not self.listing.parameters:  # as in f(*x)
            return given | {getattr(function.node.args.vararg, "arg", ""): tuple(self.x)}
        given[self.listing.vector] = np.array(self.x, dtype=object).reshape(layout)
        return given | self._known_outside(
            [n for n in self.listing.parameters if n != self.listing.vector]
        )

    def _naming(self, own: list[str]) -> Naming:
        zero = "[" * self.listing.dialect.shares_lists
        if isinstance(self.layout, int):
            names = tuple(map(key_of, self.listing.parameters[: self.layout]))
            return Naming(None, names, self.layout, also=("x",), from_zero=zero)
        parameter = self.listing.vector
        if len(self.x) == 1 and not self.listing.is_indexed(parameter):
            own = [parameter]
        body = self.listing.objective.node.body
        brief = len(parameter) == 1 or not isinstance(body, list) or len(body) == 1
        family = parameter if brief and parameter.isalpha() and parameter != "X" else "x"
        return Naming(family, tuple(map(key_of, own)), None, also=("x", parameter), from_zero=zero)

    def _fault(self, reason: str, sizes: Iterable[int] | None = None) -> CodeError:
        error = CodeError(reason, sizes)
        error.node = self.listing.objective.node
        return error

    def _known_outside(self, names: Iterable[str]) -> dict[str, Value]:
        """Further arguments, where the text has a value of the same name."""
        given = {}
        for name in () if self.listing.optional else names:
            if name in self.unroller.scope.names:
                given[name] = self.unroller.scope.names[name]
                self.unroller.notes.append(
                    f"The argument {name} takes the value that is set outside."
                )
            elif means_count(name):
                given[name] = self.unroller.not_given(name)
        return given

    def _instance(self) -> Value:
        """A method's `self`: what its class and its __init__ set."""
        owner = self.listing.objective.owner
        methods = [s for s in self.listing.statements if isinstance(s, ast.FunctionDef)]
        blueprint = self.unroller.blueprint(*((owner.body, owner.bases) if owner else (methods,)))
        setup = blueprint.setup
        names = setup.parameters[1:] if setup else []
        # An object's dim is the number of variables, whatever its default.
        missing = [
            n
            for n in names
            if setup and (n not in setup.defaults or (means_count(n) and len(n) > 1))
        ]
        return blueprint(**self._known_outside(missing))

    def _one_number(self, result: Value) -> Number:
        if result is None:
            raise self._fault("The function gives no result. End it with the value of f.", [])
        try:
            numbers = array(known(result))
        except CodeError as error:
            error.node = error.node or self.listing.objective.node
            raise
        if numbers.size != 1:
            reason = f"The function gives {numbers.size} numbers, but f is one."
            raise self._fault(f"{reason} Add them up, or return only the one to optimise.", [1])
        term: Number = numbers.item()
        if not isinstance(term, NUMBER) or (not isinstance(term, Term) and not math.isfinite(term)):
            raise self._fault("The function is undefined everywhere. Check its numbers.", [])
        if isinstance(term, Term) and term.name in TESTS and not self.listing.headed:
            raise self._fault("This is a constraint, not a function. Put it under constraints.")
        return term


def _first_of(result: Value) -> Value:
    """Of f with its gradient, or of R's list(value = …). Plain numbers may be several goals."""
    if isinstance(result, dict) and result:
        name, first = next(iter(result.items()))
        named = re.match(r"(?i)obj|val|cost|fit|f$|y$", str(name))
        return first if named or len(result) == 1 else None
    if isinstance(result, tuple) and len(result) > 1 and isinstance(result[0], NUMBER):
        return result[0] if isinstance(result[1], list | np.ndarray | Unknown) else None
    return None


def _own_names(names: dict[str, Value], x: list[Term]) -> list[str]:
    """As after `r, h = x`: where each variable has a local of its own, that is its name."""
    holders: dict[int, list[str]] = {}
    for name, value in names.items():
        if isinstance(value, Term) and value.name == "variable" and name.isidentifier():
            holders.setdefault(number_of(value), []).append(name)
    own = [holders.get(j, [""])[0] for j in range(len(x))]
    return own if all(own) and len(set(map(key_of, own))) == len(x) > 1 else []
