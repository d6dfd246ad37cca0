"""A whole recorded run."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from abc_core import limits
from abc_core.errors import SetupError
from abc_core.reading.files import read_file, read_setup
from abc_core.recording import data
from abc_core.recording.events import Event, Stop
from abc_core.recording.recorder import events_of
from abc_core.result import Result
from abc_core.setup import SMALLER, Setup

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Trace:
    """In a notebook, a trace displays as the player."""

    setup: Setup = field(repr=False)
    result: Result
    _events: list[Event] = field(repr=False)

    def table(self) -> "pd.DataFrame":
        """The events, as a pandas table."""
        return event_table(self.setup, self._events)

    def _repr_html_(self) -> str:
        # Only when a notebook asks. It is the one exception to the import contracts.
        from abc_ui.exports.page import notebook_html

        return notebook_html(self.setup, self._events)


def record(setup: Setup | Mapping[str, Any] | str | os.PathLike[str]) -> Trace:
    """Run a setup, given as a dictionary or as a file's path, and keep every event."""
    if isinstance(setup, str | os.PathLike):
        setup = read_setup(read_file(setup))
    elif not isinstance(setup, Setup):
        setup = Setup.from_dict(setup)
    require_recordable(setup)
    events = list(events_of(setup))
    assert isinstance(events[-1], Stop)
    return Trace(setup, events[-1].result, events)


def event_table(setup: Setup, events: Iterable[Event]) -> "pd.DataFrame":
    import pandas as pd

    names = setup.problem.names
    rows = [row for event in events for row in data.event_rows(event, names)]
    counted = [name for name, draw in setup.draw_columns.items() if draw.counted]
    whole = dict.fromkeys(("source", "j", "k", "trials", *counted), "Int64")
    return pd.DataFrame(rows, columns=data.columns(setup)).astype(whole | {"accepted": "boolean"})


def require_steppable(setup: Setup) -> None:
    """The limits on a run that is recorded a few cycles at a time."""
    if not setup.variant.has_bees:
        raise SetupError(f"{setup.algorithm} has no bees to follow. Use it in a comparison.")
    require_replayable(setup)


def require_replayable(setup: Setup) -> None:
    bigger = "For a larger run, use minimize or Compare."
    limits.require(setup.sources, limits.STEPPER_SOURCES, "Sources in the stepper", bigger)
    limits.require(setup.onlookers, limits.STEPPER_ONLOOKERS, "Onlookers in the stepper", bigger)
    limits.require(setup.problem.dimensions, limits.STEPPER_VARIABLES, "Variables", bigger)
    limits.require(setup.planned_cycles, limits.STEPPER_CYCLES, "Cycles in the stepper", bigger)
    limits.require(setup.work, limits.STEPPER_WORK, "Evaluations × operations", SMALLER)
    each = setup.operations
    limits.require(setup.bees * each, limits.CYCLE_WORK, "Operations in a cycle", SMALLER)
    limits.require(len(setup.draws) * each, limits.DRAWS_WORK, "Draws × operations", SMALLER)


def require_recordable(setup: Setup) -> None:
    """The limits on a run that is recorded whole."""
    require_steppable(setup)
    limits.require(record_size(setup), limits.RECORD_SIZE, "Numbers to record", SMALLER)
    limits.require(setup.work, limits.RECORD_WORK, "Evaluations × operations", SMALLER)


def record_size(setup: Setup) -> int:
    return setup.evaluations * (20 + 2 * setup.problem.dimensions + setup.sources)


def exportable_cycles(setup: Setup) -> int:
    per_cycle = setup.bees
    by_size = limits.EXPORT_SIZE // (per_cycle * (20 + setup.problem.dimensions))
    by_work = limits.EXPORT_WORK // (per_cycle * setup.operations)
    return max(1, min(limits.EXPORT_MOVES // per_cycle, by_size, by_work))


def require_exportable(setup: Setup, cycles: int) -> None:
    limits.require(
        cycles, exportable_cycles(setup), "Cycles in an export of this run", "Use fewer."
    )
