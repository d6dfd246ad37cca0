"""Which of the player's requests are too slow for the server, and how a worker answers them."""

from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache, partial
from typing import TypeVar

from abc_core import headway, speed
from abc_core.engine import hive
from abc_core.reading.files import read_json
from abc_core.recording.events import Event
from abc_core.setup import Setup
from abc_ui.pair import answers as pair
from abc_ui.pair import swarm
from abc_ui.player.heading import cycles_per_window
from abc_ui.server import runs
from abc_ui.server.answers import ANSWERS, Query, count

T = TypeVar("T")

# The most operations that the server does itself. Each of these takes about a tenth of a second.
_COMPILED = 100_000_000
_CURVES = 400_000
_WINDOW = 100_000
_FRAME = 600  # what a move's words and numbers add


def is_slow(name: str, body: bytes) -> bool:
    """For the request of that name in `ANSWERS`."""
    if name in ("open", "window", "overview"):
        setup = runs.replay_of(body).setup
        slow_frames = _has_slow_frames(setup, cycles_per_window(setup))
        return slow_frames or is_far(setup, setup.planned_cycles)
    if name == "swarm":
        setup = pair.replay_of(body).setup
        return _has_slow_frames(setup, swarm.cycles_per_window(setup))
    return name == "curves" and _has_slow_curves(body)


def _has_slow_frames(setup: Setup, cycles: int) -> bool:
    return cycles * setup.bees * (setup.operations + _FRAME) > _WINDOW


@lru_cache(maxsize=64)
def _has_slow_curves(body: bytes) -> bool:
    setups = [course.setup for course in pair.courses_of(body)]
    return any(speed.effort(setup, setup.planned_cycles) > _CURVES for setup in setups)


def is_early(body: bytes, query: Query) -> bool:
    """Whether a window is quickly reached with no checkpoint, and nothing compiled."""
    setup = runs.replay_of(body).setup
    return speed.effort(setup, count(query, "number") * cycles_per_window(setup)) <= _WINDOW


def is_far(setup: Setup, cycle: int) -> bool:
    """Whether running up to a cycle is more than this process should do."""
    most = _COMPILED if speed.is_ready(setup.algorithm) else speed.LONG_EFFORT
    return speed.effort(setup, cycle) > most


def answer(name: str, body: bytes, query: Query) -> bytes:
    attempt = partial(ANSWERS[name], body, query)
    if name == "overview":
        _in_one_go(partial(_run_to, body, None), body)
    return _in_one_go(attempt, None if name in ("curves", "swarm") else body).encode()


def first_step_of(setup_text: bytes, cycle: int) -> int:
    if not cycle:
        return 0
    _in_one_go(partial(_run_to, setup_text, cycle), setup_text)
    return int(runs.replay_of(setup_text).history[cycle - 1, hive.STEP]) + 1


def picture(setup_text: bytes, step: int, kind: str, view_text: str) -> bytes:
    from abc_ui.exports import picture  # Matplotlib takes a while to load

    event = _in_one_go(partial(_event_at, setup_text, step), setup_text)
    setup = runs.replay_of(setup_text).setup
    headway.tell("drawing", 1, 2)
    return picture.still(setup, event, kind, picture.read_view(read_json(view_text), setup.problem))


def _run_to(setup_text: bytes, cycle: int | None) -> None:
    replay = runs.replay_of(setup_text)
    replay.run_ahead(runs.SLICE)
    if not replay.finished and (cycle is None or len(replay.history) < cycle):
        raise runs.NotYetError


def _event_at(setup_text: bytes, step: int) -> Event:
    replay = runs.replay_of(setup_text)
    cycle = replay.cycle_of(step, runs.SLICE)
    found = None if cycle is None else replay.events(cycle, cycle, runs.SLICE)
    if found is None:
        raise runs.NotYetError
    return min(found[1], key=lambda event: abs(event.step - step))


def _in_one_go(attempt: Callable[[], T], setup_text: bytes | None) -> T:
    """What one slice can answer, such as a run's start, does not wait for the compiled engine."""
    while True:
        with suppress(runs.NotYetError):
            return attempt()
        if setup_text:
            setup = runs.replay_of(setup_text).setup
            speed.prepare_to_reach(setup, setup.planned_cycles)
