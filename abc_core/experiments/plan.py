"""Which runs an experiment is made of."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from abc_core import checks, limits
from abc_core.catalogue import CATALOGUE
from abc_core.errors import SetupError
from abc_core.experiments.protocols import PAPER_NAMES, PROTOCOLS, Protocol
from abc_core.problem import Problem
from abc_core.rules import RULES
from abc_core.setup import Setup, read_rules
from abc_core.variants import VARIANTS

DIMENSIONS, EVALUATIONS, RUNS = 30, 100_000, 30
SWEPT = ("limit", "sources", *RULES)
FEWER = "Use fewer runs, problems, algorithms or evaluations."

Problems = Sequence[str | Problem] | Mapping[str, Problem]


@dataclass(frozen=True)
class Plan:
    cells: dict[tuple[str, str], Setup]  # by problem and algorithm, with the first seed
    runs: int
    protocol: Protocol | None
    notes: tuple[str, ...]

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
    algorithms: Sequence[str] = (),
    problems: Problems = (),
    *,
    protocol: str | None = None,
    runs: int | None = None,
    dimensions: int | None = None,
    evaluations: int | None = None,
    sweep: tuple[str, Sequence[Any]] | None = None,
    **settings: Any,
) -> Plan:
    settings = checks.keys(settings, "keyword", ("sources", "limit", "seed", "rules"))
    paper = PROTOCOLS[checks.one_of(protocol, "protocol", PROTOCOLS)] if protocol else None
    listed = checks.items(algorithms, "algorithms", '["abc", "gabc"]')
    names = [checks.one_of(name, "algorithm", VARIANTS) for name in listed]
    names = list(dict.fromkeys(names or (paper.algorithms if paper else ())))
    problems = problems or (paper.problems if paper else ())
    if not names or not problems:
        raise SetupError("Choose at least one algorithm and one problem, or a protocol.")
    runs = checks.whole(RUNS if runs is None else runs, "runs", 1, limits.RUNS)
    swept = _swept(sweep)
    count = len(names) * len(problems) * len(swept)
    limits.require(count, limits.EXPERIMENT_ROWS, "Rows of the table", FEWER)
    limits.require(count * runs, limits.EXPERIMENT_RUNS, "Runs in all", FEWER)

    cells = {}
    for label, problem in _named(
        problems, DIMENSIONS if dimensions is None else dimensions
    ).items():
        for name in names:
            base = {**paper.settings, **paper.algorithms.get(name, {})} if paper else {}
            if evaluations is not None or not paper:
                budget = EVALUATIONS if evaluations is None else evaluations
                base |= {"cycles": None, "max_evaluations": budget}
            for suffix, change in swept.items():
                parts = (base, settings, change)
                rules = {
                    k: v for part in parts for k, v in read_rules(part.get("rules", {})).items()
                }
                data = base | settings | change | {"rules": rules}
                cells[label, name + suffix] = Setup.from_dict(
                    data | {"problem": problem, "algorithm": name}
                )

    notes = [paper.about] if paper else []
    if paper and (evaluations or dimensions not in (None, DIMENSIONS) or set(settings) - {"seed"}):
        notes.append("These settings differ from the paper's, so its figures do not compare.")
    equalities = any(setup.problem.reading.tape.equalities for setup in cells.values())
    if equalities and not paper and "constrained-abc" in names:
        notes.append("For constrained-abc an equality need only hold to 1e-3; otherwise to 1e-4.")
    plan = Plan(cells, runs, paper, tuple(notes))
    limits.require(plan.work, limits.EXPERIMENT_WORK, "Evaluations × operations", FEWER)
    return plan


def read_sweep(name: str, values: str) -> tuple[str, list[int | str]]:
    """A setting and its values, as typed: `limit` and `10, 100, 1000`."""
    words = values.replace(",", " ").replace(";", " ").split()
    return name, [int(word) if word.isdecimal() and len(word) < 20 else word for word in words]


def _swept(sweep: tuple[str, Sequence[Any]] | None) -> dict[str, dict[str, Any]]:
    if sweep is None:
        return {"": {}}
    pair = checks.items(sweep, "sweep", '("limit", [10, 100])')
    values = checks.items(pair[-1], "A sweep's values", "[10, 100]") if len(pair) == 2 else []
    if not values:
        raise SetupError("A sweep needs a setting and its values, such as limit=10,100,1000.")
    name = checks.one_of(pair[0], "setting to sweep", SWEPT)
    return {f" {name}={v}": {"rules": {name: v}} if name in RULES else {name: v} for v in values}


def _named(problems: Problems, dimensions: int) -> dict[str, Problem]:
    if isinstance(problems, Mapping):
        items = [(str(label), problem) for label, problem in problems.items()]
    else:
        items = [("", problem) for problem in checks.items(problems, "problems", '["sphere"]')]
    named: dict[str, Problem] = {}
    for label, given in items:
        problem = given if isinstance(given, Problem) else catalogue_problem(given, dimensions)
        label = label or problem.name or getattr(problem.formula, "__name__", str(problem.formula))
        while named.get(label, problem) != problem:
            label += "′"
        named[label] = problem
    return named


def catalogue_problem(name: str, dimensions: int) -> Problem:
    """A problem with a fixed number of variables keeps it."""
    entry = CATALOGUE[checks.one_of(PAPER_NAMES.get(str(name), name), "problem", CATALOGUE)]
    return Problem.from_name(entry.name, dimensions if entry.range else None)
