"""The dance, and the three ways in which an onlooker chooses a source."""

import math
from collections.abc import Sequence

import numpy as np

from abc_core.engine.hive import NOBODY, Floats, Hive
from abc_core.engine.moves import draw_below, draw_other
from abc_core.engine.sources import wins_greedy_selection
from abc_core.engine.watch import given, record, tell

CERTAIN = 40.0  # the hazard that stands for p = 1: no draw can exceed it


def dance(hive: Hive) -> None:
    """Give each source its probability. A tournament needs none."""
    if hive.rules.tournament:
        return
    probabilities(hive.fit, hive.p, hive.rules.scaled)
    record(hive, "probabilities", NOBODY)
    total = 0.0
    for i in range(hive.n):
        total += hive.p[i] if hive.rules.roulette else hazard(hive.p[i])
        hive.running[i] = total
    i = 0
    for n in range(hive.n):  # where a search can begin, for each nth of the total
        while i < hive.n - 1 and hive.running[i] < total * (n - 0.001) / hive.n:
            i += 1
        hive.shortcuts[n] = i
    hive.at = 0


def probabilities(fit: Floats, p: Floats, scaled: bool) -> None:
    highest = 0.0
    for i in range(len(p)):
        highest = max(highest, fit[i])
    total = 0.0
    for i in range(len(p)):  # relative to the highest, so that no sum overflows or is 0
        p[i] = fit[i] / highest if highest > 0 else 1.0
        total += p[i]
    for i in range(len(p)):
        p[i] = 0.9 * p[i] + 0.1 if scaled else p[i] / total


def probabilities_from(fits: Sequence[float], scaled: bool) -> list[float]:
    """The same, outside a run."""
    p = np.zeros(len(fits))
    with np.errstate(all="ignore"):
        probabilities(np.array(fits), p, scaled)
    return [float(value) for value in p]


def choose(hive: Hive) -> int:
    if hive.rules.tournament:
        return tournament(hive)
    if hive.rules.roulette:
        return roulette(hive)
    return sweep(hive)


def tournament(hive: Hive) -> int:
    a = draw_below(hive, hive.n)
    b = draw_other(hive, a)
    tell(hive, "rival", a)
    tell(hive, "rival", b)
    return b if wins_greedy_selection(hive, b, a) else a


def roulette(hive: Hive) -> int:
    r = given(hive, "r", hive.rng.random())
    return first_above(hive, r * hive.running[hive.n - 1])


def sweep(hive: Hive) -> int:
    """Walk on from source to source, and stop at the first where r < p."""
    r = given(hive, "r", math.nan)
    if math.isnan(r):
        return sweep_in_one_draw(hive)
    if given(hive, "stops", r < hive.p[hive.at]):
        return hive.at
    record(hive, "passed", 1)
    hive.at = (hive.at + 1) % hive.n
    return NOBODY


def sweep_in_one_draw(hive: Hive) -> int:
    """The same walk, with the same odds, without about n draws for each onlooker.

    The chance of passing a stretch of sources is exp(−Σ hazard), so one exponential draw says
    where the walk ends. The recorder then draws each r on the way, given that outcome.
    """
    reach = hazard(hive.rng.random()) + (hive.running[hive.at - 1] if hive.at > 0 else 0.0)
    laps = int(reach / hive.running[hive.n - 1])
    i = first_above(hive, reach - laps * hive.running[hive.n - 1])
    passed = laps * hive.n + i - hive.at
    if passed > 0:
        record(hive, "passed", passed)
    return i


def hazard(p: float) -> float:
    return -math.log(1 - p) if p < 1 else CERTAIN


def first_above(hive: Hive, amount: float) -> int:
    """The first source whose running total exceeds the amount."""
    i = hive.shortcuts[min(int(amount / hive.running[hive.n - 1] * hive.n), hive.n - 1)]
    while i < hive.n - 1 and hive.running[i] <= amount:
        i += 1
    return int(i)
