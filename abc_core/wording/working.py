"""The lines of working for each event."""

import math

from abc_core.engine.onlookers import probabilities_from
from abc_core.numbers import point, short, show, sub
from abc_core.recording import events as e
from abc_core.setup import Setup
from abc_core.wording import board
from abc_core.wording.board import Line, ref

SHOWN_VARIABLES = 2


def working(setup: Setup, event: e.Event) -> list[Line]:
    match event:
        case e.Move():
            return [*_choice(setup, event), *_move(setup, event)]
        case e.Scout():
            return _scout(setup, event)
        case e.NoScout():
            return [board.scout_line(setup, event.counters, None)]
        case e.Passed():
            return _passed(event)
        case e.Probabilities():
            return _probabilities(setup, event)
        case e.Memorise():
            return [_memorise(event)]
        case e.Tightened():
            pieces = [(f"ε: {show(event.earlier)} →", show(event.epsilon))]
            return [Line("end", "How nearly must an equality hold now?", pieces)]
        case e.Skipped():
            return [Line("choice", "", [("The draws give this onlooker no move.", "")])]
        case e.Stop():
            best = f"best f = {ref('best', '', show(event.best.f))}"
            return [Line("stop", "", [(f"{best}, after {event.evaluations:,} evaluations", "")])]
    return [_start(setup, event)]


def _start(setup: Setup, event: e.Event) -> Line:
    first = event.colony[0]
    f, fit = (" ".join(line(setup, first, 0).pieces[0]) for line in (board.f_line, board.fit_line))
    fit = "fit waits for the dance, as it needs the mean" if setup.fit_waits_for_the_dance else fit
    if setup.fit_waits_for_the_dance and setup.switches.tournament:
        fit = "a tournament needs no fit"
    how = "The start is given." if setup.start else "xᵢ,ⱼ = Lⱼ + rand · (Uⱼ − Lⱼ)"
    of = " of −f" if board.fit_argument(setup, 1) < 0 else ""
    rows = [how, f"fit{of}: {board.fitness_in_symbols(setup)}", f"Source 1:  {f}", fit]
    return Line("start", "", [(row, "") for row in rows])


def _choice(setup: Setup, move: e.Move) -> list[Line]:
    i = move.source
    if move.contestants:
        a, b = move.contestants
        given = f"tournament: {ref(a, 'f', str(a + 1))} against {ref(b, 'f', str(b + 1))} →"
        return [Line("choice", "Which of the two is the better?", [(given, f"source {i + 1}")])]
    if move.r is None:
        return []
    if setup.switches.roulette:
        return [board.wheel_line(i, move.r, move.p)]
    return [board.sweep_line(i, move.r, move.p[i], True)]


def _new_point(setup: Setup, flight: e.Flight) -> list[Line]:
    shown = list(flight.terms)[:SHOWN_VARIABLES]
    lines = [board.candidate_line(flight, shown), board.repair_line(setup, flight)] if shown else []
    fit = [] if setup.fit_waits_for_the_dance else [board.fit_line(setup, flight.new)]
    return [*lines, board.f_line(setup, flight.new), *fit]


def _move(setup: Setup, move: e.Move) -> list[Line]:
    kept = move.accepted and setup.switches.counter_kept
    counter = board.counter_line(move.source, move.old.trials, move.trials, kept)
    if move.undefined:
        j = next(j for j in move.terms if not math.isfinite(move.unrepaired[j]))
        failed = Line("verdict", "Can it be evaluated?", [("v is undefined →", "✗ a failed trial")])
        return [board.draws_line(move), board.candidate_line(move, [j]), failed, counter]
    if not move.evaluated:
        test = move.search.where if move.search else ""
        failed = Line("verdict", "No variable moves.", [(f"{test} → for no variable", "")])
        return [board.draws_line(move), failed, counter]
    verdict = board.verdict_line(setup, move.new, move.old, move.source, move.accepted)
    return [board.draws_line(move), *_new_point(setup, move), verdict, counter]


def _scout(setup: Setup, scout: e.Scout) -> list[Line]:
    i = scout.source
    lines = [board.scout_line(setup, scout.counters, i)]
    if not scout.terms:
        landed = (f"new x{sub(i)} = {ref('v', '', point(scout.new.x))}", "")
        lines.append(Line("candidate", "The scout flies to a new point.", [landed]))
    return [*lines, *_new_point(setup, scout), board.counter_line(i, scout.old.trials, 0)]


def _passed(event: e.Passed) -> list[Line]:
    (i, r), *others = event.first_looks
    lines = [board.sweep_line(i, r, event.p[i], False)]
    if others:
        shown = [
            (f"r = {short(r)} ≥ p{sub(i)} = {ref(i, 'p', show(event.p[i]))}", "")
            for i, r in others[:3]
        ]
        more = [(f"… and {event.count - 4} more", "")] if len(others) > 3 else []
        lines.append(Line("passes", "", shown + more))
    return lines


def _probabilities(setup: Setup, event: e.Probabilities) -> list[Line]:
    fits = [source.fit for source in event.colony]
    lines = [board.probabilities_line(setup, fits, event.p, range(2))]
    if event.mean is not None:
        lines.insert(0, board.fits_line(setup, event.colony[0], event.mean))
    if setup.favours_the_worst:
        sound = board.some([show(p) for p in sound_probabilities(setup, event)], most=5)
        lines.append(Line("sound", "And with fit taken of −f?", [("sound p =", sound)]))
    return lines


def sound_probabilities(setup: Setup, event: e.Probabilities) -> list[float]:
    """What `lower-fitness` should have given."""
    fits = [board.fit_at(setup, -source.f) for source in event.colony]
    return probabilities_from(fits, setup.switches.scaled)


def _memorise(event: e.Memorise) -> Line:
    i, leader = event.source, event.colony[event.source]
    outcome = "keep the old" if event.best == event.earlier else "a new best"
    pieces = [
        ("best in the colony:", f"{ref(i, 'f', f'source {i + 1}')}, f = {show(leader.f)}"),
        (f"best so far: f = {ref('best', '', show(event.earlier.f))} →", outcome),
    ]
    return Line("memorise", "Which source is the best, and is it the best so far?", pieces)
