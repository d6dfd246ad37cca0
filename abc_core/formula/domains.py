"""The ways to say what a variable may be: x in [0, 1]; x, y >= 0; x_i binary; i = 1, …, n.

Each is reworded as plain relations, for the one grammar to read.
"""

import re
from dataclasses import dataclass, field
from itertools import pairwise

from abc_core.errors import quoted
from abc_core.formula.clauses import has_relation
from abc_core.formula.decoration import closing, outermost
from abc_core.formula.source import Source
from abc_core.formula.spellings import DOTS, EVERY, IN, NAME, RELATION

_ONE = rf"{NAME}(?:\s?[\[(][\w+-]{{1,5}}[\])])?"
_ALL = (
    r"(?i:(?:all|each|every|both)(?:\s+(?:of\s+)?(?:the\s+)?(?:decision\s+)?variables?)?"
    r"|(?:the\s+)?variables)"
)
_LIST = rf"{_ONE}(?:\s*,\s*(?:{_ONE}|{DOTS}))*"
_NAMES = rf"(?:(?i:all|each|every|both)\s+)??(?P<names>{_ALL}|{_LIST}|\(\s*{_LIST}\s*\))"
_IS = (
    r"(?i:\s*:|\s+(?:is|are|must\s+be|should\s+be|lies?|ranges?|var(?:y|ies)|being"
    r"|takes?(?:\s+values?)?)\b)?(?:\s+an?\b)?"
)
_KINDS = {
    "whole": r"(?i:integers?|integer-valued|int|whole(?:\s+numbers?)?)|\\mathbb\s?\{?Z\}?|[ℤZ]",
    "natural": r"\\mathbb\s?\{?N\}?|[ℕN]",
    "binary": r"(?i:binary|bin|boolean|0\s*(?:/|-|or)\s*1)|\\mathbb\s?\{?B\}?",
    "real": r"(?i:reals?(?:\s+numbers?)?|free|unrestricted|continuous)|\\mathbb\s?\{?R\}?|[ℝR]",
}
_KIND = re.compile(
    r"(?P<sign>(?i:non-?\s?negative|positive)\s*)?(?:"
    + "|".join(f"(?P<{kind}>{words})" for kind, words in _KINDS.items())
    + r")?(?P<plus>[_^]\{?(?:\+|\\geq?\s?0|≥\s?0)\}?|[₊⁺+])?(?i:\s+variables?|\s+values?)?"
)
_MEMBER = re.compile(
    rf"{_NAMES}{_IS}\s*(?:(?P<in>{IN}|(?<![a-z])(?:between|from)\b|(?<=:)|(?<=:\s))\s*)?"
    r"(?i:(?:the\s+)?(?:range|interval)\s*(?:of\s*)?)?(?P<set>.+)",
    re.S,
)
_KIND_FIRST = re.compile(
    rf"(?P<set>(?i:integers?|binary|int|bin))(?i:\s+variables?)?[\s:]+{_NAMES}"
)
_TRAILING_KIND = re.compile(r"\s+((?i:integers?|binary|whole(?:\s+numbers?)?))$")
_SEVERAL = re.compile(
    rf"(?:(?P<left>[^<>=≤≥,]{{1,60}}?(?:{RELATION}))\s*)?{_NAMES}\s*(?P<right>(?:{RELATION}).*)?",
    re.S,
)
_PLAIN = r"[-−]?[\d.]+"
_EQUALS_A_SET = re.compile(
    rf"{_NAMES}\s*=\s*(?P<set>0\s*(?:or|/)\s*1|\\?\{{.*,.*\}}|[\[(]{_PLAIN},\s*{_PLAIN}[\])]"
    rf"|{_PLAIN}\s*(?:[-–]|{DOTS}|to)\s*{_PLAIN})"
)
_POWER = re.compile(r"(?:\^\s*\{?(\w{1,4})\}?|([²³⁴-⁹ⁿᴰ])|\*\s*(\w{1,4}))$")
_RANGE = re.compile(
    r"(?i:(?:all|each|every)\s+)?(?:(?P<low>\d+)\s*(?:<=|≤|\\leq?)\s*)?(?P<index>[ijk])\b\s*"
    rf"(?:(?:<=|≤|\\leq?)\s*(?P<high>.+)|(?:=|{IN})\s*(?P<listed>.+))?:?"
)
_ENDS = [
    re.compile(marks)
    for marks in (
        rf"{DOTS}|\b(?:to|and)\b|;|:|~",
        r",\s++|(?<!\s)\s++,",
        ",",
        r"(?<=[\w.)])\s++(?=[-−+]?[\w.\\])",
    )
]


@dataclass
class Domain:
    relations: list[str] = field(default_factory=list)
    whole: list[str] = field(default_factory=list)
    names: list[str] = field(default_factory=list)
    count: int | None = None  # as in [0, 1]^3


def read_range(source: Source) -> tuple[str, str, str] | None:
    """The index of `i = 1, …, n` or `all i`, and its ends if it has any."""
    match = _RANGE.fullmatch(source.text)
    if not match or (match["high"] and not match["low"]):
        return None
    if not match["listed"]:
        return match["index"], match["low"] or "", match["high"] or ""
    items = _items(match["listed"].strip("\\{}[]() "))
    if len(items) < 2:
        return None
    low, high = _run(source, items)
    return match["index"], low, high


def _items(text: str) -> list[str]:
    spaced = re.sub(rf"{DOTS}|:|\bto\b", ",…,", text)
    return [item.strip(" \\") for item in spaced.split(",") if item.strip(" \\\t")]


def _run(source: Source, items: list[str]) -> tuple[str, str]:
    """The ends of 0, 1, 2 or of 1, 2, …, n."""
    for a, b in pairwise(items):
        numbers = [n.replace("−", "-") for n in (a, b) if re.fullmatch(r"[-−]?\d{1,9}", n)]
        follows = len(numbers) == 2 and int(numbers[1]) == int(numbers[0]) + 1
        if not follows and "…" not in (a, b) and (numbers or "…" not in items):
            reason = "Only whole numbers in a row can be listed, as in {0, 1} or {1, …, 9}."
            raise source.error(f"{reason} For other values, work them out from such a number.", 0)
    return items[0], items[-1]


def read_domain(source: Source, earlier: list[str]) -> Domain | None:
    """`earlier` are the names of the clause before, as in `x, y >= 0 and integer`."""
    text = source.text
    if len(text) > 2000 and not text.startswith("all in "):
        return None
    if _KIND.fullmatch(text) and len(text) > 2:
        return _in_set(source, earlier or [EVERY], text)
    trailing = _TRAILING_KIND.search(text)
    if trailing and (found := read_domain(source.part(0, trailing.start()), [])):
        kind = _in_set(source, found.names, trailing[1])
        if kind and found.relations:
            return Domain(found.relations + kind.relations, kind.whole, found.names, found.count)
    if listed := _EQUALS_A_SET.fullmatch(text):
        return _in_set(source, _names(source, listed["names"]), listed["set"])
    several = _SEVERAL.fullmatch(text) if has_relation(text) else None
    if several and (several["left"] or several["right"]):
        names, left, right = _names(source, several["names"]), several["left"], several["right"]
        if left and right and len(names) > 1:
            source.note(f"{quoted(text)} is read as holding for each of them.")
        return Domain([f"{left or ''} {name} {right or ''}" for name in names], names=names)
    match = _KIND_FIRST.fullmatch(text) or _MEMBER.fullmatch(text)
    if match is None:
        return None
    marked = match.groupdict().get("in") is not None
    spoken = _KIND.fullmatch(match["set"]) and len(match["set"]) > 2
    if not marked and not (spoken and not text[match.start("set") - 1].isalpha()):
        return None
    return _in_set(source, _names(source, match["names"]), match["set"])


def _names(source: Source, text: str) -> list[str]:
    if re.fullmatch(_ALL, text):
        return [EVERY]
    names = [name.strip() for name in (text[1:-1] if text[0] == "(" else text).split(",")]
    if not any(re.fullmatch(DOTS, name) for name in names):
        return names
    first, last = (
        re.fullmatch(r"(\D+?)_?\{?(\d{1,3}|[a-zA-Z])\}?", n) for n in (names[0], names[-1])
    )
    if not first or not last or not first[2].isdigit():
        raise source.error("Write this list of variables as x1, …, x5.", 0)
    if last[2].isdigit():
        return [f"{first[1]}{n}" for n in range(int(first[2]), int(last[2]) + 1)]
    return [f"{first[1]}_i" if int(first[2]) <= 1 else f"{first[1]}({first[2]}:D)"]


def _in_set(source: Source, names: list[str], text: str) -> Domain | None:
    found = Domain(names=names)
    power = _POWER.search(text)
    if power and (text[0] in "[({\\" or _KIND.fullmatch(text[: power.start()].strip())):
        exponent = next(filter(None, power.groups())).translate(
            str.maketrans("²³⁴⁵⁶⁷⁸⁹", "23456789")
        )
        found.count = int(exponent) if exponent.isdecimal() else None
        text = text[: power.start()].strip()
        names = [EVERY] if len(names) == 1 else names
    if kind := _KIND.fullmatch(text):
        whole = any(kind[name] for name in ("whole", "natural", "binary"))
        found.whole = names * whole
        sign = ">" if (kind["sign"] or "").lower().startswith("p") else ">="
        if kind["binary"]:
            found.relations = [f"0 <= {name} <= 1" for name in names]
        elif kind["sign"] or kind["plus"] or kind["natural"]:
            found.relations = [f"{name} {sign} 0" for name in names]
        return found
    if listed := re.fullmatch(r"\\?\{(.*?)\\?\}", text):
        found.whole, ranges = names, [_run(source, _items(listed[1]) or ["?"])]
    else:
        ranges = read_ends(source, text)
    if not ranges:
        return None
    if len(ranges) > 1 and len(names) == 1:
        found.count, names = len(ranges), [f"{EVERY}({n + 1})" for n in range(len(ranges))]
    if len(ranges) not in (1, len(names)):
        raise source.error(f"{len(names)} variables have {len(ranges)} ranges. Give each one.", 0)
    pairs = zip(names, ranges * len(names), strict=False)
    found.relations = [f"{low} <= {name} <= {high}" for name, (low, high) in pairs]
    return found


def read_ends(source: Source, text: str) -> list[tuple[str, str]]:
    """The ends of -5, 5 or of [0, 1] × [2, 3] or of [(0, 1), (2, 3)]. Empty if it is no range."""
    text = text.strip()
    if re.match(r"(?:[\[(]\s*+){6}", text):
        return []
    if either := re.fullmatch(r"(?:±|\+/?-|\\pm)\s*(.+)", text):
        return [(f"-({either[1]})", either[1])]
    if dashed := re.fullmatch(rf"({_PLAIN})(?:[-–]| [-–] )([\d.]+)", text):
        return [(dashed[1], dashed[2])]
    bracketed = []
    rest = text
    while rest[:1] in ("[", "(") and (end := closing(rest, 0)) < len(rest):
        bracketed.append(rest[1:end])
        rest = re.sub(r"^\s*(?:[,;×x*]|\\times)?\s*(?=[\[(])", "", rest[end + 1 :])
    if bracketed and not rest.strip():
        ranges = [read_ends(source, inside) for inside in bracketed[:1001] if len(inside) < 50_000]
        if all(ranges):
            return [pair for found in ranges for pair in found]
    for marks in _ENDS:
        found = list(outermost(marks, text))
        if len(found) == 1:
            low, high = text[: found[0].start()].strip(), text[found[0].end() :].strip()
            if (
                found[0][0] == ";"
                and all(re.search(r"\d[ ,] *[-−]?\d", end) for end in (low, high))
                and " " in low
            ):
                reason = "It is unclear whether the variables are its rows or columns."
                raise source.error(f"{reason} Write lb = […]; ub = […].", 0)
            return [(low, high)] if low and high else []
    return []
