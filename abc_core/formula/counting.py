"""Finds how many variables a text is for, by writing it out for some trial numbers."""

from collections.abc import Callable, Iterable

from abc_core import limits
from abc_core.formula.source import FormulaError
from abc_core.formula.tree import Node
from abc_core.formula.work import TooLongError, allowing

# 12 suits a function that takes its variables in twos, threes or fours.
_TRIALS = (12, 2, 1, 3, 4, 5, 6, 7, 8, 9, 10, 11, 13, 15, 20, 30)
_MOST_TRIALS = 30


def likeliest(error: FormulaError) -> tuple[bool, bool, bool, int]:
    """Of several trials' errors, the true cause is one that no other size would mend."""
    not_one_number = error.sizes == (1,)  # all went well but that
    return error.sizes is None, not_one_number, not any(n > 1 for n in error.sizes or ()), error.at


class _Trials:
    def __init__(self, used_of: Callable[[int], int]) -> None:
        self.used_of = used_of
        self.used: dict[int, int | None] = {}
        self.errors: list[FormulaError] = []
        self.hints: list[int] = []

    def attempt(self, d: int) -> int | None:
        """The last variable that is used out of d, or None if d does not suit."""
        if d not in self.used:
            try:
                self.used[d] = self.used_of(d)
            except FormulaError as error:
                self.used[d] = None
                self.errors += [error] * (d > 1)
                self.hints[:0] = [min(n, limits.VARIABLES) for n in error.sizes or () if n > 1]
        return self.used[d]

    def first_that_suits(self, sizes: list[int]) -> int:
        while (self.hints or sizes) and len(self.used) < _MOST_TRIALS:
            d = (self.hints or sizes).pop(0)
            if self.attempt(d) is not None:
                return d
            if sum(error.sizes is None for error in self.errors) > 3:
                break
        raise max(self.errors, key=likeliest)

    def count(self, d: int, longest: int) -> int | None:
        """Given one size that suits."""
        used = self.attempt(d) or 0
        if 0 < used < d and self.attempt(used) == used:
            return used
        more = self.attempt(2 * d)
        if more is None:  # a list of data may end in between
            ends = [n for n in self.hints if d < n < 2 * d]
            return ends[0] if ends and self.attempt(ends[0]) else d
        if more <= 1.5 * d:
            return more if more and self.attempt(more) == more else None
        ends_there = longest >= 2 * d and self.attempt(longest) and not self.attempt(longest + 1)
        return longest if ends_there else None


def count_variables(used_of: Callable[[int], int], named: int = 0, longest: int = 0) -> int | None:
    """None if any number suits. `used_of(d)` is the last variable that is used, out of d.

    `named` is the highest number that a variable is known to have, and `longest` a list's length.
    """
    trials = _Trials(used_of)
    first = [min(named, limits.VARIABLES) + 2] * (named > 10)
    try:
        with allowing(limits.FORMULA_TERMS / 3):
            return trials.count(trials.first_that_suits([*first, *_TRIALS]), longest)
    except TooLongError:
        if all(error.sizes is not None for error in trials.errors):
            return None
    raise max(trials.errors, key=likeliest)


def highest_index(trees: Iterable[Node]) -> int:
    indices = [node.parts[0] for tree in trees for node in tree.walk() if node.kind == "index"]
    numbers = [float(index.text) for index in indices if index.kind == "number"]
    return int(min(max(numbers, default=0), limits.VARIABLES))
