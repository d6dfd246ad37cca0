"""Any part of a long run, on demand.

The run goes ahead unrecorded, leaving checkpoints. A window of cycles is then recorded from
the nearest one. Each call does a bounded amount of work, so that many users can share a server.
"""

import threading
import time
from bisect import bisect_left, bisect_right, insort

from abc_core import headway, speed
from abc_core.engine import hive as h
from abc_core.engine.hive import Floats, Hive, snapshot
from abc_core.errors import SetupError
from abc_core.founding import new_hive
from abc_core.recording.events import Event
from abc_core.recording.recorder import Recorder
from abc_core.recording.script import Script
from abc_core.recording.trace import require_steppable
from abc_core.setup import Setup
from abc_core.solve import go_on

_CHECKPOINT_BYTES = 1_000_000


class Replay:
    _recorder = Recorder
    _require = staticmethod(require_steppable)

    def __init__(self, setup: Setup) -> None:
        self._require(setup)
        self.setup = setup
        most_cycles = min(setup.cycles, 2 * setup.planned_cycles + 1)
        self._ahead = Script(setup, new_hive(setup, most_cycles + 2))
        self._lock = threading.Lock()
        self._checkpoints: list[tuple[int, Hive, int]] = []
        self._keep(self._ahead)
        size = self._ahead.hive.x.nbytes + self._ahead.hive.memory.nbytes + 5_000
        self._most_checkpoints = max(4, min(40, _CHECKPOINT_BYTES // size))

    @property
    def finished(self) -> bool:
        return self._ahead.hive.stopped != h.RUNNING

    @property
    def history(self) -> Floats:
        """A row for each cycle run so far."""
        return self._ahead.hive.history[: self._ahead.hive.rows]

    def run_ahead(self, seconds: float, until_step: float = float("inf")) -> None:
        deadline = time.monotonic() + seconds
        with self._lock:
            while not self.finished and self._ahead.hive.step < until_step:
                headway.tell("running ahead", self._ahead.hive.cycle, self.setup.planned_cycles)
                go_on(self._ahead, speed.stride(self.setup))
                if not speed.is_ready(self.setup.algorithm):
                    self._keep(self._ahead)
                if time.monotonic() > deadline:
                    break

    def cycle_of(self, step: int, seconds: float) -> int | None:
        """The cycle that holds a step, or None if the run has not got so far in the time."""
        self.run_ahead(seconds, step)
        last_steps = self.history[:, h.STEP]
        cycle = bisect_left(last_steps, step)
        if cycle < len(last_steps):
            return cycle
        return cycle - 1 if self.finished else None

    def events(self, first: int, last: int, seconds: float) -> tuple[Recorder, list[Event]] | None:
        """A recorder as it stood before cycle `first`, and the events up to cycle `last`.

        None means that there was not time to get there. Ask again.
        """
        deadline = time.monotonic() + seconds
        with self._lock:
            place = bisect_right(self._checkpoints, first - 1, key=_cycle) - 1
            _, hive, passes = self._checkpoints[place]
            script = Script(self.setup, snapshot(hive), passes)
            while _done(script.hive) < first - 1 and script.hive.stopped == h.RUNNING:
                if time.monotonic() > deadline and _done(script.hive) > _done(hive):
                    self._keep(script)
                    return None
                headway.tell("running ahead", script.hive.cycle, first)
                go_on(script, min(speed.stride(self.setup), first - 1 - script.hive.cycle))
            before, recorder = self._recorder(script), self._recorder(script)
            events: list[Event] = []
            while _done(script.hive) < last and script.hive.stopped == h.RUNNING:
                headway.tell("recording", script.hive.cycle - first, last - first)
                events += recorder.next_cycle()
            if script.hive.stopped == h.RUNNING:
                self._keep(script)
        return before, events

    def wait_for(self, first: int, last: int) -> list[Event]:
        """The events of those cycles, however long it takes."""
        speed.prepare_to_reach(self.setup, first)
        found = self.events(first, last, float("inf"))
        if not (found and found[1]):
            raise SetupError(f"The run stops before cycle {first}. Choose an earlier one.")
        return found[1]

    def _keep(self, script: Script) -> None:
        """Add a checkpoint. When there are too many, drop the one that saves the least work."""
        points, cycle = self._checkpoints, _done(script.hive)
        if cycle in map(_cycle, points) or script.hive.stopped != h.RUNNING:
            return
        if len(points) > 2 and len(points) >= self._most_checkpoints:
            inner = range(1, len(points) - 1)
            del points[min(inner, key=lambda n: points[n + 1][0] - points[n - 1][0])]
        insort(points, (cycle, snapshot(script.hive), script.passes), key=_cycle)


def _cycle(checkpoint: tuple[int, Hive, int]) -> int:
    return checkpoint[0]


def _done(hive: Hive) -> int:
    """The last cycle finished, which is −1 before the start."""
    return hive.cycle if hive.step >= 0 else -1
