"""A comparison's figures as files, drawn by Matplotlib at the width of a report's page."""

import io
import math
import textwrap
from collections.abc import Callable, Sequence
from itertools import chain
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import EngFormatter, MaxNLocator

from abc_core import headway
from abc_core.experiments.comparison import Comparison
from abc_ui import result_series as series
from abc_ui.exports.document import Picture
from abc_ui.exports.picture import drawing

_WIDTH, _COLUMNS, _PANELS = 7.0, 3, 12  # inches; panels in a row, and in a figure
_STYLE = {"font.size": 8, "pdf.fonttype": 42, "axes.spines.top": False, "axes.spines.right": False}

Panel = Callable[[Axes, Comparison, str], None]


def pictures(comparison: Comparison) -> dict[Picture, dict[str, bytes]]:
    """Each with its files, by ending."""
    kinds = {
        "convergence": (_convergence, series.CONVERGENCE),
        "final-f": (_boxes, "The final f of the feasible runs: median, quartiles and every run."),
    }
    problems = comparison.problems
    drawn: dict[Picture, dict[str, bytes]] = {}
    total = len(kinds) * math.ceil(len(problems) / _PANELS)
    for name, (panel, caption) in kinds.items():
        for first in range(0, len(problems), _PANELS):
            headway.tell("drawing the figures", len(drawn), total)
            number = f"-{first // _PANELS + 1}" * (len(problems) > _PANELS)
            with drawing(_STYLE):
                figure = _grid(comparison, problems[first : first + _PANELS], panel)
                files = {ending: _saved(figure, ending) for ending in ("pdf", "png")}
            drawn[Picture(f"figures/{name}{number}", caption)] = files
    return drawn


def _saved(figure: Figure, ending: str) -> bytes:
    file = io.BytesIO()
    figure.savefig(file, format=ending, dpi=200)
    return file.getvalue()


def _grid(comparison: Comparison, problems: Sequence[str], panel: Panel) -> Figure:
    columns = series.columns_for(len(problems), _COLUMNS)
    rows = math.ceil(len(problems) / columns)
    names = [textwrap.fill(name, 50) for name in comparison.plan.algorithms]
    across = min(len(names), max(1, 110 // (10 + min(50, max(map(len, names))))))
    legend = 0.17 * math.ceil(len(names) / across) * max(name.count("\n") + 1 for name in names)
    height = rows * (1.9 if columns == _COLUMNS else 2.6) + legend + 0.2
    figure = Figure(figsize=(_WIDTH, height), layout="constrained")
    for n, problem in enumerate(problems, 1):
        axes = figure.add_subplot(rows, columns, n)
        axes.set_title(series.shortened(problem, 80 // columns), fontsize=9)
        axes.grid(axis="y", color="0.9", linewidth=0.5)
        panel(axes, comparison, problem)
    if panel is _boxes:
        names = [f"{n}: {name}" for n, name in enumerate(names, 1)]
    lines = [Line2D([], [], **_line(n)) for n in range(len(names))]
    figure.legend(
        lines, names, loc="outside lower center", ncols=across, frameon=False, handlelength=3.5
    )
    if comparison.shortfall:
        figure.suptitle(comparison.shortfall, fontweight="bold")
    return figure


def _line(n: int) -> dict[str, Any]:
    return {"color": series.colour(n), "linestyle": (0, series.dashes(n)), "linewidth": 1.3}


def _scale(axes: Axes, name: str, scale: series.Scale) -> Callable[[Any], Any]:
    """Labels the f axis, and gives the height of a value. The powers of ten are taken here, for
    Matplotlib's own would be labelled in mathtext, which is off so that titles stay text.
    """
    axes.set_ylabel(scale.label(name))
    if scale.empty:
        axes.text(0.5, 0.5, series.NO_RUN, ha="center", transform=axes.transAxes)
        axes.set_yticks([])
    if not scale.floor:
        return lambda f: np.clip(f, -1e300, 1e300)
    axes.yaxis.set_major_locator(MaxNLocator(6, integer=True))
    axes.yaxis.set_major_formatter(lambda power, _: f"1e{round(power)}".replace("-", "−"))
    return lambda f: np.log10(scale.lifted(f))


def _convergence(axes: Axes, comparison: Comparison, problem: str) -> None:
    curves, scale = series.curves(comparison, problem)
    height = _scale(axes, "best f", scale)
    for n, (x, quartiles) in curves.items():
        low, median, high = height(quartiles)
        axes.fill_between(x, low, high, color=series.colour(n), alpha=0.18, linewidth=0)
        axes.plot(x, median, **_line(n))
    axes.set_xlabel("evaluations")
    axes.xaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 2.5, 5, 10]))
    axes.xaxis.set_major_formatter(EngFormatter(sep=""))
    if scale.empty:
        axes.set_xticks([])


def _boxes(axes: Axes, comparison: Comparison, problem: str) -> None:
    finals, scale = series.finals(comparison, problem)
    height = _scale(axes, "final f", scale)
    for n, runs in finals.items():
        y, colour = height(series.values(runs)), series.colour(n)
        box = axes.boxplot(y, positions=[n + 1], widths=0.6, showfliers=False)
        for line in chain(*box.values()):
            line.set_color(colour)
        axes.plot(n + 1 + series.spread(len(y)), y, ".", markersize=2.5, color=colour)
    places = range(1, len(comparison.plan.algorithms) + 1)
    ticks = places[:: math.ceil(len(places) / 10)]
    axes.set_xticks(ticks, map(str, ticks))
    axes.set(xlim=(0.4, len(places) + 0.6), xlabel="algorithm")
