"""A table whose cells are parted by spaces alone, so that only counting aligns its header."""

import re
from itertools import pairwise

from abc_core.numbers import read_number

_CELL = re.compile(r'"[^"]*"|[\[(][^][()]*[\])]|\S+(?: =(?= ))?')
_ALIGNED = re.compile(rf"\bvar \S+|{_CELL.pattern}")  # where wider gaps part the cells


def spaced_rows(lines: list[str]) -> list[list[str]]:
    rows = [
        [cell.strip('",') for cell in (_ALIGNED if "  " in line else _CELL).findall(line)]
        for line in lines
    ]
    filled = [n for n, row in enumerate(rows) if row]
    for n, below in pairwise(filled[:10]):
        if not _has_number(rows[n]) and _has_number(rows[below]):
            _join_labels(rows[below:], len(rows[n]))
            rows[n] = _aligned(rows[n], lines[n], rows[below], lines[below])
            break
    return rows


def _has_number(row: list[str]) -> bool:
    return any(re.match(r"[\[(]?[-−.]*\d", cell) or read_number(cell) for cell in row[:20])


def _join_labels(rows: list[list[str]], headings: int) -> None:
    """`Source 1` is one cell, if the rows begin so and are longer than their header."""
    word = rows[0][0]
    own = [row for row in rows if row[:1] == [word]]
    numbered = all(len(row) > headings and re.fullmatch(r"\d+:?", row[1]) for row in own)
    if word.isalpha() and len(own) > 1 and numbered:
        for row in own:
            row[:2] = [" ".join(row[:2])]


def _aligned(header: list[str], line: str, row: list[str], below: str) -> list[str]:
    """pandas and R give the rows' labels no heading, and np.savetxt puts # before its header."""
    indent = len(line) - len(line.lstrip())
    over_the_rest = indent >= below.find(row[0]) + len(row[0]) or below.startswith('"')
    if len(header) + 1 == len(row) and over_the_rest:
        return ["", *header]
    return header[1:] if header[0] in ("#", "%") and len(header) - 1 == len(row) else header
