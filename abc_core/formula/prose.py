"""Sets aside what an assignment says around its mathematics, with a note for each piece."""

import re
from dataclasses import dataclass, field

from abc_core.errors import quoted
from abc_core.formula.clauses import BREAK
from abc_core.formula.functions import function_named
from abc_core.formula.source import Source
from abc_core.formula.spellings import GOAL_WORD, GREEK, KEYWORDS, NAME, RELATION, SUPERLATIVE

_TAG = r"[(\[](?:\d{1,2}(?:\.\d{1,2})?[a-z]?)[)\]]"
_TAG_AT_THE_END = re.compile(
    rf"(?:^|(?<=[\w)\]}}|²³])(?:[ \t]*[-—.…]{{2,}}|[ \t]))[ \t]*{_TAG}[ \t]*$", re.M
)
_NUMBER = r"[-−]?\d[\d.]*(?:[eE][-+]?\d+|\s?[×x*]\s?10\^\d+)?"
# After the number that ends a relation: a unit, or a remark in brackets.
_AFTERWORD = re.compile(
    rf"({RELATION}[ \t]*{_NUMBER})([ \t]+(?:\([A-Za-z][A-Za-z -]{{0,40}}\)|[A-Za-z]{{2,20}}))"
    r"(?=[ \t]*(?:[,;]|\.?$))",
    re.M,
)
_SENTENCE = re.compile(r"(?:[^\n.]|\.(?!\s+[A-Z]|[ \t]*$))+\.?", re.M)
_MATHEMATICS = re.compile(rf"{RELATION}|[∈^+*\\|√²³_]|\s[-−/]\s|[\[(]\s*[-−]?[\d.]+\s*,")
_FORMULA = re.compile(r"[<>≤≥^+*\\|√²³_]|\) ?=|= ?[^\d\s]")
_TITLE = re.compile(r"(?i)\s*(?:problem|question|exercise|assignment|homework|task|q)\W*[\d.]*\W*")
_OF_VARIABLES = re.compile(
    r"(?i)\b(?:[xyz]\d*|integers?|binary|whole|between|range|bounds?|(?:non-?)?negative|positive|"
    r"least|most|exceeds?|subject|such|constraints?|variables?)\b(?! (?:linear )?program)"
)
# Words, and then nothing but values: `Swarm size = 10`, or `Start: x = 1, y = 3`.
_VALUE = rf"(?:{NAME}(?:\*|\([^()]{{0,40}}\))?\s*=\s*)?(?:{_NUMBER}|\([-−\d., ]{{1,60}}\))"
_LABELLED = re.compile(
    rf"(?P<label>\s*[A-Za-z][A-Za-z() -]{{2,80}}?)(?:\s*[=:]\s*|\s+(?={NAME}\*?\s*=))"
    rf"(?P<values>{_VALUE}(?:\s*(?:,|;|and|at)\s*{_VALUE}){{0,20}})[\s,;.]*"
)
_OF_THE_SEARCH = r"(?i)swarm|colony|population|source|bee|limit|cycle|iteration|generation|seed|run"
_OF_THE_PROBLEM = r"(?i)^\s*(?:min|max)(?:imi[sz]e)?\b|constraint|bound|fix|hold|keep|set\b"
_COUNT = re.compile(
    r"(?i)\b(\d{1,4})[- ](?:dimension|variables)"
    r"|(?:variables|dimensions?)\W{1,3}(?:[dn]\s*=\s*)?(\d{1,4})\b"
)
_ASKS = re.compile(
    r"(?i)(?:^\s*|\b(?<!not )(?:to|and|be|must|should|please)\s+)(min|max)imi[sz]ed?\b"
    r"|\b(?:find|determine|locate|compute|obtain)\s+(?:the|an?|its)\s+(?:global\s+)?(min|max)im"
)
_ASKS_BY_VALUE = re.compile(rf"(?i:find|determine|compute|obtain|what is)\s+the\s+{SUPERLATIVE}")


@dataclass
class Told:
    """What the sentences that were left out say all the same."""

    goals: list[str] = field(default_factory=list)
    count: int | None = None


def without_prose(source: Source) -> tuple[Source, Told]:
    told = Told()
    if count := _COUNT.search(source.text):
        told.count = int(count[1] or count[2]) or None

    def left_out(text: str, as_what: str = "") -> str:
        source.note(f"Left out{as_what}: {quoted(text.strip())}.")
        return " " * len(text)

    def sentence(match: re.Match[str]) -> str:
        text = match[0]
        alone = text.strip() == source.text.strip() and not _COUNT.search(text)
        if alone or BREAK.match(text.strip()):
            return text
        labelled = _LABELLED.fullmatch(text) if len(text) < 300 else None
        if (
            labelled
            and "=" in labelled[0]
            and len(text.partition("=")[0].replace(":", " : ").split()) < 2
        ):
            labelled = None  # a plain definition
        if (
            labelled
            and plain_words(labelled["label"])
            and not re.search(_OF_THE_PROBLEM, labelled["label"])
        ):
            if _defines(labelled):
                return labelled["values"].rjust(labelled.end("values")).ljust(len(text))
            return " " * len(text) if _COUNT.search(text) else left_out(text)
        if not _is_prose(text):
            return text
        goals = [(asked[1] or asked[2]).lower() for asked in _ASKS.finditer(text)]
        goals += ["max" if asked["most"] else "min" for asked in _ASKS_BY_VALUE.finditer(text)]
        told.goals += goals
        return left_out(text, ", but for its goal" * bool(goals))

    def tag(match: re.Match[str]) -> str:
        before = re.findall(
            r"[a-zA-Z]+\d*$", match.string[max(0, match.start() - 20) : match.start()]
        )
        near = not re.match(r"\t| {3}", match[0])
        one_formula = not re.search(r"\n|[<>≤≥]|\\[lg]e", source.text.strip())
        if near and one_formula and re.fullmatch(r"\s*[(\[]\d+[)\]]\s*", match[0]):
            return match[0]  # a factor
        if near and any(function_named(word) or word in ("x", "X", "in") for word in before):
            return match[0]  # sqrt (2), or x (2)
        return (
            left_out(match[0], ", as the number of an equation")
            if match.string.strip() != match[0].strip()
            else match[0]
        )

    def afterword(match: re.Match[str]) -> str:
        word = match[2].strip(" \t()")
        elsewhere = len(re.findall(rf"(?<![a-zA-Z]){re.escape(word)}(?![a-zA-Z])", source.text)) > 1
        remark = "(" in match[2] and (len(word) == 1 or plain_words(word))
        unit = word == "in" or (plain_words(word) and (len(word) > 2 or not elsewhere))
        named = re.search(r"(?i)int|bin|whole", word) or re.search(
            rf"[-+*]\s*\d*\s*{re.escape(word)}\b|\b{re.escape(word)}\s*=", source.text
        )
        return match[1] + left_out(match[2]) if remark or (unit and not named) else match[0]

    text = _SENTENCE.sub(sentence, _TAG_AT_THE_END.sub(tag, source.text))
    return source.reworded(_AFTERWORD.sub(afterword, text)), told


def plain_words(text: str) -> list[str]:
    """Those that are no mathematics."""
    return [
        word
        for word in re.findall(r"[a-zA-Z]{2,}", text[:1000])
        if not (function_named(word) or word in GREEK or word.lower() in KEYWORDS)
        and not re.fullmatch(rf"{GOAL_WORD}|[xyzwijk]+|pix?|[a-z][xyz]", word)
    ]


def _defines(labelled: re.Match[str]) -> bool:
    """`Parameters: A = 10` does. `Population size: N = 10` and `Start: x = 1` do not."""
    values, label = labelled["values"], labelled["label"]
    of_a_point = re.search(r"(?<![a-zA-Z])[xyzXYZfF](?![a-zA-Z])", values)
    return "=" in values and not of_a_point and not re.search(_OF_THE_SEARCH, label)


def _is_prose(sentence: str) -> bool:
    if _TITLE.fullmatch(sentence) and len(sentence.strip()) > 1:
        return True
    words = len(plain_words(sentence))
    of_the_search = re.search(f"{_OF_THE_SEARCH}|random", sentence)
    if words < 2 or (_FORMULA if of_the_search else _MATHEMATICS).search(sentence):
        return False
    rest = _COUNT.sub("", sentence)
    asks = re.search(f"{GOAL_WORD}|{SUPERLATIVE}", rest) and not re.search(
        r"\d|integer|binary|whole", rest
    )
    return bool(asks or not _OF_VARIABLES.search(rest))
