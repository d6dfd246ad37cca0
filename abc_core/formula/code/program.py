"""A function's text, and the one term that it comes to for a given number of variables."""

from abc_core import limits
from abc_core.formula.code.calling import Call, Layout, Unrolled
from abc_core.formula.code.dialect import Dialect
from abc_core.formula.code.listing import Listing, located
from abc_core.formula.counting import likeliest
from abc_core.formula.source import FormulaError


class Program(Listing):
    def __init__(self, text: str, dialect: Dialect, headed: bool) -> None:
        with located(text):
            super().__init__(text, dialect, headed)

    def unroll(self, variables: int) -> Unrolled:
        """Of the ways in which the function may want its arguments, the one that uses the most."""
        results: list[Unrolled] = []
        errors: dict[Layout, FormulaError] = {}
        for layout in self._layouts(variables):
            # Outside MATLAB, x is a matrix only if it cannot be a plain list of any length.
            settled = bool(results) or any(map(_other_sizes, errors.values()))
            if settled and not isinstance(layout, int) and not self.dialect.calls_index:
                continue
            outcome = self._attempt(variables, layout)
            if isinstance(outcome, FormulaError):
                errors[layout] = outcome
            elif len(outcome.used) == variables:
                return outcome
            else:
                results.append(outcome)
        best = max(results, key=lambda result: len(result.used), default=None)
        if best is None:
            ended = [e for n, e in errors.items() if isinstance(n, int) and e.sizes == (1,)]
            furthest = max(ended or errors.values(), key=likeliest)
            if sizes := [n for error in errors.values() for n in error.sizes or ()]:
                furthest.sizes = tuple(sizes)
            raise furthest
        for layout, error in errors.items() if len(best.used) < 2 else ():
            # One variable is no better a reading than a list of another length.
            others = (
                self._attempt(n, layout) for n in sorted(_other_sizes(error) - {variables})[:2]
            )
            if any(isinstance(other, Unrolled) and len(other.used) > 1 for other in others):
                raise error
        return best

    def _layouts(self, variables: int) -> list[Layout]:
        count = len(self.parameters)
        counts = range(2, count + 1) if self.optional else [count] * (count > 1)
        return [*self.dialect.layouts, *(n for n in counts if n <= variables or n == count)]

    def _attempt(self, variables: int, layout: Layout) -> Unrolled | FormulaError:
        try:
            with located(self.text):
                return Call(self, variables, layout).unroll()
        except FormulaError as error:
            return error


def _other_sizes(error: FormulaError) -> set[int]:
    return {n for n in error.sizes or () if 1 < n <= limits.VARIABLES}
