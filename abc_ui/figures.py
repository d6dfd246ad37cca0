"""Plotly figures for the pages. Series differ in shape and dash as well as colour."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from abc_core.experiments.comparison import Comparison
from abc_core.experiments.ranks import without_noise
from abc_core.problem import Problem
from abc_ui.landscape import COLOURS, landscape

_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#b0569b", "#b8860b", "#56a0d9", "#777777", "#7b5cd6")
_DASHES = ("solid", "dash", "dot", "dashdot", "longdash", "longdashdot")
_SYMBOLS = ("circle", "square", "diamond", "triangle-up", "cross", "x")


def line(n: int) -> dict[str, Any]:
    return {"color": _COLOURS[n % len(_COLOURS)], "dash": _DASHES[n % len(_DASHES)], "width": 3}


def marker(n: int, size: int = 9) -> dict[str, Any]:
    shape = {"symbol": _SYMBOLS[n % len(_SYMBOLS)], "size": size}
    return shape | {"color": line(n)["color"], "line": {"color": "white", "width": 1}}


def figure(
    traces: Sequence[Any], across: str, up: str, log: bool = False, height: int = 330, **layout: Any
) -> go.Figure:
    base = {
        "height": height,
        "margin": {"l": 10, "r": 10, "t": 30, "b": 10},
        "font": {"size": 14},
        "legend": {"orientation": "h", "y": 1, "yanchor": "bottom", "font": {"size": 14}},
        "xaxis": {"title": {"text": across}},
        "yaxis": {"title": {"text": up}, "type": "log" if log else "linear", "exponentformat": "e"},
        "dragmode": False,
    }
    return go.Figure(traces, base).update_layout(yaxis_minorloglabels="complete", **layout)


def contour(problem: Problem) -> go.Contour:
    land = landscape(problem, size=70)
    style = {"showscale": False, "hoverinfo": "skip", "line": {"width": 0}}
    return go.Contour(x=land.x, y=land.y, z=land.rank, colorscale=list(COLOURS), **style)


def _log_floor(values: Any) -> float | None:
    """Where f spans powers of ten, the height at which to draw an exact 0. Otherwise None."""
    values = np.asarray(values, dtype=float)
    values = values[np.isfinite(values)]
    positive = values[values > 0]
    if not len(positive) or values.min() < 0 or positive.max() < 100 * positive.min():
        return None
    return float(max(positive.min() / 10, 1e-320))


def _f_axis(name: str, values: Any, floor: float | None) -> str:
    return (
        f"{name} (0 is drawn at the bottom)" if floor and np.any(np.asarray(values) == 0) else name
    )


def convergence(comparison: Comparison, problem: str) -> go.Figure:
    algorithms = [algorithm for name, algorithm in comparison.cells if name == problem]
    curves = [comparison.quartiles(problem, algorithm) for algorithm in algorithms]
    everything = np.concatenate([quartiles.ravel() for _, quartiles in curves])
    floor = _log_floor(everything)
    traces = []
    for n, (algorithm, (x, quartiles)) in enumerate(zip(algorithms, curves, strict=True)):
        low, median, high = np.maximum(quartiles, floor or -np.inf)
        known = np.isfinite(low + high)
        edge = {"x": np.r_[x[known], x[known][::-1]], "y": np.r_[low[known], high[known][::-1]]}
        band = {"fill": "toself", "fillcolor": line(n)["color"], "opacity": 0.2, "mode": "none"}
        traces.append(
            go.Scatter(**edge, **band, showlegend=False, hoverinfo="skip", legendgroup=algorithm)
        )
        traces.append(
            go.Scatter(
                x=x, y=median, name=algorithm, line=line(n), mode="lines", legendgroup=algorithm
            )
        )
    return figure(traces, "evaluations", _f_axis("best f", everything, floor), bool(floor), 380)


def boxes(comparison: Comparison, problem: str) -> go.Figure:
    """Each point carries its algorithm and run, so that a click can open it."""
    cells = {
        a: [run for run in runs if run.feasible]
        for (p, a), runs in comparison.cells.items()
        if p == problem
    }
    everything = [run.f for runs in cells.values() for run in runs]
    floor = _log_floor(everything)
    traces = []
    for n, (algorithm, runs) in enumerate(cells.items()):
        y = np.maximum([without_noise(run.f) for run in runs], floor or -np.inf)
        outline = {"color": line(n)["color"], "width": 2}
        traces.append(
            go.Box(x=[n] * len(y), y=y, boxpoints=False, line=outline, hoverinfo="skip", width=0.6)
        )
        traces.append(
            go.Scatter(
                x=n + np.linspace(-0.22, 0.22, len(runs)),
                y=y,
                mode="markers",
                marker=marker(n),
                customdata=[[algorithm, run.number, run.seed, run.f] for run in runs],
                hovertemplate="seed %{customdata[2]}: f = %{customdata[3]:.6g}<extra></extra>",
            )
        )
    made = figure(
        traces, "", _f_axis("final f", everything, floor), bool(floor), 380, showlegend=False
    )
    return made.update_xaxes(tickvals=list(range(len(cells))), ticktext=list(cells))
