"""The labels of a table's rows: which rows belong to it, and in what order."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence

from abc_core.errors import SetupError, quoted
from abc_core.reading.grid import Cell, Grid
from abc_core.reading.notes import Note, few
from abc_core.reading.table import is_summary, leave_out

_MEANT_AS_A_NUMBER = re.compile(r"^[-+−.\d]|\d[.,]\d|[\[\]]|^(?:pi|π|e|inf|∞)\b|^(?:sqrt|√)", re.I)


def is_label(cell: Cell) -> bool:
    """`Best`, `F1` or `2:`. A number with a slip in it, such as `1.5x`, is none."""
    if cell.parts[0].number or cell.blank:
        return False
    return bool(
        re.fullmatch(r"\d+(?:[:)]|st|nd|rd|th)", cell.text)
    ) or not _MEANT_AS_A_NUMBER.search(cell.text)


def _split(label: str) -> tuple[str, float | None]:
    """Its kind and its number: `Source 3` is of a kind with `source 12`, and Anna with Bob."""
    plain = unicodedata.normalize("NFKC", label[:80]).lower()
    numbers = re.findall(r"\d+(?:[.,]\d+)?", plain)
    letters = re.sub(r"[\W\d_]|(?<=\d)(?:st|nd|rd|th)\b", "", plain)
    if numbers:
        return f"{letters}{len(numbers)}", float(numbers[-1].replace(",", "."))
    if is_summary(plain.strip("* ")):
        return "summary", None
    words = re.findall(r"\w+", plain)
    if words and re.fullmatch("[a-z]|[ivx]+", words[-1]) and "*" not in plain:  # A, B, or I, II
        return f"{''.join(words[:-1])} lettered", None
    return "word" if label else "", None


def own_rows(rows: Grid, labels: Sequence[str], note: Note) -> list[int]:
    """The places of the rows that are labelled alike. Numbers beat names, however few they are."""
    kinds = [_split(label)[0] for label in labels]
    counts = Counter(kinds)
    own = max(
        counts,
        key=lambda kind: (kind != "summary", kind != "word" and counts[kind] > 1, counts[kind]),
    )
    odd = [row for row, kind in zip(rows, kinds, strict=True) if kind != own]
    leave_out(odd, "labelled unlike the other rows", note)
    return [n for n, kind in enumerate(kinds) if kind == own]


def sources_in_order(rows: Grid, labels: Sequence[str], note: Note) -> list[int]:
    """The places of the rows that are sources, in the order of their numbers."""
    places = own_rows(rows, labels, note)
    numbered: dict[float, int] = {}
    for n in places:
        number = _split(labels[n])[1]
        if number is None:
            if labels[n]:
                listed = few([quoted(labels[m]) for m in places])
                note(f"The rows {listed} are all taken as sources, in that order.")
            return places
        if number in numbered or not number.is_integer():
            twice = f"row {rows[numbered.get(number, n)][0].row} has the same number"
            reason = twice if number in numbered else f"{quoted(labels[n])} is no source's number"
            raise SetupError(f"Row {rows[n][0].row}: {reason}. Number the sources 1, 2, 3, ….")
        numbered[number] = n
    numbers = sorted(numbered)
    if not counts_up(numbers):
        listed = few([f"{number:.0f}" for number in numbers])
        note(f"The rows are numbered {listed}. They become sources 1 to {len(numbers)}.")
    return [numbered[number] for number in numbers]


def counts_up(numbers: Sequence[float | None]) -> bool:
    """Are they 1, 2, 3, … in some order? They may begin at 0."""
    return any(set(numbers) == set(range(first, first + len(numbers))) for first in (0, 1))
