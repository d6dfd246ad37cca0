"""A run as the lectures' tables, cycle by cycle."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from abc_core.numbers import point, show
from abc_core.recording import events as e
from abc_core.setup import Setup
from abc_core.teaching.board import fit_argument, repair_word
from abc_core.teaching.sentences import sentence
from abc_core.teaching.working import sound_probabilities
from abc_ui import describe
from abc_ui.exports.document import (
    BLANK,
    Block,
    Cell,
    Document,
    Heading,
    Statement,
    Table,
    draw,
    number,
)

_MOST_PASSES = 8  # in a row; more than that share one line


def lecture_tables(setup: Setup, events: Iterable[e.Event]) -> Document:
    return Document(setup.title or "ABC Lab run", _blocks(setup, events))


def _blocks(setup: Setup, events: Iterable[e.Event]) -> Iterator[Block]:
    yield Statement(setup.problem)
    yield describe.settings_text(setup)
    yield f"Rules: {'; '.join(describe.rules_in_force(setup))}."
    yield from (*setup.problem.reading.notes, *describe.traps(setup))
    for cycle, group in groupby(events, lambda event: event.cycle):
        of_cycle = list(group)
        last = of_cycle[-1]
        if cycle:
            yield Heading(f"Cycle {cycle}")
            yield from cycle_blocks(setup, of_cycle)
        yield colony_table(setup, last, f"After cycle {cycle}" if cycle else "Start")
        if isinstance(last, e.Stop):
            yield Heading("Result")
            best = f"Best f = {show(last.best.f)} at {point(last.best.x, 100)}"
            yield f"{best}, after {last.evaluations:,} evaluations. {last.result.message}"


def cycle_blocks(setup: Setup, events: Sequence[e.Event]) -> Iterator[Block]:
    for phase, group in groupby(events, lambda event: event.phase):
        of_phase = list(group)
        yield from (probability_table(setup, x) for x in of_phase if isinstance(x, e.Probabilities))
        rows = [row for event in of_phase for row in action_rows(setup, event)]
        if rows:
            yield without_empty_columns(Table(f"{phase.title()} phase", action_header(setup), rows))
        told = (e.Memorise, e.NoScout, e.Tightened)
        yield from (sentence(setup, event) for event in of_phase if isinstance(event, told))


def without_empty_columns(table: Table) -> Table:
    used = [n for n in range(len(table.header)) if any(row[n].text for row in table.rows)]
    rows = [[row[n] for n in used] for row in table.rows]
    return Table(table.title, [table.header[n] for n in used], rows)


def _point_header(setup: Setup) -> list[str]:
    return [*setup.problem.names, "f", *["violation"] * bool(setup.problem.constraints), "fit"]


def action_header(setup: Setup) -> list[str]:
    return [
        "source",
        "r",
        "p",
        "j",
        "k",
        "φ",
        "ψ",
        *_point_header(setup),
        "verdict",
        "trials",
        "note",
    ]


def _point_cells(setup: Setup, source: e.Source, x: Sequence[Cell], owner: Hashable) -> list[Cell]:
    """x, f and fit. `owner` is the source whose numbers these become, if any."""
    f, z = (owner, "f"), "{0}" if fit_argument(setup, 1) > 0 else "(-{0})"
    formula = f"IF({z}>=0,1/(1+{z}),1+ABS({z}))" if source.f == source.f else ""
    violation = [number(source.violation)] * bool(setup.problem.constraints)
    named = [replace(cell, name=(owner, j)) for j, cell in enumerate(x)]
    return [*named, number(source.f, f), *violation, number(source.fit, (owner, "fit"), formula, f)]


def colony_table(setup: Setup, event: e.Event, title: str) -> Table:
    table = Table(title, ["source", *_point_header(setup), "trials"])
    for i, source in enumerate(event.colony):
        carried = "{0}" if event.cycle else ""
        x = [number(value, None, carried, (i, j)) for j, value in enumerate(source.x)]
        table.rows.append([draw(i + 1), *_point_cells(setup, source, x, i), draw(source.trials)])
    return table


def probability_table(setup: Setup, event: e.Probabilities) -> Table:
    lower = setup.switches.lower_fitness
    sound = sound_probabilities(setup, event) if lower else []
    table = Table("Probabilities", ["source", "f", "fit", "p", *["sound p"] * lower])
    formula = "0.9*{0}/MAX({1}:{2})+0.1" if setup.switches.scaled else "{0}/SUM({1}:{2})"
    formula = formula if any(source.fit for source in event.colony) else ""
    for i, source in enumerate(event.colony):
        fit = number(source.fit, ("danced", event.cycle, i), "{0}", (i, "fit"))
        uses = (("danced", event.cycle, n) for n in (i, 0, setup.sources - 1))
        p = number(event.p[i], (i, "p"), formula, *uses)
        table.rows.append([draw(i + 1), number(source.f), fit, p, *map(number, sound[i : i + 1])])
    return table


def action_rows(setup: Setup, event: e.Event, brief: bool = True) -> list[list[Cell]]:
    def ending(first: list[Cell], verdict: str, note: str = "") -> list[Cell]:
        gap = len(action_header(setup)) - len(first) - 3
        return [*first, *[BLANK] * gap, Cell(verdict), BLANK, Cell(note)]

    if isinstance(event, e.Passed) and event.count > _MOST_PASSES and brief:
        return [ending([draw(event.first + 1)], "passed over", f"and the next {event.count - 1}")]
    if isinstance(event, e.Passed):
        looks = ([draw(i + 1), draw(r), _p_cell(event, i)] for i, r in event.looks)
        return [ending(look, "passed over") for look in looks]
    if isinstance(event, e.Skipped):
        return [ending([], "skipped")]
    return [_flight_row(setup, event)] if isinstance(event, e.Flight) else []


def _p_cell(event: e.Event, i: int) -> Cell:
    return number(event.p[i], None, "{0}", (i, "p"))


def _flight_row(setup: Setup, flight: e.Flight) -> list[Cell]:
    i, draws = flight.source, flight.draws
    choice, verdict, owner, notes = [BLANK, BLANK], "replaced", i, []
    if isinstance(flight, e.Move):
        choice = [draw(flight.r), _p_cell(flight, i) if flight.p else BLANK]
        verdict, owner = ("accepted", i) if flight.accepted else ("rejected", -1)
        notes += ["{} against {}".format(*(n + 1 for n in flight.rivals))] if flight.rivals else []
    if flight.repaired:
        values = ", ".join(show(flight.unrepaired[j]) for j in flight.repaired[:3])
        notes.append(f"{repair_word(setup, flight)} from {values}")
    x = [_candidate_cell(setup, flight, j) for j in range(len(flight.new.x))]
    return [
        draw(i + 1),
        *choice,
        *(draw(draws[name] + 1) if name in draws else BLANK for name in "jk"),
        *(draw(draws.get(name), name) for name in ("phi", "psi")),
        *_point_cells(setup, flight.new, x, owner),
        Cell(verdict),
        draw(flight.colony[i].trials),
        Cell("; ".join(notes)),
    ]


def _candidate_cell(setup: Setup, flight: e.Flight, j: int) -> Cell:
    value, own = flight.new.x[j], (flight.source, j)
    if j not in flight.terms or not flight.equation:
        return number(value, None, "{0}" if isinstance(flight, e.Move) else "", own)
    shared = [name for name in ("phi", "psi") if name in flight.draws]
    parts = {name: f"({term!r})" for name, term in flight.terms[j].items()}
    parts |= {name: f"{{{n}}}" for n, name in enumerate(["x", "partner", *shared])}
    formula = flight.equation.template.format(**parts).translate(str.maketrans("·−", "*-", " "))
    low, high = setup.problem.bounds[j]
    if setup.switches.reflect and not low <= flight.unrepaired[j] <= high:
        formula = f"{high!r}-ABS(MOD({formula}-({low!r}),{2 * (high - low)!r})-{high - low!r})"
    if setup.problem.names[j] in setup.problem.integers:
        formula, low, high = f"ROUND({formula},0)", -(-low // 1), high // 1
    formula = f"MIN(MAX({formula},{low!r}),{high!r})"
    return number(value, None, formula, own, (flight.k, j), *shared)
