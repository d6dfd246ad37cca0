"""What was understood of a problem, as LaTeX, as plain text, and in notes."""

import re
from collections.abc import Iterator, Sequence

from abc_core.formula.code.display import as_tree
from abc_core.formula.code.program import Program
from abc_core.formula.lookup import Defined
from abc_core.formula.one_line import one_line
from abc_core.formula.spellings import EVERY
from abc_core.formula.typeset import symbol, typeset
from abc_core.formula.understanding import Relation, Understanding
from abc_core.formula.writing import Writer

Shown = tuple[str | None, str]
_CALLABLE = (r"\text{a Python function}", "a Python function")


def formulas(problem: Understanding, writer: Writer, names: Sequence[str]) -> Iterator[Shown]:
    """The objective with its definitions, then each constraint."""
    objective = problem.objective
    if isinstance(objective, Program) and writer.unrolled:
        tree = as_tree(writer.unrolled.term, names)
        lines = [line.strip(" \t;") for line in objective.text.splitlines()]
        code = "; ".join(line for line in lines if line and line[0] not in "%#")
        yield (
            (typeset(tree), one_line(tree))
            if tree
            else (None, _tidy(re.sub(r"([:{]);", r"\1", code)))
        )
    elif isinstance(objective, Relation):
        yield _with_definitions(problem, objective)
    else:
        yield _CALLABLE
    yield from map(_relation, writer.constraints)
    for relations in problem.constraints:
        if relations:
            latex = r",\ ".join(str(_relation(relation)[0]) for relation in relations)
            context = relations[0].source.context
            several = "\n" in context.typed and not context.format_1
            texts = (
                [_relation(relation)[1] for relation in relations] if several else [context.typed]
            )
            yield latex, _tidy(", ".join(texts))
        else:
            yield _CALLABLE


def _tidy(text: str) -> str:
    return " ".join(text.replace(EVERY, "x").split())


def _with_definitions(problem: Understanding, objective: Relation) -> Shown:
    own = {name: d for name, d in problem.statement.definitions.items() if name in problem.defined}
    text = objective.source.text
    if not own and not problem.conditions:
        text = (
            objective.source.context.typed
            if "\n" not in objective.source.context.typed and not problem.statement.goal
            else text
        )
    latex = r",\ ".join(_definition(name, problem.defined[name]) for name in own)
    texts = "; ".join((d.whole or d.source).text for d in own.values())
    return (
        typeset(objective.tree) + rf",\quad \text{{where }} {latex}" * bool(own),
        _tidy(text + f" where {texts}" * bool(own)),
    )


def _definition(name: str, defined: Defined) -> str:
    head = symbol(name)
    if defined.index:
        head = f"{{{head}}}_{{{defined.index}}}"
    elif defined.parameters:
        head += f"({', '.join(symbol(p) for p in defined.parameters if p != '…')})"
    return f"{head} = {typeset(defined.tree)}"


def _relation(relation: Relation) -> Shown:
    latex, text = typeset(relation.tree), relation.source.text
    latex = re.sub(r" \\mid [ijk]\b", "", latex)  # that x_i >= 0 holds for each i goes unsaid
    if relation.whole:
        latex, text = latex + r" \in \mathbb{Z}", f"{text} integer"
    if relation.over:
        index, low, high = relation.over
        latex += rf",\ {index} = {typeset(low)}, \ldots, {typeset(high)}"
        text += f", {index} = {typeset(low)}..{typeset(high)}"
    return latex, _tidy(text)


def notes(problem: Understanding, writer: Writer) -> tuple[str, ...]:
    naming, d = writer.lookup.naming, writer.lookup.d
    found = [*(writer.unrolled.notes if writer.unrolled else ()), *problem.statement.context.notes]
    relations = [*problem.conditions, *(r for own in problem.constraints for r in own or ())]
    relations += [problem.objective] if isinstance(problem.objective, Relation) else []
    square = any(node.signs == ("[",) for r in relations for node in r.tree.walk())
    if naming.base == 0 or square:
        found.append(f"Indices count from {naming.base}: index {naming.base} is variable 1.")
    if not writer.unrolled and len(naming.letters) > 1 and naming.letters[0] != "x":
        found.append(f"The variables are taken in the order {', '.join(naming.letters[:12])}.")
    used, mask = naming.found or writer.used, writer.depends
    unused = [name for j, name in enumerate(naming.names(d)[:used]) if not mask >> j & 1]
    if unused and mask:
        found.append(
            f"The formula does not use {', '.join(unused[:4])}{', …' * (len(unused) > 4)}."
        )
    if used < d and (used or writer.unrolled):
        found.append(f"The formula uses {used} of the {d} variables.")
    elif problem.count not in (None, d) and not naming.found:
        found.append(f"The text speaks of {problem.count} variables, but there are {d}.")
    for name, untouched in writer.lookup.untouched.items():
        if untouched and name in problem.defined and problem.defined[name].tree.kind == "list":
            found.append(
                f"Left out, since nothing uses them: {len(untouched)} of {name}'s numbers."
            )
    return tuple(dict.fromkeys(found))
