"""What can be told of a function's text without following it."""

import ast
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cached_property

import numpy as np

from abc_core.formula.code import outline
from abc_core.formula.code.callables import default_nodes, parameter_names
from abc_core.formula.code.dialect import Dialect
from abc_core.formula.code.errors import CodeError
from abc_core.formula.code.expressions import means_count
from abc_core.formula.code.surroundings import read_settings
from abc_core.formula.functions import function_named
from abc_core.formula.source import FormulaError, error_in
from abc_core.formula.spellings import key_of


@contextmanager
def located(text: str) -> Iterator[None]:
    """Give a fault in the code its place in the text."""
    try:
        with np.errstate(all="ignore"):
            yield
    except RecursionError:
        raise FormulaError("The code nests too deeply to be read. Simplify it.") from None
    except CodeError as fault:
        line, column = getattr(fault.node, "lineno", 1), getattr(fault.node, "col_offset", 0)
        lines = text.split("\n")[:line]
        at = sum(len(before) + 1 for before in lines[:-1]) + min(column, len(lines[-1]))
        error = error_in(text, at, fault.reason, numbered=True)
        error.sizes = fault.sizes
        raise error from None


class Listing:
    def __init__(self, text: str, dialect: Dialect, headed: bool) -> None:
        self.text = text
        self.dialect = dialect
        statements = outline.flattened(dialect.parse(text))
        found = outline.find_objective(statements, dialect)
        if not statements or (headed and not found):
            raise CodeError("No function of the variables is defined here. Give it an argument.")
        self.headed = bool(found)
        self.statements = statements if found else []
        self.objective = found or outline.as_function(statements, dialect)
        self.remarks = dialect.remarks(text)
        self.mentioned = outline.read_names([self.objective.node])
        # It looks which of its arguments it was given.
        self.optional = bool(self.mentioned & {"nargin", "missing", "exist"})

        root = self.objective.owner or self.objective.node
        others = [s for s in self.statements if s is not self.objective.statement]
        if dialect.calls_index and isinstance(root, ast.Lambda):  # it keeps the values so far
            others = [
                s for s in others if isinstance(s, ast.FunctionDef) or s.lineno <= root.lineno
            ]
        free = outline.free_names(root) if others else set()
        self.needed = outline.needed(others, free)
        # Also those that may give a further argument its value.
        self.offered = outline.needed(others, free | {a.arg for a in self.objective.node.args.args})
        self.longest_list = outline.longest_list([root, *self.offered])
        self.settings, self.setting_lines = read_settings(self.statements, dialect)

    @cached_property
    def parameters(self) -> list[str]:
        """Those with no default."""
        arguments = self.objective.node.args
        names = parameter_names(arguments)
        names = names[names[:1] in (["self"], ["cls"]) :]
        defaults = default_nodes(arguments)
        return [name for name in names if name not in defaults] or names[:1]

    @cached_property
    def vector(self) -> str:
        """The argument for all the variables: the first that is used, and is not the data."""
        used = (
            [name for name in self.parameters if name in self.mentioned] or self.parameters or ["x"]
        )
        outside = set[str]().union(*map(outline.set_names, self.offered))
        free = [name for name in used if name not in outside and not means_count(name)]
        return used[0] if used[0] == "x" and len(free) != 1 else (free or used)[0]

    @property
    def fits_one_number(self) -> bool:
        """In sum((x - theta)^2) beside data called x, theta is one number and not one for each."""
        outside = set[str]().union(*map(outline.set_names, self.needed))
        data = any(re.fullmatch(r"(?i)[xyt]\d*|(?:dat|obs|sample).*", name) for name in outside)
        rate = re.fullmatch(r"(?i)theta|lam.*|mu|rate|sigma|alpha|k", self.vector)
        indexed = re.search(rf"\b{re.escape(self.vector)}[\[(]", self.text)
        return (
            bool(data or rate)
            and not indexed
            and len(self.parameters) == 1
            and self.vector.lower() != "x"
        )

    @property
    def variable_names(self) -> set[str]:
        """Every name that may turn out to be a variable's."""
        body = self.objective.node.body
        names = set(self.parameters).union(
            *map(outline.set_names, body if isinstance(body, list) else [])
        )
        keys = {key_of(name) for name in names}
        return {
            key for key in keys if not function_named(key) and not re.fullmatch(r"[xX]\d*|.", key)
        }

    def is_indexed(self, name: str) -> bool:
        return bool(
            re.search(rf"\b{re.escape(name)}\s*[\[(]|\b(?:sum|len|length|size)\b", self.text)
        )

    def notes(self, skipped: Iterable[ast.stmt]) -> list[str]:
        """`skipped` are the function's own lines that did nothing to f."""
        kept = {*self.offered, *self.setting_lines, self.objective.statement}
        unused = [s for s in self.statements if s not in kept and not _says_nothing(s)]
        unused += getattr(self.objective.node, "decorator_list", [])
        notes = list(self.remarks)
        if sum(isinstance(s, ast.FunctionDef | ast.ClassDef) for s in self.statements) > 1:
            notes.append(f"The function to optimise is taken to be {self.objective.name[:40]}.")
        if lines := _lines([*unused, *skipped]):
            notes.append(f"Left out, since f does not need it: {lines}.")
        return notes


def _says_nothing(statement: ast.stmt) -> bool:
    text = isinstance(statement, ast.Expr) and isinstance(statement.value, ast.Constant)
    return text or isinstance(statement, ast.Import | ast.ImportFrom)


def _lines(statements: Iterable[ast.stmt]) -> str:
    """Such as: lines 3, 7–12."""
    spans: list[list[int]] = []
    for first, last in sorted(
        (s.lineno, s.end_lineno or s.lineno) for s in statements if hasattr(s, "lineno")
    ):
        if spans and first <= spans[-1][1] + 2:
            spans[-1][1] = max(spans[-1][1], last)
        else:
            spans.append([first, last])
    listed = [str(a) if a == b else f"{a}–{b}" for a, b in spans]
    plural = "s" * (len(spans) > 1 or any(a < b for a, b in spans))
    return f"line{plural} {', '.join(listed[:8])}{', …' * (len(listed) > 8)}" if spans else ""
