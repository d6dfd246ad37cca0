"""Scout-modified ABC."""

import math

from abc_core.engine.hive import NOBODY, Hive
from abc_core.engine.moves import draw_partner, draw_phi, shown_as
from abc_core.engine.sources import violation
from abc_core.engine.variant import Variant
from abc_core.engine.watch import record, tell
from abc_core.problem import EPSILON
from abc_core.variants.constrained_abc import most_variables


def count_cycles(hive: Hive, i: int, accepted: bool, employed: bool) -> None:
    hive.trials[i] = 0 if accepted else hive.trials[i] + employed


@shown_as(
    "{x} + {phi}·({partner} − {x}) + (1 − {phi})·({best} − {x})",
    "smart flight from each exhausted source",
    "by a smart flight, steered by a partner and the colony's best",
)
def smart_flight(hive: Hive, i: int) -> None:
    k = draw_partner(hive, i)
    tell(hive, "guide", hive.leader)
    for j in range(hive.d):
        x, phi = hive.x[i, j], draw_phi(hive, j)
        hive.v[j] = x + phi * (hive.x[k, j] - x) + (1 - phi) * (hive.x[hive.leader, j] - x)


def shrink_epsilon(hive: Hive) -> None:
    if hive.tape.equalities > 0 and hive.epsilon > EPSILON:
        in_time = math.pow(1 / EPSILON, 1 / (0.8 * hive.planned_cycles))  # for a short run
        judge_again(hive, max(EPSILON, hive.epsilon / max(1.002, in_time)))
        record(hive, "tightened", NOBODY)


def judge_strictly(hive: Hive) -> None:
    """A run that stops early must not pass off a loose ε as feasible."""
    judge_again(hive, EPSILON)


def judge_again(hive: Hive, epsilon: float) -> None:
    hive.epsilon = epsilon
    for i in range(hive.best + 1):  # the colony, and the memorised best
        hive.violation[i] = violation(hive, i, epsilon)


VARIANT = Variant(
    name="sm-abc",
    title="SM-ABC",
    credit="Mezura-Montes and Cetina-Domínguez, 2009",
    idea="Onlookers hold tournaments, scouts fly towards the best, and equalities tighten slowly.",
    employed_move=most_variables,
    onlooker_move=most_variables,
    scout_move=smart_flight,
    count_trial=count_cycles,
    end_of_cycle=shrink_epsilon,
    end_of_run=judge_strictly,
    rules={"onlookers": "tournament", "repair": "reflect", "scouts": "all"},
    first_epsilon=1.0,
    pseudocode={
        "onlooker-count": "keep the better; only a success counts",
        "end": "shrink ε, and judge the colony again",
    },
)
