"""Many versions of one exercise, each worth working by hand."""

import random
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

from abc_core import checks, headway, limits
from abc_core.checking.workable import lasting, require_workable
from abc_core.errors import SetupError
from abc_core.founding import new_hive
from abc_core.homework.dealer import deal
from abc_core.homework.doubt import MOST_DRIFT, UNIT, Drift, drift_of, is_exact, p_doubt
from abc_core.recording import events as e
from abc_core.recording.recorder import Recorder
from abc_core.recording.script import Script
from abc_core.setup import Setup
from abc_core.wording.board import repair_word, running_shares

_TRIALS = 150  # deals, to learn how often one suits
_MOST_CYCLES = 3
_MARGIN = 0.005  # in f or r: no verdict may hang on less
_STEEPEST = 5.0  # drift in f at four decimals, that a calculator's further digits can undo

_EXACT, _BEYOND = "exact candidates", "a move beyond a bound"
_ROBUST = "the same verdicts for a student who keeps only four decimals"


@dataclass(frozen=True)
class Version:
    number: int
    setup: Setup
    events: list[e.Event]

    @property
    def cycles(self) -> int:
        """To be worked. The setup has more if a move names T."""
        return self.events[-1].cycle


def make_versions(setup: Setup, count: int) -> list[Version]:
    """The same setup, seed included, always gives the same versions."""
    count = checks.whole(count, "versions", 1, limits.VERSIONS)
    _require_printable(setup)
    cycles, waived = _plan(setup)
    dice, versions, starts = random.Random(setup.seed), list[Version](), set()
    for _ in range(_TRIALS * (count + 5)):
        headway.tell("dealing the numbers", len(versions), count)
        dealt, events = deal(setup, cycles, dice)
        if dealt.start not in starts and lacking(dealt, events) <= waived:
            starts.add(dealt.start)
            versions.append(Version(len(versions) + 1, dealt, events))
        if len(versions) == count:
            return versions
    raise SetupError(f"Only {len(versions)} different versions came up. Widen the bounds.")


def version_of(number: int, setup: Setup) -> Version:
    """From a version's own setup file. It is worked for as long as its draws last."""
    recorder = Recorder(Script(setup, new_hive(setup, 4)))
    events = recorder.next_cycle()
    while not recorder.script.finished and recorder.hive.cycle < min(setup.cycles, _MOST_CYCLES):
        events = [*events, *recorder.next_cycle()]
    return Version(number, setup, events)


def _require_printable(setup: Setup) -> None:
    problem, by_hand = setup.problem, "A sheet is worked by hand, so use fewer."
    limits.require(setup.sources, limits.SHEET_SOURCES, "Sources on a sheet", by_hand)
    limits.require(problem.dimensions, limits.SHEET_VARIABLES, "Variables on a sheet", by_hand)
    limits.require(setup.operations, limits.SHEET_WORK, "Operations in f", "Use a shorter formula.")
    require_workable(setup)
    if all(low == high for low, high in problem.bounds):
        raise SetupError("Every variable is fixed, so no bee can move. Widen some bounds.")
    if setup.switches.tournament and setup.onlookers:
        raise SetupError("A sheet cannot print a tournament's draws. Use sweep or roulette.")


def _plan(setup: Setup) -> tuple[int, set[str]]:
    """The fewest cycles that often hold everything, or else all but what may be waived."""
    dice, most = random.Random(0), min(_MOST_CYCLES, lasting(setup, _MOST_CYCLES)["cycles"])

    @cache
    def trials(cycles: int) -> list[set[str]]:
        deals = headway.through("trying the setup", range(_TRIALS))
        return [lacking(*deal(setup, cycles, dice)) for _ in deals]

    # An equation may divide by 3, or never lead out of the colony.
    waivers: list[set[str]] = [set(), {_EXACT}]
    if not all(search.body for search in setup.variant.searches):
        waivers += [{_BEYOND}, {_EXACT, _BEYOND}]
    waivers += [waived | {_ROBUST} for waived in waivers]  # as tiny fits or a steep f need
    for waived in waivers:
        rates = {}
        for cycles in range(1, most + 1):
            rates[cycles] = sum(lacks <= waived for lacks in trials(cycles)) / _TRIALS
            if rates[cycles] >= 0.04:
                return cycles, waived
        if max(rates.values()) >= 0.02:
            return max(rates, key=rates.__getitem__), waived
    ways_out = {what: way for what, way in _ways_out(setup, most).items() if what not in waived}
    what = max(ways_out, key=lambda what: sum(what in lacks for n in rates for lacks in trials(n)))
    within = f"within {most} cycle{'s' * (most > 1)}"
    raise SetupError(f"This setup seldom gives {what} {within}. {ways_out[what]}")


def _ways_out(setup: Setup, cycles: int) -> dict[str, str]:
    lower = "1 or 2" if setup.limit > 2 and setup.onlookers >= setup.sources else 1
    scout = f"Lower the limit to {lower if setup.limit > 1 else 0}."
    scout = f"Raise the cycles to {_MOST_CYCLES}." if cycles < _MOST_CYCLES else scout
    verdicts = "Use a steeper function, wider bounds, fewer sources or the greedy rule 'objective'."
    if setup.fitness:
        verdicts = "Use a fitness with values between about 0.1 and 10, or a steeper function."
    return {
        "only defined moves": "Keep the equation defined, such as with abs inside a root.",
        "a scout": scout if setup.limit else "Use the abandon rule 'at-limit'.",
        _BEYOND: "Use more sources, or a problem whose best points lie near a bound.",
        "an accepted move": "Use a function that is not flat, and a move that goes somewhere.",
        "a rejected move": "Use more sources, and a function that is not flat.",
        "numbers for a calculator": "Use bounds and values of f between about 0.1 and 100,000, "
        "with f defined everywhere, and fewer sources.",
        "clear verdicts": verdicts,
        "one highest counter": "Use the scouts rule 'all', or more onlookers.",
        "a short table": "Use the onlooker rule 'roulette', or the probability rule 'scaled'.",
    }


def lacking(setup: Setup, events: Sequence[e.Event]) -> set[str]:
    moves = [event for event in events if isinstance(event, e.Move)]
    scouts = [event for event in events if isinstance(event, e.Scout)]
    points = [*events[0].colony, *(flight.new for flight in (*moves, *scouts))]
    passes = sum(isinstance(event, e.Passed) for event in events)
    exact = all(is_exact(value) for source in points for value in source.x)
    handy = all(abs(source.f) < 1e6 for source in points)
    defined = not any(move.undefined for move in moves)
    drift = Drift(0, 0) if exact or not (handy and defined) else drift_of(setup, events)
    robust = drift.f < MOST_DRIFT and _all_clear(setup, events, drift)
    has = {
        "only defined moves": defined,
        "a scout": bool(scouts),
        _BEYOND: any(repair_word(setup, move) in ("clipped", "reflected") for move in moves),
        "an accepted move": any(move.accepted for move in moves),
        "a rejected move": any(not move.accepted for move in moves),
        _EXACT: exact,  # at four decimals, so that the key follows from the sheet to its last digit
        "numbers for a calculator": handy and drift.f < _STEEPEST,
        "clear verdicts": robust or _all_clear(setup, events, Drift(0, 0, small_fits_kept=True)),
        _ROBUST: robust,
        "one highest counter": setup.switches.all_scouts
        or all(scout.counters.count(scout.old.trials) == 1 for scout in scouts),
        "a short table": passes <= 4 * events[-1].cycle,
    }
    return {what for what, present in has.items() if not present}


def _differ(setup: Setup, a: e.Source, b: e.Source, drift: Drift) -> bool:
    if a.x == b.x:
        return True  # the very same point: a tie however it is rounded
    margin = _MARGIN + 2 * drift.f
    if any(0 < source.violation < margin for source in (a, b)):
        return False
    if a.violation or b.violation:
        return abs(a.violation - b.violation) >= margin
    by_fit = setup.switches.by_fitness or setup.switches.lower_fitness
    by_fit &= not setup.fit_waits_for_the_dance
    fits_differ = abs(a.fit - b.fit) >= 2 * drift.fit_unit(max(a.fit, b.fit))
    return abs(a.f - b.f) >= margin and (fits_differ or not by_fit)


def _all_clear(setup: Setup, events: Sequence[e.Event], drift: Drift) -> bool:
    r_margin = _MARGIN
    for event in events:
        if isinstance(event, e.Probabilities):
            r_margin = _MARGIN + _p_margin(setup, event, drift)
        elif not (_is_clear(setup, event, drift) and _r_is_clear(setup, event, r_margin)):
            return False
    return True


def _is_clear(setup: Setup, event: e.Event, drift: Drift) -> bool:
    if isinstance(event, e.Memorise):
        leader = event.colony[event.source]
        return all(_differ(setup, leader, s, drift) for s in (*event.colony, event.earlier))
    if not isinstance(event, e.Move):
        return True
    halves = [j for j in event.terms if abs(event.unrepaired[j] % 1 - 0.5) < 1e-9 + drift.x]
    on_a_half = any(setup.problem.names[j] in setup.problem.integers for j in halves)
    return _differ(setup, event.new, event.old, drift) and not on_a_half


def _r_is_clear(setup: Setup, event: e.Event, margin: float) -> bool:
    if not isinstance(event, e.Move | e.Passed):
        return True
    i, r = (event.source, event.r) if isinstance(event, e.Move) else event.looks[0]
    if r is None:
        return True
    edges = running_shares(event.p) if setup.switches.roulette else [event.p[i]]
    return min(abs(r - edge) for edge in edges) >= margin


def _p_margin(setup: Setup, dance: e.Probabilities, drift: Drift) -> float:
    """How far rounded fits can move a probability, or a running share."""
    if setup.fitness or drift.f or drift.small_fits_kept:
        return setup.sources * p_doubt(setup, dance, drift)
    return setup.sources * UNIT / 2 / (max(source.fit for source in dance.colony) or 1)
