"""A wide sample of setups, and how two records of one are compared."""

import json
import math
import random

from abc_core.catalogue import CATALOGUE
from abc_core.rules import RULE_SETS, RULES
from abc_core.variants import VARIANTS
from abc_ui.examples import examples
from tests.helpers import named, typed

FORMULAS = {
    "sum(x_i² - A cos(2π x_i)) where A = 10": 5,
    "sqrt(x) + ln(y)": 2,
    "abs(x)^1.5 + tanh(y) + atan(x y) + floor(y)": 2,
    "w = [4, 1, 2]; dot(w, x)^2": 3,
    "def f(x):\n    return sum(100*(x[i+1] - x[i]**2)**2 + (1 - x[i])**2 for i in range(2))": 3,
    "function y = f(x)\n  y = sum(x.^2) + 1/x(1);\nend": 4,
    "f <- function(x) x[1]^2 + exp(-x[2])": 2,
    r"\frac{x^2}{4000} - \cos(x)\cos(y/\sqrt{2})": 2,
}
EQUATIONS = [
    {"move": "v = best + phi*(x_r1 - x_r2)"},
    {"onlooker_move": "v = x + phi*(x - x_k) + psi*(best - x)"},
    {"fitness": "exp(-f/10)"},
]


def sample(cycles=20):
    dice = random.Random(13)

    def size():
        return {"sources": dice.randint(4, 8), "cycles": cycles, "seed": dice.randrange(2**40)}

    def bees():
        return size() | {"limit": dice.randint(2, 8)}

    yield from (it.setup.changed(cycles=min(cycles, it.setup.cycles)) for it in examples().values())
    yield from (named(name, **bees()) for name in CATALOGUE)
    for name in ("himmelblau", "rastrigin", "g06"):
        yield from (named(name, algorithm=a, **size()) for a, v in VARIANTS.items() if v.has_bees)
        yield from (named(name, rules=rules, **bees()) for rules in RULE_SETS)
        yield from (named(name, equations=equations, **bees()) for equations in EQUATIONS)
    for rule, values in RULES.items():
        yield from (named("booth", rules={rule: value}, **bees()) for value in list(values)[1:])
    for formula, variables in FORMULAS.items():
        bounds = [(-5, 5)] * variables
        yield from (typed(formula, bounds, goal, **bees()) for goal in ("min", "max"))
    yield typed("3x + y", (0, 9), "max", ["x + y <= 7"], ["x"], **bees())


def record(text):
    """The site's Python is given this function's source."""
    import json

    from abc_core.reading.files import read_setup
    from abc_core.recording.data import event_data
    from abc_core.recording.recorder import events_of

    return json.dumps([event_data(event) for event in events_of(read_setup(text))])


def gap(ours, theirs):
    """The largest difference between two numbers, relative above 1. Any other is infinite."""
    if isinstance(ours, float) and isinstance(theirs, float):
        return abs(ours - theirs) / max(1, abs(ours))
    if isinstance(ours, dict) and isinstance(theirs, dict):
        return gap(sorted(map(list, ours.items())), sorted(map(list, theirs.items())))
    if isinstance(ours, list) and isinstance(theirs, list) and len(ours) == len(theirs):
        return max(map(gap, ours, theirs), default=0)
    return 0 if ours == theirs else math.inf


def gaps(setups, records):
    return [
        gap(json.loads(record(setup.to_json())), json.loads(theirs))
        for setup, theirs in zip(setups, records, strict=True)
    ]
