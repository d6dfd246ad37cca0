"""Round numbers for an axis."""

import math

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def round_numbers(low: float, high: float, gap: float) -> list[float]:
    """Multiples of 1, 2 or 5 times a power of ten, at least `gap` apart."""
    unit = 10.0 ** math.floor(math.log10(gap))
    step = next(unit * times for times in (1, 2, 5, 10) if unit * times >= gap)
    return [n * step for n in range(math.ceil(low / step), math.floor(high / step) + 1)]


def power_of_ten(power: int) -> str:
    return "10" + str(power).translate(_RAISED)
