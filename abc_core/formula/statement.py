"""A whole problem as it is written down: a goal, a function, definitions and conditions."""

import re
from dataclasses import dataclass, field, replace

from abc_core.formula import heading
from abc_core.formula.clauses import Clause, cut, has_relation, without_prose
from abc_core.formula.decoration import outermost, undecorated
from abc_core.formula.domains import Domain, read_domain, read_ends, read_range
from abc_core.formula.functions import function_named
from abc_core.formula.source import Context, FormulaError, Source
from abc_core.formula.spellings import EVERY, KEYWORDS, NAME, RELATION, key_of

_DEFINITION = re.compile(
    rf"(?P<name>{NAME})\s*(?:\((?P<names>[^()=]{{0,1500}})\))?\s*(?::?=(?![=<>])|\\equiv|≡)"
)
_LABEL = re.compile(
    rf"[ghcC]_?\{{?\d{{0,3}}\}}?(?:\([^()=]{{0,99}}\))?\s*(?::|=(?=[^<>=]+(?:{RELATION})))"
    r"|[^\W\d]{3,20}(?: \w{1,20})?\s*:(?!=)"
)
_ENDS = {
    ">=": "lb lower lowerbound lowerbounds lowerlimit xmin varmin minx xl xlow low l lo minbound",
    "<=": "ub upper upperbound upperbounds upperlimit xmax varmax maxx xu xhigh high u hi maxbound",
}
_COUNT = re.compile(r"(?i:(?:number of )?(?:variables|dimensions?))\s*[=:]\s*(\d{1,9})")
_RANGE_WORD = re.compile(
    r"(?i:(?:the\s+)?(?:bounds?|range|domain|interval|region|search\s+\w+)\s*(?:=|:|of|is)?)"
)


@dataclass
class Definition:
    name: str
    source: Source
    parameters: list[str] | None = None  # g(t) = …
    index: str | None = None  # u_i = …
    whole: Source | None = None  # with its left side


@dataclass
class Condition:
    source: Source
    whole: bool = False  # its text is a variable, which takes whole numbers only
    over: tuple[str, str, str] | None = None  # an index, and its first and last values


@dataclass
class Statement:
    context: Context
    goal: str | None = None
    goal_may_be_max: bool = False  # max(…) is a function instead, if x is a list
    objective: Source | None = None
    definitions: dict[str, Definition] = field(default_factory=dict)
    conditions: list[Condition] = field(default_factory=list)
    bounded: list[str] = field(default_factory=list)  # the names that a domain is given for
    count: int | None = None  # of variables, where the text says it outright

    def set_goal(self, goal: str | None, source: Source) -> None:
        if goal and self.goal not in (None, goal):
            raise source.error("The text says both minimise and maximise. Keep one.", 0)
        self.goal = goal or self.goal


def read_statement(
    context: Context, text: str, has_objective: bool = True, x_is_list: bool = False
) -> Statement:
    """`text` is what was typed, less any code. Without an objective, `x = 2` is a condition."""
    statement = Statement(context)
    source, goals = without_prose(Source(undecorated(text), context))
    clauses = cut(source)
    objectives: list[Source] = []
    for clause in list(clauses):
        found = heading.take_goal(clause.source, x_is_list) if clause.section == "" else None
        if found:
            statement.set_goal(found.goal, clause.source)
            statement.goal_may_be_max |= found.doubtful
            clause.source = found.rest
            objectives += [found.rest] * bool(found.rest.text)
            clauses += [
                Clause(part.source, "subject") for part in cut(found.over) if found.over.text
            ]
            context.declared = found.names
    for goal in goals if statement.goal is None else ():
        statement.set_goal(goal, source)

    rest = [c for c in clauses if c.source.text and not _define(statement, c, clauses, objectives)]
    earlier: list[str] = []
    waiting = None  # a range that came before its condition
    for clause in rest:
        part, before = clause.source, len(statement.conditions)
        if any(part is objective for objective in objectives):
            continue
        if (over := read_range(part)) and re.search(rf"[_{{(\[x]{over[0]}|[ᵢⱼₖ]", source.text):
            waiting = _apply_range(statement, over)
        elif count := _COUNT.fullmatch(part.text):
            statement.count = int(count[1])
        elif domain := _domain(
            _unlabelled(part), earlier, anywhere=clause.section != "" or not has_objective
        ):
            _add_domain(statement, part, domain)
            earlier = domain.names
        elif has_relation(part.text) and not heading.is_code(part.text):
            statement.conditions.append(Condition(_unlabelled(part)))
            earlier = []
        elif has_objective and clause.section != "subject":
            objectives.append(part)
        else:
            reason = "A constraint needs <=, >= or =, as in x + y <= 4."
            raise part.error(reason if has_objective else "This is not a range or a bound.", 0)
        for condition in statement.conditions[before:]:
            condition.over = condition.over or waiting
    if has_objective:
        _choose_objective(statement, objectives)
    _take_ends(statement)
    return statement


def _unlabelled(source: Source) -> Source:
    label = _LABEL.match(source.text)
    return (
        source.part(label.end()) if label and has_relation(source.text[label.end() :]) else source
    )


def read_constraint(context: Context) -> Statement:
    """One given apart from the function. It defines nothing: a = 2b is an equality."""
    statement, earlier = Statement(context), list[str]()
    for clause in cut(Source(undecorated(context.typed), context)):
        if statement.conditions and (over := read_range(clause.source)):
            _apply_range(statement, over)
        elif domain := _domain(_unlabelled(clause.source), earlier, anywhere=False):
            _add_domain(statement, clause.source, domain)
            earlier = domain.names
        else:
            statement.conditions.append(Condition(_unlabelled(clause.source)))
    if not statement.conditions:
        statement.conditions.append(Condition(Source("", context)))
    return statement


def _domain(source: Source, earlier: list[str], anywhere: bool) -> Domain | None:
    """`anywhere` allows a range with no name, as in `on [0, 1]`."""
    named = _RANGE_WORD.match(source.text)
    if named or (anywhere and source.text[0] in "[(±" and not has_relation(source.text)):
        ranges = source.part(named.end() if named else 0)
        if not has_relation(ranges.text):
            return read_domain(source.reworded(f"all in {ranges.text}"), earlier)
    return read_domain(source, earlier)


def _add_domain(statement: Statement, source: Source, domain: Domain) -> None:
    statement.conditions += [Condition(source.reworded(text.strip())) for text in domain.relations]
    statement.conditions += [Condition(source.reworded(name), whole=True) for name in domain.whole]
    inequality = any(re.search(r"[<>≤≥]|\\[lg]e", text) for text in domain.relations)
    statement.bounded += [key_of(name) for name in domain.names if inequality or domain.whole]
    statement.count = domain.count or statement.count


def _apply_range(statement: Statement, over: tuple[str, str, str]) -> tuple[str, str, str] | None:
    """It holds for the conditions just before it. If there are none, it is kept for later ones."""
    index, low, high = over
    if not low:
        return None
    if low == "1" and high.isdecimal() and len(high) < 9:
        statement.count = max(statement.count or 0, int(high))
    uses = re.compile(rf"[_{{(\[x]\s*{index}|[ᵢⱼₖ]")
    taken = False
    for condition in reversed(statement.conditions):
        if condition.over or not uses.search(condition.source.text):
            break
        condition.over, taken = over, True
    return None if taken else over


def _define(
    statement: Statement, clause: Clause, clauses: list[Clause], objectives: list[Source]
) -> bool:
    source = clause.source
    if any(source is objective for objective in objectives) or read_range(source):
        return False
    source = heading.without_lead_in(source)
    match = _DEFINITION.match(source.text)
    if not match or _COUNT.fullmatch(source.text) or heading.is_code(source.text):
        return False
    name, body = key_of(match["name"]), source.part(match.end())
    parameters = None if match["names"] is None else heading.parameters(source, match["names"])
    if match["names"] and not parameters and name in "fFJzZ" and clause.section != "subject":
        parameters = ["…"]  # as in f(x_1 ⋯ x_n)
    if has_relation(body.text) or name.lower() in KEYWORDS or (match["names"] and not parameters):
        return name == "pi" and _replaces_pi(statement, body)
    if parameters and (function_named(name) or name in "xX") and name in ("x", "X", name.lower()):
        return False
    if _RANGE_WORD.fullmatch(name) or re.match(r"0\s+or\b", body.text):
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
        return not any(_plain_key(name) in words.split() for words in _ENDS.values())
    if name in declared:
        return True
    if body.text.startswith("[") or (clause is clauses[0] and name[0] not in "xX"):
        return False
    numbered = bool(re.fullmatch(r"[xX](?:\d+|_[ijk])?", name))
    if clause.section != "subject":
        alias = re.fullmatch(r"\w+\s*[\[(]\d+[\])]", body.text)
        return numbered and not alias and declared in ([], ["x"], ["X"])
    if len(declared) > 1:
        return False
    objective = clauses[0].source.text[first.end() if first else 0 :]
    usual = re.search(r"(?<![a-wA-W])[xyzXYZ](?![a-hl-wA-W])", objective)
    return numbered or name in ("y", "z") or (not usual and name in objective)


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


def _choose_objective(statement: Statement, found: list[Source]) -> None:
    definitions, context = statement.definitions, statement.context
    if len(found) > 1:
        reason = "This is a second function. Keep one, or join them with a sign such as +."
        raise found[1].error(reason, 0)
    named = re.fullmatch(rf"({NAME})\s*(?:\([^()]*\))?", found[0].text) if found else None
    if named and key_of(named[1]) in definitions and not definitions[key_of(named[1])].index:
        chosen = definitions[key_of(named[1])]
        if chosen.parameters is None or re.search(r"[a-zA-Z]\s*[,)]", found[0].text):
            found = [definitions.pop(chosen.name).whole or chosen.source]
    if not found and definitions:
        chosen = _last_unused(statement)
        found = [definitions.pop(chosen.name).whole or chosen.source]
    if not found and statement.conditions:
        source = statement.conditions[0].source
        sign = next(outermost(re.compile(rf"(?:{RELATION})\s*"), source.text), None)
        reason = "This is a constraint, not a function. Put it under constraints."
        raise source.error(reason, sign.end() if sign else 0)
    if not found:
        raise FormulaError("Type a formula, such as x^2 + y^2.")
    statement.objective, declared = heading.take_heading(found[0])
    context.declared = declared or context.declared


def _last_unused(statement: Statement) -> Definition:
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


def _take_ends(statement: Statement) -> None:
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


def read_bounds(context: Context) -> Statement:
    """A form's field: named bounds as in a whole problem, or plain ranges in order."""
    text = undecorated(context.typed).strip()
    source = Source(text, context, len(context.typed) - len(context.typed.lstrip()))
    named = re.search(
        rf"{RELATION}|∈|\bin\b|\\in|[a-zA-Z]\w*\s*:\s|between|from|binary|integer", text
    )
    if named:
        return read_statement(context, context.typed, has_objective=False)
    statement = Statement(context)
    ends = [mark.start() for mark in outermost(re.compile("[;\n]"), text)]
    parts = [text[a + 1 : b].strip() for a, b in zip([-1, *ends], [*ends, None], strict=True)]
    parts = [part for part in parts if part]
    # -5; 5 is one range, and so is -0,5; 1,5. But 0,1; 2,3 is two.
    if len(parts) == 2 and not all(read_ends(source, part) for part in parts):
        parts = [" to ".join(parts)]
    elif len(parts) == 2 and re.fullmatch(r"[-−]0,\d+;\s*\d+,\d+", text):
        raise source.error("This can be read two ways. Write decimals with a point.", 0)
    listed = " ".join(f"[{part}]" for part in parts) if len(parts) > 1 else "".join(parts)
    domain = read_domain(source.reworded(f"all in {listed}"), [])
    if domain is None:
        raise source.error("This is not a range.", 0)
    _add_domain(statement, source, domain)
    return statement
