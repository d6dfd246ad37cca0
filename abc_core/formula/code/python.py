"""Python, with NumPy."""

import ast
import re
import textwrap
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import ClassVar

import numpy as np

from abc_core.formula.code import python_library
from abc_core.formula.code.dialect import Dialect, outside
from abc_core.formula.code.errors import CodeError
from abc_core.formula.code.grammars import plain, syntax_error
from abc_core.formula.code.terms import Number
from abc_core.formula.code.values import (
    COPYING,
    NUMBER,
    Chosen,
    Unknown,
    Value,
    array,
    as_key,
    each,
    is_mask,
    mismatch,
    single,
    under,
    varies,
    whole,
    wholes,
)
from abc_core.formula.work import spend

_PACKAGES = {
    **dict.fromkeys(("numpy", "np", "jax.numpy", "autograd.numpy", "cupy", "scipy", "torch"), "np"),
    **{
        name: name
        for name in ("math", "random", "functools", "operator", "copy", "jax", "sys", "collections")
    },
}


@dataclass(frozen=True)
class Module:
    path: str


class Python(Dialect):
    name = "Python"
    library: ClassVar = python_library.BARE | {n: Module(p) for n, p in _PACKAGES.items()}
    layouts = ((-1,), (1, -1), (-1, 1))
    shares_lists = True

    def parse(self, text: str) -> list[ast.stmt]:
        """Python itself would stop at x^2, so there a power was meant."""
        return self._parsed(text.replace("^", "**") if self.remarks(text) else text)

    def remarks(self, text: str) -> list[str]:
        nodes = [n for s in self._parsed(text) for n in ast.walk(s)] if "^" in text else []
        meant = any(isinstance(node, ast.BitXor) for node in nodes)
        return ["^ is read as a power. Python itself needs ** for that."] * meant

    def _parsed(self, text: str) -> list[ast.stmt]:
        text = re.sub(r"(?m)^(?:>>>|\.\.\.)(?: |$)|^[%!][a-z]+\b.*", "", plain(text))
        first, _, rest = text.partition("\n")
        failures = []
        # A method is copied with its indent, though often without that of its first line.
        indent = re.search(r"(?m)^[ \t]*(?=def )|\Z", text)
        outdented = re.sub(f"(?m)^{indent[0] if indent else ''}", "", text)
        for attempt in (text, f"{first.lstrip()}\n{rest}", outdented, text.expandtabs(4)):
            try:
                with warnings.catch_warnings(action="ignore"):
                    return ast.parse(textwrap.dedent(attempt)).body
            except SyntaxError as error:
                failures.append(error)
            except (ValueError, MemoryError):
                raise CodeError(
                    "This is not readable as Python. Paste the function alone."
                ) from None
        reason = f"This is not valid Python: {failures[0].msg}. Correct the line."
        raise syntax_error(reason, failures[0].lineno or 1, (failures[0].offset or 1) - 1)

    def combine(self, sign: str, left: Value, right: Value) -> Value:
        if sign in ("and", "or"):
            return each(sign, self.as_test(left), self.as_test(right))
        if sign == "+" and all(isinstance(a, np.ndarray) and is_mask(a) for a in (left, right)):
            return each("or", left, right)  # as NumPy adds two arrays of truths
        lists = [isinstance(side, list | tuple) for side in (left, right)]
        if sign == "+" and all(lists):
            spend((len(left) + len(right)) * COPYING)
            return left + right
        if sign in ("=", "!=") and all(lists) and not varies(left) and not varies(right):
            return (left == right) == (sign == "=")
        if sign == "*" and any(lists):
            items, times = (left, right) if lists[0] else (right, left)
            if isinstance(times, float) and times.is_integer():
                spend(max(0, len(items) * times) * 10 * COPYING)
                return items * whole(times)
        return each(sign, left, right)

    def as_test(self, value: Value) -> Value:
        if not is_mask(value.values if isinstance(value, Chosen) else value):
            raise CodeError("&, | and ~ are read for comparisons only. Use %, and, or, or not.")
        return value

    def truth(self, value: Value) -> Number:
        if isinstance(value, (*NUMBER, np.ndarray, Chosen)):
            return single(value)
        return bool(value)

    def tidy(self, value: Value) -> Value:
        return value.item() if isinstance(value, np.ndarray) and value.ndim == 0 else value

    def items(self, value: Value) -> list[Value]:
        return python_library.items(value)

    def choices(self, value: Value, axis: int, axes: int) -> Iterable[float]:
        if isinstance(value, dict):
            return [key for key in value if isinstance(key, float)]
        length = len(value) if axis == 0 else value.shape[axis]
        return [-1, *range(length)]

    def index(self, value: Value, places: Sequence[Value]) -> Value:
        if isinstance(value, dict):
            return value[as_key(places[0])]
        if _varying_mask(places):
            return Chosen(*_same_shape(value, places[0]))
        if isinstance(value, NUMBER):
            raise CodeError("This is one number, and so has no items.", [])
        return value[_key(value, places)]

    def replaced(self, value: Value, places: Sequence[Value], new: Value) -> Value:
        if isinstance(value, dict):
            return value | {as_key(places[0]): new}
        if _varying_mask(places):
            old, mask = _same_shape(value, places[0])
            return each("if", mask, under(mask, new), old)
        copy = value.copy()
        copy[_key(value, places)] = new if isinstance(value, list) else array(new)[()]
        return copy

    def attribute(self, value: Value, name: str) -> Value:
        if isinstance(value, Module):
            return _member(f"{value.path}.{name}")
        if name in python_library.PROPERTIES:
            return python_library.PROPERTIES[name](array(value))
        if name in python_library.METHODS:
            return partial(python_library.METHODS[name], value)
        raise CodeError(f".{name[:40]} cannot be read. Write this with sums, slices or a loop.")

    def imported(self, statement: ast.Import | ast.ImportFrom) -> dict[str, Value]:
        names: dict[str, Value] = {}
        package = f"{statement.module}." if isinstance(statement, ast.ImportFrom) else ""
        for alias in statement.names:
            if alias.name == "*":
                names |= python_library.SHADOWING if package == "numpy." else {}
                continue
            name = alias.asname or alias.name.partition(".")[0]
            try:
                names[name] = _member(package + (alias.name if alias.asname else name))
            except CodeError as error:
                names[name] = Unknown(error)
        return names


def _member(path: str) -> Value:
    package = next((name for name in _PACKAGES if f"{path}.".startswith(f"{name}.")), "")
    ours = _PACKAGES.get(package, "") + path.removeprefix(package)
    if ours in python_library.PACKAGED:
        return python_library.PACKAGED[ours]
    if package == path or any(name.startswith(f"{ours}.") for name in python_library.PACKAGED):
        return Module(ours)
    raise CodeError(f"{path[:60]} cannot be read. Write it out with sums, slices or a loop.")


def _varying_mask(places: Sequence[Value]) -> bool:
    return isinstance(places[0], np.ndarray) and is_mask(places[0]) and varies(places[0])


def _same_shape(value: Value, mask: Value) -> tuple[Value, Value]:
    if array(value).shape != mask.shape:
        raise mismatch(array(value), mask)
    return array(value), mask


def _key(value: Value, places: Sequence[Value]) -> Value:
    shape = value.shape if isinstance(value, np.ndarray) else (len(value),)
    lengths = iter(() if any(place is ... for place in places) else shape)
    keys: list[Value] = []
    for place in places:
        length = None if place is None else next(lengths, None)
        if isinstance(place, slice):
            ends = (place.start, place.stop, place.step)
            keys.append(slice(*(None if end is None else whole(end) for end in ends)))
            spend(
                np.size(value) * COPYING if isinstance(value, np.ndarray) else len(value) * COPYING
            )
        elif isinstance(place, NUMBER):
            keys.append(whole(place))
            if (
                length is not None
                and not isinstance(value, tuple)
                and not -length <= keys[-1] < length
            ):
                raise outside(keys[-1], length)
        elif place is None or place is ...:
            keys.append(place)
        else:
            keys.append(wholes(place).astype(bool) if is_mask(place) else wholes(place))
    listed = [key.size for key in keys if isinstance(key, np.ndarray)]
    spend(np.prod(listed, dtype=float) * getattr(value, "size", 1) * COPYING / 10 if listed else 0)
    return keys[0] if len(keys) == 1 else tuple(keys)
