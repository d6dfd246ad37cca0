"""What a scene is made of. player/web/tour/types.js has the same shapes."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from abc_core.draws import Point
from abc_core.numbers import short
from abc_core.setup import Setup

Figure = dict[str, Any]  # see figures.py


@dataclass(frozen=True)
class Control:
    """A slider if its values are numbers, or else a choice. Each is known by its `str`."""

    name: str
    label: str
    values: Sequence[Any]
    start: Any
    places: Sequence[Point] = ()  # each value's point on the meadow, where it can be dragged too

    def read(self, text: str | None) -> Any:
        return next((value for value in self.values if str(value) == text), self.start)

    def face(self, value: Any) -> str:
        return value if isinstance(value, str) else short(value)


@dataclass(frozen=True)
class Stop:
    """A position in a run, at which the picture rests."""

    step: int
    says: Sequence[str] = ()
    line: int | None = None  # the last of the working to show, if not all
    at_dawn: bool = False  # the step ends a cycle, and the bees are shown ready for the next
    evaluations: int = 0  # on the clock of runs side by side


@dataclass(frozen=True)
class Clip:
    """A stretch of a run, on the meadow."""

    setup: Setup
    stops: Sequence[Stop]
    span: Literal["phase", "cycle"] | None = None  # flown together to a stop; or else one bee
    hive: bool = False
    key: bool = False  # to the kinds of bee
    seconds: float = 1.6  # from one stop to the next
    notes: Sequence[tuple[Point, str]] = ()
    sides: Sequence[tuple[str, Setup]] = ()  # if it is the first of several runs, all by label
    choice: Sequence[str] = ()  # by which the Side by side page shows the same


@dataclass(frozen=True)
class View:
    """A scene at one value of each control. In its words, **this** is strong and `this` is code."""

    lines: Sequence[str]
    clip: Clip  # what "Step through this run" opens, even where it is not pictured
    says: Sequence[str] = ()  # unless the stop has words of its own
    figure: Figure | None = None
    pictured: bool = True


@dataclass(frozen=True)
class Scene:
    name: str  # in links, so it must not change
    title: str
    view: Callable[..., View]  # of the controls' values, by name
    controls: Sequence[Control] = ()
    cues: Sequence[Mapping[str, Any]] = field(default_factory=tuple)  # what Next sets, in turn
    by_hand: bool = False  # Next goes one stop on, and does not play them all
    personal: bool = False  # the view is also given `yours`, the visitor's setup


def scene(
    name: str, title: str, *controls: Control, **options: Any
) -> Callable[[Callable[..., View]], Scene]:
    return lambda view: Scene(name, title, view, controls, **options)


def each(name: str, *values: Any) -> list[dict[str, Any]]:
    """Cues that give one control these values."""
    return [{name: value} for value in values]
