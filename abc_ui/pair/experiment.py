"""A pair as an experiment, for Compare to repeat over many seeds."""

from typing import Any

from abc_core.experiments.entrants import algorithm_of
from abc_core.problem import problem_to_dict
from abc_core.setup import Setup
from abc_ui.pair.choice import Choice, runs_of
from abc_ui.pair.settings import SETTINGS


def experiment(setup: Setup, choice: Choice) -> dict[str, Any]:
    """As `experiments/link.py` reads it."""
    runs, setting = runs_of(setup, choice), SETTINGS[choice.setting]
    first, problem = runs[0], setup.problem
    data: dict[str, Any] = {
        "problems": [problem.name or problem_to_dict(problem)],
        "dimensions": problem.dimensions if problem.name else None,
        "evaluations": first.evaluations,
        "sources": first.sources,
        "limit": first.limit,
    }
    titles = [setting.label_of(text) for text in choice.values]
    if choice.setting in ("limit", "sources"):
        data["sweep"] = [choice.setting, [getattr(run, choice.setting) for run in runs]]
    if choice.setting in ("limit", "sources", "seed") or runs[0] == runs[1]:
        runs, titles = [first], ["mine"]
    return data | {"algorithms": list(map(_entrant, runs, titles))}


def _entrant(run: Setup, title: str) -> str | dict[str, Any]:
    own = algorithm_of(run)
    return own | {"title": title[:60]} if len(own) > 1 else run.algorithm
