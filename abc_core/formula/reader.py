"""Reads an objective and its constraints together, since they share their variables."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from copy import copy
from dataclasses import dataclass
from functools import lru_cache
from typing import TypeVar

from abc_core import limits
from abc_core.errors import SetupError, in_field
from abc_core.formula import counting, format_1, showing
from abc_core.formula.code import languages
from abc_core.formula.code.dialect import Dialect
from abc_core.formula.code.program import Program
from abc_core.formula.decoration import outermost
from abc_core.formula.names import Naming
from abc_core.formula.source import FormulaError
from abc_core.formula.tape import Tape
from abc_core.formula.understanding import Formula, Understanding, understand
from abc_core.formula.work import TooLongError, allowing
from abc_core.formula.writing import Writer, write

T = TypeVar("T")


@dataclass(frozen=True)
class Stated:
    """What the formula's own text says, beyond the function."""

    goal: str | None
    names: tuple[str, ...]
    bounds: tuple[tuple[float, float], ...]  # ±infinity where it gives none
    integers: tuple[str, ...]
    constraints: tuple[str, ...]
    variables: int | None = None  # if only one number of them suits
    variables_from: str = ""  # "formula" or "bounds"

    @property
    def bounded(self) -> bool:
        return all(math.isfinite(end) for pair in self.bounds for end in pair)


@dataclass(frozen=True)
class Reading:
    """What was understood."""

    tape: Tape
    naming: Naming
    stated: Stated
    latex: tuple[str | None, ...]  # the objective, then each constraint
    texts: tuple[str, ...]  # the same, each on one line
    notes: tuple[str, ...]
    whole_bounds: tuple[tuple[float, float], ...]  # if whole, since x < 5 is then x ≤ 4

    @property
    def names(self) -> tuple[str, ...]:
        return self.stated.names


def remembered(function: Callable[..., T]) -> Callable[..., T]:
    """Cached, refusals too, unless the formula or a constraint is a function of the user's."""

    @lru_cache(maxsize=32)
    def outcome(*arguments: object) -> T | SetupError:
        try:
            return function(*arguments)
        except SetupError as error:
            return copy(error)  # without its traceback, which holds all that was worked out

    def choose(formula: Formula, constraints: Sequence[Formula], *rest: object) -> T:
        if not all(isinstance(part, str) for part in (formula, *constraints)):
            return function(formula, constraints, *rest)
        found = outcome(formula, tuple(constraints), *rest)
        if isinstance(found, SetupError):
            raise copy(found)
        return found

    return choose


_understood = remembered(understand)


@contextmanager
def limited() -> Iterator[None]:
    try:
        with allowing(limits.FORMULA_TERMS):
            yield
    except TooLongError:
        reason = f"Written out, the problem is past the limit of {limits.FORMULA_TERMS:,} terms."
        raise FormulaError(f"{reason} Use shorter sums and loops, or fewer variables.") from None
    except RecursionError:
        raise FormulaError("The definitions nest too deeply to be read. Simplify them.") from None


@remembered
def count_variables(formula: Formula, constraints: Sequence[Formula]) -> int | None:
    """How many variables the text is for, or None if it suits any number."""
    return _in_some_language(formula, constraints, _count)


def _count(problem: Understanding) -> int | None:
    if problem.objective is None or (problem.statement.objective and problem.naming.found):
        return problem.naming.found

    if isinstance(problem.objective, Program) and problem.objective.fits_one_number:
        with suppress(FormulaError):
            return write(problem, 1).used or None

    named = counting.highest_index(relation.tree for relation in problem.conditions)
    lengths = [len(own.tree.parts) for own in problem.defined.values() if own.tree.kind == "list"]
    lengths += [problem.objective.longest_list] if isinstance(problem.objective, Program) else []
    found = counting.count_variables(
        lambda d: write(problem, d).used, named, max(lengths, default=0)
    )
    return found or problem.count or (_bounded_one_by_one(problem, named + 2) if named else None)


def _bounded_one_by_one(problem: Understanding, more: int) -> int | None:
    """sum(x_i) suits any number, but with bounds for x1, x2 and x3 alone it is for three."""
    with suppress(FormulaError):
        writer = write(problem, more)
        count = writer.last_bounded
        if 1 < count < more and set(writer.low) == set(writer.high) == set(range(count)):
            return max(count, writer.lookup.highest)
    return None


@remembered
def read(formula: Formula, constraints: Sequence[Formula], variables: int) -> Reading:
    def reading(problem: Understanding) -> Reading:
        if problem.statement.goal_may_be_max and variables > 1:
            problem = _understood(formula, constraints, None, True)
        writer = write(problem, variables)
        if writer.unrolled and variables == 1 and (count := _count(problem) or 1) > 1:
            writer.unrolled.notes.append(f"The function may be meant for {count} variables.")
        return _reading(problem, writer)

    return _in_some_language(formula, constraints, reading)


def _in_some_language(
    formula: Formula, constraints: Sequence[Formula], job: Callable[[Understanding], T]
) -> T:
    """A text that looks like two things is tried as each. The error is that of the likelier."""
    _require_readable(formula, constraints)
    errors: dict[Dialect | None, FormulaError] = {}
    with in_field("formula"), limited():
        languages_to_try, likeliest = _languages(formula)
        for dialect in languages_to_try:
            try:
                return job(_understood(formula, constraints, dialect, False))
            except FormulaError as error:
                if error.field == "constraints":
                    raise
                errors[dialect] = error
        raise errors[likeliest]


def _languages(formula: Formula) -> tuple[list[Dialect | None], Dialect | None]:
    """None stands for the notation of paper, LaTeX and Excel."""
    if not isinstance(formula, str) or formula.startswith(format_1.MARK):
        return [None], None
    several = "\n" in formula.strip()
    if dialect := languages.headed(formula):
        has_body = several and any(word in formula for word in ("def ", "function"))
        if not several and any(outermost(re.compile(r"\d,\d"), formula)):
            return [None], None  # to MATLAB, a decimal comma would end the function
        return [dialect] if has_body else [dialect, None], dialect
    hinted = languages.hinted(formula)
    statements = several and languages.has_statements(formula)
    return [None, *hinted], hinted[0] if hinted and statements else None


def _require_readable(formula: Formula, constraints: Sequence[Formula]) -> None:
    with in_field("formula"):
        _require_text(formula)
        length = len(formula.removeprefix(format_1.MARK)) if isinstance(formula, str) else 0
        way_out = "Paste only the function, or shorten it with sum(…)."
        limits.require(length, limits.FORMULA_CHARACTERS, "Characters in the formula", way_out)
    with in_field("constraints"):
        limits.require(len(constraints), limits.CONSTRAINTS, "Constraints", "Merge or drop some.")
        length = sum(len(text) for text in map(_require_text, constraints))
        limits.require(
            length, limits.FORMULA_CHARACTERS, "Characters in constraints", "Shorten them."
        )


def _require_text(formula: object) -> str:
    if not isinstance(formula, str) and not callable(formula):
        raise SetupError("A formula must be text, such as 'x^2 + y^2'.")
    return formula if isinstance(formula, str) else ""


def _reading(problem: Understanding, writer: Writer) -> Reading:
    limits.require(
        len(writer.constraints), limits.CONSTRAINTS, "Constraints", "Merge or drop some."
    )
    lookup = writer.lookup
    names = lookup.naming.names(lookup.d)
    latex, texts = zip(*showing.formulas(problem, writer, names), strict=True)
    stated = Stated(
        problem.statement.goal,
        names,
        tuple(writer.bounds(writer.whole)),
        tuple(names[j] for j in sorted(writer.whole)),
        texts[1 : 1 + len(writer.constraints)],
    )
    tape = lookup.builder.finish(writer.f, writer.g, writer.h)
    return Reading(
        tape,
        lookup.naming,
        stated,
        latex,
        texts,
        showing.notes(problem, writer),
        tuple(writer.bounds(set(range(lookup.d)))),
    )
