"""A setup in words and symbols, for headings."""

from collections.abc import Callable, Sequence
from functools import lru_cache

from latex2mathml.converter import convert

from abc_core.catalogue import CATALOGUE, Entry
from abc_core.checking.workable import move_symbols
from abc_core.equations.equation import Equation
from abc_core.numbers import short
from abc_core.problem import Problem
from abc_core.rules import DEFAULTS, RULES, TRAPS
from abc_core.setup import Setup
from abc_core.words import onlookers_in_words

LONGEST_TYPESET = 1_500  # characters of LaTeX; a longer formula is shown as it was typed
GO_WITHOUT_SAYING = ("accept", "counter", "partner", "scouting")  # as long as they are the usual
# In the order in which a cycle meets them.
RULE_LABELS = {
    "move": "Move",
    "partner": "Partner",
    "repair": "Repair at a bound",
    "greedy": "Greedy selection",
    "accept": "Accepting a candidate",
    "counter": "Trial counter",
    "maximise": "Fitness when maximising",
    "probability": "Probability",
    "onlookers": "Onlookers' choice",
    "abandon": "Abandoning a source",
    "scouts": "Scouts in a cycle",
    "tie": "Tied counters",
    "scouting": "When scouts fly",
}


def goal_word(problem: Problem) -> str:
    return "Maximise" if problem.goal == "max" else "Minimise"


def typed(problem: Problem) -> list[str]:
    """The objective and the constraints, as they were typed, each on one line."""
    return list(problem.reading.texts)


def typeset(problem: Problem) -> list[str | None]:
    return [readable(latex) for latex in problem.reading.latex]


def readable(latex: str | None) -> str | None:
    """The LaTeX, if it is short and shallow enough to be read."""
    return latex if latex and len(latex) <= LONGEST_TYPESET and latex.count("{") < 200 else None


def equation(read: Equation, own_phi: bool = False) -> tuple[str | None, str]:
    """A search equation or a fitness with its left side: as LaTeX, if it is typeset, and plain."""
    if "f" in read.inputs:
        return readable(rf"\mathrm{{fit}} = {read.latex}"), f"fit = {read.written()}"
    latex = read.latex.replace(r"\varphi ", r"\varphi_j ") if own_phi else read.latex
    return readable(f"v_j = {latex}"), f"v = {read.written()}"


def formulas(problem: Problem) -> list[tuple[str | None, str]]:
    """Each as LaTeX, if it is typeset, and as it was typed."""
    return list(zip(typeset(problem), typed(problem), strict=True))


@lru_cache(maxsize=64)
def mathml(latex: str | None) -> str | None:
    return (
        None
        if latex is None
        else convert(latex).replace(' xmlns="http://www.w3.org/1998/Math/MathML"', "")
    )


def bounds_text(problem: Problem) -> str:
    ranges = [f"[{short(low)}, {short(high)}]" for low, high in problem.bounds]
    if len(set(ranges)) == 1:
        names = (
            problem.names if problem.dimensions <= 3 else (problem.names[0], "…", problem.names[-1])
        )
        text = f"{', '.join(names)} in {ranges[0]}"
    else:
        text = ", ".join(f"{n} in {r}" for n, r in zip(problem.names, ranges, strict=True))
    return text + (f"; whole numbers: {', '.join(problem.integers)}" if problem.integers else "")


def statement(problem: Problem, texts: Sequence[str], safe: Callable[[str], str] = str) -> str:
    """The problem in a sentence, around formulas that are already in the wanted form."""
    subject = f", subject to {'; '.join(texts[1:])}" if problem.constraints else ""
    return f"{goal_word(problem)} {texts[0]}{subject}, with {safe(bounds_text(problem))}."


def problem_text(problem: Problem) -> str:
    return statement(problem, typed(problem))


def settings_text(setup: Setup) -> str:
    swarm = f"{setup.sources} food sources (a swarm of {setup.bees})"
    if setup.onlookers != setup.sources:
        swarm += f", {onlookers_in_words(setup.onlookers)}"
    planned = f", T = {setup.planned_cycles}" * ("T" in move_symbols(setup))
    return f"{setup.variant.title}: {swarm}, limit {setup.limit}{planned}, seed {setup.seed}."


def idle_rules(setup: Setup) -> set[str]:
    """Those that make no difference to the run."""
    idle = {
        "maximise": setup.problem.goal == "min",
        "tie": setup.switches.all_scouts,
        "probability": setup.switches.tournament or not setup.onlookers,
        "onlookers": not setup.onlookers,
    }
    return {*setup.variant.ignores, *(rule for rule, is_idle in idle.items() if is_idle)}


def rules_in_force(setup: Setup) -> list[str]:
    return rules_alone(setup) + ([f"fit = {setup.fitness.written()}"] if setup.fitness else [])


def rules_alone(setup: Setup) -> list[str]:
    """For where a typed fitness is stated apart."""
    idle = idle_rules(setup)
    idle |= {rule for rule in GO_WITHOUT_SAYING if setup.rules[rule] == DEFAULTS[rule]}
    return [RULES[rule][value] for rule, value in setup.rules.items() if rule not in idle]


def equation_notes(setup: Setup) -> list[str]:
    """How its typed equations were read."""
    equations = [search.equation for search in setup.variant.searches]
    equations += [setup.fitness] if setup.fitness else []
    return list(dict.fromkeys(note for equation in equations for note in equation.notes))


def traps(setup: Setup) -> list[str]:
    stalls = setup.switches.by_fitness and not setup.fitness  # that trap is the usual fitness's
    on = {"lower-fitness": setup.favours_the_worst, "fitness": stalls}
    return [text for name, text in TRAPS.items() if on[name]]


def catalogue_entry(problem: Problem) -> Entry | None:
    """Also for one of its problems typed out in full."""
    return problem.entry or next(
        (entry for entry in CATALOGUE.values() if _is(problem, entry)), None
    )


def optima(problem: Problem) -> list[list[float]]:
    entry = catalogue_entry(problem)
    return entry.optima(problem.dimensions) if entry else []


def _is(problem: Problem, entry: Entry) -> bool:
    bounds = entry.bounds or [entry.range or []] * problem.dimensions
    ours = (problem.formula, problem.goal, problem.constraints, problem.integers)
    theirs = (entry.formula, entry.goal, tuple(entry.constraints), tuple(entry.integers))
    return ours == theirs and bounds == [list(pair) for pair in problem.bounds]
