"""A run as one table with a row for each bee: the form that the checker reads."""

from collections.abc import Iterable

from abc_core.recording import events as e
from abc_core.setup import Setup
from abc_ui.exports import lecture
from abc_ui.exports.document import BLANK, Cell, Table


def working_table(setup: Setup, events: Iterable[e.Event]) -> Table:
    header = ["phase", *lecture.action_header(setup)[:-1]]
    table = Table("Working", [{"φ": "phi", "ψ": "psi"}.get(name, name) for name in header])
    for event in events:
        parts: list[tuple[str, Table]] = []
        if isinstance(event, e.Start):
            parts = [("start", lecture.colony_table(setup, event, ""))]
        elif isinstance(event, e.Probabilities):
            parts = [("probabilities", lecture.probability_table(setup, event))]
        for phase, part in parts:
            kept = ("source", "p") if phase == "probabilities" else part.header
            for row in part.rows:
                cells = dict(zip(part.header, row, strict=True))
                chosen = (cells[name] if name in kept else BLANK for name in header[1:])
                table.rows.append([Cell(phase), *chosen])
        table.rows.extend(
            [Cell(event.phase), *row[:-1]] for row in lecture.action_rows(setup, event, brief=False)
        )
    return lecture.without_empty_columns(table)


def as_printed(table: Table) -> str:
    """CSV with the numbers to four decimals, as a student would copy them."""
    return "".join(",".join(row).replace("−", "-") + "\n" for row in table.texts())
