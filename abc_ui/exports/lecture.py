"""A run as the lectures' tables, cycle by cycle."""

import math
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import chain, groupby

from abc_core.draws import in_columns
from abc_core.equations.symbols import R
from abc_core.numbers import lowered, point, show, to_copy
from abc_core.reading.headings import headings_of
from abc_core.recording import events as e
from abc_core.setup import Setup
from abc_core.wording.board import fit_argument, repair_word
from abc_core.wording.sentences import advice, sentence
from abc_core.wording.working import sound_probabilities
from abc_ui import describe
from abc_ui.exports import equations
from abc_ui.exports.document import (
    BLANK,
    Block,
    Cell,
    Column,
    Document,
    Heading,
    Statement,
    Table,
    draw,
    number,
)
from abc_ui.exports.excel_formula import excel_formula, literal

_MOST_AVERAGED = 30  # cells that a formula names one by one; the mean of more is a number
_MOST_PASSES = 8  # in a row; more than that share one line


def lecture_tables(setup: Setup, events: Iterable[e.Event], cut: str = "") -> Document:
    """`cut` says where the events stop, if the run goes on. It stands first and last."""
    warning = [cut] * bool(cut)
    return Document(setup.title or "ABC Lab run", chain(warning, _blocks(setup, events), warning))


def _blocks(setup: Setup, events: Iterable[e.Event]) -> Iterator[Block]:
    yield Statement(setup.problem)
    yield describe.settings_text(setup)
    if not all(search.body for search in setup.variant.searches):
        yield from equations.moves(setup)
    yield from equations.fitness(setup)
    yield f"Rules: {'; '.join(describe.rules_alone(setup))}."
    yield from (*setup.problem.reading.notes, *describe.equation_notes(setup))
    yield from describe.traps(setup)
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
            yield from filter(None, [advice(last)])
            yield _best_point(setup, last.best)


def _best_point(setup: Setup, best: e.Source) -> Table:
    pairs = zip(setup.problem.names, best.x, strict=True)
    rows = [[Cell(name), Cell(to_copy(value), value)] for name, value in pairs]
    return Table("The best point", ["variable", "value"], rows)


def cycle_blocks(setup: Setup, events: Sequence[e.Event]) -> Iterator[Block]:
    for phase, group in groupby(events, lambda event: event.phase):
        of_phase = list(group)
        yield from (probability_table(setup, x) for x in of_phase if isinstance(x, e.Probabilities))
        rows = [row for event in of_phase for row in action_rows(setup, event)]
        if rows:
            yield without_empty_columns(
                table_of(setup, f"{phase.title()} phase", action_columns(setup), rows)
            )
        told = (e.Memorise, e.NoScout, e.Tightened)
        yield from (sentence(setup, event) for event in of_phase if isinstance(event, told))


def without_empty_columns(table: Table) -> Table:
    used = [n for n in range(len(table.header)) if any(row[n].text for row in table.rows)]
    rows = [[row[n] for n in used] for row in table.rows]
    header, columns = [table.header[n] for n in used], [table.columns[n] for n in used]
    return Table(table.title, header, rows, columns)


def table_of(setup: Setup, title: str, columns: Sequence[Column], rows: list[list[Cell]]) -> Table:
    drawn = setup.draw_columns
    symbols = {name: lowered(name.replace(d.name, d.symbol)) for name, d in drawn.items()}
    header = [symbols.get(text, text) for text in headings_of(columns, setup.problem.names, drawn)]
    return Table(title, header, rows, columns)


def _point_columns(setup: Setup) -> list[Column]:
    violation = ["violation"] * bool(setup.problem.constraints)
    return [*range(setup.problem.dimensions), "f", *violation, "fit"]


def action_columns(setup: Setup) -> list[Column]:
    return [
        "source",
        R.name,
        "p",
        *setup.draw_columns,
        *_point_columns(setup),
        "verdict",
        "trials",
        "note",
    ]


def _point_cells(setup: Setup, source: e.Source, x: Sequence[Cell], owner: Hashable) -> list[Cell]:
    """x, f and fit. `owner` is the source whose numbers these become, if any."""
    f, fit = (owner, "f"), BLANK
    if not setup.fit_waits_for_the_dance:
        fit = number(source.fit, (owner, "fit"), _fit_formula(setup, source), f)
    violation = [number(source.violation)] * bool(setup.problem.constraints)
    named = [Cell(c.text, c.value, (owner, j), c.formula, c.uses) for j, c in enumerate(x)]
    return [*named, number(source.f, f), *violation, fit]


def _fit_formula(setup: Setup, source: e.Source, mean: float = math.nan) -> str:
    """From the f in {0}, and perhaps the colony's, in {1} to {2}."""
    if math.isnan(source.f):
        return ""
    signed = "{}" if fit_argument(setup, 1) > 0 else "(-{})"
    z = signed.format("{0}")
    if setup.fitness is None:
        return f"IF({z}>=0,1/(1+{z}),1+ABS({z}))"
    terms = {"f": fit_argument(setup, source.f), "mean": mean}
    cells = {"f": z, "mean": signed.format("AVERAGE({1}:{2})")}
    formula = excel_formula(setup.fitness, terms, cells)
    return formula and f"IFERROR(MAX(0,{formula}),0)"


def colony_table(setup: Setup, event: e.Event, title: str) -> Table:
    table = table_of(setup, title, ["source", *_point_columns(setup), "trials"], [])
    for i, source in enumerate(event.colony):
        carried = "{0}" if event.cycle else ""
        x = [number(value, None, carried, (i, j)) for j, value in enumerate(source.x)]
        table.rows.append([draw(i + 1), *_point_cells(setup, source, x, i), draw(source.trials)])
    return without_empty_columns(table)


def probability_table(setup: Setup, event: e.Probabilities) -> Table:
    def with_ends(column: str, i: int) -> list[Hashable]:
        return [(column, event.cycle, n) for n in (i, 0, setup.sources - 1)]

    lower = setup.favours_the_worst
    sound = sound_probabilities(setup, event) if lower else []
    title = "Probabilities" + ("" if event.mean is None else f", with mean = {show(event.mean)}")
    table = table_of(setup, title, ["source", "f", "fit", "p", *["sound p"] * lower], [])
    formula = "0.9*{0}/MAX({1}:{2})+0.1" if setup.switches.scaled else "{0}/SUM({1}:{2})"
    formula = formula if any(source.fit for source in event.colony) else ""
    for i, source in enumerate(event.colony):
        fs, fits = with_ends("f", i), with_ends("fit", i)
        if event.mean is None:
            fit = number(source.fit, fits[0], "{0}", (i, "fit"))
        else:
            fit = number(source.fit, fits[0], _fit_formula(setup, source, event.mean), *fs)
        f, p = (
            number(source.f, fs[0], "{0}", (i, "f")),
            number(event.p[i], (i, "p"), formula, *fits),
        )
        table.rows.append([draw(i + 1), f, fit, p, *map(number, sound[i : i + 1])])
    return table


def action_rows(setup: Setup, event: e.Event, brief: bool = True) -> list[list[Cell]]:
    def ending(first: list[Cell], verdict: str, note: str = "") -> list[Cell]:
        gap = len(action_columns(setup)) - len(first) - 3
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
    i, draws = flight.source, in_columns(flight.as_row)
    choice, verdict, owner, notes = [BLANK, BLANK], "replaced", i, []
    if isinstance(flight, e.Move):
        choice = [draw(flight.r), _p_cell(flight, i) if flight.p else BLANK]
        verdict, owner = ("accepted", i) if flight.accepted else ("rejected", -1)
        notes += [" against ".join(str(n + 1) for n in flight.contestants)] * bool(
            flight.contestants
        )
    if flight.repaired:
        values = ", ".join(show(flight.unrepaired[j]) for j in flight.repaired[:3])
        notes.append(f"{repair_word(setup, flight)} from {values}")
    if flight.undefined:
        cells = _undefined_cells(setup, flight)
    else:
        x = [_candidate_cell(setup, flight, j) for j in range(len(flight.new.x))]
        cells = _point_cells(setup, flight.new, x, owner)
    return [
        draw(i + 1),
        *choice,
        *(draw(draws.get(name), name) for name in setup.draw_columns),
        *cells,
        Cell(verdict),
        draw(flight.colony[i].trials),
        Cell("; ".join(notes)),
    ]


def _undefined_cells(setup: Setup, flight: e.Flight) -> list[Cell]:
    """There is no point to evaluate."""
    x = [number(value) for value in flight.unrepaired]
    return x + [BLANK] * (len(_point_columns(setup)) - len(x))


def _candidate_cell(setup: Setup, flight: e.Flight, j: int) -> Cell:
    value = flight.new.x[j]
    if j not in flight.terms or not flight.search:
        return number(value, None, "{0}" if isinstance(flight, e.Move) else "", (flight.source, j))
    named: dict[str, Hashable] = {name: (i, j) for name, i in flight.sources.items()}
    for drawn in flight.search.equation.draws:
        if not drawn.counted and drawn.name in flight.draws:  # and so has a cell in this row
            each = isinstance(flight.draws[drawn.name], tuple)
            named[drawn.term] = f"{drawn.name}{j + 1}" if each else drawn.name
    cells, uses = {name: f"{{{n}}}" for n, name in enumerate(named)}, list(named.values())
    if "mean" in flight.terms[j] and setup.sources <= _MOST_AVERAGED:
        cells["mean"] = f"AVERAGE({','.join(f'{{{len(uses) + i}}}' for i in range(setup.sources))})"
        uses += [(i, j) for i in range(setup.sources)]
    formula = excel_formula(flight.search.equation, flight.terms[j], cells)
    return number(value, None, formula and _repaired(setup, formula, flight, j), *uses)


def _repaired(setup: Setup, formula: str, flight: e.Flight, j: int) -> str:
    low, high = setup.problem.bounds[j]
    if setup.switches.reflect and low < high and not low <= flight.unrepaired[j] <= high:
        width = high - low
        formula = f"{high!r}-ABS(MOD({formula}-{literal(low)},{2 * width!r})-{width!r})"
    if setup.problem.names[j] in setup.problem.integers:
        formula, low, high = f"ROUND({formula},0)", -(-low // 1), high // 1
    return f"MIN(MAX({formula},{low!r}),{high!r})"
