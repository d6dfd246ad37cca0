"""Plotly figures for the pages. Series differ in shape and dash as well as colour."""

from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go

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
