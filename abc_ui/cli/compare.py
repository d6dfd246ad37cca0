"""abc-lab compare."""

import json
import sys
from argparse import Namespace
from contextlib import closing
from pathlib import Path
from typing import Any

from tqdm import tqdm

from abc_core import checks, limits, speed
from abc_core.experiments.comparison import Comparison
from abc_core.experiments.plan import DIMENSIONS, Plan, catalogue_problem, make_plan, read_sweep
from abc_core.experiments.runner import Run, carry_out
from abc_core.problem import Problem
from abc_core.reading.files import read_setup
from abc_ui.cli.files import reading
from abc_ui.exports.document import Document
from abc_ui.exports.results import results_document, table_of
from abc_ui.exports.text import as_csv, as_text

_PASSED_ON = ("protocol", "runs", "dimensions", "evaluations", "sources", "limit", "seed")


def _listed(text: str) -> list[str]:
    return [part.strip() for part in text.split(",") if part.strip()]


def _problem(name: str, dimensions: int | None) -> tuple[str, Problem]:
    if name.lower().endswith(".json"):
        with reading(name) as content:
            return name.removesuffix(Path(name).suffix), read_setup(content).problem
    problem = catalogue_problem(name, DIMENSIONS if dimensions is None else dimensions)
    return str(problem.name), problem


def command(options: Namespace) -> None:
    settings: dict[str, Any] = {key: getattr(options, key) for key in _PASSED_ON}
    if options.sweep:
        settings["sweep"] = read_sweep(*options.sweep.partition("=")[::2])
    if options.jobs is not None:
        checks.whole(options.jobs, "jobs", 1, limits.JOBS)
    problems = dict(_problem(name, options.dimensions) for name in _listed(options.problems))
    plan = make_plan(_listed(options.algorithms), problems, **settings)
    runs: list[Run] = []
    try:
        _run(plan, options.jobs, runs)
    finally:  # after Ctrl+C too, the finished runs are worth having
        if runs:
            _print(Comparison(plan, runs), options.format)


def _run(plan: Plan, jobs: int | None, runs: list[Run]) -> None:
    if not speed.available():
        print(speed.SLOW_WITHOUT_NUMBA, file=sys.stderr)
    pace = 0.1 if sys.stderr.isatty() else 5
    bar = tqdm(desc="Compiling", total=plan.total, unit="run", ascii=True, mininterval=pace)
    with bar, closing(carry_out(plan, jobs)) as finishing:
        for run in finishing:
            runs.append(run)
            bar.set_description("Running", refresh=False)
            bar.update()


def _print(comparison: Comparison, form: str) -> None:
    if form == "json":
        print(json.dumps(comparison.rows(), indent=1, allow_nan=False))
    elif form == "csv":
        print(as_csv(Document("", [table_of("", comparison.rows())]), tables_only=True), end="")
    else:
        sys.stdout.writelines(as_text(results_document(comparison)))
