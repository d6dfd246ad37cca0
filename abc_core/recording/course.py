"""The best f after every single evaluation, for any algorithm."""

import threading
import time
from array import array

from typing_extensions import override

from abc_core import headway, speed
from abc_core.engine.hive import RUNNING
from abc_core.engine.hooks import Listener
from abc_core.engine.sources import violation
from abc_core.founding import new_hive
from abc_core.recording.script import Script
from abc_core.setup import Setup


class Course(Listener):
    def __init__(self, setup: Setup) -> None:
        self.setup = setup
        self.hive = new_hive(setup, 4)
        self.hive.hook(Script(setup, self.hive), self)
        self.gains: list[tuple[int, float]] = []  # each evaluation that found a better feasible f
        self.scouts: list[int] = []  # the evaluations that they made
        self.cycles: list[int] = []  # the evaluations by the end of each
        self.points = array("q")  # a hash of each point evaluated, to see where two runs part
        self._lock = threading.Lock()

    def run(self, deadline: float) -> bool:
        """Go on, by a cycle at least. True once the run is over."""
        with self._lock:
            while self.hive.stopped == RUNNING:
                headway.tell("running them", self.hive.evaluations, self.setup.evaluations)
                speed.advance(self.hive, len(self.cycles))
                self.cycles.append(self.hive.evaluations)
                if time.monotonic() > deadline:
                    break
            return self.hive.stopped != RUNNING

    @override
    def started(self) -> None:
        for i in range(self.hive.n):
            self._note(i, kept=True)

    @override
    def verdict(self, accepted: bool) -> None:
        self._note(self.hive.candidate, accepted)

    @override
    def scouted(self, i: int) -> None:
        self.scouts.append(self.hive.evaluations)
        self._note(i, kept=True)

    @override
    def sampled(self, i: int) -> None:
        self._note(self.hive.candidate, kept=True)

    def _note(self, row: int, kept: bool) -> None:
        """A find that greedy selection turns down is lost to the run, and so to its curve."""
        hive, f = self.hive, self.hive.f.item(row)
        self.points.append(hash(hive.x[row, : hive.d].tobytes()))
        better = hive.sign * f < hive.sign * self.gains[-1][1] if self.gains else f == f
        if kept and better and violation(hive, row, hive.final_epsilon) == 0:
            self.gains.append((len(self.points), f))
