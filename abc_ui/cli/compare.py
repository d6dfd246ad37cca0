"""abc-lab compare."""

import json
import sys
from argparse import Namespace
from contextlib import closing
from pathlib import Path
from typing import Any

from tqdm import tqdm

from abc_core import checks, limits, speed
from abc_core.errors import SetupError
from abc_core.experiments.comparison import Comparison
from abc_core.experiments.entrants import is_file_name
from abc_core.experiments.plan import Plan, labelled, make_plan
from abc_core.experiments.runner import Run, carry_out
from abc_core.experiments.sweep import read_sweep
from abc_core.problem import Problem
from abc_core.reading.files import read_setup
from abc_ui.cli import console
from abc_ui.cli.files import reading
from abc_ui.cli.writing import require_writable, write
from abc_ui.exports.document import Document
from abc_ui.exports.report import report, require_reportable
from abc_ui.exports.result_tables import statistics
from abc_ui.exports.results import results_document
from abc_ui.exports.text import as_csv, as_text

_PASSED_ON = ("protocol", "runs", "dimensions", "evaluations", "sources", "limit", "seed")


def _listed(text: str) -> list[str]:
    return [part.strip() for part in text.split(",") if part.strip()]


def _problem(name: str) -> tuple[str, str | Problem]:
    if is_file_name(name):
        with reading(name) as content:
            return name.removesuffix(Path(name).suffix), read_setup(content).problem
    return "", name


def _plan(options: Namespace) -> Plan:
    settings: dict[str, Any] = {key: getattr(options, key) for key in _PASSED_ON}
    if options.sweep:
        settings["sweep"] = read_sweep(*options.sweep.partition("=")[::2])
    problems = labelled(map(_problem, _listed(options.problems)), options.dimensions)
    return make_plan(_listed(options.algorithms), problems, **settings)


def command(options: Namespace) -> None:
    if options.jobs is not None:
        checks.whole(options.jobs, "jobs", 1, limits.JOBS)
    plan = _plan(options)
    if options.output:
        require_reportable(plan)
        if not options.output.lower().endswith(".zip"):
            raise SetupError("The report is a zip file. Give it a name such as report.zip.")
        named = [*_listed(options.algorithms), *_listed(options.problems)]
        require_writable([Path(options.output)], [name for name in named if is_file_name(name)])
    runs: list[Run] = []
    try:
        _run(plan, options.jobs, runs)
    finally:  # after Ctrl+C too, the finished runs are worth having
        if runs:
            _give(Comparison(plan, runs), options)


def _give(comparison: Comparison, options: Namespace) -> None:
    try:
        _print(comparison, options.format)
    finally:  # also if nobody reads on, as after `| head`
        if options.output:
            write({Path(options.output): report(comparison)})
            console.say(f"Wrote {options.output}.")


def _run(plan: Plan, jobs: int | None, runs: list[Run]) -> None:
    if not speed.available():
        print(speed.SLOW_WITHOUT_NUMBA, file=sys.stderr)
    pace = 0.1 if sys.stderr.isatty() else 5
    bar = tqdm(
        desc="Compiling (slow only the first time)",
        total=plan.total,
        unit="run",
        ascii=True,
        mininterval=pace,
    )
    with bar, closing(carry_out(plan, jobs)) as finishing:
        for run in finishing:
            if not runs:  # or the compile would count towards the time that is left
                bar.set_description("Running", refresh=False)
                bar.reset()
            runs.append(run)
            bar.update()


def _print(comparison: Comparison, form: str) -> None:
    if form == "table":
        sys.stdout.writelines(as_text(results_document(comparison)))
        return
    if form == "json":
        print(json.dumps(comparison.rows(), indent=1, allow_nan=False))
    else:
        print(as_csv(Document("", [statistics(comparison)]), tables_only=True), end="")
    for note in filter(None, (*comparison.plan.notes, *comparison.warnings, comparison.shortfall)):
        console.say(note)
