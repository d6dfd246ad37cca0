from abc_core.recording.recorder import events_of
from abc_core.setup import Setup


def named(problem="sphere", dimensions=None, **settings):
    return Setup.from_dict({"problem": {"name": problem, "dimensions": dimensions}, **settings})


def typed(formula, bounds=(-5, 5), goal=None, constraints=(), integers=(), **settings):
    problem = {"formula": formula, "bounds": bounds, "goal": goal}
    problem |= {"constraints": constraints, "integers": integers}
    return Setup.from_dict({"problem": problem, **settings})


def events(setup, kind=object):
    return [event for event in events_of(setup) if isinstance(event, kind)]
