"""Which export goes with which file ending."""

from collections.abc import Callable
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
    planned = min(setup.planned_cycles, cycles or setup.cycles)
    require_exportable(setup, planned)
    wanted = takewhile(lambda event: event.cycle <= (cycles or setup.cycles), events_of(setup))
    events = list(headway.through("recording the run", wanted, planned * (setup.bees + 3)))
    cut = _where_it_stops(setup, events[-1])
    if ending in WRITERS:
        return WRITERS[ending](lecture_tables(setup, headway.through("writing", events), cut))
    if ending == "html":
        return player_page(setup, events, cut).encode()
    from abc_ui.exports import picture  # Matplotlib takes a while to load

    if ending == "gif":
        return picture.animation(setup, events, cut)
    if step is not None and not 0 <= step < len(events):
        raise SetupError(f"The run has steps 0 to {len(events) - 1}. Choose one of them.")
    return picture.still(setup, events[-1 if step is None else step], ending)


def _where_it_stops(setup: Setup, last: Event) -> str:
    if isinstance(last, Stop):
        return ""
    sooner = setup.max_evaluations or setup.patience or setup.target is not None
    whole = f"{'at most ' * bool(sooner)}{setup.cycles:,}"
    return f"This file stops after cycle {last.cycle:,} of {whole}. The run goes on."
