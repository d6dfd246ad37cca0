"""What heavy work costs everybody else: one slow formula, and a class that all want files."""

import asyncio
import itertools
import json
import random
import time
from collections.abc import AsyncIterator, Awaitable
from contextlib import asynccontextmanager
from typing import Any

import numpy as np
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState

from abc_core import links, speed
from abc_core.setup import Setup
from benchmarks.report import row, table
from benchmarks.student import Student, student
from benchmarks.usage import megabytes, processor_seconds
from tests.serving import Server

SLOW = {"formula": "sum(sin(k*x)*cos(k*y)/k, k=1..2000)", "bounds": [-5, 5]}
STUDENTS, MINUTE, PAUSE, VISITS = 60, 60.0, 0.5, 4
SEEDS = itertools.count(1)
# Each button, and how its file begins.
EXPORTS = {
    "Offline player (HTML)": b"<!doctype html>",
    "Excel, with formulas": b"PK",
    "CSV": b"\xef\xbb\xbf",
    "LaTeX": b"\\documentclass",
    "Markdown": b"# ",
    "Animated GIF": b"GIF8",
}
LOG, PICTURE, SHEETS = "Event log", "Picture as PNG", "Worksheets"


class Visit:
    """One page of a student's, on which they open panels and press buttons."""

    def __init__(self, user: Student, setup: Setup, page: str) -> None:
        self.user, self.page, self.query = user, page, f"setup={links.pack(setup)}"
        self.setup = setup.to_json().encode()
        self.ids: dict[str, str] = {}  # by label
        self.panels: list[WidgetState] = []
        self.ticket = ""

    async def rerun(self, *pressed: WidgetState, wait: bool = True) -> None:
        message = BackMsg()
        message.rerun_script.query_string, message.rerun_script.page_name = self.query, self.page
        message.rerun_script.widget_states.widgets.extend([*self.panels, *pressed])
        await self.user.socket.send(message.SerializeToString())
        while wait:
            reply = ForwardMsg.FromString(await self.user.socket.recv(decode=False))
            wait = not reply.HasField("script_finished")
            element = reply.delta.new_element
            if element.HasField("exception") or element.alert.format == element.alert.ERROR:
                raise AssertionError(f"{self.user.name} saw an error: {element}")
            for widget in (element.button, reply.delta.add_block.expandable):
                self.ids[widget.label] = widget.id
            order = json.loads(element.bidi_component.json or "{}")
            self.ticket = order.get("ticket", self.ticket)

    async def open_panel(self, label: str, wait: bool = True) -> None:
        self.panels.append(WidgetState(id=self.ids[label], bool_value=True))
        await self.rerun(wait=wait)

    async def press(self, label: str) -> None:
        await self.rerun(WidgetState(id=self.ids[label], trigger_value=True))

    async def download(self, label: str) -> bytes:
        await self.press(label)
        return await self.user.get("lab/file", self.ticket.encode())

    async def ask(self, question: str) -> Any:
        return json.loads(await self.user.get(f"lab/{question}", self.setup))


@asynccontextmanager
async def visit(url: str, setup: Setup, page: str = "") -> AsyncIterator[Visit]:
    async with student(url, setup.title) as user:
        here = Visit(user, setup, page)
        await here.rerun()
        yield here


async def slow_visits(url: str) -> None:
    """Open it and the event log, press End, reload, and close the tab."""
    for _ in range(VISITS):
        settings = {"problem": SLOW, "sources": 5, "cycles": 500, "seed": next(SEEDS)}
        step = 0
        for _load in ("first", "again"):
            async with visit(url, Setup.from_dict(settings)) as here:
                heading = (await here.ask(f"open?step={step}"))["heading"]
                await here.open_panel(LOG, wait=False)
                while not (overview := await here.ask("overview"))["finished"]:
                    pass
                await here.ask(f"window?number={500 // heading['cyclesPerWindow']}")
                step = overview["steps"][-1]
                await asyncio.sleep(2)


async def press_one(url: str, button: str, delay: float) -> float:
    """The seconds until the file has come. Each student's run is another, so none is shared."""
    await asyncio.sleep(delay)
    seed = next(SEEDS)
    settings = {"title": f"Student {seed}", "problem": {"name": "rastrigin"}, "seed": seed}
    setup = Setup.from_dict(settings | ({"sources": 4, "limit": 1} if button == SHEETS else {}))
    async with visit(url, setup, "worksheets" * (button == SHEETS)) as here:
        began = time.perf_counter()
        if button == SHEETS:
            await here.press("Make them")
            file, beginning = await here.download("Sheets to print"), b"<!doctype html>"
        elif button == LOG:
            await here.open_panel(LOG)
            file, beginning = await here.download("Download these rows"), b"step,"
        elif button == PICTURE:
            file = await here.user.get("lab/picture?kind=png&step=9", here.setup)
            beginning = b"\x89PNG"
        else:
            await here.open_panel("Save, open and export")
            file, beginning = await here.download(button), EXPORTS[button]
    titled = beginning not in (b"PK", b"GIF8", b"step,", b"\x89PNG")
    if not file.startswith(beginning) or (titled and setup.title.encode() not in file):
        raise AssertionError(f"{setup.title} got a wrong file for {button}: {file[:60]!r}")
    return time.perf_counter() - began


async def beside(server: Server, others: Awaitable[Any]) -> tuple[list[float], float]:
    """The seconds that each of a bystander's changes takes meanwhile, and the peak of memory."""
    times, peak = [], 0.0
    async with student(server.url, "bystander") as user:
        await user.arrive(next(SEEDS))
        going = asyncio.ensure_future(others)
        while not going.done():
            began = time.perf_counter()
            await user.show(next(SEEDS))
            times.append(time.perf_counter() - began)
            peak = max(peak, megabytes(server))
            await asyncio.sleep(PAUSE)
        await going
    return times, peak


async def until_quiet(server: Server) -> float:
    for seconds in range(120):
        before = processor_seconds(server)
        await asyncio.sleep(1)
        if processor_seconds(server) - before < 0.1:
            return seconds
    return float("inf")


def compare(name: str, times: list[float], alone: list[float]) -> None:
    for which, share in (("median", 50), ("95th percentile", 95)):
        busy, lone = np.percentile(times, share), np.percentile(alone, share)
        row(
            f"{name}, {which}",
            f"{1e3 * busy:.0f} ms",
            f"{1e3 * lone:.0f} ms",
            f"{busy / lone:.1f}×",
        )


async def measure(server: Server) -> None:
    await beside(server, asyncio.sleep(5))
    alone, resting = await beside(server, asyncio.sleep(20))
    table("What", "Measured", "Lone user", "Ratio")
    times, _ = await beside(server, slow_visits(server.url))
    compare("A changed setting beside the slow formula", times, alone)
    row("Its work goes on after the tab is closed", f"{await until_quiet(server):.0f} s", "", "")

    dice, buttons = random.Random(0), itertools.cycle([*EXPORTS, LOG, PICTURE, SHEETS])
    presses = (
        press_one(server.url, next(buttons), dice.uniform(0, MINUTE)) for _ in range(STUDENTS)
    )
    lesson = asyncio.gather(*presses, return_exceptions=True)
    times, peak = await beside(server, lesson)
    waits = [result for result in lesson.result() if isinstance(result, float)]
    errors = [repr(result) for result in lesson.result() if isinstance(result, BaseException)]
    row(f"Of {STUDENTS} files, those that failed", len(errors), "", "", *errors[:1])
    row(
        "The wait for a file: median; longest",
        f"{np.median(waits):.0f} s; {max(waits):.0f} s",
        "",
        "",
    )
    compare("A changed setting meanwhile", times, alone)
    row(
        "Peak memory, with the workers",
        f"{peak:.0f} MB",
        f"{resting:.0f} MB",
        f"{peak / resting:.1f}×",
    )


def main() -> None:
    speed.prepare("abc")  # as on any start but the very first
    with Server() as server:
        asyncio.run(measure(server))


if __name__ == "__main__":
    main()
