"""A step as SVG or PNG, and a run as a GIF. Matplotlib draws them, since it needs no browser."""

import io
import textwrap
import threading
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from itertools import chain, islice
from typing import Any, NamedTuple

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from PIL import Image

from abc_core import checks, headway, limits
from abc_core.errors import SetupError
from abc_core.numbers import show
from abc_core.problem import Problem
from abc_core.recording import events as e
from abc_core.setup import Setup
from abc_core.wording.sentences import sentence
from abc_ui import describe
from abc_ui.landscape import BANDS, COLOURS, free_variables, landscape, spans
from abc_ui.player.frames import marks

_INK, _HONEY, _BLUE = "#1d2433", "#ffb000", "#1857c4"
_VERDICTS = {"accepted": "#09652f", "rejected": "#b3261e", "scout": _INK}
_DPI, _STAMP = 90, 36  # of a GIF; the side of a source's picture in it, in pixels
_ONE_AT_A_TIME = threading.Lock()  # Matplotlib's settings and fonts are shared


@dataclass(frozen=True)
class View:
    axes: tuple[int, ...]
    ranges: tuple[tuple[float, float], ...]


def read_view(data: object, problem: Problem) -> View:
    """The player's view, or by default the whole of the first two free variables."""
    first = free_variables(problem)[:2]
    count = len(first)
    given = checks.keys(data or {}, "view key", ("axes", "ranges"))
    listed = checks.items(given.get("axes", first), "axes", "[0, 1]")
    axes = tuple(checks.whole(j, "An axis", 0, problem.dimensions - 1) for j in listed)
    whole = [
        (low - 0.09 * (high - low), high + 0.09 * (high - low)) for low, high in spans(problem)
    ]
    pairs = checks.items(given.get("ranges", [whole[j] for j in axes]), "ranges", "[[0, 1]]")
    ends = [
        [checks.number(end, "A range") for end in checks.items(p, "A range", "[0, 1]")]
        for p in pairs
    ]
    if not len(set(axes)) == len(ends) == count or any(len(p) != 2 or p[0] >= p[1] for p in ends):
        raise SetupError("The view does not suit the problem. Reload the page.")
    return View(axes, tuple((low, high) for low, high in ends))


@contextmanager
def drawing(style: Mapping[str, Any] = {}) -> Iterator[None]:
    settings: Any = {"text.parse_math": False, "svg.fonttype": "none", "font.size": 13, **style}
    with _ONE_AT_A_TIME, matplotlib.rc_context(settings), warnings.catch_warnings(action="ignore"):
        yield


def still(setup: Setup, event: e.Event, kind: str, view: View | None = None) -> bytes:
    file = io.BytesIO()
    with drawing():
        canvas = _Canvas(setup, view or read_view(None, setup.problem))
        canvas.draw_landscape(event.best.x)
        canvas.draw_step(event)
        for badge, spot in canvas.badges(event):
            badge.draw(canvas.plot, spot)
        canvas.figure.savefig(
            file, format=kind, dpi=200, metadata={"Creator": None} if kind == "svg" else None
        )
    return file.getvalue()


def animation(setup: Setup, events: Iterable[e.Event], cut: str = "") -> bytes:
    shown, by_step = _to_animate(events)
    file = io.BytesIO()
    with drawing():
        frames = _frames(setup, shown, cut, by_step)
        pace = 1500 if by_step else 400
        next(frames).save(
            file, "GIF", save_all=True, append_images=frames, duration=pace, loop=0, comment=cut
        )
    return file.getvalue()


def _to_animate(events: Iterable[e.Event]) -> tuple[list[e.Event], bool]:
    """Every step of a short run. Of a longer one, the ends of evenly spread cycles."""
    events = iter(events)
    first = list(islice(events, limits.GIF_FRAMES + 1))
    if len(first) <= limits.GIF_FRAMES:
        return first, True
    ends = list({event.cycle: event for event in chain(first, events)}.values())
    chosen = np.linspace(0, len(ends) - 1, min(len(ends), limits.GIF_FRAMES))
    return [ends[round(n)] for n in chosen], False


def _frames(
    setup: Setup, events: Sequence[e.Event], cut: str, by_step: bool
) -> Iterator[Image.Image]:
    """The landscape and each source are drawn once, and then only copied."""
    canvas = _Canvas(setup, read_view(None, setup.problem))
    agg: Any = FigureCanvasAgg(canvas.figure)
    canvas.draw_landscape(events[-1].best.x)
    canvas.figure.text(0.5, 0.008, cut, ha="center", size=11, style="italic")
    agg.draw()
    ground, stamp = agg.copy_from_bbox(canvas.figure.bbox), cache(_stamp)
    for event in headway.through("drawing", events):
        agg.restore_region(ground)
        for artist in sorted(canvas.draw_step(event, by_step), key=lambda artist: artist.zorder):
            canvas.figure.draw_artist(artist)
            artist.remove()
        image = Image.fromarray(np.asarray(agg.buffer_rgba())).convert("RGB")
        for badge, spot in canvas.badges(event):
            x, y = canvas.plot.transData.transform(spot)
            if canvas.plot.bbox.contains(x, y):
                corner = round(x) - _STAMP // 2, image.height - round(y) - _STAMP // 2
                image.paste(stamp(badge), corner, stamp(badge))
        yield image.quantize(128, Image.Quantize.FASTOCTREE)


class _Badge(NamedTuple):
    """How a source looks. The later in order lies on top."""

    bee: bool
    partner: bool
    number: int
    size: int

    def draw(self, on: Axes | Figure, spot: tuple[float, float]) -> None:
        fill = _HONEY if self.bee else _BLUE if self.partner else "white"
        shape, ink = "s" if self.partner else "o", "white" if fill == _BLUE else _INK
        x, y = spot
        on.add_artist(Line2D([x], [y], marker=shape, ms=self.size, mfc=fill, mec=_INK, zorder=5))
        style: Any = {"ha": "center", "va": "center_baseline", "weight": "bold", "clip_on": True}
        on.text(x, y, str(self.number), size=self.size * 0.6, color=ink, zorder=5, **style)


def _stamp(badge: _Badge) -> Image.Image:
    figure = Figure(figsize=(_STAMP / _DPI, _STAMP / _DPI), dpi=_DPI, facecolor="none")
    agg: Any = FigureCanvasAgg(figure)
    badge.draw(figure, (0.5, 0.5))
    agg.draw()
    return Image.fromarray(np.array(agg.buffer_rgba()))


class _Canvas:
    def __init__(self, setup: Setup, view: View) -> None:
        self.setup, self.view = setup, view
        self.figure = Figure(figsize=(8, 7), dpi=_DPI)
        self.size = 22 if setup.sources <= 12 else 15  # of a source
        self.plot = self.figure.add_axes((0.11, 0.21, 0.86, 0.68))

    def draw_landscape(self, through: Sequence[float]) -> None:
        problem, view, plot = self.setup.problem, self.view, self.plot
        land = landscape(problem, through, view.axes, view.ranges)
        if len(view.axes) == 1:
            plot.plot(land.x, land.f[0], color="#4a72b8", linewidth=3)
            plot.set(ylabel="f", ylim=plot.get_ylim())
        else:
            colours, levels = (
                LinearSegmentedColormap.from_list("", COLOURS),
                np.linspace(0, 1, BANDS + 1),
            )
            plot.contourf(land.x, land.y, land.rank, levels, cmap=colours)
            plot.contour(land.x, land.y, land.rank, levels, colors="#28325059", linewidths=0.5)
            if land.outside is not None:
                plot.contourf(land.x, land.y, land.outside, [0, np.inf], colors=["#3c3c4670"])
            for h in land.equalities:
                plot.contour(land.x, land.y, h, [0], colors=_INK)
            plot.set(ylabel=problem.names[view.axes[1]], ylim=view.ranges[1])
        sliced = " (a slice through the best point)" if len(free_variables(problem)) > 2 else ""
        plot.set(xlabel=problem.names[view.axes[0]] + sliced, xlim=view.ranges[0])
        for optimum in describe.optima(problem):
            plot.plot(*self.spot(optimum, problem(optimum)), "+", color="#b0126b", ms=22, mew=2.5)
        title = self.setup.title or f"{describe.goal_word(problem)} {describe.typed(problem)[0]}"
        self.figure.text(
            0.5, 0.96, textwrap.shorten(title, 62, placeholder=" …"), ha="center", size=15
        )

    def spot(self, x: Sequence[float], f: float) -> tuple[float, float]:
        return x[self.view.axes[0]], x[self.view.axes[1]] if len(self.view.axes) > 1 else f

    def badges(self, event: e.Event) -> list[tuple[_Badge, tuple[float, float]]]:
        """The sources, from the lowest in the picture to the topmost."""
        shown = marks(self.setup, event)
        bee, partners = shown.get("bee"), shown.get("partners", ())
        return sorted(
            (_Badge(i == bee, i in partners, i + 1, self.size), self.spot(source.x, source.f))
            for i, source in enumerate(event.colony)
        )

    def draw_step(self, event: e.Event, by_step: bool = True) -> list[Any]:
        """All but the sources."""
        plot, shown = self.plot, marks(self.setup, event)
        star = {"ms": self.size + 20, "mfc": "#ffe14d", "mec": _INK}
        artists: list[Any] = [*plot.plot(*self.spot(event.best.x, event.best.f), "*", **star)]  # type: ignore[arg-type]
        if isinstance(event, e.Flight):
            artists += self.draw_flight(event, _VERDICTS[shown["verdict"]], shown["verdict"])
        where = f"Cycle {event.cycle}, {event.phase}" if event.cycle else "Start"
        words = textwrap.fill(sentence(self.setup, event), 76)
        if not by_step and event.phase == "scout" and not isinstance(event, e.Flight):
            where, words = (
                f"After cycle {event.cycle}",
                f"{event.evaluations:,} evaluations so far.",
            )
        status = f"{where}  ·  ★ memorised f = {show(event.best.f)}"
        artists.append(self.figure.text(0.5, 0.912, status, ha="center", weight="bold"))
        return [*artists, self.figure.text(0.5, 0.06, words, ha="center", va="center")]

    def draw_flight(self, flight: e.Flight, colour: str, verdict: str) -> list[Any]:
        plot = self.plot
        old, new = self.spot(flight.old.x, flight.old.f), self.spot(flight.new.x, flight.new.f)
        arrow = {"arrowstyle": "-|>", "color": colour, "lw": 3, "shrinkB": 11}
        artists: list[Any] = []
        if not flight.undefined:
            shape = "X" if verdict == "rejected" else "D"
            artists.append(plot.annotate("", new, old, arrowprops=arrow))
            artists += plot.plot(*new, shape, ms=20, color=colour, mec="white")
        others = [(self.spot(flight.unrepaired, flight.new.f), new, _INK)] * bool(flight.repaired)
        others += [(self.spot(p.source.x, p.source.f), old, _BLUE) for p in flight.partners]
        for a, b, ink in others:
            artists += plot.plot(*zip(a, b, strict=True), ":", color=ink, lw=2)
        return artists
