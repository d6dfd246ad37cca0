"""A table with one row for each action of a bee: its draws, and perhaps a student's results."""

import re
from dataclasses import dataclass, replace
from typing import Any

from abc_core.draws import Row, read_draw
from abc_core.errors import SetupError, nearest, quoted
from abc_core.numbers import Written
from abc_core.problem import Problem
from abc_core.reading.grid import Cell, read_grid
from abc_core.reading.headings import MEANINGS, Table, labelled, with_headings
from abc_core.reading.start_table import point_in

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
    cycle: int | None = None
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


def read_actions(content: bytes | str, problem: Problem, sources: int) -> list[Action]:
    table = with_headings(read_grid(content), problem.names)
    if not table.rows:
        raise SetupError("The table has no rows of numbers. Give one row for each bee.")
    if table.meanings is None:
        table = _guess_headings(table)
    _refuse_unknown_columns(table)
    return [_action(table, row, problem, sources) for row in table.rows]


def read_draws_table(content: bytes | str, problem: Problem, sources: int) -> list[Row]:
    draws: list[Row] = []
    for action in read_actions(content, problem, sources):
        if not action.is_a_bee or (action.phase == "scout" and action.verdict == "rejected"):
            continue
        chosen = action.phase == "onlooker" and not {"r", "skip"} & set(action.draws)
        pick = {"pick": action.source + 1} if chosen and action.source is not None else {}
        draws.append({**pick, **action.draws})
    return draws


def _guess_headings(table: Table) -> Table:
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


def _counted(cell: Cell) -> float:
    """3, or a label such as x3 or F3."""
    label = _LABEL.fullmatch(cell.text)
    return float(label[1]) if label else cell.required().value


def _action(table: Table, row: list[Cell], problem: Problem, sources: int) -> Action:
    named, point = labelled(table, row)
    phase, verdict = _word(named.get("phase"), _PHASES), _word(named.get("verdict"), _VERDICTS)
    draws: dict[str, Any] = {}
    for key in ("r", "pick", "j", "k", "phi", "psi", "source"):
        if cell := named.get(key):
            value = _counted(cell) if key in ("pick", "j", "k", "source") else cell.required().value
            try:
                draws[key] = read_draw(key, value, problem, sources)
            except SetupError as error:
                raise cell.error(str(error)) from None
    source = draws.pop("source", None)
    if verdict == "skipped" or _word(named.get("skip"), _VERDICTS) in ("accepted", "skipped"):
        draws["skip"] = True
    if not phase and not draws:
        phase = "scout" if point else "probabilities" if "p" in named else ""
    filled = [cell for cell in point if not cell.blank]
    if len(filled) == 1 and "j" in draws:  # only the variable that moved
        point = filled
    elif point:
        x = point_in(point, row, problem, bounded=phase == "scout")
        draws |= {"scout": x} if phase == "scout" else {}
    results = {key: named[key].required() for key in ("f", "fit", "trials") if key in named}
    return Action(
        row=row[0].row,
        phase=phase,
        draws=draws,
        cycle=int(named["cycle"].required().value) if "cycle" in named else None,
        source=None if source is None else source - 1,
        candidate=tuple(cell.required() for cell in point),
        p=tuple(cell.required() for cell in named["p"].parts) if "p" in named else (),
        verdict=verdict,
        **results,
    )
