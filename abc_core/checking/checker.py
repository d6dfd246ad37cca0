"""Check my working: finds the slips in a student's table, or the rules that it follows."""

from collections.abc import Sequence
from dataclasses import replace

from abc_core import limits
from abc_core.checking.alternatives import better_rules
from abc_core.checking.attempt import Working
from abc_core.checking.report import Report
from abc_core.checking.workable import lasting, require_workable
from abc_core.equations.symbols import PARTNERS, R
from abc_core.errors import SetupError
from abc_core.reading.action_table import Action, read_actions
from abc_core.reading.notes import Note, left_out, noting, unheard
from abc_core.reading.start_table import StartRow, read_start_table
from abc_core.recording.trace import require_steppable
from abc_core.rules import RuleSet
from abc_core.setup import SMALLER, Setup


def check_tables(
    setup: Setup, start: bytes | str, working: bytes | str, usual: RuleSet | None = None
) -> Report:
    """With no table for it, the start is the working's own start rows, or else the setup's.

    If the setup's limit is only the `usual` one of a rule set, it follows the table's sources.
    """
    if not working.strip():
        raise SetupError("Your working is empty. Type, paste or upload a row for each bee.")
    notes: list[str] = []
    with noting("In your starting sources", notes.append) as note:
        rows = read_start_table(start, setup.problem, note, checked=True) if start.strip() else []
    with noting("In your working", notes.append) as note:
        actions = _read(working, setup, len(rows), note)
        founders = _founders(actions)
        if rows and founders and [row.x for row in rows] != [row.x for row in founders]:
            note("Its start differs from your starting sources, which are used instead.")
    rows = rows or founders or [StartRow(x, n) for n, x in enumerate(setup.start, 1)]
    if not rows:
        raise SetupError("Give your starting sources, one row for each.")
    if usual:
        limit = usual.limit(len(rows), setup.problem.dimensions)
        if limit != setup.limit:
            notes.append(f"No limit is set, so it is {limit}, for the table's {len(rows)} sources.")
        setup = replace(setup, limit=limit)
    if setup.problem.constraints and any(action.best for action in actions):
        notes.append("In your working: Left out best: with constraints, f alone does not rank.")
    report = _check(setup, rows, actions)
    return replace(report, notes=(*notes, *_fits_unchecked(setup, rows, actions)))


def _fits_unchecked(
    setup: Setup, start: Sequence[StartRow], actions: Sequence[Action]
) -> list[str]:
    """Only the rows of the dance, and the employed bees' before it, have such a fit to check."""
    if not setup.fit_waits_for_the_dance:
        return []
    why = "a fitness with mean is only worked out at the dance"
    notes = [f"In your starting sources: Left out fit: {why}."] * any(row.fit for row in start)
    bees = ("start", "onlooker", "scout")
    rows = [(a.row, "") for a in actions if a.fit and (a.phase in bees or R.name in a.draws)]
    with noting("In your working", notes.append) as note:
        left_out(note, "the fit of row", rows, why)
    return notes


def _read(working: bytes | str, setup: Setup, given: int, note: Note) -> list[Action]:
    """`given` is the number of sources in a table of their own."""

    def read(sources: int, note: Note) -> list[Action]:
        return read_actions(working, setup.problem, sources, note, setup.draw_columns, not given)

    actions = read(given or limits.STEPPER_SOURCES, note)
    sources = given or sum(action.phase == "start" for action in actions) or len(setup.start)
    named = ([a.source or 0, *(a.draws.get(d.name, 1) - 1 for d in PARTNERS)] for a in actions)
    # A source beyond the last is refused at its cell, now that their number is known.
    return read(sources, unheard) if 0 < sources <= max(map(max, named)) else actions


def _founders(actions: Sequence[Action]) -> list[StartRow]:
    """The working's own start rows, in the order of their sources."""
    rows = [action for action in actions if action.phase == "start" and action.candidate]
    rows.sort(key=lambda action: action.source or 0)
    for i, action in enumerate(rows):
        if action.source not in (None, i):
            raise SetupError(
                f"Row {action.row}: source {i + 1} is due. Number the start 1, 2, 3, …."
            )
    return [StartRow(tuple(w.value for w in action.candidate), action.row) for action in rows]


def _check(setup: Setup, start: Sequence[StartRow], actions: Sequence[Action]) -> Report:
    limits.require(len(actions), limits.CHECKED_ROWS, "Rows to check", "Check fewer cycles.")
    require_workable(setup)
    cycles = min(len(actions) // len(start) + 1, limits.STEPPER_CYCLES)
    points = [row.x for row in start]
    setup = setup.changed(sources=len(start), start=points, draws=(), **lasting(setup, cycles))
    require_steppable(setup)
    work = (len(start) + len(actions)) * setup.operations
    limits.require(work, limits.CHECK_WORK, "Rows × operations in f", SMALLER)
    working = Working(start, actions)
    attempt = working.kindest(setup)
    return replace(attempt.with_habits(), other_rules=better_rules(working, attempt.report))
