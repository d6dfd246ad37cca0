"""The whole run at a glance: for the timeline, and the curve of the best f."""

from typing import Any

import numpy as np

from abc_core.engine import hive as h
from abc_core.engine.hive import Floats


def overview(history: Floats, finished: bool) -> dict[str, Any]:
    """Each list has an item for each cycle, and the start is cycle 0."""
    best, violation = history[:, h.BEST_F], history[:, h.BEST_VIOLATION]
    curves = np.array([np.where(violation == 0, best, np.nan), *history[:, h.COLONY_BEST :].T])
    curves[~np.isfinite(curves)] = np.nan
    changed = (np.diff(np.nan_to_num(best)) != 0) | (np.diff(np.nan_to_num(violation)) < 0)
    with np.errstate(all="ignore"):
        heights, axis = _scaled(curves)
    return {
        "finished": finished,
        "steps": history[:, h.STEP].astype(int).tolist(),
        "evaluations": history[:, h.EVALUATIONS].astype(int).tolist(),
        "scouts": (np.flatnonzero(np.diff(history[:, h.SCOUTS])) + 1).tolist(),
        "bests": (np.flatnonzero(changed) + 1).tolist(),
        "curves": [[None if y != y else y for y in row] for row in np.round(heights, 3).tolist()],
        "axis": axis,
    }


def _scaled(curves: Floats) -> tuple[Floats, dict[str, Any]]:
    """Heights from 0 to 1, on a log scale where f spans several powers of ten."""
    if np.isnan(curves).all():
        return curves, {"low": "", "high": "", "log": False}
    low, high = np.nanmin(curves), np.nanmax(curves)
    least = np.min(curves, where=curves > 0, initial=np.inf)
    log = bool(low >= 0 and high > 1000 * least)
    axis = {"low": _brief(low), "high": _brief(high), "log": log}
    if log:
        curves = np.log10(np.maximum(curves, least / 10))
        low, high = np.nanmin(curves), np.nanmax(curves)
    return (curves / 2 - low / 2) / (high / 2 - low / 2 or 1), axis


def _brief(value: float) -> str:
    return f"{value:.3g}".replace("-", "−").replace("e+", "e")
