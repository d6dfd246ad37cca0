"""Which runs an experiment is made of."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, replace
from typing import Any

from abc_core import checks, limits
from abc_core.catalogue import CATALOGUE
from abc_core.errors import SetupError, quoted, within
from abc_core.experiments.entrants import Algorithm, Entrant, read_entrants
from abc_core.experiments.protocols import PAPER_NAMES, PROTOCOLS, Protocol
from abc_core.experiments.sweep import Sweep, changes, checked_sweep
from abc_core.problem import EPSILON, Problem
from abc_core.setup import Setup, read_rule_set
from abc_core.words import well_formed

DIMENSIONS, EVALUATIONS, RUNS, SOURCES = 30, 100_000, 30, 20
FEWER = "Use fewer runs, problems, algorithms or evaluations."

Problems = Sequence[str | Problem] | Mapping[str, Problem]


@dataclass(frozen=True)
class Plan:
    cells: dict[tuple[str, str], Setup]  # by problem and algorithm, with the first seed
    runs: int
    protocol: Protocol | None
    notes: tuple[str, ...]
    entrants: tuple[Entrant, ...]
    options: Mapping[str, Any]  # those that were given, for making the same plan again

    @property
    def problems(self) -> dict[str, Problem]:
        return {label: setup.problem for (label, _), setup in self.cells.items()}

    @property
    def algorithms(self) -> list[str]:
        """Each value of a sweep counts as one."""
        return list(dict.fromkeys(algorithm for _, algorithm in self.cells))

    @property
    def total(self) -> int:
        return len(self.cells) * self.runs

    @property
    def work(self) -> int:
        return self.runs * sum(setup.work for setup in self.cells.values())

    def setup(self, problem: str, algorithm: str, run: int) -> Setup:
        """Run n of every cell has the same seed, and so the same start."""
        first = self.cells[problem, algorithm]
        return replace(first, seed=first.seed + run)


def make_plan(
    algorithms: Sequence[Algorithm] = (),
    problems: Problems = (),
    *,
    protocol: str | None = None,
    runs: int | None = None,
    dimensions: int | None = None,
    evaluations: int | None = None,
    sweep: Sweep | None = None,
    **settings: Any,
) -> Plan:
    settings = checks.keys(settings, "keyword", ("sources", "limit", "seed", "rules"))
    protocol = checks.one_of(protocol, "protocol", PROTOCOLS) if protocol else None
    paper = PROTOCOLS[protocol] if protocol else None
    listed = checks.items(algorithms, "algorithms", '["abc", "gabc"]')
    listed = listed or list(paper.algorithms if paper else ())
    problems = problems or (paper.problems if paper else ())
    if not listed or not problems:
        raise SetupError("Choose at least one algorithm and one problem, or a protocol.")
    runs = checks.whole(RUNS if runs is None else runs, "runs", 1, limits.RUNS)
    sweep = None if sweep is None else checked_sweep(sweep)
    limits.require(len(listed), limits.EXPERIMENT_ROWS, "Algorithms", FEWER)
    entrants, notes = read_entrants(listed, paper.algorithms if paper else ())
    columns = _columns(entrants, sweep, notes)
    count = len(columns) * len(problems)
    limits.require(count, limits.EXPERIMENT_ROWS, "Rows of the table", FEWER)
    limits.require(count * runs, limits.EXPERIMENT_RUNS, "Runs in all", FEWER)

    cells = {}
    for label, problem in _named(problems, dimensions).items():
        for column, (entrant, change) in columns.items():
            base = _base(entrant, paper, evaluations)
            with nullcontext() if entrant.shipped else within(quoted(entrant.title)):
                cells[label, column] = _layered(problem, base, settings, entrant.settings, change)

    if paper:
        notes.append(paper.about)
        if evaluations or dimensions not in (None, DIMENSIONS) or set(settings) - {"seed"}:
            notes.append("These settings differ from the paper's, so its figures do not compare.")
    elif any(setup.problem.reading.tape.equalities for setup in cells.values()):
        notes += _loose_equalities(entrants)
    options = {"protocol": protocol, "runs": runs, "dimensions": dimensions}
    options |= {"evaluations": evaluations, **settings}
    given = {key: value for key, value in (options | {"sweep": sweep}).items() if value is not None}
    plan = Plan(cells, runs, paper, tuple(notes), tuple(entrants), given)
    limits.require(plan.work, limits.EXPERIMENT_WORK, "Evaluations × operations", FEWER)
    return plan


def _columns(
    entrants: list[Entrant], sweep: Sweep | None, notes: list[str]
) -> dict[str, tuple[Entrant, dict[str, Any]]]:
    """By heading: an algorithm, and what the sweep changes in it."""
    columns = {}
    for entrant in entrants:
        swept: dict[str, dict[str, Any]] = {"": {}}
        if sweep and sweep[0] in entrant.sample.variant.ignores:
            notes.append(f"{entrant.title} makes no use of '{sweep[0]}', so it is not swept.")
        elif sweep:
            swept = changes(sweep)
        for suffix, change in swept.items():
            if (heading := entrant.title + suffix) in columns:
                raise SetupError(f"Two algorithms would be called {quoted(heading)}. Retitle one.")
            columns[heading] = entrant, change
    return columns


def _base(entrant: Entrant, paper: Protocol | None, evaluations: int | None) -> dict[str, Any]:
    base = {**paper.settings, **paper.algorithms.get(entrant.title, {})} if paper else {}
    if evaluations is not None or not paper:
        budget = EVALUATIONS if evaluations is None else evaluations
        base |= {"cycles": None, "max_evaluations": budget}
    return base


def _layered(problem: Problem, *layers: Mapping[str, Any]) -> Setup:
    """Later layers win, rule by rule."""
    data = {key: value for layer in layers for key, value in layer.items()} | {"problem": problem}
    given = [layer.get("rules", {}) for layer in layers]
    rules = {rule: value for chosen in given for rule, value in read_rule_set(chosen).rules.items()}
    if named := [chosen for chosen in given if isinstance(chosen, str)]:
        # A named set may bring more than rules.
        return Setup.from_dict(data | {"rules": named[-1]}).changed(rules=rules)
    return Setup.from_dict(data | {"rules": rules})


def _loose_equalities(entrants: list[Entrant]) -> list[str]:
    return [
        f"For {entrant.title} an equality need only hold to {epsilon:g}; otherwise to {EPSILON:g}."
        for entrant in entrants
        if (epsilon := entrant.sample.variant.epsilon) != EPSILON
    ]


def _named(problems: Problems, dimensions: int | None) -> dict[str, Problem]:
    if isinstance(problems, Mapping):
        items = [(str(label), problem) for label, problem in problems.items()]
    else:
        items = [("", problem) for problem in checks.items(problems, "problems", '["sphere"]')]
    return labelled(items, dimensions)


def labelled(
    problems: Iterable[tuple[str, str | Problem]], dimensions: int | None
) -> dict[str, Problem]:
    """Different problems get different labels. One with no label goes by its name or formula."""
    named: dict[str, Problem] = {}
    for label, given in problems:
        problem = given if isinstance(given, Problem) else catalogue_problem(given, dimensions)
        label = label or problem.name or getattr(problem.formula, "__name__", str(problem.formula))
        label = well_formed(str(label))
        while named.get(label, problem) != problem:
            label += "′"
        named[label] = problem
    return named


def catalogue_problem(name: object, dimensions: int | None) -> Problem:
    """A problem with a fixed number of variables keeps it."""
    if isinstance(name, Mapping):
        raise SetupError("Give a problem by its name, or make one with Problem.from_formula.")
    entry = CATALOGUE[checks.one_of(PAPER_NAMES.get(str(name), name), "problem", CATALOGUE)]
    dimensions = DIMENSIONS if dimensions is None else dimensions
    return Problem.from_name(entry.name, dimensions if entry.range else None)
