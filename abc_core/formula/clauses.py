"""Cuts a whole problem into its clauses, and sets plain sentences aside."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from abc_core.errors import quoted
from abc_core.formula.decoration import GAP, outermost
from abc_core.formula.functions import function_named
from abc_core.formula.source import Source
from abc_core.formula.spellings import DOTS, GREEK, IN, KEYWORDS, NAME, RELATION

GOAL_WORD = r"(?i:(?P<goal>min|max)(?:imi[sz](?:e[sd]?|ing|ation)|imum|imal)\b)"

_SECTIONS = {
    "subject": r"""subject(?:ed)?\s+to(?:\s+the)?(?:\s+following)?(?:\s+constraints?)?|s\.\s?t\b\.?
        |such\s+that|(?:with|under)\s+(?:the\s+)?constraints?|^[ \t]*(?:st\b\.?|constraints?\b)""",
    "where": r"""(?<!\.)where\b(?!\()|with(?:in)?\b|given\b(?:\s+that)?|let\b|over\b|on\b
        |in\s+the\s+(?=range|domain|interval|region|search)|(?:bounds?|domain|range)\s*(?=:)""",
    "": r"for\b|\\forall|∀|and\b|using\b",
}
_BREAK = re.compile(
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
_EQUATION_NUMBER = re.compile(rf"(?:{GAP}|   ) *\(\d{{1,2}}(?:\.\d{{1,2}})?\)[ \t]*$", re.M)

_SENTENCE = re.compile(r"(?:[^\n.]|\.(?!\s+[A-Z]|[ \t]*$))+\.?", re.M)
_MATHEMATICS = re.compile(rf"{RELATION}|[∈^+*\\|√²³_]|\s[-−/]\s|[\[(]\s*[-−]?[\d.]+\s*,")
_A_SETTING = re.compile(r"\s*[A-Za-z]{2,}(?: +[A-Za-z().]{2,})+\s*[=:]\s*[\d.]+\s*[,;.]?\s*")
_A_HEADING = re.compile(
    r"\s*(?:problem|question|exercise|assignment|homework|task|q)\W*[\d.]*\W*", re.I
)
_OF_VARIABLES = re.compile(
    r"\b(?:[xyz]\d*|integers?|binary|whole|between|range|bounds?|(?:non-?)?negative|positive|"
    r"least|most|exceeds?|subject|such|constraints?|variables?|dimensions?)\b",
    re.I,
)


@dataclass
class Clause:
    source: Source
    section: str  # "", "where" or "subject": the last such word before it


def without_prose(source: Source) -> tuple[Source, list[str]]:
    """The text without its titles and instructions, and any goals that those name."""
    goals = []

    def judged(sentence: re.Match[str]) -> str:
        text = sentence[0]
        if not _is_prose(text, source.text):
            return text
        found = [match["goal"].lower() for match in re.finditer(GOAL_WORD, text)]
        if found and not _A_SETTING.fullmatch(text) and not re.search(r"imum +(?!of|val)", text):
            goals.extend(found)
        source.note(f"Left out: {quoted(text.strip())}.")
        return " " * len(text)

    def unnumbered(number: re.Match[str]) -> str:
        source.note(f"{number[0].strip()} is read as the number of an equation.")
        return " " * len(number[0])

    text = _EQUATION_NUMBER.sub(unnumbered, source.text)
    return source.reworded(_SENTENCE.sub(judged, text)), goals


def _is_prose(sentence: str, whole: str) -> bool:
    if _A_HEADING.fullmatch(sentence) and len(sentence.strip()) > 1:
        return True
    words = [
        word
        for word in re.findall(r"[^\W\d_]{2,}", sentence[:1000])
        if not (function_named(word) or word in GREEK or word.lower() in KEYWORDS)
        and not re.fullmatch(rf"{GOAL_WORD}|[xyzwijk]+|pix?", word)
    ]
    if sentence.strip() == whole.strip() or _BREAK.match(sentence.strip()):
        return False
    if _A_SETTING.fullmatch(sentence) and any(len(word) > 3 for word in words):
        return not re.search("variables|dimension|bound", sentence, re.I)
    if len(words) < 2:
        return False
    asks = re.search(GOAL_WORD, sentence) and not re.search(r"\d|integer|binary|whole", sentence)
    return not _MATHEMATICS.search(sentence) and bool(asks or not _OF_VARIABLES.search(sentence))


def cut(source: Source) -> list[Clause]:
    text = _NAME_AND.sub(r"\1,  ", source.text)
    spans: list[tuple[int, int, str]] = []
    start, section, joins = 0, "", False
    for mark in [*outermost(_BREAK, text), None]:
        end = mark.start() if mark else len(text)
        piece = text[start:end]
        if mark and mark.lastgroup == "same" and _keeps_its_and(piece[-300:], mark[0]):
            continue
        if piece.strip():
            before = text[spans[-1][0] : spans[-1][1]].strip() if spans else ""
            if joins and before and _goes_on(before, piece.strip(), text[end:], section):
                spans[-1] = (spans[-1][0], end, spans[-1][2])
            else:
                spans.append((start, end, section))
            joins = True
        if mark:
            start, joins = mark.end(), joins and mark.lastgroup == "line"
            section = str(mark.lastgroup) if mark.lastgroup in _SECTIONS else section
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
    start = 0
    related = False  # the clause so far has a relation
    for (a, b), c in zip(pairwise([0, *marks]), [*marks[1:], len(text)], strict=False):
        related = related or has_relation(text[a:b])
        before = text[max(start, b - 300) : b].strip()
        if text[b] == ",":
            after = text[b + 1 :].lstrip()[:300]
            after = after[: next((m.start() for m in outermost(re.compile(","), after)), None)]
            decimal = text[b - 1 : b].isdigit() and text[b + 1 : b + 2].isdigit()
            parts = not _listed(before, after.strip()) and (
                not decimal or (related and _has_name(before) and has_relation(after))
            )
        else:
            after = text[b:c].strip()
            whole = related and not _OPEN_ENDED.search(before) and not before.endswith(",")
            parts = (
                whole
                and has_relation(after)
                and not re.match(rf"[+]|[-−]\s|{_GOES_ON.pattern}", after)
            )
            parts = (
                parts
                and _has_name(before)
                and not re.search(r"[_^]\{[^{}]*\}$|\b[gh]\w*\(x\)\s*=", before)
            )
        if parts:
            if before:
                yield source.part(start, b)
            start, related = b + 1, False
    if text[start:].strip():
        yield source.part(start)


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
