"""What differs from one language to the next."""

import ast
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import ClassVar

import numpy as np
from numpy.typing import NDArray

from abc_core.formula.code.errors import CodeError
from abc_core.formula.code.terms import Number
from abc_core.formula.code.values import Chosen, Value, each, is_mask, single, varies, wholes

Library = Mapping[str, Value]

_EVERYWHERE = """abs sqrt exp log10 log2 sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh
atanh floor sign hypot log1p expm1"""


def elementwise(names: Mapping[str, str]) -> dict[str, Callable[..., Value]]:
    """The functions that every language names alike, and these: its name for each of ours."""
    ours = {name: name for name in _EVERYWHERE.split()} | dict(names)
    return {theirs: partial(each, name) for theirs, name in ours.items()}


class Dialect(ABC):
    name: ClassVar[str]
    library: ClassVar[Library]  # its functions and constants
    layouts: ClassVar[Sequence[tuple[int, ...]]]  # the shapes in which x may be meant

    calls_index: ClassVar[bool] = False  # x(1) is an item, and a function needs no brackets
    shares_lists: ClassVar[bool] = False  # after b = a, a change to b changes a
    late_defaults: ClassVar[bool] = False  # a default argument may use the others

    @abstractmethod
    def parse(self, text: str) -> list[ast.stmt]: ...

    @abstractmethod
    def index(self, value: Value, places: Sequence[Value]) -> Value:
        """value[places]"""

    @abstractmethod
    def choices(self, value: Value, axis: int, axes: int) -> Iterable[float]:
        """What an index that depends on the variables may turn out to be."""

    @abstractmethod
    def replaced(self, value: Value, places: Sequence[Value], new: Value) -> Value:
        """A copy, after value[places] = new. The value is None if it has none yet."""

    @abstractmethod
    def items(self, value: Value) -> list[Value]:
        """What a loop runs over."""

    def remarks(self, text: str) -> list[str]:
        """Notes on how the text was parsed."""
        return []

    def combine(self, sign: str, left: Value, right: Value) -> Value:
        return each(sign, left, right)

    def as_test(self, value: Value) -> Value:
        """An operand of &, | or ~."""
        return value

    def truth(self, value: Value) -> Number:
        return single(value)

    def tidy(self, value: Value) -> Value:
        """In MATLAB and R, a list of one number is that number."""
        return value

    def attribute(self, value: Value, name: str) -> Value:
        raise CodeError(f"{name} has no value here. Write its number in its place.")

    def imported(self, statement: ast.Import | ast.ImportFrom) -> dict[str, Value]:
        return {}

    def outputs(self, name: str) -> Callable[..., Value] | None:
        """The form of a function that gives several results, as in [m, n] = size(x)."""
        return None


def outside(index: int, length: int) -> CodeError:
    reason = f"Index {index} is outside a list of {length}. Check the number of variables."
    return CodeError(reason, [length, max(4 * length, index + 1)] * (length > 1))


def from_one(place: Value, length: int, growing: bool = False) -> NDArray[np.int64]:
    """The positions, from 0, that an index of MATLAB's or R's stands for."""
    if isinstance(place, slice):
        return np.arange(length)
    if is_mask(place) and not varies(place):
        found = np.flatnonzero(wholes(place).ravel("F"))
    else:
        found = wholes(place) - 1
    if found.size and found.min() < 0:
        raise CodeError(f"Index {found.min() + 1} is too low: indices count from 1 here.", [])
    if found.size and found.max() >= length and not growing:
        raise outside(int(found.max()) + 1, length)
    return found


def mask_of(place: Value) -> Value:
    """w(find(x > 0)) is w(x > 0), and so is R's w[which(x > 0)]."""
    if not isinstance(place, Chosen):
        return place
    in_order = list(place.values.ravel("F")) == list(range(1, place.values.size + 1))
    return place.mask if in_order else place
