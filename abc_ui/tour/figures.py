"""What stands beside the meadow. A chart's places are fractions, so the browser only draws."""

import math
from collections.abc import Mapping, Sequence

from abc_core.numbers import short, show
from abc_core.wording.board import running_shares
from abc_ui.ticks import power_of_ten, round_numbers
from abc_ui.tour.scene import Figure

Curve = tuple[Sequence[float], Sequence[float]]
_FLOOR = 1e-30  # a log scale has no 0


def _ends(values: Sequence[float]) -> tuple[float, float]:
    return min(values), max(values)


def _ticks(low: float, high: float, whole: bool = False) -> list[float]:
    """A few round numbers."""
    return round_numbers(low, high, max((high - low) / 5, whole))


def chart(
    curves: Mapping[str, Curve],
    across: str,
    up: str,
    log: bool = False,
    dot: tuple[float, float] | None = None,
    grows: bool = False,
) -> Figure:
    """If it `grows`, its curves have a point for each stop, and are drawn as far as the clip."""

    def height(y: float) -> float:
        return math.log10(max(y, _FLOOR)) if log else y

    xs = _ends([0, *(x for curve in curves.values() for x in curve[0])])
    ys = _ends([0, *(height(y) for curve in curves.values() for y in curve[1])])

    def share(value: float, ends: tuple[float, float]) -> float:
        return round((value - ends[0]) / (ends[1] - ends[0]), 4)

    def place(x: float, y: float) -> tuple[float, float]:
        return share(x, xs), share(height(y), ys)

    def label(y: float) -> str:
        return power_of_ten(round(y)) if log else short(y)

    return {
        "kind": "chart",
        "curves": [(name, list(map(place, *curve))) for name, curve in curves.items()],
        "across": {"title": across, "ticks": [(share(x, xs), short(x)) for x in _ticks(*xs)]},
        "up": {"title": up, "ticks": [(share(y, ys), label(y)) for y in _ticks(*ys, log)]},
        "dot": dot and place(*dot),
        "grows": grows,
    }


def bars(columns: Mapping[str, Sequence[float]]) -> Figure:
    """For each source, a value from 0 to 1 in each column."""
    rows = zip(*columns.values(), strict=True)
    return {
        "kind": "bars",
        "header": ["source", *columns],
        "rows": [[(show(value), value) for value in row] for row in rows],
    }


def wheel(p: Sequence[float], r: float, chosen: int) -> Figure:
    return {"kind": "wheel", "edges": [0, *running_shares(p)], "r": r, "chosen": chosen}


def table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> Figure:
    return {"kind": "table", "header": header, "rows": rows}


def code(blocks: Sequence[tuple[str, str, str]], rules: str) -> Figure:
    """Each block is some pseudocode, a remark, and the source that carries it out."""
    return {"kind": "code", "blocks": blocks, "rules": rules}
