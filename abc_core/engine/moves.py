"""How a bee makes a candidate v, and how v is brought back inside the bounds."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from abc_core.engine.hive import Hive
from abc_core.engine.watch import given, tell
from abc_core.formula.tape import ALL

Part = Callable[[Hive, int], None]


@dataclass(frozen=True)
class Equation:
    """How a move is shown. The stepper and Excel fill the template with symbols or numbers."""

    template: str  # of x, partner, best, phi, psi and rho
    pseudocode: str
    remark: str = ""


EQUATIONS: dict[Part, Equation] = {}


def shown_as(template: str, pseudocode: str, remark: str = "") -> Callable[[Part], Part]:
    def note(move: Part) -> Part:
        EQUATIONS[move] = Equation(template, pseudocode, remark)
        return move

    return note


@shown_as("{x} + {phi}·({x} − {partner})", "v = xᵢ + φ(xᵢ − xₖ)")
def neighbour(hive: Hive, i: int) -> None:
    first, last = draw_variables(hive)
    k = draw_partner(hive, i)
    phi = draw_phi(hive, ALL)
    for j in range(first, last):
        hive.v[j] = hive.x[i, j] + phi * (hive.x[i, j] - hive.x[k, j])


def random_point(hive: Hive, _i: int) -> None:
    for j in range(hive.d):
        hive.v[j] = hive.low[j] + hive.rng.random() * (hive.high[j] - hive.low[j])


def draw_below(hive: Hive, count: int) -> int:
    """Every draw goes through `random`, whose stream NumPy has never changed."""
    return int(hive.rng.random() * count)


def draw_variables(hive: Hive) -> tuple[int, int]:
    """The range of variables that this move changes."""
    hive.changed = ALL if hive.rules.all_variables else given(hive, "j", draw_below(hive, hive.d))
    return changed_variables(hive)


def changed_variables(hive: Hive) -> tuple[int, int]:
    return (0, hive.d) if hive.changed == ALL else (hive.changed, hive.changed + 1)


def draw_other(hive: Hive, i: int) -> int:
    k = draw_below(hive, hive.n - 1)
    return k + (k >= i)


def draw_partner(hive: Hive, i: int) -> int:
    return given(hive, "k", draw_other(hive, i))


def draw_phi(hive: Hive, j: int) -> float:
    return given(hive, "phi", 2 * hive.rng.random() - 1, j)


def repair(hive: Hive) -> None:
    tell(hive, "unrepaired", hive.candidate)
    first, last = changed_variables(hive)
    for j in range(first, last):
        hive.v[j] = inside(
            hive.v[j], hive.low[j], hive.high[j], hive.rules.reflect, hive.integer[j]
        )
    tell(hive, "repaired", hive.candidate)


def inside(value: float, low: float, high: float, reflect: bool, integer: bool) -> float:
    reflect = reflect and low < high  # a fixed variable has no room to bounce in
    if reflect and (value < low - 4 * (high - low) or value > high + 4 * (high - low)):
        value = low + (value - low) % (2 * (high - low))  # far out: skip the round trips
    while reflect and (value < low or value > high):
        value = 2 * (low if value < low else high) - value
    if integer:
        value, low, high = nearest_whole(value), -floor(-low), floor(high)
    return min(max(value, low), high)


def floor(value: float) -> float:
    return value // 1.0


def nearest_whole(value: float) -> float:
    return math.copysign(floor(abs(value) + 0.5), value) + 0.0  # and never −0
