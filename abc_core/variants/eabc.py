"""ABC guided by experience."""

from abc_core.engine import phases
from abc_core.engine.hive import NOTHING, Floats, Hive
from abc_core.engine.moves import changed_variables, draw_partner, shown_as
from abc_core.engine.sources import wins_greedy_selection
from abc_core.engine.variant import Variant
from abc_core.engine.watch import given
from abc_core.formula.tape import ALL

TRIES, SUCCESSES, M = range(3)


def gain_experience(hive: Hive, i: int, accepted: bool, employed: bool) -> None:
    phases.count_trial(hive, i, accepted, employed)
    if employed:
        first, last = changed_variables(hive)
        for j in range(first, last):
            hive.memory[TRIES, i, j] += 1
            hive.memory[SUCCESSES, i, j] += accepted
            hive.memory[M, i, j] = hive.memory[SUCCESSES, i, j] / (hive.memory[TRIES, i, j] + 0.01)


@shown_as(
    "{x} + {rho}·({partner} − {x})",
    "v = xᵢ + r(xₖ − xᵢ) where rand < Mᵢⱼ",
    "moving the variables that its row of M favours",
)
def experienced(hive: Hive, i: int) -> None:
    k = draw_partner(hive, i)
    towards = wins_greedy_selection(hive, k, i)
    hive.changed = NOTHING
    for j in range(hive.d):
        if hive.rng.random() < hive.memory[M, i, j]:
            r = given(hive, "rho", hive.rng.random() if towards else 2 * hive.rng.random() - 1, j)
            hive.v[j] = hive.x[i, j] + r * (hive.x[k, j] - hive.x[i, j])
            hive.changed = j if hive.changed == NOTHING else ALL


def _row_of_m(hive: Hive, i: int) -> Floats:
    return hive.memory[M, i, :]


VARIANT = Variant(
    name="eabc",
    title="EABC",
    credit="Wang, Shang and Liu",
    idea="Employed bees count which variables pay off, in a matrix M. Onlookers move those.",
    onlooker_move=experienced,
    count_trial=gain_experience,
    rules={"onlookers": "roulette"},
    tables=3,
    pseudocode={"employed-count": "keep the better; update Mᵢⱼ = t/(T + 0.01)"},
    heat_map=_row_of_m,
)
