"""The lines around a function: its constants, and perhaps its bounds."""

import ast
import math
import re
from collections.abc import Sequence
from functools import partial

from abc_core.formula import work
from abc_core.formula.code import outline
from abc_core.formula.code.dialect import Dialect
from abc_core.formula.code.errors import CodeError
from abc_core.formula.code.statements import Unroller
from abc_core.formula.code.values import Unknown, Value, array, known, varies

# What a program calls its bounds and its number of variables.
_SETTINGS = {
    "lb": r"lb|lower_?(bounds?)?|x_?min|var_?min",
    "ub": r"ub|upper_?(bounds?)?|x_?max|var_?max",
    "bounds": r"bounds",
    "variables": r"d|dim|dims|dimensions?|n_?vars?|n_?dim",
}


def begin(statements: Sequence[ast.stmt], dialect: Dialect, variables: int) -> Unroller:
    """An unroller that has gone through these lines."""
    unroller = Unroller(dialect, variables)
    work.current.get().noisy = False
    unroller.results.append(lambda: None)
    functions_first = sorted(statements, key=lambda s: not isinstance(s, ast.FunctionDef))
    for statement in functions_first if dialect.calls_index else statements:
        try:
            unroller.statement(statement)
        except CodeError as error:
            unroller.scope.names |= dict.fromkeys(outline.set_names(statement), Unknown(error))
    return unroller


def read_settings(outside: Sequence[ast.stmt], dialect: Dialect) -> tuple[str, list[ast.stmt]]:
    """The bounds and the number of variables that the text sets, as lines of a problem."""
    lines, statements = [], []
    simple = [s for s in outside if isinstance(s, ast.Assign)]
    names = sorted({name for statement in simple for name in outline.set_names(statement)})
    for setting, pattern in _SETTINGS.items():
        for name in [name for name in names if re.fullmatch(pattern, name.lower())][:1]:
            wanted = outline.needed(list(simple), {name})
            try:
                with work.allowing(5_000):
                    unroller = begin(wanted, dialect, 0)
                    numbers = array(known(unroller.scope.names[name]))
            except (CodeError, KeyError, work.TooLongError):
                continue
            if line := _as_line(setting, numbers):
                lines.append(line)
                statements += wanted
    return "\n".join(lines), statements


def _as_line(setting: str, numbers: Value) -> str:
    if varies(numbers) or not numbers.size or not all(map(math.isfinite, numbers.flat)):
        return ""
    if setting == "variables":
        whole = numbers.size == 1 and float(numbers.item()).is_integer() and numbers.item() > 0
        return f"Number of variables = {int(numbers.item())}" if whole else ""
    listed = partial(map, lambda row: "[" + ", ".join(repr(float(n)) for n in row) + "]")
    if setting == "bounds":
        pairs = numbers.shape[-1:] == (2,) and numbers.ndim <= 2
        pairs = pairs and all(low < high for low, high in numbers.reshape(-1, 2))
        return f"all in {' '.join(listed(numbers.reshape(-1, 2)))}" if pairs else ""
    return f"{setting} = {next(listed([numbers.flat]))}"
