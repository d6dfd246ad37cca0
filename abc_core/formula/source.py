"""A formula's text, what its heading declares, and errors that point into it."""

import re
from dataclasses import dataclass, field

from abc_core import limits
from abc_core.errors import SetupError


class FormulaError(SetupError):
    """`reason` says what is wrong, and `excerpt` shows where, on two lines."""

    def __init__(self, reason: str, excerpt: str = "") -> None:
        super().__init__(f"{reason}\n{excerpt}" if excerpt else reason)
        self.reason = reason
        self.excerpt = excerpt


_NAME = r"\\?[^\W\d]\w{0,30}(?:_\{\w{1,9}\})?"
_NAMES = r"(?P<names>[^()=]{0,1500}?)"
_GOAL = re.compile(
    r"\\?(?:text\{)?(min|max)(?:imi[sz]e\}?:?|\}?:|\}?(?=(?:\s|\\[,;: ]|\\quad)+[^\s(\\]))", re.I
)
_PADDING = re.compile(r"(?:[\s$`\ufeff\u200b]|\\[\[(,;: ]|\\quad|\\displaystyle)*")
_HEADINGS = [
    re.compile(pattern)
    for pattern in (
        rf"def\s+{_NAME}\s*\({_NAMES}\)\s*:\s*return\b",
        rf"(?:{_NAME}\s*=\s*)?lambda\s+{_NAMES}:",
        rf"(?:{_NAME}\s*=\s*)?@\s*\({_NAMES}\)",
        rf"(?:[fFgGhJzZ]\w{{0,12}}|obj\w*|cost)\s*(?:\\left)?\({_NAMES}(?:\\right)?\)\s*:?=(?!=)",
    )
]
_CONSTRAINT_LABEL = re.compile(r"[ghc]_?\d{0,3}(?:\([^()=]{0,99}\))?\s*(?::|=(?=[^<>=]+[<>=≤≥]))")
_LABEL = re.compile(r"([^\W\d]{1,20}\d?)\s*:?=(?!=)")


@dataclass
class Source:
    text: str
    start: int = 0  # where the expression begins, after any heading
    declared: list[str] = field(default_factory=list)  # a and b in f(a, b) = …
    goal: str | None = None
    excel: bool = False
    python: bool = False
    notes: list[str] = field(default_factory=list)

    def error(self, reason: str, at: int) -> FormulaError:
        left = max(0, at - 30)
        line = "".join(c if c.isprintable() else " " for c in self.text[left : at + 30])
        return FormulaError(reason, f"  {line}\n  {' ' * (at - left)}^")

    def note(self, text: str) -> None:
        """Say which reading was taken of a spelling that has two."""
        if text not in self.notes:
            self.notes.append(text)


def read_heading(text: object, constraint: bool = False) -> Source:
    """Take off `Maximise`, `f(x, y) =`, `@(x)`, `lambda x:` or Excel's `=`."""
    if not isinstance(text, str):
        raise SetupError("A formula must be text, such as 'x^2 + y^2'.")
    limits.require(
        len(text), limits.FORMULA_CHARACTERS, "Characters in the formula", "Shorten it with sum(…)."
    )
    source = Source(text, python=bool(re.search(r"\b(?:np|numpy|math)\.|lambda|\bdef\b", text)))
    _skip(source, _PADDING)
    if constraint:
        _skip(source, _CONSTRAINT_LABEL)
        return source
    if goal := _skip(source, _GOAL):
        source.goal = goal[1].lower()
    for pattern in _HEADINGS:
        if heading := _skip(source, pattern):
            source.declared = _declared(heading["names"])
            return source
    label = _LABEL.match(text, source.start)
    if label and label[1].lower()[0] != "x" and not _uses(text[label.end() :], label[1]):
        _skip(source, _LABEL)
    elif _skip(source, re.compile("=")):
        source.excel = True
    return source


def _skip(source: Source, pattern: re.Pattern[str]) -> re.Match[str] | None:
    match = pattern.match(source.text, source.start)
    if match:
        padding = _PADDING.match(source.text, match.end())
        source.start = padding.end() if padding else match.end()
    return match


def _uses(text: str, name: str) -> bool:
    return bool(re.search(rf"(?<![a-wA-W]){re.escape(name)}(?![a-wA-W])", text))


def _declared(names: str) -> list[str]:
    """The names in a heading. x1, …, xn and a bold x number themselves."""
    parts = [part.strip().lstrip("\\") for part in re.split("[,;]", names)]
    plain = all(part.isalpha() for part in parts)
    if plain and len(set(parts)) < len(parts):
        raise FormulaError("The heading names a variable twice. Give each its own name.")
    return parts if plain else []
