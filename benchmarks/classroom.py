"""A lecture hall on one server, on loopback, beside one student alone."""

import argparse
import asyncio
import itertools
import random
import time
from collections.abc import Awaitable, Sequence
from contextlib import AsyncExitStack, ExitStack
from pathlib import Path

import numpy as np

from abc_core import speed
from benchmarks.report import against, row, table
from benchmarks.student import student
from benchmarks.usage import megabytes, processor_seconds
from tests.serving import Server

ARRIVAL, PAUSE, CHANGES = 10.0, 10.0, 4
WAVES, ROUNDS, BATCH = 6, 8, 10
SEEDS = itertools.count(1)


async def attend(
    url: str, name: str, delay: float, changes: int, pause: float, steps: bool = True
) -> list[float]:
    """The seconds taken to open the app, and then by each change."""
    await asyncio.sleep(delay)
    first = time.perf_counter()
    async with student(url, name) as user:
        await user.arrive(next(SEEDS))
        times = [time.perf_counter() - first]
        for n in range(1, changes + 1):
            await asyncio.sleep(first + n * pause - time.perf_counter())
            began = time.perf_counter()
            await (user.show if steps else user.type_seed)(next(SEEDS))
            times.append(time.perf_counter() - began)
    return times


async def crowd(
    url: str, students: int, changes: int, pause: float, steps: bool
) -> tuple[list[list[float]], list[BaseException]]:
    dice = random.Random(0)
    visits = (
        attend(url, f"student {n}", dice.uniform(0, ARRIVAL), changes, pause, steps)
        for n in range(students)
    )
    results = await asyncio.gather(*visits, return_exceptions=True)
    errors = [result for result in results if isinstance(result, BaseException)]
    return [result for result in results if isinstance(result, list)], errors


async def _cost(server: Server, work: Awaitable[object]) -> float:
    before = processor_seconds(server)
    await work
    return processor_seconds(server) - before


async def costs(servers: Sequence[Server]) -> None:
    """The servers take turns, since the machine's speed drifts."""
    kinds = ("A changed seed", "Changed bounds", "The first step after a change")
    spent = np.zeros((len(kinds), len(servers)))
    async with AsyncExitStack() as stack:
        users = [await stack.enter_async_context(student(s.url, "lecturer")) for s in servers]
        for server, user in zip(servers, users, strict=True):
            await user.open(next(SEEDS))
            while await _cost(server, asyncio.sleep(1)) > 0.05:  # it is loading the engine
                pass
            await user.show(next(SEEDS))
        for _, (n, user), _ in itertools.product(range(ROUNDS), enumerate(users), range(BATCH)):
            spent[0, n] += await _cost(servers[n], user.type_seed(next(SEEDS)))
            spent[2, n] += await _cost(servers[n], user.step())
            spent[1, n] += await _cost(servers[n], user.type_bounds(4 + next(SEEDS) / 1024))
    table("The server's processor time", "Here", *["Beside", "Ratio"] * (len(servers) - 1))
    for kind, (own, *others) in zip(kinds, 1000 * spent / (ROUNDS * BATCH), strict=True):
        beside = [cell for other in others for cell in (f"{other:.0f} ms", f"{own / other:.2f}×")]
        row(kind, f"{own:.0f} ms", *beside)


async def halls(server: Server, sizes: Sequence[int], steps: bool) -> None:
    await attend(server.url, "lecturer", 0, 3, 1)
    alone = await attend(server.url, "alone", 0, 60, 0.5, steps)
    median, slow = np.percentile(alone[1:], (50, 95))
    about = ("A change, median", "95th percentile", "Against one alone", "Opening, 95th percentile")
    table("Students", *about, "Cores in use", "Peak memory", "Errors")
    row(1, _ms(median), _ms(slow), "", _ms(alone[0]), "", f"{megabytes(server):.0f} MB", 0)
    for size in sizes:
        began, before, peak = time.perf_counter(), processor_seconds(server), 0.0
        lesson = asyncio.create_task(crowd(server.url, size, CHANGES, PAUSE, steps))
        while not lesson.done():
            peak = max(peak, megabytes(server))
            await asyncio.sleep(0.5)
        times, errors = await lesson
        busy = (processor_seconds(server) - before) / (time.perf_counter() - began)
        middle, tail = np.percentile([t[1:] for t in times], (50, 95))
        ratio = f"{tail / slow:.1f}× ({against(bool(tail <= 5 * slow), '5×')})"
        opening = np.percentile([t[0] for t in times], 95)
        cells = (_ms(middle), _ms(tail), ratio, _ms(opening), f"{busy:.2f}", f"{peak:.0f} MB")
        row(size, *cells, len(errors), *map(repr, errors[:1]))


async def leaks(server: Server, waves: int) -> None:
    sizes, errors = [], 0
    for _ in range(waves):
        errors += len((await crowd(server.url, 60, 1, 5, True))[1])
        sizes.append(f"{megabytes(server):.0f}")
    print(f"\nAfter each of {waves} more classes of 60: {', '.join(sizes)} MB; {errors} errors")


def _ms(seconds: float) -> str:
    return f"{1000 * seconds:,.0f} ms"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, nargs="*", default=[60, 150, 300])
    parser.add_argument("--no-steps", action="store_true", help="nobody steps after a change")
    parser.add_argument("--waves", type=int, default=WAVES, help="more classes, to find a leak")
    parser.add_argument("--beside", type=Path, help="another checkout, to compare costs with")
    options = parser.parse_args()
    speed.prepare("abc")  # as on any start but the very first
    with Server() as server:
        with ExitStack() as stack:
            other = options.beside and Server(cwd=options.beside.resolve())
            asyncio.run(costs([server, stack.enter_context(other)] if other else [server]))
        if options.students:
            asyncio.run(halls(server, options.students, not options.no_steps))
        if options.waves:
            asyncio.run(leaks(server, options.waves))


if __name__ == "__main__":
    main()
