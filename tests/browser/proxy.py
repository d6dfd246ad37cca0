"""A reverse proxy on loopback, which puts the app under a prefix as other hosts do."""

import socket
import threading
from contextlib import suppress
from socketserver import StreamRequestHandler, ThreadingTCPServer

# Shows the app in a frame under /~/+/, and keeps the address bar as Streamlit's messages tell it.
CLOUD = """<!doctype html><link rel="icon" href="data:,"><body style="margin: 0"><script>
const frame = document.body.appendChild(document.createElement("iframe"));
frame.style = "position: fixed; width: 100%; height: 100%; border: 0";
frame.src = `/~/+${location.pathname}${location.search}${location.hash}`;
addEventListener("message", ({ data }) => {
  const url = new URL(location.href);
  if (data.type === "SET_QUERY_PARAM") url.search = data.queryParams;
  if (data.type === "SET_CURRENT_PAGE_NAME") url.pathname = data.currentPageName;
  if (data.type === "UPDATE_HASH") url.hash = data.hash;
  history.replaceState(null, "", url);
});
</script>"""


class Proxy(ThreadingTCPServer):
    """Strips the prefix, and answers every other path with the page `around`, or with 404.

    With `renames`, the app is given its own name as the Host, and the browser's in a second header.
    """

    daemon_threads, request_queue_size = True, 128

    def __init__(self, port: int, prefix: str, around: str = "", renames: bool = False) -> None:
        super().__init__(("127.0.0.1", 0), _Relay)
        self.port, self.prefix, self.around, self.renames = port, prefix, around, renames
        self.url = f"http://127.0.0.1:{self.server_address[1]}"
        self.strays: list[str] = []  # what was asked for outside the prefix, other than a page
        threading.Thread(target=self.serve_forever, daemon=True).start()

    def __exit__(self, *_: object) -> None:
        self.shutdown()
        self.server_close()


class _Relay(StreamRequestHandler):
    server: Proxy
    rbufsize = 0  # so that the body stays in the socket

    def handle(self) -> None:
        with suppress(OSError):
            if line := self.rfile.readline().decode():
                method, path, _ = line.split()
                headers = {}
                while line := self.rfile.readline().decode().strip():
                    name, _, value = line.partition(": ")
                    headers[name.lower()] = value
                if path.startswith(f"{self.server.prefix}/"):
                    self.pass_on(method, path.removeprefix(self.server.prefix), headers)
                else:
                    self.answer(path, headers)

    def answer(self, path: str, headers: dict[str, str]) -> None:
        found = self.server.around and headers.get("sec-fetch-dest") == "document"
        if not found:
            self.server.strays.append(path)
        status, page = ("200 OK", self.server.around) if found else ("404 Not Found", "")
        self.wfile.write(f"HTTP/1.0 {status}\r\nContent-Type: text/html\r\n\r\n{page}".encode())

    def pass_on(self, method: str, path: str, headers: dict[str, str]) -> None:
        if "upgrade" not in headers:
            headers["connection"] = "close"  # each request's path must be stripped
        if self.server.renames:
            headers |= {"x-forwarded-host": headers["host"]}
            headers["host"] = f"127.0.0.1:{self.server.port}"
        lines = [f"{method} {path} HTTP/1.1", *map(": ".join, headers.items()), "", ""]
        with socket.create_connection(("127.0.0.1", self.server.port)) as app:
            app.sendall("\r\n".join(lines).encode())
            threading.Thread(target=_pipe, args=(self.connection, app), daemon=True).start()
            _pipe(app, self.connection)


def _pipe(source: socket.socket, sink: socket.socket) -> None:
    with suppress(OSError):
        while data := source.recv(65536):
            sink.sendall(data)
        sink.shutdown(socket.SHUT_WR)
