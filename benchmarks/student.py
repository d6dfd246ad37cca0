"""A student without a browser: Streamlit's own WebSocket protocol, and the player's requests."""

import asyncio
import json
import re
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Any
from urllib.parse import urlsplit

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.asyncio.client import ClientConnection, connect
from websockets.typing import Origin, Subprotocol

from abc_core import links
from abc_core.setup import Setup
from abc_ui.player import assets

PATIENCE = 120  # seconds
_KEPT_ALIVE = 2  # seconds for which a connection is used again. The server allows 5
_FIELDS = ("number_input", "text_input", "text_area", "selectbox", "radio")


class Student:
    """Each has a title and seeds of their own, so another's setup would be noticed."""

    def __init__(self, url: str, name: str, socket: ClientConnection) -> None:
        self.url, self.name, self.socket = url, name, socket
        self.query = self.page = ""
        self.setup = b""
        self.spare: list[tuple[asyncio.StreamReader, asyncio.StreamWriter, float]] = []
        self.fields: dict[str, WidgetState] = {}  # by label. A browser sends all with every rerun

    async def get(self, path: str, body: bytes | None = None) -> bytes:
        while (answer := await asyncio.wait_for(self._ask(path, body), PATIENCE))[0] == 202:
            pass
        if answer[0] != 200:
            raise AssertionError(f"{self.name} got {answer[0]} for {path}: {answer[1][:200]!r}")
        return answer[1]

    async def _ask(self, path: str, body: bytes | None) -> tuple[int, bytes]:
        """By hand, since a library's client would need more of the processor than the server."""
        head = [
            f"{'GET' if body is None else 'POST'} /{path} HTTP/1.1",
            f"Host: {urlsplit(self.url).netloc}",
            f"Content-Length: {len(body or b'')}",
            f"Accept-Encoding: {'gzip' if path else 'identity'}",
        ]
        reader, writer = await self._connect()
        try:
            writer.write("\r\n".join([*head, "", ""]).encode() + (body or b""))
            start = await reader.readuntil(b"\r\n\r\n")
            length = re.search(rb"(?i)content-length: (\d+)", start)
            content = await reader.readexactly(int(length[1])) if length else await _chunks(reader)
        except BaseException:
            writer.close()
            raise
        self.spare.append((reader, writer, time.monotonic()))
        return int(start[9:12]), content

    async def _connect(self) -> tuple[asyncio.StreamReader, asyncio.StreamWriter]:
        while self.spare:
            reader, writer, since = self.spare.pop()
            if time.monotonic() - since < _KEPT_ALIVE and not reader.at_eof():
                return reader, writer
            writer.close()
        where = urlsplit(self.url)
        return await asyncio.open_connection(where.hostname, where.port, limit=2**22)

    async def arrive(self, seed: int) -> None:
        """With an empty browser cache."""
        index = (await self.get("")).decode()
        paths = re.findall(r'(?:src|href)="\./(static/[^"]+)"', index)
        for path in [*paths, *map(assets.address, (*assets.OWN, assets.PLOTLY))]:
            await self.get(path)
        await self.open(seed)
        await self.step()

    async def open(self, seed: int) -> None:
        setup = {
            "title": self.name,
            "problem": {"name": "rastrigin"},
            "sources": 20,
            "cycles": 100,
            "seed": seed,
        }
        self.query = f"setup={links.pack(Setup.from_dict(setup))}"
        await self._follow(seed)

    async def show(self, seed: int) -> None:
        """Type a seed, and take a step in the new run."""
        await self.type_seed(seed)
        await self.step()

    async def type_seed(self, seed: int) -> None:
        self.fields["Seed"].int_value = seed
        await self._follow(seed)

    async def type_bounds(self, end: float) -> None:
        """Unlike a seed, this makes another problem, which is read and drawn afresh."""
        self.fields["Bounds"].string_value = f"-{end}, {end}"
        heading = await self._follow(json.loads(self.setup)["seed"])
        if heading["bounds"][0] != [-end, end]:
            raise AssertionError(f"{self.name} saw other bounds: {heading['bounds']}")

    async def step(self) -> None:
        """The first step needs the first cycle's frames."""
        await self.get("lab/window?number=1", self.setup)

    async def _follow(self, seed: int) -> Any:
        """Rerun, and fetch what the player needs to show the start and the whole run's curves."""
        message = BackMsg()
        message.rerun_script.query_string = self.query
        message.rerun_script.page_script_hash = self.page
        message.rerun_script.widget_states.widgets.extend(self.fields.values())
        await self.socket.send(message.SerializeToString())
        await asyncio.wait_for(self._hear_rerun(), PATIENCE)
        heading = json.loads(await self.get("lab/open?step=0", self.setup))["heading"]
        setup = json.loads(self.setup)
        seen = (setup["seed"], setup["title"], heading["title"])
        if seen != (seed, self.name, self.name):
            raise AssertionError(f"{self.name} saw another's setup: {seen}")
        while not json.loads(await self.get("lab/overview", self.setup))["finished"]:
            pass
        return heading

    async def _hear_rerun(self) -> None:
        while True:
            reply = ForwardMsg.FromString(await self.socket.recv(decode=False))
            element = reply.delta.new_element
            kind = element.WhichOneof("type")
            if reply.HasField("script_finished"):
                return
            if kind in ("exception", "alert"):
                raise AssertionError(f"{self.name} saw an error: {element}")
            if reply.HasField("navigation"):
                self.page = reply.navigation.page_script_hash
            elif kind in _FIELDS and (widget := getattr(element, kind)).set_value:
                self.fields[widget.label] = _state_of(kind, widget)
            elif element.bidi_component.component_name == "abc_lab_host":
                self.setup = json.loads(element.bidi_component.json)["setup"].encode()


async def _chunks(reader: asyncio.StreamReader) -> bytes:
    parts = []
    while size := int(await reader.readline(), 16):
        parts.append((await reader.readexactly(size + 2))[:-2])
    await reader.readline()
    return b"".join(parts)


def _state_of(kind: str, widget: Any) -> WidgetState:
    if kind in ("selectbox", "radio"):
        return WidgetState(id=widget.id, string_value=widget.raw_value)
    if kind != "number_input":
        return WidgetState(id=widget.id, string_value=widget.value)
    if not widget.HasField("value"):
        return WidgetState(id=widget.id)
    if widget.data_type == widget.INT:
        return WidgetState(id=widget.id, int_value=int(widget.value))
    return WidgetState(id=widget.id, double_value=widget.value)


@asynccontextmanager
async def student(url: str, name: str) -> AsyncIterator[Student]:
    stream = f"{url.replace('http', 'ws')}/_stcore/stream"
    async with connect(
        stream,
        origin=Origin(url),
        subprotocols=[Subprotocol("streamlit")],
        max_size=None,
        proxy=None,
        open_timeout=PATIENCE,
    ) as socket:
        user = Student(url, name, socket)
        try:
            yield user
        finally:
            for _, writer, _ in user.spare:
                writer.close()
