"""Sixty students on one server, on loopback, beside one student alone."""

import asyncio
import itertools
import random
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import psutil

from abc_core import speed
from benchmarks.report import against, row, table
from benchmarks.student import student
from tests.serving import Server

STUDENTS, ARRIVAL, PAUSE, CHANGES = 60, 10.0, 10.0, 12
WAVES = 6
SEEDS = itertools.count(1)


async def attend(url: str, name: str, delay: float, changes: int, pause: float) -> list[float]:
    """The seconds taken to open the app, and then by each change."""
    await asyncio.sleep(delay)
    first = time.perf_counter()
    async with student(url, name) as user:
        await user.arrive(next(SEEDS))
        times = [time.perf_counter() - first]
        for n in range(1, changes + 1):
            await asyncio.sleep(first + n * pause - time.perf_counter())
            began = time.perf_counter()
            await user.show(next(SEEDS))
            times.append(time.perf_counter() - began)
    return times


async def crowd(
    url: str, changes: int, pause: float
) -> tuple[list[list[float]], list[BaseException]]:
    dice = random.Random(0)
    visits = (
        attend(url, f"student {n}", dice.uniform(0, ARRIVAL), changes, pause)
        for n in range(STUDENTS)
    )
    results = await asyncio.gather(*visits, return_exceptions=True)
    return [r for r in results if isinstance(r, list)], [
        r for r in results if isinstance(r, BaseException)
    ]


def megabytes(server: Server) -> float:
    process = psutil.Process(server.process.pid)
    return float(
        sum(p.memory_info().rss for p in (process, *process.children(recursive=True))) / 1e6
    )


async def measure(server: Server) -> None:
    asyncio.get_running_loop().set_default_executor(ThreadPoolExecutor(STUDENTS))
    await attend(server.url, "lecturer", 0, 3, 1)
    alone = await attend(server.url, "alone", 0, 60, 0.5)
    lesson, peak = asyncio.create_task(crowd(server.url, CHANGES, PAUSE)), 0.0
    while not lesson.done():
        peak = max(peak, megabytes(server))
        await asyncio.sleep(0.5)
    times, errors = await lesson

    table("What", "Class of 60", "Lone user", "Ratio", "Must reach")
    row(
        "Errors, or another's setup seen",
        len(errors),
        0,
        "",
        against(not errors, "none"),
        *errors[:1],
    )
    for name, share in (("median", 50), ("95th percentile", 95)):
        many, one = np.percentile([t[1:] for t in times], share), np.percentile(alone[1:], share)
        target = against(bool(many <= 5 * one), "5×") if share == 95 else ""
        row(
            f"A changed setting, {name}",
            f"{1000 * many:.0f} ms",
            f"{1000 * one:.0f} ms",
            f"{many / one:.1f}×",
            target,
        )
    opening = np.percentile([t[0] for t in times], 95)
    row(
        "Opening the app, 95th percentile",
        f"{1000 * opening:.0f} ms",
        f"{1000 * alone[0]:.0f} ms",
        f"{opening / alone[0]:.1f}×",
        "",
    )
    row("Peak memory", f"{peak:.0f} MB", "", "", against(peak < 1500, "1.5 GB"))
    sizes = []
    for _ in range(WAVES):
        errors += (await crowd(server.url, 1, 5))[1]
        sizes.append(f"{megabytes(server):.0f}")
    row(
        f"Memory after each of {WAVES} more classes ({len(errors)} errors)",
        f"{', '.join(sizes)} MB",
        "",
        "",
        "",
    )


def main() -> None:
    speed.prepare("abc")  # as on any start but the very first
    with Server() as server:
        asyncio.run(measure(server))


if __name__ == "__main__":
    main()
