"""Headings, paragraphs and tables, before they take any one file's form."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field

import segno

from abc_core.numbers import defined, short, show
from abc_core.problem import Problem

Column = int | str  # a variable's number, or a word such as "phi"
MODULE_MM = 0.42  # the side of a printed QR code's dot: five of a 300 dpi printer's
_WRITING = 7  # characters' room for an answer by hand


@dataclass(frozen=True, slots=True)
class Cell:
    text: str
    value: float | None = None
    name: Hashable = None  # by which later formulas refer to it
    formula: str = ""  # for Excel, with {0}, {1}, … standing for the cells in `uses`
    uses: Sequence[Hashable] = ()
    asked: bool = False  # left blank on a worksheet
    tolerance: float = 0.0
    choices: Sequence[str] = ()
    best: bool = False  # of those that it is compared with


@dataclass(frozen=True)
class Table:
    title: str
    header: Sequence[str]
    rows: list[list[Cell]] = field(default_factory=list)
    columns: Sequence[Column] = ()  # what each is, whatever it is headed
    grouped: bool = False  # a row whose first cell is empty belongs with the one above

    def texts(self) -> list[Sequence[str]]:
        """The header, then each row."""
        return [self.header, *([cell.text for cell in row] for row in self.rows)]

    def characters(self, blank: bool = False) -> float:
        """About how wide it is, with its padding, and perhaps with the answers left out."""
        rows = ([_WRITING if blank and c.asked else len(c.text) for c in row] for row in self.rows)
        return sum(max(column) + 1.6 for column in zip(map(len, self.header), *rows, strict=True))


@dataclass(frozen=True)
class Heading:
    text: str
    new_page: bool = False
    running: str = ""  # a few plain words, for each printed page under this heading


@dataclass(frozen=True)
class Statement:
    """A problem, typeset where the form allows."""

    problem: Problem


@dataclass(frozen=True)
class Formula:
    """A sentence that ends in an equation, typeset where the form allows."""

    lead: str
    latex: str | None
    plain: str

    @property
    def text(self) -> str:
        return f"{self.lead} {self.plain}."


@dataclass(frozen=True)
class Link:
    text: str
    url: str
    code: segno.QRCode | None = None  # for paper


@dataclass(frozen=True)
class Picture:
    path: str  # of a PDF beside the document, less its ending
    text: str


@dataclass(frozen=True)
class Command:
    text: str


Words = Heading | Statement | Formula | Link | Picture | Command | str
Block = Table | Words


@dataclass(frozen=True)
class Document:
    title: str
    blocks: Iterable[Block]  # it may be made as it is read, and then can be read only once


BLANK = Cell("")


def number(value: float, name: Hashable = None, formula: str = "", *uses: Hashable) -> Cell:
    return Cell(show(value), defined(value), name, formula, uses)


def draw(value: float | None, name: Hashable = None) -> Cell:
    return BLANK if value is None else Cell(short(value), value, name)
