"""One formula's text, and errors that point into what the user typed."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from abc_core.errors import SetupError


class FormulaError(SetupError):
    """`reason` says what is wrong, and `excerpt` shows where, on two lines."""

    at = 0  # how far the reading had got
    sizes: tuple[int, ...] | None = None  # if another number of variables might do: some to try

    def __init__(self, reason: str, excerpt: str = "") -> None:
        super().__init__(f"{reason}\n{excerpt}" if excerpt else reason)
        self.reason = reason
        self.excerpt = excerpt


def error_in(text: str, at: int, reason: str, numbered: bool = False) -> FormulaError:
    """The line is named if the text has several."""
    at = max(0, min(at, len(text.rstrip())))
    left = max(text.rfind("\n", 0, at) + 1, at - 30)
    shown = text[left : at + 30].partition("\n")[0]
    line = "".join(c if c.isprintable() else " " for c in shown)
    if numbered or "\n" in text.strip():
        reason = f"Line {text.count(chr(10), 0, at) + 1}: {reason}"
    error = FormulaError(reason, f"  {line}\n  {' ' * (at - left)}^")
    error.at = at
    return error


@dataclass
class Context:
    """What the formulas of one box share."""

    typed: str = ""
    place: str = "formula"  # the field of a form that holds it
    declared: list[str] = field(default_factory=list)  # a and b in f(a, b) = …
    # The user's own names, each a "value", a "list" or a "function".
    names: Mapping[str, str] = field(default_factory=dict)
    excel: bool = False
    python: bool = False
    matlab: bool = False
    format_1: bool = False  # keep the misreadings with which such a file was saved
    notes: dict[str, None] = field(default_factory=dict)


@dataclass
class Source:
    text: str
    context: Context = field(default_factory=Context)
    offset: int = 0  # of the text, within what was typed

    def error(self, reason: str, at: int, sizes: Iterable[int] | None = None) -> FormulaError:
        error = error_in(self.context.typed or self.text, self.offset + at, reason)
        error.field = self.context.place
        error.sizes = None if sizes is None else tuple(sizes)
        return error

    def note(self, text: str) -> None:
        """Say which reading was taken of a spelling that has two, or what was left out."""
        self.context.notes[text] = None

    def part(self, start: int, end: int | None = None) -> "Source":
        """A stretch of the text, without the space around it."""
        text = self.text[start:end]
        indent = len(text) - len(text.lstrip())
        return Source(text.strip(), self.context, self.offset + start + indent)

    def reworded(self, text: str) -> "Source":
        return Source(text, self.context, self.offset)
