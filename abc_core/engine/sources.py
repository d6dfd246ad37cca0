"""Evaluating a food source, and comparing two."""

import math

from abc_core.engine.hive import Floats, Hive
from abc_core.engine.watch import given
from abc_core.formula.tape import run
from abc_core.problem import call_at


def fitness(f: float) -> float:
    if math.isnan(f):
        return 0.0
    return 1 / (1 + f) if f >= 0 else 1 + abs(f)


def evaluate(hive: Hive) -> None:
    """Work out the candidate's f, fit and violation."""
    for n in hive.tape.noise:
        hive.v[n] = hive.rng.random()
    call_functions(hive)
    run(hive.tape, hive.v, hive.changed)
    hive.evaluations += 1
    f = hive.v[hive.d]
    if not math.isfinite(f):
        f = math.nan
        hive.undefined += 1
    f = given(hive, "f", f)
    fit = fitness(f if hive.rules.lower_fitness else hive.sign * f)
    hive.f[hive.candidate] = f
    hive.fit[hive.candidate] = given(hive, "fit", fit)
    hive.violation[hive.candidate] = violation(hive, hive.candidate, hive.epsilon)


def violation(hive: Hive, i: int, epsilon: float) -> float:
    """Σ max(0, g) + Σ max(0, |h| − ε)"""
    total = 0.0
    for c in range(hive.tape.inequalities + hive.tape.equalities):
        value = hive.x[i, hive.d + 1 + c]
        if math.isnan(value):
            return math.inf
        excess = value if c < hive.tape.inequalities else abs(value) - epsilon
        total += max(0.0, excess)
    return total


def better(hive: Hive, a: int, b: int) -> bool:
    """Is a strictly better than b? Deb's rules, which without constraints just compare f."""
    if math.isnan(hive.f[a]) or math.isnan(hive.f[b]):
        return not math.isnan(hive.f[a])
    if hive.violation[a] > 0 or hive.violation[b] > 0:
        return bool(hive.violation[a] < hive.violation[b])
    return bool(hive.sign * hive.f[a] < hive.sign * hive.f[b])


def wins_greedy_selection(hive: Hive, a: int, b: int) -> bool:
    if hive.rules.by_fitness and is_sound(hive, a) and is_sound(hive, b):
        if hive.rules.lower_fitness:
            return bool(hive.fit[a] < hive.fit[b])
        return bool(hive.fit[a] > hive.fit[b])
    return better(hive, a, b)


def is_sound(hive: Hive, i: int) -> bool:
    """Defined and feasible."""
    return bool(hive.violation[i] == 0) and not math.isnan(hive.f[i])


def best_source(hive: Hive) -> int:
    best = 0
    for i in range(1, hive.n):
        if better(hive, i, best):
            best = i
    return best


def copy_source(hive: Hive, to: int, source: int) -> None:
    copy_row(hive.x, to, source)
    hive.f[to] = hive.f[source]
    hive.fit[to] = hive.fit[source]
    hive.violation[to] = hive.violation[source]


def copy_row(x: Floats, to: int, source: int) -> None:
    x[to] = x[source]


def call_functions(hive: Hive) -> None:
    """Ask the user's own Python functions, if the problem has any."""
    if hive.functions is not None:
        for n, function in enumerate(hive.functions):
            hive.v[hive.tape.calls[n]] = call_at(function, hive.v[: hive.d])
