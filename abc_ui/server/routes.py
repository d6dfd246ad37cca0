"""The routes under /lab. They are the player's own, and no public interface."""

import gc
import threading
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager
from functools import partial
from typing import Any
from urllib.parse import urlsplit

import anyio
import streamlit as st
from starlette.datastructures import Headers, MutableHeaders, QueryParams
from starlette.middleware import Middleware
from starlette.requests import ClientDisconnect, Request
from starlette.responses import PlainTextResponse, Response
from starlette.routing import Route
from starlette.types import ASGIApp, Receive, Scope, Send

from abc_core import checks, speed
from abc_core.errors import SetupError
from abc_core.reading.files import require_small
from abc_ui.player import assets
from abc_ui.server import no_delay, reruns, runs, sharing, slow_runs, waiting
from abc_ui.server.answers import ANSWERS, Query, count
from abc_ui.server.scribe import Scribe
from abc_ui.server.shelf import Shelf

Answer = Callable[[bytes, QueryParams], Response]

# More threads would only take turns at the GIL. With three, neither a slow request nor one that
# waits for the scribe blocks anybody.
_TURNS = anyio.CapacityLimiter(3)
_SCRIBE = Scribe()


def base() -> str:
    prefix = str(st.get_option("server.baseUrlPath") or "").strip("/")
    return f"/{prefix}/lab" if prefix else "/lab"


def _as_json(text: str | bytes) -> Response:
    return Response(text, 200, waiting.AS_IT_IS, "application/json")


def _here_or_queued(name: str, body: bytes, query: QueryParams) -> Response:
    work = partial(slow_runs.answer, name, body, dict(query))
    if slow_runs.is_slow(name, body):
        return waiting.queued(work, "application/json")
    spared = name == "window" and _SCRIBE.is_needed() and slow_runs.is_early(body, query)
    return _as_json((spared and _SCRIBE.write(work)) or ANSWERS[name](body, query))


def _picture(body: bytes, query: QueryParams) -> Response:
    kind = checks.one_of(query.get("kind"), "kind of picture", ("svg", "png"))
    work = partial(slow_runs.picture, body, count(query, "step"), kind, query.get("view", "null"))
    return waiting.queued(work, "image/svg+xml" if kind == "svg" else "image/png")


def _share(body: bytes, _query: Query) -> Response:
    if_local = (
        "This link opens on any computer that runs ABC Lab itself. "
        "For a room to reach this computer, start it with --share."
    )
    return _as_json(sharing.offer(body, st.get_option("server.address"), if_local))


_ANSWERS: dict[str, Answer] = {
    **{name: partial(_here_or_queued, name) for name in ANSWERS},
    "share": _share,
    "picture": _picture,
    "file": waiting.file,
}


def _endpoint(answer: Answer) -> Callable[[Request], Awaitable[Response]]:
    async def respond(request: Request) -> Response:
        try:
            body = b""
            async for chunk in request.stream():
                body = require_small(body + chunk)
            return await anyio.to_thread.run_sync(
                answer, body, request.query_params, limiter=_TURNS
            )
        except (runs.NotYetError, ClientDisconnect) as headway:
            return Response(str(headway), 202)
        except SetupError as error:
            return PlainTextResponse(str(error), status_code=400)

    return respond


def _asset(request: Request) -> Response:
    name = request.path_params["name"]
    if name not in (*assets.OWN, assets.PLOTLY):
        return PlainTextResponse("No such file.", status_code=404)
    headers = {"Cache-Control": "public, max-age=31536000, immutable"}
    media_type = "text/css" if name.endswith(".css") else "text/javascript"
    return Response(assets.content(name), media_type=media_type, headers=headers)


class OwnPagesOnly:
    """Turns away other sites' pages. Left to Streamlit, a WebSocket from an unknown origin
    would make it ask outside hosts for this computer's address.
    """

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "lifespan":
            _restore_host(MutableHeaders(scope=scope))
        if scope["type"] == "lifespan" or _is_own(Headers(scope=scope)):
            await self.app(scope, receive, send)
        elif scope["type"] == "websocket":
            await send({"type": "websocket.close", "code": 1008})
        else:
            reason = "Another site's page may not use this app. See docs/hosting.md."
            await PlainTextResponse(reason, status_code=403)(scope, receive, send)


def _restore_host(headers: MutableHeaders) -> None:
    """Some proxies move the host that the browser named. Another site's page cannot set this."""
    named = headers.get("x-forwarded-host", "").partition(",")[0].strip()
    if named and headers.get("origin", "").partition("://")[2] == named:
        headers["host"] = named


def _is_own(headers: Headers) -> bool:
    origin = headers.get("origin")
    try:
        if origin is None or urlsplit(origin).netloc == headers.get("host"):
            return True
    except ValueError:
        return False
    return origin in st.get_option("server.corsAllowedOrigins")


@asynccontextmanager
async def _lifespan(_app: object) -> AsyncIterator[None]:
    threading.Thread(target=speed.prepare, args=("abc",), daemon=True).start()
    no_delay.answer_at_once()
    reruns.lighten()
    # A rerun's thousands of objects go by themselves, and everybody waits for a collection.
    gc.set_threshold(10_000, 10, 10)
    yield


def server_parts() -> dict[str, Any]:
    """The keywords for `st.App`."""
    routes = [Route(f"{base()}/{n}", _endpoint(a), methods=["POST"]) for n, a in _ANSWERS.items()]
    routes.append(Route(base() + "/{edition}/{name:path}", _asset))
    middleware = [Middleware(OwnPagesOnly), Middleware(Shelf)]
    return {"routes": routes, "middleware": middleware, "lifespan": _lifespan}
