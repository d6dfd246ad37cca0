"""Comparisons wait in one queue, and run one at a time in a process of low priority."""

import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from abc_core import limits, speed
from abc_core.errors import SetupError
from abc_core.experiments.plan import Plan
from abc_core.experiments.runner import Run

GRACE = 10.0  # seconds for which a lost connection may come back

_queue: list["Job"] = []
_lock = threading.Lock()


class Job:
    """`wanted` says whether its user is still there."""

    def __init__(self, plan: Plan, wanted: Callable[[], bool]) -> None:
        way_out = "For more, use the abc-lab compare command."
        most = limits.PAGE_WORK if speed.available() else limits.PAGE_WORK // 200
        limits.require(plan.work, most, "Evaluations × operations on this page", way_out)
        limits.require(plan.total, limits.PAGE_RUNS, "Runs on this page", way_out)
        self.plan, self.wanted = plan, wanted
        self.runs: list[Run] = []
        self.failed = False
        self.over = threading.Event()
        self._cancelled = threading.Event()
        with _lock:
            if len(_queue) >= limits.PAGE_QUEUE:
                raise SetupError(
                    f"The queue is at its limit of {limits.PAGE_QUEUE}. Try again soon."
                )
            _queue.append(self)
        threading.Thread(target=self._supervise, daemon=True).start()

    @property
    def ahead(self) -> int:
        """How many comparisons must end before this one starts."""
        with _lock:
            return _queue.index(self) if self in _queue else 0

    def cancel(self) -> None:
        self._cancelled.set()

    def _supervise(self) -> None:
        self._seen = time.monotonic()
        try:
            while self.ahead and self._goes_on():
                pass
            if self._goes_on(0):
                self._work()
        finally:
            with _lock:
                _queue.remove(self)
            self.over.set()

    def _goes_on(self, wait: float = 0.1) -> bool:
        if self.wanted():
            self._seen = time.monotonic()
        return not self._cancelled.wait(wait) and time.monotonic() - self._seen < GRACE

    def _work(self) -> None:
        places = [str(Path(__file__).resolve().parents[2]), os.environ.get("PYTHONPATH", "")]
        process = subprocess.Popen(
            [sys.executable, "-P", "-m", "abc_ui.server.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, places))},
            creationflags=getattr(subprocess, "BELOW_NORMAL_PRIORITY_CLASS", 0),
        )
        reader = threading.Thread(target=self._collect, args=(process,), daemon=True)
        reader.start()
        while reader.is_alive() and self._goes_on():
            pass
        self.failed = not reader.is_alive() and len(self.runs) < self.plan.total
        process.kill()
        reader.join()
        with suppress(OSError), process:  # closes the pipes
            pass

    def _collect(self, process: "subprocess.Popen[bytes]") -> None:
        assert process.stdin
        assert process.stdout
        with suppress(EOFError, OSError, pickle.UnpicklingError):
            pickle.dump(self.plan, process.stdin)
            process.stdin.flush()
            while len(self.runs) < self.plan.total:
                self.runs.append(pickle.load(process.stdout))
