"""Compiles `progress.advance` once for each set of parts, and keeps the result on disk."""

import ctypes
from collections import namedtuple
from dataclasses import fields
from functools import cache
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba.extending import NativeValue, unbox

from abc_core.compiled import functions, keeping, pointer
from abc_core.engine import progress, sources
from abc_core.engine.hive import Hive, Parts, Program
from abc_core.formula.tape import Tape

_PYTHON_ONLY = ("parts", "functions", "given", "tell")
_NAMES = [field.name for field in fields(Hive) if field.name not in _PYTHON_ONLY]
_TYPES: dict[object, Any] = {}
_NUMBERS = tuple(field.name for field in fields(Hive) if field.type in (int, float))

_MAY_USE = "It must be a plain function in a file, that makes no arrays, slices or lists."


class _Which:
    """Carries the parts to Numba, as a type."""

    def __init__(self, parts: Parts) -> None:
        self._numba_type_ = functions.type_of(parts)


@unbox(pointer.PartsType)
def _unbox_parts(_type: Any, _object: Any, boxer: Any) -> Any:
    return NativeValue(boxer.context.get_dummy_value())


class Values(namedtuple("Values", _NAMES)):  # type: ignore[misc]
    """Carries its own type, which Numba takes longer to work out than to do a short run."""

    def typed(self) -> "Values":
        if (kind := _kind(self)) not in _TYPES:
            _TYPES[kind] = numba.typeof(self)
        self._numba_type_ = _TYPES[kind]
        return self


def _kind(value: object) -> object:
    """All that Numba's type depends on."""
    if isinstance(value, np.ndarray):
        return value.dtype, value.ndim, value.flags.num
    return (type(value), *map(_kind, value)) if isinstance(value, tuple) else type(value)


def _advance(parts: Any, values: Any, until: int) -> Any:
    hive = pointer.as_hive(parts, values)
    progress.advance(hive, until)
    return pointer.numbers_of(hive)


@cache
def _entry() -> Any:
    return keeping.kept_on_disk(numba.njit(nogil=True)(_advance))


def advance(hive: Hive, until: int) -> None:
    """`progress.advance`, compiled. It gives the same run, and calls no hook."""
    failure: list[BaseException] = []

    def ask() -> int:
        try:
            sources.call_functions(hive)
        except BaseException as error:  # it cannot pass through compiled code
            failure.append(error)
            return 0
        return 1

    callback = ctypes.CFUNCTYPE(ctypes.c_int)(ask) if hive.functions else None
    values = {name: _for_numba(getattr(hive, name)) for name in _NAMES}
    values["callback"] = ctypes.cast(callback, ctypes.c_void_p).value if callback else 0
    try:
        after = _entry()(_Which(hive.parts), Values(**values).typed(), until)
    except functions.CallFailedError:
        after = None
    if failure:
        raise failure[0]
    for name, value in zip(_NUMBERS, after, strict=True):
        setattr(hive, name, value)


def try_to_compile(hive: Hive) -> str:
    """Why the hive's parts cannot be compiled, in a line, or nothing if they now are."""
    try:
        advance(hive, 0)
    except Exception as error:  # Numba's own are of many kinds, and list every call on the way
        own = [part for part in hive.parts if not part.__module__.startswith("abc_core.engine.")]
        blamed = [part for part in own if f"<function {part.__qualname__} " in str(error)] or own
        if not blamed:
            raise
        code = blamed[0].__code__
        return f"see {code.co_name} in {Path(code.co_filename).name}. {_MAY_USE}"
    return ""


def _for_numba(value: object) -> object:
    if isinstance(value, Program):
        return value._replace(tape=_as_arrays(value.tape))
    return _as_arrays(value) if isinstance(value, Tape) else value


def _as_arrays(program: Tape) -> Tape:
    """Unsigned, so that compiled code need not look out for indices that count from the end."""
    lists = {name: value for name, value in program._asdict().items() if isinstance(value, list)}
    arrays: dict[str, Any] = {
        name: np.array(value, dtype=np.float64 if name == "registers" else np.uint32)
        for name, value in lists.items()
    }
    return program._replace(**arrays)
