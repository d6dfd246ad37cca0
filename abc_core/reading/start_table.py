"""A table of starting sources."""

import math
from dataclasses import dataclass

from abc_core import limits
from abc_core.draws import Point
from abc_core.errors import SetupError
from abc_core.numbers import Written
from abc_core.problem import Problem
from abc_core.reading.grid import Cell, Grid, read_grid
from abc_core.reading.headings import Table, labelled, with_headings


@dataclass(frozen=True)
class StartRow:
    x: Point
    row: int
    f: Written | None = None  # the user's own values, for the checker
    fit: Written | None = None


def read_start_table(content: bytes | str, problem: Problem) -> list[StartRow]:
    table = with_headings(read_grid(content, problem.dimensions == 1), problem.names)
    limits.require(len(table.rows), limits.SOURCES, "Rows of the start", "Use fewer sources.")
    if not table.rows:
        raise SetupError("The start has no rows of numbers. Give one row for each source.")
    if any(m == "point" or isinstance(m, int) for m in table.meanings or []):
        return [_by_heading(table, row, problem) for row in table.rows]
    return _by_position(table, problem)


def point_in(cells: list[Cell], row: list[Cell], problem: Problem, bounded: bool = True) -> Point:
    if len(cells) != problem.dimensions:
        wanted = f"{problem.dimensions} are needed, for {', '.join(problem.names[:4])}"
        raise (cells or row)[-1].error(f"this row has {len(cells)} coordinates, but {wanted}.")
    for cell, name, (low, high) in zip(cells, problem.names, problem.bounds, strict=True):
        if not low <= cell.required().value <= high and bounded:
            reason = f"{name} = {cell.text} is outside its bounds [{low:g}, {high:g}]."
            raise cell.error(f"{reason} Correct it, or widen the bounds.")
    return tuple(cell.required().value for cell in cells)


def _by_heading(table: Table, row: list[Cell], problem: Problem) -> StartRow:
    named, cells = labelled(table, row)
    for heading, cell in zip(table.header[1:], row[1:], strict=True):
        if heading.blank and cell.number:
            raise cell.error("this number has no heading. If commas are decimal marks, part the "
                             "columns with semicolons.")  # fmt: skip
    f, fit = (named[key].number if key in named else None for key in ("f", "fit"))
    return StartRow(point_in(cells, row, problem), row[0].row, f, fit)


def _by_position(table: Table, problem: Problem) -> list[StartRow]:
    """With no names to go by: perhaps the sources' numbers, then x, then perhaps f and more."""
    unnamed = [n for n, m in enumerate(table.meanings or [None] * len(table.rows[0])) if m is None]
    if not unnamed:
        raise table.header[0].error(f"no column is headed {problem.names[0]}. Name the variables.")
    rows = [[part for n in unnamed for part in row[n].parts] for row in table.rows]
    while len(rows[0]) > 1 and all(len(row) > 1 and row[-1].blank for row in rows):
        rows = [row[:-1] for row in rows]
    while all(len(row) > 1 and not row[0].number for row in rows):  # labels, such as F1
        rows = [row[1:] for row in rows]
    d, width = problem.dimensions, max(map(len, rows))
    counted = all(row[0].number for row in rows) and any(
        all(row[0].required().value == n for n, row in enumerate(rows, first)) for first in (0, 1)
    )
    skips = [skip for skip in ([1, 0] if counted else [0]) if _f_follows(rows, skip, problem)]
    if width > d and not skips and not (counted and width == d + 1):
        extra = max(rows, key=len)[d + counted]
        names = ", ".join(problem.names[:4])
        raise extra.error(
            f"there are more columns than variables. Add a header that names {names}."
        )
    skip = skips[0] if skips else int(width > d)
    found = []
    for row in rows:
        rest = [cell.number for cell in row[skip + d : skip + d + 2]]
        found.append(StartRow(point_in(row[skip : skip + d], row, problem), row[0].row, *rest))
    return found


def _f_follows(rows: Grid, skip: int, problem: Problem) -> bool:
    """Is the column after x mostly f(x)? A student's own values may hold a slip."""
    agree = 0
    for row in rows[:20]:
        numbers = [cell.number for cell in row[skip : skip + problem.dimensions + 1]]
        *x, f = [number.value if number else math.nan for number in numbers] or [math.nan]
        if len(x) == problem.dimensions and not math.isnan(sum(x) + f):
            agree += math.isclose(problem(x), f, rel_tol=0.01, abs_tol=0.01)
    return 2 * agree >= len(rows[:20])
