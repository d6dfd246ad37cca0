"""Tells a definition from an equality, and finds the function and the bounds among definitions."""

import re
from dataclasses import replace

from abc_core.formula import heading
from abc_core.formula.clauses import Clause, has_relation
from abc_core.formula.decoration import outermost
from abc_core.formula.domains import read_range
from abc_core.formula.functions import function_named
from abc_core.formula.source import Source
from abc_core.formula.spellings import EVERY, KEYWORDS, NAME, key_of
from abc_core.formula.statement import Condition, Definition, Statement

_DEFINITION = re.compile(
    rf"(?P<name>{NAME})\s*+(?:\((?P<names>[^()=]{{0,1500}})\))?\s*(?::?=(?![=<>])|\\equiv|≡)"
)
_FILLED = re.compile(  # as in lb = -5*ones(1, 3)
    r"(?P<before>[^()]*?)(?:np\.)?(?P<kind>ones|zeros)\((?P<sizes>[\w, ]*)\)(?P<after>[^()]*)"
)
_ENDS = {
    ">=": "lb lower lowerbound lowerbounds lowerlimit xmin varmin minx xl xlow low l lo minbound",
    "<=": "ub upper upperbound upperbounds upperlimit xmax varmax maxx xu xhigh high u hi maxbound",
}
RANGE_WORD = re.compile(
    r"(?i:(?:the\s+)?(?:bounds?|range|domain|interval|region|search\s+\w+)\s*(?:=|:|of|is)?)"
)


def define(
    statement: Statement, clause: Clause, clauses: list[Clause], objectives: list[Source]
) -> bool:
    source = clause.source
    if any(source is objective for objective in objectives) or read_range(source):
        return False
    source = heading.without_lead_in(source)
    match = _DEFINITION.match(source.text)
    if not match or heading.is_code(source.text):
        return False
    name, body = key_of(match["name"]), source.part(match.end())
    parameters = None if match["names"] is None else heading.parameters(source, match["names"])
    if match["names"] and not parameters and name in "fFJzZ" and clause.section != "subject":
        parameters = ["…"]  # as in f(x_1 ⋯ x_n)
    if has_relation(body.text) or name.lower() in KEYWORDS or (match["names"] and not parameters):
        return name == "pi" and _replaces_pi(statement, body)
    if parameters and (function_named(name) or name in "xX") and name in ("x", "X", name.lower()):
        return False
    if RANGE_WORD.fullmatch(name) or re.fullmatch(r"0\s*(?:or|/)\s*1|\\?\{0, ?1\\?\}", body.text):
        return False
    if _is_variable(name, body, clause, clauses, statement):
        return False
    indexed = re.fullmatch(r"(.+)_([ijk])", name)
    index = (
        indexed[2] if indexed else parameters[0] if parameters in (["i"], ["j"], ["k"]) else None
    )
    name = indexed[1] if indexed else name
    if name in statement.definitions:
        if clause.section == "subject":
            return False
        reason = f"{name[:40]} is defined twice. Give each value its own name, and cases as if(…)."
        raise source.error(reason, 0)
    if _is_an_end(name) and (filled := _FILLED.fullmatch(body.text)):
        value = "0" if filled["kind"] == "zeros" else "1"
        sizes = [int(size) for size in re.findall(r"\d{1,4}", filled["sizes"])]
        statement.count = (
            max([statement.count or 0, *sizes]) if max(sizes, default=0) > 1 else statement.count
        )
        body = body.reworded(f"{filled['before']}{value}{filled['after']}")
    if any(outermost(re.compile(r",\s|,.*,"), body.text)):
        body = replace(body, text=f"[{body.text}]", offset=body.offset - 1)
    wrapped = re.fullmatch(
        r"(?:(?:np\.|numpy\.)?array\(|c\(|\(|\\?\{)(.*?)\\?[)}]", body.text, re.S
    )
    if wrapped and re.fullmatch(r"[-−+\d.eE\s]+(?:,[-−+\d.eE\s]+)+|\[.*\]", wrapped[1], re.S):
        body = body.part(*wrapped.span(1))
        body = replace(body, text=f"[{body.text.strip('[]')}]")
    parameters = None if index else parameters
    statement.definitions[name] = Definition(name, body, parameters, index, source)
    return True


def _replaces_pi(statement: Statement, body: Source) -> bool:
    statement.definitions["pi"] = Definition("pi", body, whole=body)
    return True


def _is_variable(
    name: str, body: Source, clause: Clause, clauses: list[Clause], statement: Statement
) -> bool:
    """Is `name = …` an equality that a variable must meet, and not a definition?"""
    first = _DEFINITION.match(clauses[0].source.text)
    headings = [c.source for c in clauses[:50] if c is not clause and c.section != "subject"]
    declared = [
        names
        for source in headings
        if (found := _DEFINITION.match(source.text)) and found["names"] and found["name"] in "fFJZz"
        for names in heading.parameters(source, found["names"])
    ] or statement.context.declared
    if statement.context.place == "bounds":
        return not _is_an_end(name)
    if name in declared:
        return True
    if body.text.startswith("[") or (clause is clauses[0] and name[0] not in "xX"):
        return False
    numbered = bool(re.fullmatch(r"[xX](?:\d+|_[ijk])?", name))
    if clause.section != "subject":
        alias = re.fullmatch(r"\w+\s*[\[(]\d+[\])]", body.text)
        beside_x = name in "yz" and any(
            re.match(r"x\s*=\s*[-−\d.]+$", c.source.text) for c in clauses[:50]
        )
        return (numbered or beside_x) and not alias and declared in ([], ["x"], ["X"])
    if len(declared) > 1:
        return False
    objective = clauses[0].source.text[first.end() if first else 0 :]
    usual = re.search(r"(?<![a-wA-W])[xyzXYZ](?![a-hl-wA-W])", objective)
    return numbered or name in ("y", "z") or (not usual and name in objective)


def _is_an_end(name: str) -> bool:
    return any(_plain_key(name) in words.split() for words in _ENDS.values())


def _plain_key(name: str) -> str:
    return name.lower().replace("_", "")


def mentions(text: str, name: str) -> bool:
    """Roughly: a short name may stand inside a product, such as the a of ax."""
    plain = re.sub(r"[_{}\\]", "", key_of(text))
    for spelling in {name.replace("_", ""), name.rstrip("0123456789") or name}:
        for word in re.findall(r"[^\W\d]+\d*", plain) if spelling in plain else ():
            if spelling in word and not function_named(word.rstrip("0123456789")):
                return True
    return False


def last_unused(statement: Statement) -> Definition:
    """With no goal to mark it, the function is the definition that looks most like one."""
    definitions = list(statement.definitions.values())

    def likeness(n: int) -> tuple[bool, ...]:
        own = definitions[n]
        others = [d.source.text for d in definitions if d is not own]
        others += [condition.source.text for condition in statement.conditions]
        return (
            bool(re.search(r"(?<![\d.])[^\W\d]", own.source.text)) or len(definitions) == 1,
            own.index is None and not own.source.text.startswith("["),
            own.name in ("f", "F") and own.parameters is not None,
            len(definitions) > 200 or not any(mentions(text, own.name) for text in others),
            own.parameters is not None,
        )

    return definitions[max(reversed(range(len(definitions))), key=likeness)]


def take_ends(statement: Statement) -> None:
    """lb = … and ub = … are bounds, unless the rest of the text uses them as numbers."""
    texts = [statement.objective.text if statement.objective else ""]
    texts += [condition.source.text for condition in statement.conditions]
    for name, definition in list(statement.definitions.items()):
        for sign, words in _ENDS.items():
            if _plain_key(name) not in words.split() or definition.parameters:
                continue
            others = [d.source.text for d in statement.definitions.values() if d is not definition]
            used = any(mentions(text, name) for text in texts + others)
            if not used or (len(name) > 1 and not any(mentions(t, name) for t in texts[1:])):
                source = definition.source
                relation = replace(source, text=f"{EVERY} {sign} {name}")
                statement.conditions.append(Condition(relation))
