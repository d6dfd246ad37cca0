"""A plain file server on loopback, as a course's web space would be."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any


class Host(ThreadingHTTPServer):
    request_queue_size = 64

    def __init__(self, folder: Path) -> None:
        super().__init__(("127.0.0.1", 0), partial(_Handler, directory=str(folder)))
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.python = threading.Event()  # while it is clear, Python does not arrive
        self.python.set()
        self.missing = ""  # the end of a name that is answered with 404
        self.spoilt = ""  # the end of a name that is answered with nothing
        self.unfound: list[str] = []

    def handle_error(self, *_: Any) -> None:
        """A browser that has left."""


class _Handler(SimpleHTTPRequestHandler):
    server: Host

    def guess_type(self, path: Any) -> str:
        """Many hosts know neither .wasm nor .mjs."""
        unknown = str(path).endswith((".wasm", ".mjs"))
        return "application/octet-stream" if unknown else super().guess_type(path)

    def do_GET(self) -> None:
        if "/python/" in self.path:
            self.server.python.wait()
        if self.server.missing and self.path.endswith(self.server.missing):
            return self.send_error(404)
        if self.server.spoilt and self.path.endswith(self.server.spoilt):
            self.send_response(200)
            return self.end_headers()
        return super().do_GET()

    def send_error(self, code: int, *more: Any) -> None:
        self.server.unfound.append(self.path)
        super().send_error(code, *more)

    def log_message(self, *_: Any) -> None:
        pass


@contextmanager
def hosting(folder: Path) -> Iterator[Host]:
    with Host(folder) as host:
        threading.Thread(target=host.serve_forever, daemon=True).start()
        yield host
        host.python.set()
        host.shutdown()
