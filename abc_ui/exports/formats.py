"""Which export goes with which file ending."""

from collections.abc import Callable, Iterator
from itertools import takewhile

from abc_core import checks, headway
from abc_core.errors import SetupError
from abc_core.recording.events import Event, Stop
from abc_core.recording.recorder import events_of
from abc_core.recording.trace import require_exportable, require_steppable
from abc_core.setup import Setup
from abc_ui.exports.document import Document
from abc_ui.exports.latex import as_latex
from abc_ui.exports.lecture import lecture_tables
from abc_ui.exports.page import player_page
from abc_ui.exports.text import as_csv, as_markdown
from abc_ui.exports.workbook import as_workbook

WRITERS: dict[str, Callable[[Document], bytes]] = {
    "xlsx": as_workbook,
    "csv": lambda document: as_csv(document).encode("utf-8-sig"),  # the mark tells Excel
    "tex": lambda document: as_latex(document).encode(),
    "md": lambda document: as_markdown(document).encode(),
}
ENDINGS = ("html", *WRITERS, "svg", "png", "gif")


def export(setup: Setup, ending: str, cycles: int | None = None, step: int | None = None) -> bytes:
    """The first `cycles` of the run. A picture shows `step`, or else the last one."""
    ending = checks.one_of(ending, "file ending", ENDINGS)
    require_steppable(setup)
    last = cycles or setup.cycles
    require_exportable(setup, min(setup.planned_cycles, last))
    if ending in ("svg", "png"):
        from abc_ui.exports import picture  # Matplotlib takes a while to load

        return picture.still(setup, _event_at(_events(setup, last), step), ending)
    events, cut = _events(setup, last), _where_it_stops(setup, last)
    if ending in WRITERS:
        return WRITERS[ending](lecture_tables(setup, events, cut))
    if ending == "html":
        return player_page(setup, events, cut)
    from abc_ui.exports import picture

    return picture.animation(setup, events, cut)


def _events(setup: Setup, last: int) -> Iterator[Event]:
    """Made as they are read, since all together can take ten times a file's size."""
    for event in takewhile(lambda event: event.cycle <= last, events_of(setup)):
        headway.tell("going through the run", event.cycle - 1, min(setup.planned_cycles, last))
        yield event


def _event_at(events: Iterator[Event], step: int | None) -> Event:
    for event in events:
        if event.step == step:
            return event
    if step is not None:
        raise SetupError(f"The run has steps 0 to {event.step}. Choose one of them.")
    return event


def _where_it_stops(setup: Setup, last: int) -> str:
    sooner = setup.max_evaluations or setup.patience or setup.target is not None
    if last >= setup.cycles or (sooner and isinstance(_event_at(_events(setup, last), None), Stop)):
        return ""
    whole = f"{'at most ' * bool(sooner)}{setup.cycles:,}"
    return f"This file stops after cycle {last:,} of {whole}. The run goes on."
