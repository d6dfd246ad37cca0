"""The meadow's words: each event in a short sentence, and a phase or a cycle summed up."""

from collections import Counter
from collections.abc import Sequence

from abc_core.numbers import apart, lowered, point, show
from abc_core.recording import events as e
from abc_core.setup import Setup
from abc_core.wording.board import is_a_tie, repair_word, some
from abc_core.wording.sentences import sentence
from abc_core.words import counted


def story(setup: Setup, event: e.Event) -> str:
    match event:
        case e.Start():
            waiting = counted(setup.onlookers, "onlooker waits", "onlookers wait")
            return (
                f"The colony starts with {setup.sources} flowers, its food sources. "
                f"Each has an employed bee, and {waiting} in the hive."
            )
        case e.Move():
            return _move(setup, event)
        case e.Probabilities() if _fit_is_nectar(setup) and max(event.p) > min(event.p):
            return "Back in the hive, the bees dance: the richer the flower, the longer the dance."
        case e.Passed():
            dances = f"dance {event.first + 1}" if event.count == 1 else f"{event.count} dances"
            if event.count > setup.sources:
                dances = f"the {setup.sources} dances round again, {event.count} in all"
            return f"Onlooker {event.bee + 1} watches {dances}, and is not won over."
        case e.Memorise() if event.best.f == event.best.f and not event.best.violation:
            if event.best == event.earlier:
                return "No flower beats the best spot that the hive remembers."
            return f"Flower {event.source + 1} is the best so far, and the hive remembers the spot."
        case e.Scout():
            failures = counted(event.old.trials, "failed trial")
            return (
                f"After {failures}, flower {event.source + 1} is spent. "
                "Its bee turns scout, and lands somewhere new."
            )
        case e.NoScout() if max(event.counters) < setup.exhausted:
            return "No flower is spent, so no scout flies."
        case e.Stop() if event.result.feasible:
            found = f"The best spot is {point(event.best.x)}, with f = {show(event.best.f)}."
            return f"{sentence(setup, event)} {found}"
    return sentence(setup, event)


def _fit_is_nectar(setup: Setup) -> bool:
    """Is the better of two flowers sure to be the larger?"""
    return not (setup.fitness or setup.switches.lower_fitness or setup.problem.constraints)


def _move(setup: Setup, move: e.Move) -> str:
    spot = "a new spot"
    if setup.problem.dimensions > 2 and len(move.terms) == 1:
        spot = f"a new {lowered(setup.problem.names[next(iter(move.terms))])}"
    if repair := repair_word(setup, move):
        spot += ", rounded" if repair == "rounded" else f", {repair} at the edge"
    who = f"Employed bee {move.source + 1}"
    if move.phase == "onlooker":
        who = f"Onlooker {move.bee + 1} {_way(move)} flower {move.source + 1} and"
    if not move.evaluated:
        return f"{who} finds no new spot to try, which counts as a failed trial."
    return f"{who} tries {spot}: {_outcome(setup, move)}."


def _way(move: e.Move) -> str:
    if move.contestants:
        return "compares two, picks"
    return "follows a dance to" if move.p else "flies to"


def _outcome(setup: Setup, move: e.Move) -> str:
    fitter = setup.fitness and setup.switches.by_fitness
    richer = "richer" if _fit_is_nectar(setup) else "fitter" if fitter else "better"
    if not move.accepted:
        return f"no {richer}, so it turns back"
    return f"{'as good' if is_a_tie(setup, move.new, move.old) else richer}, so the flower moves"


def summary(events: Sequence[e.Event], earlier: e.Source, noun: str) -> str:
    """Of one phase, or one cycle. `earlier` was the best before it, and `noun` names a source."""
    moves = [event for event in events if isinstance(event, e.Move)]
    scouts = [str(event.source + 1) for event in events if isinstance(event, e.Scout)]
    accepted = f"{sum(move.accepted for move in moves)} of {counted(len(moves), 'move')} accepted"
    replaced = (
        f"{counted(len(scouts), 'scout replaces', 'scouts replace')} "
        f"{noun}{'s' * (len(scouts) > 1)} {some(scouts, most=4)}"
    )
    phases = {event.phase for event in events}
    if len(phases) > 1 and moves:
        scouting = f", and {replaced}" * bool(scouts)
        return f"Cycle {events[0].cycle}: {accepted}{scouting}. {_gain(earlier, events[-1])}"
    if "employed" in phases:
        return f"Each employed bee tries a move from its {noun}: {accepted}."
    if moves:
        return f"{_recruited(moves, noun)}: {accepted}."
    return f"{replaced}." * bool(scouts)


def _recruited(moves: Sequence[e.Move], noun: str) -> str:
    (favourite, most), *others = Counter(move.source for move in moves).most_common(2)
    flown = counted(len(moves), "onlooker flies", "onlookers fly")
    if not others:
        return f"{flown} to {noun} {favourite + 1}"
    if others[0][1] == most:
        return f"{flown} to {len({move.source for move in moves})} {noun}s"
    return f"{flown} out, {most} of them to the same {noun}"


def _gain(earlier: e.Source, last: e.Event) -> str:
    best = last.best
    if best.f != best.f:
        return "f has been undefined at every point so far."
    if best.violation:
        return "The best point is still infeasible."
    if earlier.violation or earlier.f != earlier.f:
        return f"The best f is now {show(best.f)}."
    if best.f == earlier.f:
        return f"The best f stays at {show(best.f)}."
    return "The best f goes from {} to {}.".format(*apart(earlier.f, best.f))
