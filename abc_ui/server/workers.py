"""The server's end of a worker."""

import os
import pickle
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import psutil

_SWOLLEN = 200_000_000  # bytes, which Python would not give back


class Worker:
    def __init__(self) -> None:
        places = [str(Path(__file__).resolve().parents[2]), os.environ.get("PYTHONPATH", "")]
        # Its temporary files go with it, even if it is killed.
        self.folder = TemporaryDirectory(prefix="abc-lab-", ignore_cleanup_errors=True)
        env = {"PYTHONPATH": os.pathsep.join(filter(None, places)), "TMPDIR": self.folder.name}
        windows = ("BELOW_NORMAL_PRIORITY_CLASS", "CREATE_NEW_PROCESS_GROUP")
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", "abc_ui.server.worker", self.folder.name],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | env,
            creationflags=sum(getattr(subprocess, flag, 0) for flag in windows),
            process_group=None if sys.platform == "win32" else 0,  # Ctrl+C is for the server
        )
        self.used = time.monotonic()

    def ask(self, call: bytes) -> Iterator[tuple[str, Any]]:
        """Its messages, until it ends or the caller has had enough."""
        assert self.process.stdin
        assert self.process.stdout
        with suppress(EOFError, OSError, pickle.UnpicklingError):
            self.process.stdin.write(call)
            self.process.stdin.flush()
            while True:
                message = pickle.load(self.process.stdout)
                self.used = time.monotonic()
                yield message

    @property
    def is_fit(self) -> bool:
        """For more work."""
        try:
            own = psutil.Process(self.process.pid)  # on Windows, a launcher with one child
            size = sum(p.memory_info().rss for p in (own, *own.children()))
        except psutil.Error:
            return False
        return bool(self.process.poll() is None and size < _SWOLLEN)

    def kill(self) -> None:
        self.process.kill()

    def close(self) -> None:
        with suppress(OSError), self.process:  # closes the pipes, and waits
            self.kill()
        self.folder.cleanup()
