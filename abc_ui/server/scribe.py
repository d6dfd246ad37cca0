"""In a full hall, a second process writes the frames of runs' first cycles, on another core.

They are nearly half of the server's work. It writes them itself whenever the scribe is not free.
"""

import threading
import time
from collections.abc import Callable

from abc_ui.server.queue import packed
from abc_ui.server.workers import Worker

CROWDED = 0.35  # of a core, over the last second or more
PATIENCE = 0.05  # seconds


class Scribe:
    def __init__(self) -> None:
        self._free = threading.Lock()
        self._worker: Worker | None = None
        self._since = time.monotonic(), time.process_time()
        self._load = 0.0

    def is_needed(self) -> bool:
        now, spent = time.monotonic(), time.process_time()
        then, spent_then = self._since
        if now - then >= 1:
            self._load, self._since = (spent - spent_then) / (now - then), (now, spent)
        return self._load > CROWDED

    def write(self, work: Callable[[], bytes]) -> bytes | None:
        """None if it is busy, or has failed."""
        if not self._free.acquire(timeout=PATIENCE):
            return None
        try:
            self._worker = self._worker or Worker()
            pieces = []
            for kind, value in self._worker.ask(packed(work)):
                if kind == "piece":
                    pieces.append(value)
                elif kind != "headway":
                    return b"".join(pieces) if kind == "file" else None
            self._worker.close()
            self._worker = None
            return None
        finally:
            self._free.release()
