"""Cuts a whole problem into its clauses."""

import re
from bisect import bisect
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from abc_core.errors import quoted
from abc_core.formula.decoration import GAP, outermost
from abc_core.formula.source import Source
from abc_core.formula.spellings import DOTS, IN, NAME, RELATION
from abc_core.formula.work import spend

_SECTIONS = {
    "subject": r"""subject(?:ed)?\s+to(?:\s+the)?(?:\s+following)?(?:\s+constraints?)?|s\.\s?t\b\.?
        |such\s+that|(?:with|under)\s+(?:the\s+)?constraints?|^[ \t]*(?:st\b\.?|constraints?\b)""",
    "where": r"""(?<!\.)where\b(?!\()|with(?:in)?\b|given\b(?:\s+that)?|let\b|over\b|on\b
        |in\s+the\s+(?=range|domain|interval|region|search)|(?:bounds?|domain|range)\s*(?=:)""",
    "": r"for\b|\\forall|∀|and\b|using\b",
}
BREAK = re.compile(
    r"(?P<line>\n|\\\\)|(?P<stop>;|\.(?=\s+[A-Z][a-z])|\.(?=[ \t]*$))|(?<![\w\\.])(?:"
    + "|".join(f"(?P<{name or 'same'}>{words})" for name, words in _SECTIONS.items())
    + r")[ \t]*:?",
    re.I | re.X | re.M,
)
_RELATION = re.compile(rf"{RELATION}|{IN}")
_COMMA = re.compile(rf",|{GAP}|(?<=\S)  ")
_OPEN_ENDED = re.compile(rf"(?:[-−+*/^=·×÷_]|\\cdot|\\times|\.\.\.|{RELATION}|\b(?:if|else))$")
_GOES_ON = re.compile(rf"[*/^·×÷_²³]|\.[*/^]|\\cdot|\\times|{RELATION}|(?:if|else)\b")
_OWN_LINE = r"(?i)\\?(?:arg|min|max|underset)|.*\b(?:integer|binary|whole)"
_ONLY_NAME = re.compile(rf"{NAME}|{DOTS}")
_ONLY_NUMBER = re.compile(rf"[-−+]?[\d.]+(?:[eE][-+]?\d+)?|{DOTS}")
_LOWER_END = re.compile(rf"[^a-zA-Z]{{1,30}}?(?:{RELATION})\s*{NAME}(?:\s*,\s*(?:{NAME}|{DOTS}))*")
_UPPER_END = re.compile(rf"(?:{NAME}|{DOTS})\s*(?:(?:<|≤|\\le)[^<>≤≥]*)?")
_NAME_AND = re.compile(rf"((?:^|[,;]|where|s\.t\.|subject to)[ \t]*{NAME}[ \t]+)and(?=[ \t])", re.M)


@dataclass
class Clause:
    source: Source
    section: str  # "", "where" or "subject": the last such word before it


def cut(source: Source) -> list[Clause]:
    text = _NAME_AND.sub(r"\1,  ", source.text)
    spans: list[tuple[int, int, str]] = []
    start, section, joins = 0, "", False
    for mark in [*outermost(BREAK, text), None]:
        spend(5)
        end = mark.start() if mark else len(text)
        piece = text[start:end]
        if mark and mark.lastgroup == "same" and _keeps_its_and(piece[-300:], mark[0]):
            continue
        if piece.strip():
            before = text[spans[-1][0] : spans[-1][1]].strip() if spans else ""
            if joins and before and _goes_on(before, piece.strip(), text[end:], section):
                spans[-1] = (spans[-1][0], end, spans[-1][2])
                if piece.strip()[0] == "(" and not _OPEN_ENDED.search(before[-12:]):
                    source.note(f"{quoted(piece.strip())} is read as a factor of the line before.")
            else:
                spans.append((start, end, section))
            joins = True
        if mark:
            start, joins = mark.end(), joins and mark.lastgroup == "line"
            section = str(mark.lastgroup) if mark.lastgroup in _SECTIONS else section
    if len(re.findall(r"(?m)^[ \t]*[-–] ", text)) > 1 and len(spans) > 2:
        source.note("A dash at the start of a line is read as a minus sign.")
    joined = source.reworded(_without_row_ends(text))
    return [Clause(part, s) for a, b, s in spans for part in _at_commas(joined.part(a, b))]


def _without_row_ends(text: str) -> str:
    characters = list(text)
    for mark in outermost(re.compile(r"\\\\"), text):
        characters[mark.start() : mark.end()] = "  "
    return "".join(characters)


def _keeps_its_and(piece: str, word: str) -> bool:
    waiting = r"\bif\b(?!\s*\()(?!.*\belse\b)|\bbetween\b(?!.*\band\b)"
    return word.lower().startswith("and") and bool(re.search(waiting, piece))


def has_relation(text: str) -> bool:
    return not re.search(r"(?s)\bif\b.*\belse\b", text) and any(outermost(_RELATION, text))


def _goes_on(before: str, line: str, later: str, section: str) -> bool:
    """Is a line the rest of the one before?"""
    if _OPEN_ENDED.search(before[-12:]) or _GOES_ON.match(line):
        return True
    latex = re.search(r"\\[a-z]{3}", before + line) and not has_relation(line)
    if line[0] not in "+-−–(" and not (latex and not re.match(_OWN_LINE, line)):
        return False
    if has_relation(line):
        whole = has_relation(before[-500:]) or re.search(r"[a-z]{3}$", before)  # x integer
        return section == "subject" and not whole
    defined = re.match(r"\\?([^\W\d]\w{0,30})(?:_\{\w+\})?\s*=", before)
    return line[0] == "+" or not (defined and defined[1] in line + later)


def _at_commas(source: Source) -> Iterator[Source]:
    """A comma or a wide space parts two clauses, but not a decimal or the items of a list."""
    text = source.text
    marks = [match.start() for match in outermost(_COMMA, text)]
    commas = [*(mark for mark in marks if text[mark] == ","), len(text)]
    start = 0
    related = False  # the clause so far has a relation
    for (a, b), c in zip(pairwise([0, *marks]), [*marks[1:], len(text)], strict=False):
        spend(10 * (text[b] == ","))
        related = related or has_relation(text[a:b])
        before = text[max(start, b - 300) : b].strip()
        whole = related and _has_name(before)
        if text[b] == ",":
            after = text[b + 1 : commas[bisect(commas, b)]].strip()[:300]
            decimal = text[b - 1 : b].isdigit() and text[b + 1 : b + 2].isdigit()
            parts = not _listed(before, after) and (not decimal or (whole and has_relation(after)))
        else:
            after = text[b:c].strip()
            parts = whole and has_relation(after) and not _spaced_out(before, after)
        if parts:
            if before:
                yield source.part(start, b)
            start, related = b + 1, False
    if text[start:].strip():
        yield source.part(start)


def _spaced_out(before: str, after: str) -> bool:
    """Is this wide space inside one relation, as LaTeX's columns put it?"""
    unfinished = _OPEN_ENDED.search(before) or re.search(r",$|[_^]\{[^{}]*\}$|\(x\)\s*=", before)
    return bool(unfinished or _GOES_ON.match(after) or re.match(r"[+]|[-−]\s", after))


def _has_name(text: str) -> bool:
    return bool(re.search(r"(?<![\\a-zA-Z])[^\W\d_]", text))


def _listed(before: str, after: str) -> bool:
    """As in x, y >= 0 and 0 <= x, y <= 5 and i = 1, 2, …, n."""
    last = before.rpartition(",")[2].strip()
    if all(_ONLY_NAME.fullmatch(name.strip()) for name in before.split(",")):
        return bool(_ONLY_NAME.match(after))
    if _ONLY_NUMBER.fullmatch(after) or re.fullmatch(DOTS, last):
        return True
    return bool(_LOWER_END.fullmatch(before) and _UPPER_END.fullmatch(after))
