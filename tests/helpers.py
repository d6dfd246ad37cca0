import numpy as np

from abc_core import Problem
from abc_core.experiments.comparison import Comparison
from abc_core.experiments.plan import make_plan
from abc_core.experiments.runner import Run
from abc_core.recording.recorder import events_of
from abc_core.setup import Setup


def named(problem="sphere", dimensions=None, **settings):
    return Setup.from_dict({"problem": {"name": problem, "dimensions": dimensions}, **settings})


def typed(formula, bounds=(-5, 5), goal=None, constraints=(), integers=(), **settings):
    problem = {"formula": formula, "bounds": bounds, "goal": goal}
    problem |= {"constraints": constraints, "integers": integers}
    return Setup.from_dict({"problem": problem, **settings})


def value_of(arithmetic):
    return Problem.from_formula(f"0*x + ({arithmetic})", [(0, 1)])([0])


def events(setup, kind=object):
    return [event for event in events_of(setup) if isinstance(event, kind)]


def made_up(results, goal="min"):
    """A comparison with these values of f, by algorithm, problem and run. None is infeasible."""
    first = next(iter(results.values()))
    problem = Problem.from_formula("x", [(0, 1)], goal)
    problems = {f"p{n}": problem for n in range(len(first))}
    plan = make_plan([{"title": title} for title in results], problems, runs=len(first[0]))
    runs = []
    for title, samples in results.items():
        for label, sample in zip(problems, samples, strict=True):
            for n, value in enumerate(sample):
                f, violation = float(value or 0), float(value is None)
                curve = np.array([[20, f, violation]])
                runs.append(Run(label, title, n, n, f, violation, not violation, 100, 2, curve))
    return Comparison(plan, runs)
