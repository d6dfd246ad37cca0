"""A file from a worker, on its way to a browser."""

import tempfile
import threading
import weakref
from collections.abc import Iterator

PIECE = 256 * 1024


class Spool:
    """A large one waits on disk, without a name, so that a class's files need little memory."""

    def __init__(self) -> None:
        self._file = tempfile.SpooledTemporaryFile(4 * PIECE)  # noqa: SIM115
        self._lock = threading.Lock()
        self.size = 0
        weakref.finalize(self, self._file.close)

    def add(self, piece: bytes) -> None:
        self.size += self._file.write(piece)

    def pieces(self) -> Iterator[bytes]:
        """Several may read at once."""
        for at in range(0, self.size, PIECE):
            with self._lock:
                self._file.seek(at)
                piece = self._file.read(PIECE)
            yield piece
