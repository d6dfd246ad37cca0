"""What a server and its workers take of the machine."""

from collections.abc import Callable
from contextlib import suppress

import psutil

from tests.serving import Server


def megabytes(server: Server) -> float:
    return _total(server, lambda process: process.memory_info().rss) / 1e6


def processor_seconds(server: Server) -> float:
    """With those of the workers that have ended."""
    return _total(server, lambda process: sum(process.cpu_times()[:4]))


def _total(server: Server, measure: Callable[[psutil.Process], float]) -> float:
    own = psutil.Process(server.process.pid)
    total = measure(own)
    for worker in own.children(recursive=True):
        with suppress(psutil.NoSuchProcess):
            total += measure(worker)
    return total
