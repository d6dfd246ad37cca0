"""The Artificial Bee Colony algorithm, phase by phase."""

from abc_core.engine.hive import NOBODY, NOTHING, Hive
from abc_core.engine.moves import draw_below, random_point, repair
from abc_core.engine.sources import (
    best_source,
    better,
    copy_source,
    evaluate,
    wins_greedy_selection,
)
from abc_core.engine.watch import given, record, tell
from abc_core.formula.tape import ALL


def start(hive: Hive) -> None:
    for i in range(hive.n):
        tell(hive, "founder", i)
        random_point(hive, i)
        settle(hive, i)
    memorise(hive)
    record(hive, "start", NOBODY)


def cycle(hive: Hive) -> None:
    employed_phase(hive)
    onlooker_phase(hive)
    if not spent(hive):
        memorise(hive)
        record(hive, "memorise", hive.leader)
        scout_phase(hive)
        hive.variant.end_of_cycle(hive)


def employed_phase(hive: Hive) -> None:
    for i in range(hive.n):
        if spent(hive):
            return
        tell(hive, "employed", i)
        copy_source(hive, hive.candidate, i)
        hive.variant.employed_move(hive, i)
        greedy_selection(hive, i, True)


def onlooker_phase(hive: Hive) -> None:
    if not spent(hive):
        hive.variant.dance(hive)
    bee = 0
    while bee < hive.n and not spent(hive):
        tell(hive, "onlooker", bee)
        if given(hive, "skip", False):
            record(hive, "skipped", NOBODY)
        else:
            i = given(hive, "pick", NOBODY)
            i = given(hive, "source", hive.variant.choose(hive) if i == NOBODY else i)
            if i == NOBODY:
                continue
            hive.at = i + 1 if i + 1 < hive.n else 0
            copy_source(hive, hive.candidate, i)
            hive.variant.onlooker_move(hive, i)
            greedy_selection(hive, i, False)
        bee += 1


def greedy_selection(hive: Hive, i: int, employed: bool) -> None:
    accepted = False
    if hive.changed != NOTHING:
        repair(hive)
        evaluate(hive)
        accepted = given(hive, "accepted", wins_greedy_selection(hive, hive.candidate, i))
    if accepted:
        copy_source(hive, i, hive.candidate)
    hive.variant.count_trial(hive, i, accepted, employed)
    record(hive, "move", i)


def count_trial(hive: Hive, i: int, accepted: bool, _employed: bool) -> None:
    hive.trials[i] = 0 if accepted else hive.trials[i] + 1


def memorise(hive: Hive) -> None:
    hive.leader = best_source(hive)
    if hive.cycle == 0 or better(hive, hive.leader, hive.best):
        copy_source(hive, hive.best, hive.leader)


def scout_phase(hive: Hive) -> None:
    i = next_to_abandon(hive, 0)
    if i == NOBODY:
        record(hive, "no_scout", NOBODY)
    while i != NOBODY and not spent(hive):
        tell(hive, "abandoned", i)
        hive.variant.scout_move(hive, i)
        settle(hive, i)
        hive.scouts += 1
        if i == hive.leader or better(hive, i, hive.leader):
            memorise(hive)  # a scout's find may be the best of all
        record(hive, "scout", i)
        i = next_to_abandon(hive, i + 1) if hive.rules.all_scouts else NOBODY


def next_to_abandon(hive: Hive, first: int) -> int:
    chosen, tied = NOBODY, 0
    for i in range(first, hive.n if hive.cycle % hive.scout_period == 0 else 0):
        if not exhausted(hive, i):
            continue
        if chosen == NOBODY or hive.trials[i] > hive.trials[chosen]:
            chosen, tied = i, 1
        elif hive.trials[i] == hive.trials[chosen] and not hive.rules.first_of_a_tie:
            tied += 1
            chosen = i if draw_below(hive, tied) == 0 else chosen
        if hive.rules.all_scouts:
            break
    return given(hive, "abandon", chosen)


def exhausted(hive: Hive, i: int) -> bool:
    if hive.rules.at_limit:
        return bool(hive.trials[i] >= hive.limit)
    return bool(hive.trials[i] > hive.limit)


def settle(hive: Hive, i: int) -> None:
    """The candidate, a wholly new point, becomes source i with no greedy test."""
    hive.changed = ALL
    repair(hive)
    evaluate(hive)
    copy_source(hive, i, hive.candidate)
    hive.trials[i] = 0


def spent(hive: Hive) -> bool:
    return hive.evaluations >= hive.max_evaluations


def nothing(_hive: Hive) -> None:
    """A part that a variant does not need."""
