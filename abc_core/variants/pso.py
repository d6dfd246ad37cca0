"""Particle swarm optimisation. A "source" is a particle's personal best."""

from abc_core.engine.hive import Floats, Hive, spent
from abc_core.engine.repair import repair
from abc_core.engine.sources import better, copy_source, evaluate
from abc_core.engine.variant import Variant
from abc_core.formula.tape import ALL

POSITION, VELOCITY = range(2)
W, C1, C2 = 0.7298, 1.49618, 1.49618


def fly(hive: Hive) -> None:
    hive.changed = ALL
    for i in range(hive.n):
        if spent(hive):
            return
        for j in range(hive.d):
            x = hive.x[i, j] if hive.cycle == 1 else hive.memory[POSITION, i, j]
            velocity = W * hive.memory[VELOCITY, i, j]
            velocity += C1 * hive.rng.random() * (hive.x[i, j] - x)
            velocity += C2 * hive.rng.random() * (hive.x[hive.best, j] - x)
            hive.v[j] = x + velocity
            inside = hive.low[j] <= hive.v[j] <= hive.high[j]
            hive.memory[VELOCITY, i, j] = velocity if inside else 0.0  # a wall stops it
        repair(hive)
        evaluate(hive)
        for j in range(hive.d):
            hive.memory[POSITION, i, j] = hive.v[j]
        if better(hive, hive.candidate, i):
            copy_source(hive, i, hive.candidate)
        if better(hive, i, hive.best):
            copy_source(hive, hive.best, i)
        hive.tell.sampled(i)


def particles(hive: Hive) -> Floats:
    return hive.memory[POSITION, :, :] if hive.cycle else hive.x[: hive.n, : hive.d]


VARIANT = Variant(
    name="pso",
    title="PSO",
    credit="Kennedy and Eberhart, 1995",
    idea="Each particle keeps its speed, and is drawn to its own best point and to the swarm's.",
    cycle=fly,
    tables=2,
    searchers=particles,
)
