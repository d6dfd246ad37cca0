"""The scenes in order, and the two things that the browser asks about them."""

from collections.abc import Mapping
from dataclasses import asdict
from itertools import islice, takewhile
from typing import Any

from abc_core import checks
from abc_core.reading.files import read_setup
from abc_core.recording.recorder import events_of
from abc_ui.player.frames import window
from abc_ui.player.heading import heading
from abc_ui.tour import choosing, cycle, opening, reference, relatives, tuning
from abc_ui.tour.scene import Clip, Control, Scene

_MOST_FRAMES = 50

CHAPTERS = {
    "The idea": [opening.hive, opening.flower, opening.bees, opening.move, opening.worked_move],
    "Onlookers": [
        choosing.nectar,
        choosing.dance,
        choosing.scaled,
        choosing.wheel,
        choosing.many_spins,
        choosing.sweep,
    ],
    "Scouts": [cycle.scout, cycle.memory, tuning.one_limit, tuning.many_limits],
    "The whole colony": [cycle.steps, tuning.balance, tuning.sizes, cycle.swarm],
    "Relatives": [
        relatives.variants,
        relatives.try_a_variant,
        relatives.pso,
        relatives.aco,
        relatives.race,
    ],
    "Reference": [reference.code, reference.notation],
}
SCENES = {scene.name: scene for scenes in CHAPTERS.values() for scene in scenes}


def outline(starts: Mapping[tuple[str, str], str] | None = None) -> list[dict[str, Any]]:
    """All that the browser needs to find its way about. `starts` is by scene and control."""
    return [
        _entry(name, scene, starts or {}) for name, scenes in CHAPTERS.items() for scene in scenes
    ]


def view(choices: Mapping[str, str], yours: bytes = b"") -> dict[str, Any]:
    """`choices` names the scene and its controls' values. `yours` is the visitor's setup."""
    scene = SCENES[checks.one_of(choices.get("scene"), "scene", tuple(SCENES))]
    values = {control.name: control.read(choices.get(control.name)) for control in scene.controls}
    shown = scene.view(**values, **{"yours": read_setup(yours)} if scene.personal else {})
    return vars(shown) | {"clip": _clip(shown.clip, shown.pictured)}


def _entry(chapter: str, scene: Scene, starts: Mapping[tuple[str, str], str]) -> dict[str, Any]:
    return {
        "name": scene.name,
        "title": scene.title,
        "chapter": chapter,
        "controls": [_control(it, starts.get((scene.name, it.name))) for it in scene.controls],
        "cues": [{name: str(value) for name, value in cue.items()} for cue in scene.cues],
        "byHand": scene.by_hand,
        "personal": scene.personal,
    }


def _control(control: Control, start: str | None) -> dict[str, Any]:
    return vars(control) | {
        "values": list(map(str, control.values)),
        "faces": list(map(control.face, control.values)),
        "start": str(control.read(start)),
        "slides": not isinstance(control.start, str),
    }


def _clip(clip: Clip, pictured: bool) -> dict[str, Any]:
    return vars(clip) | {
        "setup": clip.setup.to_json(),
        "stops": list(map(asdict, clip.stops)),
        "sides": [(label, setup.to_json()) for label, setup in clip.sides],
        "frames": _frames(clip) if pictured else None,
    }


def _frames(clip: Clip) -> dict[str, Any] | None:
    """A short clip brings its own, so that each value of a drag costs one request."""
    last = clip.stops[-1].step
    if clip.sides or last > _MOST_FRAMES:
        return None
    cycle = next(islice(events_of(clip.setup), last, None)).cycle
    events = list(takewhile(lambda event: event.cycle <= cycle, events_of(clip.setup)))
    frames = window(clip.setup, events[0].colony, events[0].best, events)
    return {"heading": heading(clip.setup), "window": frames}
