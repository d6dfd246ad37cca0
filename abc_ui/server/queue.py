"""The one queue for heavy work, which is done by processes of low priority.

Comparisons run one at a time, and other work in two places beside them. Work that turns out to be
long may not hold both while something new waits, so a small file is never kept behind large ones.
"""

import pickle
import threading
import time
from collections.abc import Callable
from typing import Any

from abc_core import limits
from abc_core.errors import SetupError
from abc_ui.server.spool import Spool
from abc_ui.server.workers import Worker

PLACES = 2
LONG = 5.0  # seconds of the processor
IDLE = 120.0  # seconds for which a worker is kept, with its libraries loaded
_TURN = 5.0  # seconds by which each of an owner's tasks gives way, after their first
_FAILED = "The work stopped unexpectedly, perhaps for lack of memory. Try again, or ask for less."
_NO_ROOM = "The server has no room on its disk for the file. Ask for less."

_tasks: list["Task"] = []  # waiting or running, in the order of their turns
_idle: list[Worker] = []
lock = threading.Condition()  # no task is dropped while it is held
_steering = False


class BusyError(SetupError):
    """The queue is full. Nothing is wrong with what was asked."""


def packed(work: Callable[[], object]) -> bytes:
    """`work` is a module's function, or a `partial` of one."""
    return pickle.dumps(work, pickle.HIGHEST_PROTOCOL)


class Task:
    """It joins the queue, and ends early once it is no longer `wanted`.

    A comparison hands each of its runs to `each`, and is never started again.
    """

    def __init__(
        self,
        call: bytes,
        wanted: Callable[[], bool],
        owner: object = None,
        each: Callable[[Any], object] | None = None,
    ) -> None:
        self.call, self.wanted, self.owner, self.each = call, wanted, owner, each
        self.doing, self.share, self.spent = "", 0.0, 0.0
        self.long = self.yielding = self.dropped = False
        self.worker: Worker | None = None
        self.outcome: tuple[str, Any] = ("refusal", SetupError(_FAILED))
        self.over = threading.Event()
        with lock:
            own = sum(owner is not None and task.owner == owner for task in _tasks)
            _require_room(self, own)
            self.turn: float = time.monotonic() + own * _TURN
            _tasks.append(self)
            _tasks.sort(key=lambda task: task.turn)
            _wake()

    @property
    def ahead(self) -> int:
        """How many must start or end before this one starts."""
        with lock:
            if self.worker or self not in _tasks:
                return 0
            earlier = [task for task in _tasks[: _tasks.index(self)] if not task.worker]
            rivals = [task for task in earlier if self.long or not task.long]
            busy = [task for task in _tasks if task.worker]
            return sum(bool(task.each) == bool(self.each) for task in (*rivals, *busy))

    @property
    def has_failed(self) -> bool:
        return self.over.is_set() and self.outcome[0] == "refusal"

    def status(self) -> str:
        if ahead := self.ahead:
            return f"in the queue, behind {ahead}"
        return self.doing or "starting"

    def result(self) -> Any:
        """Bytes come as a `Spool`."""
        kind, value = self.outcome
        if kind == "refusal":
            raise value
        return value

    def _attend(self, worker: Worker) -> None:
        """In a thread of its own, for as long as it has a worker."""
        answered, spool = False, Spool()
        try:
            for kind, value in worker.ask(self.call):
                if kind == "headway":
                    self.doing, self.share, self.spent = value
                    self.long |= self.spent > LONG
                elif kind == "item" and self.each:
                    self.each(value)
                elif kind == "piece":
                    spool.add(value)
                else:
                    self.outcome, answered = (kind, spool if kind == "file" else value), True
                    break
        except OSError:
            self.outcome = "refusal", SetupError(_NO_ROOM)
        finally:
            with lock:
                if answered and not (self.each or self.dropped or self.yielding) and worker.is_fit:
                    _idle.append(worker)
                else:
                    worker.close()
                again = self.yielding and not (answered or self.dropped)
                self.worker, self.yielding, self.spent, self.share = None, False, 0.0, 0.0
                if not again:
                    self._leave()
                _wake()

    def _leave(self) -> None:
        _tasks.remove(self)
        self.call = b""
        self.over.set()


def _require_room(task: Task, own: int) -> None:
    comparisons = sum(bool(other.each) for other in _tasks)
    if task.each and comparisons >= limits.PAGE_QUEUE:
        raise BusyError(
            f"The queue is at its limit of {limits.PAGE_QUEUE} comparisons. Try again soon."
        )
    if own >= limits.OWN_TASKS:
        raise BusyError(
            f"You have {own} things in the queue, which is the limit. Wait for one, or cancel it."
        )
    if len(_tasks) >= limits.TASKS:
        raise BusyError(
            f"The server is busy: its queue is at its limit of {limits.TASKS}. "
            "Try again in a minute."
        )


def _wake() -> None:
    global _steering
    lock.notify()
    if not _steering:
        _steering = True
        threading.Thread(target=_steer, daemon=True).start()


def _steer() -> None:
    global _steering
    with lock:
        try:
            while _tasks or _idle:
                _drop_the_unwanted()
                _start_the_next()
                _make_way()
                _retire()
                lock.wait(0.1 if _tasks else 1)
        finally:
            _steering = False


def _drop_the_unwanted() -> None:
    for task in [task for task in _tasks if not task.wanted()]:
        task.dropped = True
        if task.worker:
            task.worker.kill()
        else:
            task._leave()


def _start_the_next() -> None:
    for task in [task for task in _tasks if not task.worker]:
        beside = [other for other in _tasks if other.worker and bool(other.each) == bool(task.each)]
        if len(beside) >= (1 if task.each else PLACES):
            continue
        if task.long and any(other.long for other in beside):
            continue
        try:
            task.worker = _a_worker()
        except OSError:  # the system has no room for another process
            task._leave()
        else:
            threading.Thread(target=task._attend, args=(task.worker,), daemon=True).start()


def _a_worker() -> Worker:
    while _idle:
        if (worker := _idle.pop()).is_fit:
            return worker
        worker.close()
    return Worker()


def _make_way() -> None:
    """The long task that has done least gives up its place, and later starts again."""
    others = [task for task in _tasks if not task.each]
    long = [task for task in others if task.worker and task.long]
    waits = any(not (task.worker or task.long) for task in others)
    if waits and len(long) == PLACES and not any(task.yielding for task in long):
        last = min(long, key=lambda task: task.spent)
        assert last.worker
        last.yielding = True
        last.worker.kill()


def _retire() -> None:
    """One worker waits for more work, and a second only for a moment."""
    for worker in list(_idle):
        if time.monotonic() - worker.used > (IDLE if worker is _idle[-1] else min(IDLE, 5)):
            _idle.remove(worker)
            worker.close()
