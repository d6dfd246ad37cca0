"""The bounds that linear constraints imply. A linear programme seldom states upper ones."""

import math

import numpy as np

from abc_core.formula.tape import Tape, run_on_arrays

Pair = tuple[float, float]

_MOST_VARIABLES = 100
_MOST_OPERATIONS = 10_000
_ROUNDS = 3  # one implied end may give another


def with_implied_ends(tape: Tape, bounds: list[Pair]) -> list[Pair]:
    """Only open ends are filled in."""
    low, high = np.transpose(bounds)
    if (
        np.isfinite(bounds).all()
        or len(bounds) > _MOST_VARIABLES
        or tape.last[0] > _MOST_OPERATIONS
    ):
        return bounds
    open_low, open_high = np.isinf(low), np.isinf(high)
    for factors, most in _linear_rows(tape, len(bounds))[:200] * _ROUNDS:
        with np.errstate(all="ignore"):
            least = np.where(factors == 0, 0, factors * np.where(factors > 0, low, high))
        unbounded = np.isinf(least)
        others = least[~unbounded].sum() - np.where(unbounded, 0, least)
        for j in np.flatnonzero((factors != 0) & (unbounded.sum() - unbounded == 0)):
            end = float(f"{(most - others[j]) / factors[j]:.12g}")
            if factors[j] > 0 and open_high[j]:
                high[j] = min(high[j], max(end, low[j]))
            elif factors[j] < 0 and open_low[j]:
                low[j] = max(low[j], min(end, high[j]))
    return list(zip(low.tolist(), high.tolist(), strict=True))


def _linear_rows(tape: Tape, d: int) -> list[tuple[np.ndarray, float]]:
    """Each as factors · x ≤ most. A constraint counts as linear if it is so at far points too."""
    far = np.random.default_rng(0).normal(size=(12, d)) * np.logspace(0, 6, 12)[:, None]
    points = np.vstack([np.zeros(d), np.eye(d), far])
    rows = []
    for n, outcome in enumerate(run_on_arrays(tape, list(points.T))[1:]):
        values = np.broadcast_to(outcome, len(points))
        if not all(map(math.isfinite, values)):
            continue
        factors = values[1 : d + 1] - values[0]
        if np.allclose(far @ factors + values[0], values[d + 1 :], rtol=1e-6, atol=0):
            signs = (1,) if n < tape.inequalities else (1, -1)
            rows += [(sign * factors, -sign * values[0]) for sign in signs]
    return rows
