"""The event log's table: some cycles from anywhere in a run."""

from typing import TYPE_CHECKING

from abc_core import headway, limits, speed
from abc_core.errors import SetupError
from abc_core.recording.replay import Replay
from abc_core.recording.trace import event_table
from abc_core.setup import Setup

if TYPE_CHECKING:
    import pandas as pd

_SLICE = 0.2  # seconds between reports of progress


def cycles_at_a_time(setup: Setup) -> int:
    sweeping = setup.sweeps and not setup.switches.scaled
    rows = setup.bees + setup.sources * (1 + setup.onlookers * sweeping)
    by_rows = limits.EVENT_ROWS // (rows * max(1, setup.problem.dimensions // 5))
    by_work = limits.EVENT_WORK // (setup.bees * setup.operations)
    return max(1, min(setup.cycles + 1, by_rows, by_work))


def table_from(setup: Setup, first: int) -> "pd.DataFrame":
    if first * setup.bees * setup.operations > limits.EVENT_WORK:
        headway.tell("loading the compiled engine")
        speed.prepare(setup.algorithm)
    replay, last = Replay(setup), first + cycles_at_a_time(setup) - 1
    while (found := replay.events(first, last, _SLICE)) is None:
        pass
    if not found[1]:
        raise SetupError(f"The run stops before cycle {first}. Choose an earlier one.")
    events = headway.through("listing the events", found[1])
    return event_table(setup, events).dropna(axis="columns", how="all")


def as_csv(table: "pd.DataFrame") -> bytes:
    return str(table.to_csv(index=False)).encode()
