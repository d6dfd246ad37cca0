"""Sorts a text's clauses into the parts of a problem."""

import re

from abc_core.formula import heading
from abc_core.formula.clauses import Clause, cut, has_relation
from abc_core.formula.decoration import outermost, undecorated
from abc_core.formula.definitions import RANGE_WORD, define, last_unused, take_ends
from abc_core.formula.domains import Domain, read_domain, read_ends, read_range
from abc_core.formula.prose import plain_words, without_prose
from abc_core.formula.source import Context, FormulaError, Source
from abc_core.formula.spellings import EVERY, NAME, RELATION, key_of
from abc_core.formula.statement import Condition, Definition, Statement
from abc_core.formula.work import spend

_LABEL = re.compile(
    rf"[ghcC]_?\{{?\d{{0,3}}\}}?(?:\([^()=]{{0,99}}\))?\s*(?::|=(?=[^<>=]+(?:{RELATION})))"
    r"|[^\W\d]{3,20}(?: \w{1,20})?\s*:(?!=)"
)


def read_statement(
    context: Context, text: str, has_objective: bool = True, x_is_list: bool = False
) -> Statement:
    """`text` is what was typed, less any code. Without an objective, `x = 2` is a condition."""
    statement = Statement(context)
    source, told = without_prose(Source(undecorated(text), context))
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
    for goal in told.goals if statement.goal is None else ():
        statement.set_goal(goal, source)
    statement.count = told.count

    rest = [c for c in clauses if c.source.text and not define(statement, c, clauses, objectives)]
    earlier: list[str] = []
    waiting = None  # a range that came before its condition
    for clause in rest:
        part, before = clause.source, len(statement.conditions)
        if any(part is objective for objective in objectives):
            continue
        if (over := read_range(part)) and re.search(rf"[_{{(\[x]{over[0]}|[ᵢⱼₖ]", source.text):
            waiting = _apply_range(statement, over)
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
    take_ends(statement)
    return statement


def _unlabelled(source: Source) -> Source:
    label = _LABEL.match(source.text)
    if label is None and (named := re.match(r"([A-WZa-w]\w*)\s*=", source.text)):  # V = r^2 h = 9
        once = len(re.findall(rf"(?<![a-zA-Z]){named[1]}(?![a-zA-Z])", source.context.typed)) == 1
        label = named if once and source.context.place == "formula" else None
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
    named = RANGE_WORD.match(source.text)
    if named or (anywhere and source.text[0] in "[(±" and not has_relation(source.text)):
        ranges = source.part(named.end() if named else 0)
        if not has_relation(ranges.text):
            return read_domain(source.reworded(f"all in {ranges.text}"), earlier)
    return read_domain(source, earlier)


def _add_domain(statement: Statement, source: Source, domain: Domain) -> None:
    spend(len(domain.relations) + len(domain.whole))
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


def _choose_objective(statement: Statement, found: list[Source]) -> None:
    definitions, context = statement.definitions, statement.context
    if len(found) > 1:
        for part in found[:2]:
            if len(plain_words(context.typed[part.offset :].partition("\n")[0])) > 2:
                reason = "This sentence cannot be read. Write it in symbols, such as x + y <= 3."
                raise part.error(reason, 0)
        reason = "This is a second function. Keep one, or join them with a sign such as +."
        raise found[1].error(reason, 0)
    named = re.fullmatch(rf"({NAME})\s*(?:\([^()]*\))?", found[0].text) if found else None
    if named and key_of(named[1]) in definitions and not definitions[key_of(named[1])].index:
        chosen = definitions[key_of(named[1])]
        if chosen.parameters is None or re.search(r"[a-zA-Z]\s*[,)]", found[0].text):
            found = [definitions.pop(chosen.name).whole or chosen.source]
    if not found and definitions:
        chosen = last_unused(statement)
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
    if (own := heading.name_in(found[0])) and statement.objective is not found[0]:
        name, parameters = own
        if name not in (*definitions, *declared):
            definitions[name] = Definition(
                name, statement.objective, parameters, None, found[0], True
            )


def read_bounds(context: Context) -> Statement:
    """A form's field: named bounds as in a whole problem, or plain ranges in order."""
    spend(len(context.typed) / 2)
    text = undecorated(context.typed).strip()
    source = Source(text, context, len(context.typed) - len(context.typed.lstrip()))
    named = re.search(
        rf"{RELATION}|∈|\bin\b|\\in|[a-zA-Z]\w{{0,30}} ?:\s|between|from|binary|integer", text
    )
    if kind := re.search(r"[,;]\s*(?:integers?|whole numbers?)$", text):
        named = None if not re.search(rf"{RELATION}|\bin\b", text) else named
        text = text if named else text[: kind.start()]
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
    domain.whole += [EVERY] * bool(kind)
    _add_domain(statement, source, domain)
    return statement
