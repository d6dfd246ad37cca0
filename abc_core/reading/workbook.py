"""The cells of an Excel file, as text."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any

from abc_core import limits
from abc_core.errors import SetupError, quoted
from abc_core.reading.notes import Note, few

Sheet = tuple[str, Iterable[Iterable[Any]]]  # its title, and its rows

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_UNSTORED = object()  # a formula whose result the file does not hold
_SMALLER = "Copy the table into a new workbook, or save a long one as CSV."


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLD_EXCEL))


def unpacked_size(content: bytes) -> int:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            return sum(member.file_size for member in archive.infolist())
    except Exception:  # an old workbook, or a damaged one
        return len(content)


def workbook_rows(content: bytes, note: Note) -> list[list[str]]:
    """The first sheet that holds numbers."""
    try:
        with warnings.catch_warnings(action="ignore"):
            sheets = _new_sheets(content) if content.startswith(_ZIP) else _old_sheets(content)
            return _first_with_numbers(list(sheets), note)
    except SetupError:
        raise
    except Exception:  # a damaged file can make the readers raise nearly anything
        raise SetupError("This workbook cannot be read. Save it again as .xlsx or CSV.") from None


def _first_with_numbers(sheets: list[Sheet], note: Note) -> list[list[str]]:
    cells = characters = 0
    worded: list[list[str]] = []  # failing that, the first that holds anything
    for title, sheet in sheets:
        rows: list[list[str]] = []
        unstored = []
        for values in map(list, sheet):
            columns = (n for n, value in enumerate(values, 1) if value is _UNSTORED)
            unstored += [f"row {len(rows) + 1}, column {n}" for n in columns]
            rows.append([_text(value) for value in values])
            cells += max(1, len(rows[-1]))
            characters += sum(map(len, rows[-1]))  # one stored text may fill many cells
            limits.require(characters, limits.FILE_BYTES, "Characters in the workbook", _SMALLER)
            limits.require(cells, limits.TABLE_CELLS, "Cells in the workbook", _SMALLER)
        if sum(text[-1:].isdigit() for row in rows for text in row) > 1:
            if others := [quoted(other) for other, _ in sheets if other != title]:
                note(f"Only the sheet {quoted(title)} is read, and not {few(others)}.")
            if unstored:
                places = few([f"({place})" for place in unstored])
                way_out = "Open the file in a spreadsheet program, and save it again."
                note(f"A formula with no stored result counts as blank {places}. {way_out}")
            return rows
        worded = worded or rows
    return worded


def _text(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.15g}"
    return "" if value is None or value is _UNSTORED else str(value)


def _new_sheets(content: bytes) -> Iterator[Sheet]:
    size = unpacked_size(content)
    limits.require(size, limits.UNPACKED_BYTES, "Bytes in the unpacked workbook", _SMALLER)
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = [archive.read(member) for member in archive.infolist()]
    if any(b"<!ENTITY" in part.replace(b"\0", b"") for part in parts):
        raise SetupError(f"This workbook defines text that expands as it is read. {_SMALLER}")
    tags = sum(part.count(b"<") for part in parts)
    limits.require(tags, limits.WORKBOOK_TAGS, "Tags in the unpacked workbook", _SMALLER)
    import openpyxl

    load = partial(openpyxl.load_workbook, read_only=True)
    has_formulas = any(re.search(rb"<(?:\w+:)?f[ >]", part) for part in parts)
    formulas = load(io.BytesIO(content)) if has_formulas else None
    for sheet in load(io.BytesIO(content), data_only=True):
        if sheet.sheet_state == "visible":
            sheet.reset_dimensions()  # the size that a file claims may be wrong
            plain = sheet.iter_rows(values_only=True)
            yield sheet.title, _results(sheet, formulas[sheet.title]) if formulas else plain


def _results(sheet: Any, formulas: Any) -> Iterator[list[object]]:
    """A formula that gives empty text has a result, of the type `str`."""
    formulas.reset_dimensions()
    for cells, written in zip(sheet.iter_rows(), formulas.iter_rows(), strict=True):
        yield [
            _UNSTORED if (own.data_type, c.data_type, c.value) == ("f", "n", None) else c.value
            for c, own in zip(cells, written, strict=True)
        ]


def _old_sheets(content: bytes) -> Iterator[Sheet]:
    import xlrd

    book = xlrd.open_workbook(file_contents=content, logfile=io.StringIO(), ragged_rows=True)
    for sheet in book.sheets():
        yield sheet.name, map(sheet.row_values, range(sheet.nrows))
