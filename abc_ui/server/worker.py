"""Does the queue's work in a process of its own. Calls come in on stdin, and news goes out.

Only the main thread reads stdin, and only between calls: on Windows, a thread that waits on a
pipe there blocks the loading of SciPy. That the server has gone shows when news cannot be sent.
"""

import os
import pickle
import shutil
import signal
import sys
import threading
import time
from collections.abc import Callable, Generator
from contextlib import suppress
from typing import Any

from abc_core import headway
from abc_core.errors import SetupError
from abc_ui.server.spool import PIECE

_PULSE = 0.25  # seconds


def _leave(*_signal: object) -> None:
    """A server that was terminated has not removed the folder that it made for this process."""
    shutil.rmtree(sys.argv[1], ignore_errors=True)
    os._exit(0)


class _Line:
    """To the server. Each message is a kind and a value."""

    def __init__(self) -> None:
        self.pipe = os.fdopen(os.dup(1), "wb")
        os.dup2(2, 1)  # so that nothing a library prints gets in between
        self.lock = threading.Lock()
        self.latest = ("", 0.0)

    def send(self, kind: str, value: object) -> None:
        message = pickle.dumps((kind, value), pickle.HIGHEST_PROTOCOL)
        try:
            with self.lock:
                self.pipe.write(message)
                self.pipe.flush()
        except OSError:
            _leave()

    def note(self, doing: str, share: float) -> None:
        self.latest = doing, share

    def beat(self, over: threading.Event) -> None:
        began = time.process_time()
        while not over.wait(_PULSE):
            self.send("headway", (*self.latest, time.process_time() - began))


def _answer(call: Callable[[], Any], line: _Line) -> None:
    """A generator's items are sent as they come, and a file in pieces."""
    over, line.latest = threading.Event(), ("", 0.0)
    pulse = threading.Thread(target=line.beat, args=(over,), daemon=True)
    pulse.start()
    try:
        with headway.told_to(line.note):
            kind, value = "result", call()
            if isinstance(value, Generator):
                for item in value:
                    line.send("item", item)
                value = None
            elif isinstance(value, bytes):
                for at in range(0, len(value) or 1, PIECE):
                    line.send("piece", value[at : at + PIECE])
                kind, value = "file", None
    except SetupError as error:
        kind, value = "refusal", error
    over.set()
    pulse.join()
    line.send(kind, value)


def main() -> None:
    if sys.platform != "win32":
        os.nice(10)  # the lesson comes first
    signal.signal(signal.SIGTERM, _leave)  # a service manager sends it to workers too
    line = _Line()
    with suppress(EOFError):
        while True:
            _answer(pickle.load(sys.stdin.buffer), line)
    _leave()


if __name__ == "__main__":
    main()
