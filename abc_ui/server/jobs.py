"""The Compare page's comparisons. Each is a task in the queue.

Their runs are then held for a while, in memory alone, for whoever has the ticket.
"""

import secrets
import threading
import time
from collections.abc import Callable, Sequence
from enum import Enum, auto
from functools import cached_property, partial

from abc_core import limits, speed
from abc_core.experiments.comparison import Comparison
from abc_core.experiments.plan import Plan
from abc_core.experiments.runner import Run, carry_out
from abc_ui.exports.report import require_reportable
from abc_ui.server import queue

GRACE = 60.0  # seconds for which a lost connection may come back
HOLD = 2 * 3600.0  # seconds for which results that nobody asks for are held

_held: dict[str, "Job"] = {}  # by ticket, whether or not they are over
_lock = threading.Lock()


class Stop(Enum):
    """Why a comparison lacks some of its runs."""

    CANCELLED = auto()
    ABANDONED = auto()
    FAILED = auto()


def find(ticket: str) -> "Job | None":
    if job := _held.get(ticket):
        job.asked = time.monotonic()
    return job


def _make_room(ended: "Job") -> None:
    """Forget the results that were asked for longest ago, until the rest are within the limits."""
    over = [job for job in _held.values() if job.over.is_set() or job is ended]
    over.sort(key=lambda job: job.asked)
    runs = sum(len(job.runs) for job in over)
    while len(over) > limits.HELD_COMPARISONS or runs > limits.HELD_RUNS:
        job = over.pop(0)
        runs -= len(job.runs)
        job.forget()


class Job:
    """`wanted` says whether its user is still there. `done` holds runs that it need not repeat."""

    def __init__(self, plan: Plan, wanted: Callable[[], bool], done: Sequence[Run] = ()) -> None:
        way_out = "For more, use the abc-lab compare command."
        most = limits.PAGE_WORK if speed.available() else limits.PAGE_WORK // 200
        limits.require(plan.work, most, "Evaluations × operations on this page", way_out)
        limits.require(plan.total, limits.PAGE_RUNS, "Runs on this page", way_out)
        require_reportable(plan)
        self.plan, self.wanted, self.runs = plan, wanted, list(done)
        self.ticket = secrets.token_hex(16)
        self.asked = self._seen = time.monotonic()
        self.stop: Stop | None = None
        self.over, self.forgotten = threading.Event(), threading.Event()
        finished = {(run.problem, run.algorithm, run.number) for run in done}
        call = queue.packed(partial(carry_out, plan, done=finished))
        self._task = queue.Task(call, self._goes_on, each=self.runs.append)
        with _lock:
            _held[self.ticket] = self
        threading.Thread(target=self._supervise, daemon=True).start()

    @property
    def whole(self) -> bool:
        return len(self.runs) == self.plan.total

    @cached_property
    def comparison(self) -> Comparison:
        assert self.over.is_set()
        return Comparison(self.plan, self.runs)

    @property
    def ahead(self) -> int:
        """How many comparisons must end before this one starts."""
        return self._task.ahead

    def cancel(self) -> None:
        with _lock:
            if not self.over.is_set():
                self.stop = self.stop or Stop.CANCELLED

    def forget(self) -> None:
        _held.pop(self.ticket, None)
        self.forgotten.set()

    def _supervise(self) -> None:
        self._task.over.wait()
        with _lock:
            self.stop = None if self.whole else self.stop or Stop.FAILED
            self.asked = time.monotonic()
            _make_room(self)
            self.over.set()
        while not self.forgotten.wait(self.asked + HOLD - time.monotonic()):
            with _lock:
                if time.monotonic() >= self.asked + HOLD:
                    self.forget()

    def _goes_on(self) -> bool:
        if self.wanted():
            self._seen = time.monotonic()
        elif time.monotonic() - self._seen >= GRACE:
            self.stop = self.stop or Stop.ABANDONED
        return not (self.stop or self.whole)
