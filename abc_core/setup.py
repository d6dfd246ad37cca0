"""A setup describes a run completely: the same setup always gives the same run."""

import json
import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

from abc_core import checks, limits
from abc_core.draws import Point, Row, draw_columns, read_draws, read_start
from abc_core.engine.variant import Variant
from abc_core.equations.equation import Equation
from abc_core.equations.reader import read_fitness
from abc_core.equations.symbols import Draw
from abc_core.errors import SetupError, in_field
from abc_core.migration import problem_of_format_1
from abc_core.own_equations import KEYS as EQUATION_KEYS
from abc_core.own_equations import read_equations, with_equations
from abc_core.problem import PROBLEM_KEYS, Problem, problem_from_dict, problem_to_dict
from abc_core.rules import DEFAULTS, RULE_SETS, RULES, RuleSet, Switches, switches
from abc_core.variants import VARIANTS
from abc_core.words import listed

FORMAT = 2


@dataclass(frozen=True)
class Setup:
    """Make one with `from_dict`, which checks every value and fills in the defaults."""

    title: str
    problem: Problem
    algorithm: str
    sources: int
    onlooker_count: int | None  # None is one for each source
    limit: int
    cycles: int
    seed: int
    max_evaluations: int | None
    tolerance: float | None
    patience: int | None
    target: float | None
    rules: Mapping[str, str]
    equations: Mapping[str, str]  # as typed
    start: tuple[Point, ...]  # a row for each source, or none; only `x0` gives just the first
    draws: tuple[Row, ...]

    @classmethod
    def from_dict(cls, data: object) -> "Setup":
        version = FORMAT
        if isinstance(data, Mapping) and data.get("format") is not None:
            version = checks.whole(data["format"], "format", 1, limits.SEED)
            require_format(version, "file")
        given = setup_keys(data)
        if "problem" not in given:
            raise SetupError('The setup needs a problem, such as "problem": {"name": "sphere"}.')
        problem = (problem_of_format_1 if version == 1 else problem_from_dict)(given["problem"])
        algorithm = checks.one_of(given.get("algorithm", "abc"), "algorithm", VARIANTS)
        start = read_start(given.get("start", ()), problem)
        sources = _read_sources(given.get("sources", len(start) or 20), len(start))
        rule_set, onlookers = read_rule_set(given.get("rules", {})), given.get("onlooker_count")
        if onlookers is not None:
            onlookers = checks.whole(onlookers, "onlooker_count", 0, limits.SOURCES)
        limit = given.get("limit", rule_set.limit(sources, problem.dimensions))
        setup = cls(
            title=_read_title(given.get("title", "")),
            problem=problem,
            algorithm=algorithm,
            sources=sources,
            onlooker_count=onlookers,
            limit=checks.whole(limit, "limit", 0, limits.SEED),
            seed=checks.whole(given.get("seed", 0), "seed", 0, limits.SEED),
            rules={**DEFAULTS, **VARIANTS[algorithm].rules, **rule_set.rules},
            equations=read_equations(given.get("equations", {}), rule_set, VARIANTS[algorithm]),
            start=start,
            draws=read_draws(given.get("draws", ()), problem, sources),
            **_read_stopping_rules(given, sources),
        )
        if setup.draws and not setup.variant.has_bees:
            raise SetupError(f"Draws are for bees, and {algorithm} has none. Remove the draws.")
        _require_partners(setup)
        _require_a_fit_to_compare(setup)
        limits.require(setup.work, limits.RUN_WORK, "Evaluations × operations", SMALLER)
        return setup

    def to_dict(self) -> dict[str, Any]:
        """Every default is spelt out, so that a saved setup outlives a change of defaults."""
        data = {"format": FORMAT} | {f.name: getattr(self, f.name) for f in fields(self)}
        return data | {"problem": problem_to_dict(self.problem)}

    def to_json(self) -> str:
        """The text of a setup file."""
        if self.problem.functions:
            raise SetupError("A Python function cannot be saved. Give the problem as a formula.")
        lines = []
        for key, value in self.to_dict().items():
            text = json.dumps(value)
            if key in ("start", "draws") and value:
                text = "[\n    " + ",\n    ".join(map(json.dumps, value)) + "\n  ]"
            lines.append(f'  "{key}": {text}')
        return "{\n" + ",\n".join(lines) + "\n}\n"

    def changed(self, **settings: Any) -> "Setup":
        """The same setup with other settings, checked afresh."""
        return Setup.from_dict(self.to_dict() | {"problem": self.problem} | settings)

    def __getstate__(self) -> dict[str, Any]:
        """For another process, which works the rest out again."""
        return {field.name: getattr(self, field.name) for field in fields(self)}

    @cached_property
    def variant(self) -> Variant:
        """The algorithm, with the typed search equations in place of its own."""
        moves = (self.equations.get(key) for key in ("move", "onlooker_move"))
        return with_equations(VARIANTS[self.algorithm], *moves)

    @cached_property
    def fitness(self) -> Equation | None:
        """If one is typed."""
        return read_fitness(self.equations["fitness"]) if "fitness" in self.equations else None

    @cached_property
    def fit_waits_for_the_dance(self) -> bool:
        return self.fitness is not None and "mean" in self.fitness.symbols

    @property
    def favours_the_worst(self) -> bool:
        """The trap of `lower-fitness`, which lies in the usual fitness."""
        return self.switches.lower_fitness and self.fitness is None

    @cached_property
    def draw_columns(self) -> dict[str, Draw]:
        """What its employed bees and onlookers draw for a move, by the column of a table."""
        own_phi = self.switches.own_phi and "move" not in self.variant.ignores
        return draw_columns(self.variant.draws(self.switches), self.problem.dimensions * own_phi)

    @property
    def onlookers(self) -> int:
        as_many = self.onlooker_count is None or not self.variant.has_bees
        return self.sources if as_many else self.onlooker_count or 0

    @cached_property
    def sweeps(self) -> bool:
        return self.rules["onlookers"] == "sweep" and "onlookers" not in self.variant.ignores

    @property
    def bees(self) -> int:
        """The swarm size, and the moves in a cycle."""
        return self.sources + self.onlookers

    @property
    def exhausted(self) -> int:
        """The count of trials at which a source may be abandoned."""
        return self.limit + (not self.switches.at_limit)

    @cached_property
    def switches(self) -> Switches:
        return switches(self.rules, self.problem.goal)

    @property
    def evaluations(self) -> int:
        """About how many the whole run takes."""
        return min(self.sources + self.bees * self.cycles, self.max_evaluations or limits.SEED)

    @property
    def planned_cycles(self) -> int:
        return max(1, min(self.cycles, math.ceil(self.evaluations / self.bees)))

    @property
    def operations(self) -> int:
        """About how many each evaluation takes."""
        tape, d = self.problem.reading.tape, self.problem.dimensions
        moving = d * self.sources if self.variant.reads_every_source else d
        return 50 + moving + self._in_equations + tape.last[0] + len(tape.operands)

    @property
    def _in_equations(self) -> int:
        """The operations of typed equations, in each evaluation."""
        if not self.equations:
            return 0
        moves = [search.equation for search in self.variant.searches if not search.body]
        each = [m.tape.last[0] + self.sources * ("mean" in m.symbols) for m in moves]
        variables = self.problem.dimensions if self.switches.all_variables else 1
        return variables * max(each, default=0) + (self.fitness.tape.last[0] if self.fitness else 0)

    @property
    def work(self) -> int:
        """What the limits on a run's size count."""
        return self.evaluations * self.operations


SETTINGS = tuple(field.name for field in fields(Setup) if field.name != "problem")
_INNER_KEYS: dict[str, Collection[str]] = {
    "equations": EQUATION_KEYS,
    "rules": RULES,
    "problem": PROBLEM_KEYS,
}


def setup_keys(data: object) -> dict[str, Any]:
    """A key that stands a level too high is told where it belongs."""
    for key in data if isinstance(data, Mapping) else ():
        if homes := [f'"{home}": {{…}}' for home, keys in _INNER_KEYS.items() if key in keys]:
            raise SetupError(f"Unknown setup key '{key}'. Put it inside {' or '.join(homes)}.")
    return checks.keys(data, "setup key", ("problem", "format", *SETTINGS))


SMALLER = "Use fewer sources, cycles or variables, or a shorter formula."


def require_format(version: int, what: str) -> None:
    if version > FORMAT:
        raise SetupError(
            f"This {what} has format {version} and needs a newer release of ABC Lab. "
            f"This release reads formats up to {FORMAT}."
        )


def read_rule_set(rules: object) -> RuleSet:
    """Single rules, or the name of a course's set."""
    if isinstance(rules, str):
        named = {name.lower(): chosen for name, chosen in RULE_SETS.items()}
        return named[checks.one_of(rules.replace("’", "'"), "rule set", named)]
    given = checks.keys(rules, "rule", RULES)
    return RuleSet({r: checks.one_of(value, f"{r} rule", RULES[r]) for r, value in given.items()})


def _require_partners(setup: Setup) -> None:
    partners = max((search.equation.partners for search in setup.variant.searches), key=len)
    least = len(partners) + (not setup.switches.any_partner)
    if setup.sources < least:
        names = listed(draw.term for draw in partners)
        itself = "" if setup.switches.any_partner else ", and from the source itself"
        key = (
            "move" if setup.variant.employed_move.equation.partners == partners else "onlooker_move"
        )
        with in_field(key if key in setup.equations else ""):
            raise SetupError(
                f"The move's partners {names} must differ from each other"
                f"{itself}. That takes {least} sources, and there are {setup.sources}. Use more."
            )


def _require_a_fit_to_compare(setup: Setup) -> None:
    if setup.fit_waits_for_the_dance and setup.switches.by_fitness:
        with in_field("fitness"):
            raise SetupError(
                "A fitness with mean is only worked out at the dance, so greedy selection cannot "
                "compare it. Use the greedy rule 'objective', or a fitness of f alone."
            )


def _read_title(title: object) -> str:
    if not isinstance(title, str):
        raise SetupError("The title must be text, in quotes.")
    limits.require(len(title), limits.TITLE_CHARACTERS, "Characters in the title", "Shorten it.")
    return "".join(c if c.isprintable() else " " for c in title)


def _read_sources(value: object, rows_of_start: int) -> int:
    if isinstance(value, int) and value == 1:
        raise SetupError("One source has no partner to move against. Use 2 sources or more.")
    sources = checks.whole(value, "sources", 2, limits.SOURCES)
    if rows_of_start not in (0, sources):
        raise SetupError(
            f"The start has {rows_of_start} rows, but sources is {sources}. Make them agree."
        )
    return sources


def _read_stopping_rules(given: Mapping[str, Any], sources: int) -> dict[str, Any]:
    budget, tolerance, patience = map(given.get, ("max_evaluations", "tolerance", "patience"))
    if budget is not None:
        budget = checks.whole(budget, "max_evaluations", 1, limits.CYCLES)
        if budget < sources:
            raise SetupError(
                f"The start alone takes {sources} evaluations, one for each source. "
                "Raise max_evaluations, or use fewer sources."
            )
    if tolerance is not None or patience is not None:
        tolerance = checks.number(1e-8 if tolerance is None else tolerance, "tolerance")
        patience = checks.whole(
            20 if patience is None else patience, "patience", 1, limits.PATIENCE
        )
        if tolerance < 0:
            raise SetupError("tolerance cannot be negative. Give a small number, such as 1e-8.")
    enough = math.ceil(budget / sources) if budget else 100
    cycles = checks.whole(given.get("cycles", enough), "cycles", 0, limits.CYCLES)
    return {
        "cycles": cycles,
        "max_evaluations": budget,
        "tolerance": tolerance,
        "patience": patience,
        "target": checks.number(given["target"], "target") if "target" in given else None,
    }
