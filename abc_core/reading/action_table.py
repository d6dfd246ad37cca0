"""A table with one row for each action of a bee: its draws, and perhaps a student's results."""

import re
from dataclasses import dataclass, replace
from typing import Any

from abc_core.draws import KEYS, Row, read_draw
from abc_core.errors import SetupError, nearest, quoted
from abc_core.numbers import Written
from abc_core.problem import Problem
from abc_core.reading.grid import Cell, read_grid
from abc_core.reading.headings import MEANINGS, variable_named
from abc_core.reading.labels import counts_up, is_label
from abc_core.reading.notes import Note, left_out, unheard
from abc_core.reading.start_table import point_in
from abc_core.reading.table import (
    Table,
    is_action,
    labelled,
    leave_out,
    note_columns,
    with_headings,
)

_PHASES = {
    "e$|emp": "employed",
    "o$|onl": "onlooker",
    "s$|scout": "scout",
    "prob|p$": "probabilities",
    "start|init": "start",
    "mem|best|stop": "other",
}
_VERDICTS = {
    "pass|not (sel|chos)": "passed",
    "skip|stay": "skipped",
    "rej|no|false|n$|0$|✗|✘|worse|fail|keep (x|old)": "rejected",
    "acc|yes|true|y$|1$|✓|✔|better|impr|upd|repl|keep (v|new)": "accepted",
}
_LABEL = re.compile(r"(?:[a-z]|source|bee)[ _]?([0-9]{1,5})", re.I)


@dataclass(frozen=True)
class Action:
    row: int  # in the user's table
    phase: str  # "" if not stated
    draws: Row
    source: int | None = None  # from 0
    candidate: tuple[Written, ...] = ()
    f: Written | None = None
    fit: Written | None = None
    p: tuple[Written, ...] = ()
    verdict: str = ""
    trials: Written | None = None

    @property
    def is_a_bee(self) -> bool:
        return self.phase in ("", "employed", "onlooker", "scout")


def read_actions(
    content: bytes | str, problem: Problem, sources: int, note: Note = unheard
) -> list[Action]:
    table = _table(content, problem, "working", note)
    unused = (None, "ignored", "cycle")
    used = [n for n, meaning in enumerate(table.meanings or []) if meaning not in unused]
    note_columns(table, used, "not checked", note)
    actions = [_action(table, row, problem, sources) for row in table.rows]
    left_out(note, "row", [(a.row, "") for a in actions if a.phase == "other"], "not checked")
    return actions


def read_draws_table(
    content: bytes | str, problem: Problem, sources: int, note: Note = unheard
) -> list[Row]:
    table = _table(content, problem, "draws", note)
    actions = [_action(table, row, problem, sources) for row in table.rows]
    bees = [a for a in actions if a.is_a_bee and (a.phase, a.verdict) != ("scout", "rejected")]
    flying = {bee.row for bee in bees}
    left_out(note, "row", [(a.row, "") for a in actions if a.row not in flying], "no bee's draws")
    read = {*KEYS, "number", "phase", "source"}
    read |= (
        {"point", *range(problem.dimensions)} if any("scout" in b.draws for b in bees) else set()
    )
    used = [n for n, meaning in enumerate(table.meanings or []) if meaning in read]
    note_columns(table, used, "the run works these out", note)
    _require_order(bees, sources)
    idle = [(b.row, "") for b in bees[sources:] if not b.phase and b.source is not None]
    left_out(note, "the source of row", idle, "to send an onlooker there, head the column pick")
    return [_with_pick(bee) for bee in bees]


def _with_pick(bee: Action) -> Row:
    """An onlooker's source is its choice, where no r decides. A scout's breaks a tie."""
    chosen = bee.phase in ("onlooker", "scout") and not {"r", "skip"} & set(bee.draws)
    pick = {"pick": bee.source + 1} if chosen and bee.source is not None else {}
    return {**pick, **bee.draws}


def _require_order(bees: list[Action], sources: int) -> None:
    """Draws go to the employed bees in turn, whatever a row says."""
    employed = [
        b for n, b in enumerate(bees) if (b.phase or "employed" * (n < sources)) == "employed"
    ]
    for n, bee in enumerate(employed):
        if bee.source not in (None, n % sources):
            due = f"the employed bee of source {n % sources + 1} is due"
            raise SetupError(f"Row {bee.row}: {due}. Give a row for each source, in order.")


def _table(content: bytes | str, problem: Problem, wanted: str, note: Note) -> Table:
    table = with_headings(read_grid(content, note), problem.names, wanted, note)
    if not table.rows:
        raise SetupError("The table has no rows of numbers. Give one row for each bee.")
    if table.meanings is None:
        table = _guess_headings(_without_summaries(table, note), note)
    _refuse_unknown_columns(table)
    return _in_order(_without_summaries(table, note))


def _without_summaries(table: Table, note: Note) -> Table:
    """Among rows that begin with a number, one that begins with `Summe` is no bee's."""
    if table.meanings and table.meanings[0] in ("phase", "j", "verdict", "ignored"):
        return table
    odd = [row for row in table.rows if _is_summary_row(row)]
    if len(odd) >= sum(bool(row[0].number) for row in table.rows):
        return table
    leave_out(odd, "labelled unlike the other rows", note)
    return replace(table, rows=[row for row in table.rows if not _is_summary_row(row)])


def _is_summary_row(row: list[Cell]) -> bool:
    return is_label(row[0]) and not is_action(row) and not _LABEL.fullmatch(row[0].text)


def _in_order(table: Table) -> Table:
    """Rows that are numbered right through come in their numbers' order."""
    n = table.column("number") or 0
    numbers = [written.value if (written := row[n].number) else -1 for row in table.rows]
    if (table.meanings or [])[n] not in ("number", None) or not counts_up(numbers):
        return table
    return replace(table, rows=sorted(table.rows, key=lambda row: row[n].required().value))


def _guess_headings(table: Table, note: Note) -> Table:
    """With no header: k and φ, or j, k and φ, perhaps after a row number, and r before or after."""
    kinds = ""
    for column in zip(*table.rows, strict=True):
        numbers = [cell.required().value for cell in column if not cell.blank]
        kinds += "w" if numbers and all(v.is_integer() and v >= 1 for v in numbers) else "d"
    layouts = {
        "wd": "k phi",
        "wwd": "j k phi",
        "dwd": "r k phi",
        "wwwd": "number j k phi",
        "dwwd": "r j k phi",
        "wwdd": "j k phi r",
        "wdwwd": "number r j k phi",
        "wwwdd": "number j k phi r",
    }
    if kinds not in layouts or table.header:
        raise table.rows[0][0].error("the columns are unclear. Add a header, such as r, j, k, phi.")
    note(f"With no header, the columns are taken as {layouts[kinds].replace(' ', ', ')}.")
    return replace(table, meanings=list(layouts[kinds].split()), header=table.rows[0])


def _refuse_unknown_columns(table: Table) -> None:
    """A misspelt φ must not be passed over in silence."""
    for n, (meaning, heading) in enumerate(zip(table.meanings or [], table.header, strict=True)):
        numbers = [row[n] for row in table.rows if row[n].number]
        if meaning is None and numbers and not (n == 0 and heading.blank):
            guess = nearest(heading.text, MEANINGS)
            way_out = f"Did you mean {guess}?" if guess else "Name it j, k, phi or r, or remove it."
            cell = numbers[0] if heading.blank else heading
            raise cell.error(f"the heading {quoted(heading.text)} is unknown. {way_out}")


def _word(cell: Cell | None, meanings: dict[str, str]) -> str:
    if cell is None:
        return ""
    for pattern, meaning in meanings.items():
        if re.match(pattern, cell.text.lower()):
            return meaning
    raise cell.error(f"{quoted(cell.text)} is unclear. Write {' or '.join(meanings.values())}.")


def _counted(cell: Cell, names: tuple[str, ...] = ()) -> float:
    """3, a label such as x3 or F3, or one of these names."""
    if variable := variable_named(cell.text, names):
        return variable[0] + 1
    label = _LABEL.fullmatch(cell.text)
    return float(label[1]) if label else cell.required().value


def _action(table: Table, row: list[Cell], problem: Problem, sources: int) -> Action:
    named, point = labelled(table, row)
    phase, verdict = _word(named.get("phase"), _PHASES), _word(named.get("verdict"), _VERDICTS)
    draws: dict[str, Any] = {}
    for key in ("r", "pick", "j", "k", "phi", "psi", "source"):
        if cell := named.get(key):
            if key in ("r", "phi", "psi"):
                value = cell.required().value
            else:
                value = _counted(cell, problem.names if key == "j" else ())
            try:
                draws[key] = read_draw(key, value, problem, sources)
            except SetupError as error:
                raise cell.error(str(error)) from None
    source = draws.pop("source", None)
    if verdict == "skipped" or _word(named.get("skip"), _VERDICTS) in ("accepted", "skipped"):
        draws["skip"] = True
    if not phase and "scout" in named:
        phase = "scout"
    elif not phase and not draws:
        phase = "scout" if point else "probabilities" if "p" in named else ""
    filled = [cell for cell in point if not cell.blank]
    if len(filled) == 1 and "j" in draws:  # only the variable that moved
        if len(point) == problem.dimensions and point[draws["j"] - 1].blank:
            moved = problem.names[draws["j"] - 1]
            raise filled[0].error(f"j = {draws['j']} moves {moved}. Put the value in its column.")
        point = filled
    elif point:
        x = point_in(point, row, problem, bounded=phase == "scout")
        draws |= {"scout": x} if phase == "scout" else {}
    results = {key: named[key].required() for key in ("f", "fit", "trials") if key in named}
    return Action(
        row=row[0].row,
        phase=phase,
        draws=draws,
        source=None if source is None else source - 1,
        candidate=tuple(cell.required() for cell in point),
        p=tuple(cell.required() for cell in named["p"].parts) if "p" in named else (),
        verdict=verdict,
        **results,
    )
