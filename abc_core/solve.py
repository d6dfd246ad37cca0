"""Runs that record nothing."""

from collections.abc import Callable
from typing import Any

from abc_core import checks, speed
from abc_core.engine.hive import RUNNING, Hive, new_hive
from abc_core.errors import SetupError
from abc_core.formula.reader import Formula
from abc_core.problem import Problem
from abc_core.recording.script import Script
from abc_core.result import Result, result_of
from abc_core.setup import SETTINGS, Setup

CURVE_POINTS = 256
_OF_THE_PROBLEM = ("goal", "constraints", "integers")


def minimize(fun: Formula | Problem, bounds: Any = None, **settings: Any) -> Result:
    """Optimise a formula, a function of an array, or a Problem.

    The keywords are a setup's keys (`sources`, `cycles`, `seed`, `algorithm`, …) and a
    problem's (`goal`, `constraints`, `integers`).
    """
    settings = checks.keys(settings, "keyword", (*SETTINGS, *_OF_THE_PROBLEM))
    own = {key: settings.pop(key) for key in _OF_THE_PROBLEM if key in settings}
    if isinstance(fun, Problem) and (own or bounds is not None):
        raise SetupError("A Problem has its own bounds, goal and constraints. Leave them out.")
    problem = fun if isinstance(fun, Problem) else Problem.from_formula(fun, bounds, **own)
    return result_of(solve(Setup.from_dict({"problem": problem, **settings})))


def solve(setup: Setup, cancelled: Callable[[], bool] = lambda: False) -> Hive:
    """The hive at the end of the run."""
    speed.prepare_if_worthwhile(setup)
    hive = new_hive(setup, CURVE_POINTS)
    script = Script(setup, hive)
    while hive.stopped == RUNNING and not cancelled():
        go_on(script, speed.stride(setup))
    return hive


def go_on(script: Script, cycles: int) -> None:
    """Run some more cycles, or just one while the setup's own numbers are still being used."""
    hive = script.hive
    hive.watcher = None if script.finished else script
    speed.advance(hive, hive.cycle + (cycles if script.finished else min(cycles, 1)))
    script.catch_up()


def check_draws(setup: Setup) -> None:
    """Raise now the error that a row of draws would raise in the middle of the run."""
    script = Script(setup, new_hive(setup, 4))
    while setup.draws and not script.finished and script.hive.stopped == RUNNING:
        go_on(script, 1)
