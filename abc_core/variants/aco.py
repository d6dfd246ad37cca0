"""ACO_R, the continuous form of ant colony optimisation. The "sources" are its archive."""

import math

from abc_core.engine.hive import Hive, spent
from abc_core.engine.repair import repair
from abc_core.engine.sources import better, copy_source, evaluate
from abc_core.engine.steps import memorise
from abc_core.engine.variant import Variant
from abc_core.formula.tape import ALL

Q = 0.1  # how far down the ranks the ants look
XI = 0.85  # how widely they sample; it plays the part of evaporation


def forage(hive: Hive) -> None:
    if hive.cycle == 1:
        weigh_ranks(hive)
        for i in range(1, hive.n):
            copy_source(hive, hive.candidate, i)
            file_by_rank(hive, i)
    hive.changed = ALL
    for ant in range(hive.n):
        if spent(hive):
            return
        sample_near(hive, draw_rank(hive))
        repair(hive)
        evaluate(hive)
        if better(hive, hive.candidate, hive.n - 1):
            file_by_rank(hive, hive.n - 1)
        hive.tell.sampled(ant)
    memorise(hive)


def weigh_ranks(hive: Hive) -> None:
    total = 0.0
    for rank in range(hive.n):
        distance = rank / (Q * hive.n)
        total += math.exp(-distance * distance / 2)
        hive.running[rank] = total


def draw_rank(hive: Hive) -> int:
    amount, rank = hive.rng.random() * hive.running[hive.n - 1], 0
    while hive.running[rank] < amount:
        rank += 1
    return rank


def sample_near(hive: Hive, guide: int) -> None:
    hive.tell.guide(guide)
    for j in range(hive.d):
        spread = 0.0
        for i in range(hive.n):
            spread += abs(hive.x[i, j] - hive.x[guide, j])
        radius = math.sqrt(-2 * math.log(1 - hive.rng.random()))  # Box and Muller's normal draw
        normal = radius * math.cos(2 * math.pi * hive.rng.random())
        sigma = XI * spread / (hive.n - 1)
        hive.tell.deviation(j, sigma)
        hive.v[j] = hive.x[guide, j] + sigma * normal


def file_by_rank(hive: Hive, place: int) -> None:
    """Put the candidate in this place, then move it up past every worse point."""
    while place > 0 and better(hive, hive.candidate, place - 1):
        copy_source(hive, place, place - 1)
        place -= 1
    copy_source(hive, place, hive.candidate)


VARIANT = Variant(
    name="aco",
    title="ACO",
    credit="Socha and Dorigo, 2008",
    idea="An archive of good points stands for the pheromone. Ants sample around its best ranks.",
    cycle=forage,
    reads_every_source=True,
)
