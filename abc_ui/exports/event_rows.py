"""The event log's table: some cycles from anywhere in a run."""

from typing import TYPE_CHECKING

from abc_core import headway, limits
from abc_core.recording.replay import Replay
from abc_core.recording.trace import event_table
from abc_core.setup import Setup

if TYPE_CHECKING:
    import pandas as pd


def cycles_at_a_time(setup: Setup) -> int:
    sweeping = setup.sweeps and not setup.switches.scaled
    rows = setup.bees + setup.sources * (1 + setup.onlookers * sweeping)
    by_rows = limits.EVENT_ROWS // (rows * max(1, setup.problem.dimensions // 5))
    by_work = limits.EVENT_WORK // (setup.bees * setup.operations)
    return max(1, min(setup.cycles + 1, by_rows, by_work))


def table_from(setup: Setup, first: int) -> "pd.DataFrame":
    events = Replay(setup).wait_for(first, first + cycles_at_a_time(setup) - 1)
    table = event_table(setup, headway.through("listing the events", events))
    return table.dropna(axis="columns", how="all")


def as_csv(table: "pd.DataFrame") -> bytes:
    return str(table.to_csv(index=False)).encode()
