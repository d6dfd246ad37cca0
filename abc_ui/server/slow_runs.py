"""The player's requests that are too slow for the server. The queue's workers answer them."""

from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from abc_core import headway, limits, speed
from abc_core.reading.files import read_json, read_setup
from abc_core.recording.events import Event
from abc_ui.server import runs

T = TypeVar("T")


def picture(setup_text: bytes, step: int, kind: str, view_text: str) -> bytes:
    from abc_ui.exports import picture  # Matplotlib takes a while to load

    event = in_one_go(_event_at, setup_text, step)
    setup = runs.replay_of(setup_text).setup
    headway.tell("drawing", 1, 2)
    return picture.still(setup, event, kind, picture.read_view(read_json(view_text), setup.problem))


def _event_at(setup_text: bytes, step: int) -> Event:
    replay = runs.replay_of(setup_text)
    cycle = replay.cycle_of(step, runs.SLICE)
    found = None if cycle is None else replay.events(cycle, cycle, runs.SLICE)
    if found is None:
        raise runs.NotYetError
    return min(found[1], key=lambda event: abs(event.step - step))


def in_one_go(answer: Callable[[bytes, int], T], setup_text: bytes, number: int) -> T:
    setup = read_setup(setup_text)
    # Here, and not in the background: no thread may load Numba while the worker waits for work.
    if setup.evaluations >= speed.WORTH_COMPILING or setup.work > limits.EVENT_WORK:
        headway.tell("loading the compiled engine")
        speed.prepare(setup.algorithm)
    while True:
        with suppress(runs.NotYetError):
            return answer(setup_text, number)
