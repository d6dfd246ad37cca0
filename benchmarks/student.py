"""A student without a browser: Streamlit's own WebSocket protocol, and the player's requests."""

import asyncio
import json
import re
import urllib.request
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect
from websockets.typing import Origin, Subprotocol

from abc_core import links
from abc_core.setup import Setup
from abc_ui.player import assets


class Student:
    """Each has a title and seeds of their own, so another's setup would be noticed."""

    def __init__(self, url: str, name: str, socket: ClientConnection) -> None:
        self.url, self.name, self.socket = url, name, socket
        self.query = self.seed_field = self.page = ""

    async def get(self, path: str, body: bytes | None = None) -> bytes:
        def fetch() -> tuple[int, bytes]:
            headers = {"Accept-Encoding": "gzip"} if path.startswith("lab") and not body else {}
            with urllib.request.urlopen(
                urllib.request.Request(f"{self.url}/{path}", body, headers), timeout=60
            ) as response:
                return response.status, response.read()

        while (answer := await asyncio.to_thread(fetch))[0] == 202:
            pass
        return answer[1]

    async def arrive(self, seed: int) -> None:
        """With an empty browser cache."""
        index = (await self.get("")).decode()
        paths = re.findall(r'(?:src|href)="\./(static/[^"]+)"', index)
        for path in [
            *paths,
            *map(assets.address, (*assets.OWN, assets.PLOTLY)),
        ]:
            await self.get(path)
        setup = {
            "title": self.name,
            "problem": {"name": "rastrigin"},
            "sources": 20,
            "cycles": 100,
            "seed": seed,
        }
        self.query = f"setup={links.pack(Setup.from_dict(setup))}"
        await self.show(seed)

    async def show(self, seed: int) -> None:
        """Type a seed, and fetch all that the player then would."""
        message = BackMsg()
        message.rerun_script.query_string = self.query
        message.rerun_script.page_script_hash = self.page
        if self.seed_field:
            message.rerun_script.widget_states.widgets.add(id=self.seed_field, int_value=seed)
        await self.socket.send(message.SerializeToString())
        text = await self.setup_from_rerun()
        opening = json.loads(await self.get("lab/open?step=0", text))
        seen = (json.loads(text)["seed"], json.loads(text)["title"], opening["heading"]["title"])
        if seen != (seed, self.name, self.name):
            raise AssertionError(f"{self.name} saw another's setup: {seen}")
        while not json.loads(await self.get("lab/overview", text))["finished"]:
            pass
        await self.get("lab/window?number=1", text)

    async def setup_from_rerun(self) -> bytes:
        text = b""
        while True:
            reply = ForwardMsg.FromString(
                await asyncio.wait_for(self.socket.recv(decode=False), 60)
            )
            element = reply.delta.new_element
            if reply.HasField("script_finished"):
                return text
            if element.HasField("exception") or element.HasField("alert"):
                raise AssertionError(f"{self.name} saw an error: {element}")
            if reply.HasField("navigation"):
                self.page = reply.navigation.page_script_hash
            elif element.number_input.label == "Seed":
                self.seed_field = element.number_input.id
            elif element.bidi_component.component_name == "abc_lab_host":
                text = json.loads(element.bidi_component.json)["setup"].encode()


@asynccontextmanager
async def student(url: str, name: str) -> AsyncIterator[Student]:
    stream = f"{url.replace('http', 'ws')}/_stcore/stream"
    protocols = [Subprotocol("streamlit")]
    async with connect(
        stream, origin=Origin(url), subprotocols=protocols, max_size=None, proxy=None
    ) as socket:
        yield Student(url, name, socket)
