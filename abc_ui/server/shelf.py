"""Serves the files that never change from memory, compressed once: the player's, and Streamlit's.

A hall that opens the app asks for a hundred files a head, within seconds.
"""

import asyncio
import gzip
import re

from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

ROOM = 30_000_000  # bytes, which is about three times all the files
_LASTING = re.compile(r"/(static|lab)/[\w./-]{1,200}\.(js|css|woff2)$", re.ASCII)

Reply = tuple[Message, Message]  # its start and its body


class Shelf:
    def __init__(self, app: ASGIApp) -> None:
        self.app, self.room = app, ROOM
        self.replies: dict[str, asyncio.Future[Reply | None]] = {}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        reply = await self._find(scope) if _is_plain(scope) else None
        if reply is None:
            await self.app(scope, receive, send)
        for message in reply or ():
            await send(message)

    async def _find(self, scope: Scope) -> Reply | None:
        path = scope["path"]
        if path not in self.replies:
            if self.room <= 0:
                return None
            self.replies[path] = asyncio.ensure_future(self._fetch(scope))
        found = self.replies[path]
        return found.result() if found.done() else await asyncio.shield(found)

    async def _fetch(self, scope: Scope) -> Reply | None:
        """Whoever asks meanwhile waits for this. Only what is found is remembered."""
        reply = None
        try:
            start, *parts = await self._ask(scope)
            headers = MutableHeaders(raw=list(start["headers"]))
            if start["status"] == 200 and "immutable" in headers.get("cache-control", ""):
                whole = b"".join(part["body"] for part in parts)
                body = await asyncio.to_thread(gzip.compress, whole, 5)
                for name in ("etag", "accept-ranges"):  # they tell of the uncompressed file
                    del headers[name]
                headers.update({"content-encoding": "gzip", "content-length": str(len(body))})
                headers["vary"] = "Accept-Encoding"
                self.room -= len(body) + 2_000
                reply = (
                    {"type": "http.response.start", "status": 200, "headers": headers.raw},
                    {"type": "http.response.body", "body": body},
                )
        finally:
            if reply is None:
                del self.replies[scope["path"]]
        return reply

    async def _ask(self, scope: Scope) -> list[Message]:
        """With none of the visitor's headers, since the answer is for everybody."""
        messages: list[Message] = []

        async def keep(message: Message) -> None:
            messages.append(message)

        silence: asyncio.Queue[Message] = asyncio.Queue()
        await self.app({**scope, "headers": [], "query_string": b""}, silence.get, keep)
        return messages


def _is_plain(scope: Scope) -> bool:
    if scope.get("method") != "GET" or not _LASTING.search(scope["path"]):
        return False
    headers = Headers(scope=scope)
    return "gzip" in headers.get("accept-encoding", "") and "range" not in headers
