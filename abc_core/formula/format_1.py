"""How a formula was read when format 1 was saved: as one expression, after one heading.

A saved run must stay the same, also where its formula is read better now. Such a formula is
given MARK as its first line, and is then read here.
"""

import re
from collections.abc import Sequence

from abc_core.formula import names
from abc_core.formula.functions import OVER_A_LIST
from abc_core.formula.names import Naming
from abc_core.formula.source import Context, Source
from abc_core.formula.statement import Condition, Statement
from abc_core.formula.tree import Node

MARK = "# as read in format 1\n"
NOTE = (
    "This was saved by an earlier release, which read the formula in another way. That reading "
    "is kept, so that the run is the same. For today's reading, delete the first line."
)

_NAME = r"\\?[^\W\d]\w{0,30}(?:_\{\w{1,9}\})?"
_NAMES = r"(?P<names>[^()=]{0,1500}?)"
_GOAL = r"(?i)\\?(?:text\{)?(min|max)(?:imi[sz]e\}?:?|\}?:|\}?(?=(?:\s|\\[,;: ]|\\quad)+[^\s(\\]))"
_PADDING = r"(?:[\s$`\ufeff\u200b]|\\[\[(,;: ]|\\quad|\\displaystyle)*"
_HEADINGS = (
    rf"def\s+{_NAME}\s*\({_NAMES}\)\s*:\s*return\b",
    rf"(?:{_NAME}\s*=\s*)?lambda\s+{_NAMES}:",
    rf"(?:{_NAME}\s*=\s*)?@\s*\({_NAMES}\)",
    rf"(?:[fFgGhJzZ]\w{{0,12}}|obj\w*|cost)\s*(?:\\left)?\({_NAMES}(?:\\right)?\)\s*:?=(?!=)",
)
_CONSTRAINT_LABEL = r"[ghc]_?\d{0,3}(?:\([^()=]{0,99}\))?\s*(?::|=(?=[^<>=]+[<>=≤≥]))"
_LABEL = r"([^\W\d]{1,20}\d?)\s*:?=(?!=)"


def _after(pattern: str, source: Source) -> tuple[re.Match[str] | None, Source]:
    match = re.match(f"{pattern}{_PADDING}", source.text)
    return match, source.part(match.end()) if match else source


def read_statement(context: Context) -> Statement:
    context.format_1 = True
    statement = Statement(context)
    source = _after("", Source(context.typed, context).part(len(MARK)))[1]
    goal, source = _after(_GOAL, source)
    statement.goal = goal[1].lower() if goal else None
    for pattern in _HEADINGS:
        heading, statement.objective = _after(pattern, source)
        if heading:
            own = [name.strip().lstrip("\\") for name in re.split("[,;]", heading["names"])]
            context.declared = own if all(name.isalpha() for name in own) else []
            return statement
    label, rest = _after(_LABEL, source)
    used = label and re.search(rf"(?<![a-wA-W]){re.escape(label[1])}(?![a-wA-W])", rest.text)
    if not label or used or label[1].lower()[0] == "x":
        sign, rest = _after("=", source)
        context.excel = bool(sign)
    statement.objective = rest
    return statement


def read_constraint(context: Context) -> Statement:
    context.format_1 = True
    source = _after(_CONSTRAINT_LABEL, _after("", Source(context.typed, context))[1])[1]
    return Statement(context, conditions=[Condition(source)])


def name_variables(trees: Sequence[Node], declared: Sequence[str], python: bool) -> Naming:
    """Any sum or max of one argument made x a list, and dot([…], x) did not."""
    nodes = [node for tree in trees for node in tree.walk()]
    indexed = [node for node in nodes if node.kind == "index"]
    calls = [n for n in nodes if n.kind == "call" and n.text in OVER_A_LIST and n.parts]
    lists = [n for n in calls if len(n.parts) == 1 or n.text in ("dot", "norm")]
    over_lists = any(n.parts[0].kind not in ("loop", "list") for n in lists) or any(
        n.kind == "loop" and n.parts[1].kind == "name" for n in nodes
    )
    if len(declared) > 1 or not (indexed or over_lists):
        return names.separately(names.plain_names(nodes), declared)
    families = [node.text for node in indexed] or list(declared)
    family = "x" if not families or (indexed and {"x", "X"} & set(families)) else families[0]
    return names.numbered(family, indexed, names.base_of(indexed, python), over_lists)
