"""Answers the player. Each request carries its setup, so the server needs no memory of users."""

import json
from functools import lru_cache
from typing import Any

from abc_core.reading.files import read_setup
from abc_core.recording.replay import Replay
from abc_ui.player.frames import window
from abc_ui.player.heading import cycles_per_window, heading
from abc_ui.player.overview import overview

SLICE = 0.2  # seconds of running ahead, after which other users get their turn


class NotYetError(Exception):
    """The run has not got so far. The player asks again. Any text is the headway, as JSON."""


@lru_cache(maxsize=64)
def replay_of(setup_text: bytes) -> Replay:
    return Replay(read_setup(setup_text))


def as_json(data: Any) -> str:
    return json.dumps(
        data, separators=(",", ":"), ensure_ascii=False, allow_nan=False, check_circular=False
    )


def opening(setup_text: bytes, step: int) -> str:
    """The heading, and the window that holds a step."""
    replay = replay_of(setup_text)
    cycle = replay.cycle_of(step, SLICE) if step else 0
    if cycle is None:
        share = len(replay.history) / (replay.setup.planned_cycles + 1)
        raise NotYetError(as_json({"doing": "running ahead", "share": share}))
    number = cycle // cycles_per_window(replay.setup)
    frames = frames_of(setup_text, number)
    return f'{{"heading":{as_json(heading(replay.setup))},"number":{number},"window":{frames}}}'


@lru_cache(maxsize=48)
def frames_of(setup_text: bytes, number: int) -> str:
    replay = replay_of(setup_text)
    size = cycles_per_window(replay.setup)
    found = replay.events(number * size, (number + 1) * size - 1, SLICE)
    if found is None:
        raise NotYetError
    before, events = found
    return as_json(window(replay.setup, before.colony, before.best, events))


def overview_of(setup_text: bytes) -> str:
    replay = replay_of(setup_text)
    replay.run_ahead(SLICE)
    finished = replay.finished
    return as_json(overview(replay.history, finished))
