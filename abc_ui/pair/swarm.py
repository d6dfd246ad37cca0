"""Frames for PSO and ACO: one for the start, and one for each evaluation."""

from collections.abc import Sequence
from typing import Any

from abc_core.draws import Point
from abc_core.numbers import defined, show
from abc_core.recording import events as e
from abc_core.recording.swarm import Sample
from abc_core.setup import Setup


def cycles_per_window(setup: Setup) -> int:
    return max(1, 100 // setup.sources)


def window(setup: Setup, events: Sequence[e.Event]) -> dict[str, Any]:
    """A frame names its points by their place in `points`, since few of them change."""
    numbers: dict[Point, int] = {}
    points: list[dict[str, Any]] = []

    def number(source: e.Source) -> int:
        if source.x not in numbers:
            numbers[source.x] = len(points)
            points.append({"x": source.x, "f": defined(source.f)})
        return numbers[source.x]

    frames = []
    for event in events:
        if isinstance(event, e.Start | Sample):
            frame = {"evaluations": event.evaluations, "kept": list(map(number, event.colony))}
            best = event.colony[event.leader] if isinstance(event, Sample) else event.best
            frame |= {"best": number(best), "say": _sentence(setup, event)}
            if isinstance(event, Sample):
                move = {"searcher": event.searcher, "from": event.origin, "to": number(event.new)}
                frame["move"] = move | {"velocity": event.velocity, "sigma": event.sigma}
            frames.append(frame)
    return {"points": points, "frames": frames}


def _sentence(setup: Setup, event: e.Event) -> str:
    if not isinstance(event, Sample):
        return f"{setup.variant.title} starts from {setup.sources} points."
    who = "Particle {} flies to" if event.velocity else "Ant {} samples"
    kept = "the own best" if event.velocity else "the archive"
    outcome = "changes" if any(s.x == event.new.x for s in event.colony) else "stays as it is"
    tried = f"{who.format(event.searcher + 1)} a point where f is {show(event.new.f)}"
    return f"{tried}, and {kept} {outcome}."
