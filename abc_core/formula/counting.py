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


def count_variables(used_of: Callable[[int], int], trees: Iterable[Node] = ()) -> int | None:
    """None if any number suits. `used_of(d)` is the last variable that is used, out of d."""

    def attempt(d: int) -> int | None:
        try:
            return used_of(d)
        except FormulaError as error:
            errors.extend([error] * (d > 1))
            waiting[:0] = [min(n, limits.VARIABLES) for n in error.sizes or () if n > 1]
            return None
        finally:
            tried.add(d)

    indices = [node.parts[0] for tree in trees for node in tree.walk() if node.kind == "index"]
    named = max((float(index.text) for index in indices if index.kind == "number"), default=0)
    waiting = [int(min(named, limits.VARIABLES)) + 2] * (named > 10) + list(_TRIALS)
    tried: set[int] = set()
    errors: list[FormulaError] = []
    try:
        with allowing(limits.FORMULA_TERMS / 3):
            while waiting and len(tried) < _MOST_TRIALS:
                if sum(error.sizes is None for error in errors) > 3:
                    break
                d = waiting.pop(0)
                used = None if d in tried else attempt(d)
                if used is None:
                    continue
                if 0 < used < d and attempt(used) == used:
                    return used
                more = attempt(2 * d)
                if more is not None and more > d:
                    return None if more > 1.5 * d or attempt(more) is None else more
                return d if used or more is None else None
    except TooLongError:
        if all(error.sizes is not None for error in errors):
            return None
    raise max(errors, key=likeliest)
