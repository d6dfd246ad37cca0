"""An experiment's results, as tables and curves."""

import statistics
from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from abc_core.engine.hive import Floats
from abc_core.experiments import ranks
from abc_core.experiments.plan import Plan, Problems, make_plan
from abc_core.experiments.protocols import published
from abc_core.experiments.runner import Run, carry_out

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Comparison:
    """`table()` and `verdict()` are its public face."""

    plan: Plan = field(repr=False)
    runs: Sequence[Run] = field(repr=False)

    @cached_property
    def cells(self) -> dict[tuple[str, str], list[Run]]:
        """In the plan's order, whatever order the runs finished in."""
        cells: dict[tuple[str, str], list[Run]] = {cell: [] for cell in self.plan.cells}
        for run in sorted(self.runs, key=lambda run: run.number):
            cells[run.problem, run.algorithm].append(run)
        return {cell: runs for cell, runs in cells.items() if runs}

    def rows(self) -> list[dict[str, Any]]:
        """The statistics are over the feasible runs alone."""
        printed = published(self.plan.protocol.paper) if self.plan.protocol else {}
        rows = []
        for (problem, algorithm), runs in self.cells.items():
            values = [run.f for run in runs if run.feasible]
            best = max if self.plan.cells[problem, algorithm].problem.goal == "max" else min
            row = {"problem": problem, "algorithm": algorithm, "runs": len(runs)}
            row |= {
                "feasible": len(values),
                "best": best(values) if values else None,
                "median": statistics.median(values) if values else None,
                "mean": statistics.mean(values) if values else None,
                "sd": statistics.stdev(values) if len(values) > 1 else None,
                "evaluations": round(statistics.mean(run.evaluations for run in runs)),
            }
            rows.append(row | printed.get((problem, algorithm), {}))
        return rows

    def published_only(self) -> list[dict[str, Any]]:
        """The methods that the paper only quotes, on the problems that were run."""
        paper, problems = self.plan.protocol, {problem for problem, _ in self.cells}
        if paper is None:
            return []
        return [
            {"problem": problem, "algorithm": algorithm} | figures
            for (problem, algorithm), figures in published(paper.paper).items()
            if problem in problems and algorithm not in paper.algorithms
        ]

    def table(self) -> "pd.DataFrame":
        import pandas as pd

        return pd.DataFrame(self.rows())

    @cached_property
    def tests(self) -> list[ranks.Test]:
        goals = {problem: setup.problem.goal for (problem, _), setup in self.plan.cells.items()}
        return ranks.rank_tests(self.cells, goals)

    def verdict(self) -> str:
        """The rank tests, in a sentence."""
        return ranks.verdict(self.tests)

    def quartiles(self, problem: str, algorithm: str, points: int = 200) -> tuple[Floats, Floats]:
        """Evaluations, and the three quartiles of the best f there.

        A run with no feasible point yet counts as the worst, and leaves a gap.
        """
        runs = self.cells[problem, algorithm]
        sign = -1 if self.plan.cells[problem, algorithm].problem.goal == "max" else 1
        first, last = max(run.curve[0, 0] for run in runs), max(run.evaluations for run in runs)
        marks = np.linspace(first, last, points)
        values = []
        for run in runs:
            _, f, violation = run.curve[np.searchsorted(run.curve[:, 0], marks, "right") - 1].T
            values.append(np.where((violation == 0) & np.isfinite(f), sign * f, np.inf))
        with np.errstate(invalid="ignore"):
            middle = sign * np.quantile(values, [0.25, 0.5, 0.75], axis=0)
        return marks, np.where(np.isfinite(middle), middle, np.nan)


def compare(
    algorithms: Sequence[str] = (),
    problems: Problems = (),
    *,
    jobs: int | None = None,
    executor: Executor | None = None,
    **options: Any,
) -> Comparison:
    """Run each algorithm on each problem, over many seeds.

    The options are `protocol`, `runs`, `dimensions`, `evaluations`, `sweep`, `sources`,
    `limit`, `rules` and the first `seed`. The results do not depend on `jobs` or `executor`.
    """
    plan = make_plan(algorithms, problems, **options)
    return Comparison(plan, list(carry_out(plan, jobs, executor)))
