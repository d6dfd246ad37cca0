"""Turns off Nagle's algorithm, by which the body of each small answer would wait 40 ms.

asyncio does so by itself, but not for a socket that is opened as Streamlit opens its own.
"""

import socket
from contextlib import suppress
from functools import cache
from typing import Any

from uvicorn.protocols.http.auto import AutoHTTPProtocol


@cache
def answer_at_once() -> None:
    plain = AutoHTTPProtocol.connection_made

    def connection_made(protocol: Any, transport: Any) -> None:
        with suppress(OSError):  # it is closed already, or is not TCP
            transport.get_extra_info("socket").setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        plain(protocol, transport)

    AutoHTTPProtocol.connection_made = connection_made  # type: ignore[method-assign, assignment]
