"""What stands before a function: Maximise, f(x, y) =, @(x), lambda x: or Excel's =."""

import re
from dataclasses import dataclass, field

from abc_core.errors import quoted
from abc_core.formula.decoration import closing, outermost
from abc_core.formula.functions import function_named
from abc_core.formula.source import Source
from abc_core.formula.spellings import DOTS, GOAL_WORD, NAME, SUPERLATIVE, key_of

_FILLER = r"""(?i:(?:\s*\b(?:of|the|this|following|value|objective|total|function|problem)\b)*
    (?:\s+[a-z]{4,}\s*(?::|(?=\s[a-zA-Z]\w?\s*(?:\([^()]*\))?\s*=)))?[\s:]*)"""
_LEAD = r"(?P<lead>(?:[^\W\d]+[\s,:.'’-]+){0,40}?)"
_IN_WORDS = re.compile(rf"{_LEAD}{GOAL_WORD}")
_BY_VALUE = re.compile(rf"{_LEAD}{SUPERLATIVE}")
_SHORT = re.compile(r"(?:\\?arg\s*)?\\?(?P<goal>min|max)(?![a-zA-Z])\.?", re.I)
_UNDER = re.compile(r"\\underset\s*(\{)")
_AFTER = re.compile(r"(?:→|⟶|-+>|=>|\\to|\\rightarrow|\\longrightarrow)\s*\\?(min|max)\w*!?$", re.I)
_LEAD_IN = re.compile(rf"(?:(?:[^\W\d]{{2,}}|a)[\s,:]+){{1,40}}(?={NAME}\s*\([^()]*\)\s*=)")
_NAMES = r"(?P<names>[^()=]{0,1500}?)"
_CODE = [
    re.compile(rf"def\s+\w+\s*\({_NAMES}\)\s*:\s*return\b"),
    re.compile(rf"(?:\w+\s*=\s*)?lambda\s+{_NAMES}:"),
    re.compile(rf"(?:\w+\s*=\s*)?@\s*\({_NAMES}\)"),
]
_HEADING = re.compile(rf"(?P<name>{NAME})\s*+(?:\({_NAMES}\))?\s*(?::?=(?!=)|\\equiv|≡)")
_SUBSCRIPTED = r"[_\[(x]\{?\s*%s(?![a-zA-Z])|[ᵢⱼₖ]"


@dataclass
class Goal:
    goal: str
    rest: Source
    over: Source  # what stood under the word, if that is a condition
    names: list[str] = field(default_factory=list)  # or else the variables named there
    doubtful: bool = False


def take_goal(source: Source, x_is_list: bool) -> Goal | None:
    text, nothing = source.text, source.reworded("")
    if after := _AFTER.search(text[-40:]):
        return Goal(after[1].lower(), source.part(0, -len(after[0])), nothing)
    under, start = nothing, 0
    if stacked := _UNDER.match(text):
        end = closing(text, stacked.start(1))
        under, start = source.part(stacked.end(), end), text.find("{", end) + 1
        start += len(text[start:]) - len(text[start:].lstrip())
    word = _IN_WORDS.match(text, start) or _SHORT.match(text, start)
    word = word or _BY_VALUE.match(text, start)
    if word is None or (text[word.end() :][:1] == "(" and word[0][-2:] == "um"):
        return None
    goal = ("max" if word["most"] else "min") if word.re is _BY_VALUE else word["goal"].lower()
    end = text.find("}", word.end()) + 1 if stacked else word.end()
    if below := re.compile(r"\s*_(?:(\{)|\\?[a-zA-Z]+(?=\s)|\w)").match(text, end):
        end = closing(text, below.start(1)) + 1 if below[1] else below.end()
        under = source.part(*((below.end(), end - 1) if below[1] else (below.start() + 1, end)))
    index = re.search(r"\b[ijk]\b", under.text)
    if index and re.search(_SUBSCRIPTED % index[0], text[end:]) and word.re is _SHORT:
        return None
    filler = re.compile(_FILLER, re.X).match(text, end)
    found = Goal(goal, source.part(filler.end() if filler else end), nothing)
    if word.re is _SHORT and not under.text and ":" not in text[end : end + 2]:
        doubt = _is_function(found.rest.text, spaced=text[end : end + 1].isspace())
        if doubt or (doubt is None and x_is_list):
            return None
        found.doubtful = doubt is None
        if found.rest.text[:1] in ("(", "[", "{"):
            source.note(f"{found.goal} is read as the goal, since it is given only one number.")
    if re.search(r"(?i)\b(?:not|never)\b|n't", word[0]):
        raise source.error("The goal is unclear here. Write Minimise or Maximise.", 0)
    if (lead := word.groupdict().get("lead", "").strip()) and len(lead.split()) > 2:
        source.note(f"Left out: {quoted(lead)}.")
    if re.fullmatch(rf"(?:{NAME}|{DOTS}|[\s,()])*", under.text) and "\\in" not in under.text:
        names = parameters(source, under.text.strip("()"))
        found.names = names if len(names) > 1 else []
    else:
        found.over = under
    return found


def _is_function(rest: str, spaced: bool) -> bool | None:
    """Is max, before this, the largest of several? None if that depends on what x is."""
    opening = re.match(r"\\?[\[({]", rest)
    inside = rest[opening.end() : closing(rest, opening.end() - 1)] if opening else rest
    if opening and (any(outermost(re.compile(r"[,;:]|\bfor\b"), inside)) or inside[:1] == "["):
        return True
    if re.search(r"\[[^][]*,|[A-Z]\d+:", inside) and not re.search(r"\b(?:dot|sum)", inside):
        return True
    summed = re.search(r"(?i)(?<![a-z])(?:sum|prod|mean|norm|dot)|[Σ∑Π∏]", inside)
    if summed or re.match(rf"{NAME}\s*(?:\([^()]*\))?\s*=", rest):
        return False
    if re.search(_SUBSCRIPTED % "[ijk]", inside) or re.search(r"x[\[(][^])]*:", inside):
        return True
    bare = r"(?<![a-wA-W])[xX](?![\w\[(]|\s*_)"
    if not opening or not re.search(bare, inside) or re.search(r"(?<![a-z])[yz]", rest):
        return False
    lists = re.search(r"(?<![a-z])(?:sum|prod|mean|norm|min|max|len)|x[_\d\[(]|\.[*^]", rest)
    sizes = re.fullmatch(r"\s*(?:x|abs\(.*\)|\|.*\|)\s*", inside) and not spaced
    return True if lists or sizes else None


def without_lead_in(source: Source) -> Source:
    """Without the words of `Consider the function f(x) = …`."""
    lead = _LEAD_IN.match(source.text)
    if lead is None or any(map(function_named, lead[0].split())) or is_code(source.text):
        return source
    source.note(f"Left out: {quoted(lead[0].strip())}.")
    return source.part(lead.end())


def is_code(text: str) -> bool:
    return text.startswith("=") or any(pattern.match(text) for pattern in _CODE)


def take_heading(source: Source) -> tuple[Source, list[str]]:
    """The function itself, and the variables that its heading names."""
    text, context = source.text, source.context
    if text.startswith("="):
        context.excel = True
        return source.part(1), []
    found = next(filter(None, (pattern.match(text) for pattern in (*_CODE, _HEADING))), None)
    if found is None:
        return source, []
    name = found.groupdict().get("name")
    own = (
        name
        and not found["names"]
        and re.search(rf"(?<![a-wA-W]){re.escape(name)}(?![a-wA-W])", text[found.end() :])
    )
    if name and (
        own or re.fullmatch(r"[xX][_\d]*", name) or (function_named(name) and name.islower())
    ):
        return source, []
    body, names = source.part(found.end()), parameters(source, found["names"] or "")
    if name and not names and _HEADING.match(body.text):  # z = f(x, y) = …
        return take_heading(body)
    one_list = "…" in names or all(re.fullmatch(r"[xX](?:\d+|_?[ijnD])", name) for name in names)
    in_order = [f"{names[0][0]}{n + 1}" for n in range(len(names))] == names if names else True
    return body, [] if one_list or in_order else names


def parameters(source: Source, text: str) -> list[str]:
    """The names in a heading's brackets, or none if those hold anything else."""
    parts = ["…" if re.fullmatch(DOTS, p.strip()) else p.strip() for p in re.split("[,;]", text)]
    if not all(part == "…" or re.fullmatch(NAME, part) for part in parts):
        return []
    names = [part if part == "…" else key_of(part) for part in parts]
    if len(set(names)) < len(names):
        raise source.error("The heading names a variable twice. Give each its own name.", 0)
    return names


def name_in(source: Source) -> tuple[str, list[str] | None] | None:
    """What `z =` or `f(x) =` calls the function, and any names in its brackets."""
    found = _HEADING.match(source.text)
    if found is None:
        return None
    names = (parameters(source, found["names"]) or ["…"]) if found["names"] else None
    return key_of(found["name"]), names
