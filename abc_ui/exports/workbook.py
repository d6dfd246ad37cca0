"""A document as an Excel workbook, with its formulas live."""

import io
from collections.abc import Hashable
from itertools import chain
from tempfile import TemporaryDirectory
from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_rowcol_to_cell_fast

from abc_core import headway
from abc_ui.exports.document import Cell, Document, Heading, Table
from abc_ui.exports.text import in_words


def as_workbook(document: Document) -> bytes:
    """Each row goes to disk once the next begins, since cells take much memory."""
    file = io.BytesIO()
    with (
        TemporaryDirectory() as folder,
        xlsxwriter.Workbook(file, {"constant_memory": True, "tmpdir": folder}) as book,
    ):
        sheet = _Sheet(book)
        for block in chain([Heading(document.title)], document.blocks):
            if isinstance(block, Table):
                sheet.add_table(block)
            else:
                sheet.add_line(in_words(block), "heading" if isinstance(block, Heading) else "text")
        headway.tell("packing", 1)
    return file.getvalue()


class _Sheet:
    def __init__(self, book: Any) -> None:
        self.sheet = book.add_worksheet("ABC Lab")
        self.sheet.set_column(0, 120, 13)
        self.row = 0
        self.addresses: dict[Hashable, str] = {}
        styles: dict[str, dict[str, Any]] = {
            "text": {},
            "heading": {"bold": True, "font_size": 14},
            "title": {"bold": True},
            "header": {"bold": True, "bottom": 1, "align": "right", "bg_color": "#FFF0C7"},
            "word": {"align": "right"},
            "decimal": {"num_format": "0.0000"},
            "power": {"num_format": "0.000E+00"},
        }
        styles |= {f"best {name}": style | {"bold": True} for name, style in styles.items()}
        self.styles = {name: book.add_format(style) for name, style in styles.items()}

    def add_line(self, text: str, style: str) -> None:
        self.row += style != "text" and self.row > 0
        self.sheet.write_string(self.row, 0, text, self.styles[style])
        self.row += 1

    def add_table(self, table: Table) -> None:
        self.add_line(table.title, "title")
        for column, text in enumerate(table.header):
            self.sheet.write_string(self.row, column, text, self.styles["header"])
        for down, cells in enumerate(table.rows, self.row + 1):
            for column, cell in enumerate(cells):  # a formula may refer ahead to a new name
                if cell.name not in self.addresses:
                    self.addresses[cell.name] = xl_rowcol_to_cell_fast(down, column)
        for cells in table.rows:
            self.row += 1
            for column, cell in enumerate(cells):
                self.add_cell(column, cell)
        self.row += 1

    def add_cell(self, column: int, cell: Cell) -> None:
        decimals = "decimal" if cell.text[-5:-4] == "." else "text"
        kind = "word" if cell.value is None else "power" if "e" in cell.text else decimals
        style = self.styles["best " * cell.best + kind]
        if cell.value is None and cell.text:
            self.sheet.write_string(self.row, column, cell.text, style)
        elif cell.value is not None and cell.formula:
            formula = cell.formula.format(*(self.addresses[name] for name in cell.uses))
            self.sheet.write_formula(self.row, column, f"={formula}", style, cell.value)
        elif cell.value is not None:
            self.sheet.write_number(self.row, column, cell.value, style)
        self.addresses[cell.name] = xl_rowcol_to_cell_fast(self.row, column)
