"""Answers the browser with what the queue makes. The other end is player/web/waiting.js."""

import time
from collections.abc import Callable

import anyio
from starlette.datastructures import QueryParams
from starlette.responses import JSONResponse, PlainTextResponse, Response, StreamingResponse
from starlette.types import Receive, Scope, Send

from abc_core.errors import SetupError
from abc_ui.server import claims
from abc_ui.server.spool import Spool

# Marked as encoded, an answer is not compressed on the thread that serves everybody.
AS_IT_IS = {"Content-Encoding": "identity"}
_WAIT = 1.0  # seconds, after which the browser is told how far it has got, and asks again
_BETWEEN_REQUESTS = 5.0


class Queued(Response):
    """The task's result, or else status 202. The wait takes no thread."""

    def __init__(self, claim: claims.Claim, media_type: str, once: bool = False) -> None:
        super().__init__(media_type=media_type)
        self.claim, self.once = claim, once

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        task, until = self.claim.renew().task, time.monotonic() + _WAIT
        while not task.over.is_set() and time.monotonic() < until:
            await anyio.sleep(0.05 if task.worker else 0.2)
        await self._answer()(scope, receive, send)

    def _answer(self) -> Response:
        task = self.claim.renew().task
        if not task.over.is_set():
            return JSONResponse({"doing": task.status(), "share": task.share}, 202)
        if self.once or task.has_failed:
            self.claim.release()
        try:
            spool: Spool = task.result()
        except SetupError as error:
            return PlainTextResponse(str(error), 400)
        headers = AS_IT_IS | {"Content-Length": str(spool.size)}
        return StreamingResponse(spool.pieces(), 200, headers, self.media_type)


def queued(work: Callable[[], bytes], media_type: str) -> Response:
    """For a request that is repeated until it is answered. The work ends when the requests do."""
    return Queued(claims.claim(work, _BETWEEN_REQUESTS), media_type)


def file(body: bytes, query: QueryParams) -> Response:
    """The body is the ticket that a page was given."""
    claim = claims.find(body.decode(errors="replace"))
    if not claim:
        raise SetupError("The connection was lost, so the file was dropped. Ask for it again.")
    if "cancel" in query:
        claim.release()
        return Response()
    return Queued(claim, "application/octet-stream", once=True)
