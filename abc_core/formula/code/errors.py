"""A fault in a function's code."""

import ast
from collections.abc import Iterable


class CodeError(Exception):
    """`sizes` is set where another number of variables might mend it, and suggests some."""

    def __init__(self, reason: str, sizes: Iterable[int] | None = None) -> None:
        super().__init__(reason)
        self.reason = reason
        self.sizes = None if sizes is None else tuple(sizes)
        self.node: ast.AST | None = None
