"""What a table's column headings mean."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

from abc_core.reading.grid import Cell, Grid

_SPELLINGS = {
    "source": "i source src foodsource sourceno sourcenumber food",
    "number": "# no nr n row step bee index id unnamed0 sno",
    "cycle": "cycle iteration iter",
    "phase": "phase kind stage action type",
    "j": "j variable var dimension dim",
    "k": "k partner neighbour neighbor",
    # ö and ? are what a save in Windows' own encoding leaves of φ.
    "phi": "phi φ ϕ ø ö ? varphi phiij φij",
    "psi": "psi ψ",
    "r": "r rand random randomnumber",
    "pick": "pick picked chosen choice",
    "skip": "skip skipped",
    "scout": "scout scoutpoint newpoint",
    "point": "x v candidate position point xnew solution",
    "f": "f fx fv fxy fx1x2 objective value cost fnew maximizefx minimizefx",
    "fit": "fit fitness fitv fitx minimizefit",
    "p": "p pi prob probability probabilities",
    "verdict": "verdict result accepted accept decision outcome",
    "trials": "trials trial counter trialcounter tr count",
    "ignored": "note notes comment comments remark remarks violation name label",
}
MEANINGS = {word: meaning for meaning, words in _SPELLINGS.items() for word in words.split()}
_TOTALS = re.compile(r"(grand )?(totals?|sum|mean|average|Σ)\b", re.I)


@dataclass(frozen=True)
class Table:
    """`meanings` is None without a header. A variable's column means its number, from 0."""

    meanings: list[str | int | None] | None
    header: list[Cell]
    rows: Grid


def with_headings(grid: Grid, names: Sequence[str]) -> Table:
    """Part the rows of data from a title, a header, and notes or totals below."""
    counts = [sum(bool(cell.number or cell.parts[0].number) for cell in row) for row in grid]
    header: list[Cell] = []
    meanings = None
    first = 0
    for row, count in zip(grid, counts, strict=True):
        found = [_meaning(cell, names) for cell in row]
        known = sum(meaning is not None for meaning in found)
        filled = sum(not cell.blank for cell in row)
        if count and not _is_title(row, count, max(counts)):
            break
        if known and 2 * known >= filled and not count:
            header, meanings = row, _numbered_from_zero(row, found)
        elif not count and meanings is None and filled >= max(2, max(counts)):
            header = row
        first += 1
    texts = [cell.text for cell in header]
    rows = [row for row in grid[first:] if [cell.text for cell in row] != texts]
    while rows and _is_footer(rows[-1]):
        rows.pop()
    return Table(meanings, header, rows)


def _is_title(row: list[Cell], numbers: int, most: int) -> bool:
    """Such as `Table 1`, when spaces part the cells."""
    words = [cell for cell in row if not cell.number and re.search(r"[^\W\d]{3}", cell.text)]
    return numbers < most and len(words) >= numbers and row[0] in words and not _is_action(row)


def _is_action(row: list[Cell]) -> bool:
    return any(re.match("employ|onlook|scout|skip|prob|start|init", c.text.lower()) for c in row)


def _is_footer(row: list[Cell]) -> bool:
    filled = [cell for cell in row if not cell.blank]
    if not filled or _TOTALS.match(filled[0].text):
        return True
    wordy = re.search(r"[^\W\d]{3}.* ", " ".join(cell.text for cell in filled))
    return bool(wordy) and not _is_action(row) and not any(c.parts[0].number for c in filled)


def _key(text: str) -> str:
    plain = unicodedata.normalize("NFKC", text[:80]).lower()
    return re.sub(r"[\W_]", "", plain) or plain.strip()


def _meaning(cell: Cell, names: Sequence[str]) -> str | int | None:
    outside, _, inside = cell.text.partition("(")
    for key in map(_key, (cell.text, outside, inside)):
        if key in names:
            return names.index(key)
        numbered = re.fullmatch(r"(?:x|v|var|variable|scout|candidate)x?([0-9]{1,4})", key)
        if numbered:
            return int(numbered[1]) - 1
        if key in ("x", "y", "z") and len(names) > 1 and (key != "x" or not inside):
            return "xyz".index(key)
        if key in MEANINGS:
            return MEANINGS[key]
    return None


def _numbered_from_zero(row: list[Cell], found: list[str | int | None]) -> list[str | int | None]:
    variables = [meaning for meaning in found if isinstance(meaning, int)]
    if variables == [0] and _key(row[found.index(0)].text) == "x":  # one column of whole points
        return ["point" if meaning == 0 else meaning for meaning in found]
    shift = -1 in variables
    return [meaning + shift if isinstance(meaning, int) else meaning for meaning in found]


def labelled(table: Table, row: list[Cell]) -> tuple[dict[str, Cell], list[Cell]]:
    """A row's cells by their meaning, and those of its point, in order."""
    named: dict[str, Cell] = {}
    variables: dict[int, Cell] = {}
    for meaning, heading, cell in zip(table.meanings or [], table.header, row, strict=True):
        if cell.blank:
            continue
        if meaning in named or meaning in variables:
            raise heading.error(f"two columns are headed '{heading.text}'. Keep one.")
        if isinstance(meaning, int):
            variables[meaning] = cell
        elif meaning:
            named[meaning] = cell
    whole = named.get("point") or named.get("scout")
    if whole and not variables:
        return named, whole.parts
    columns = sorted((m, n) for n, m in enumerate(table.meanings or []) if isinstance(m, int))
    return named, [row[n] for _, n in columns] if variables else []
