"""Compiles `progress.advance` once for each variant, and keeps the result on disk."""

import ctypes
import hashlib
import inspect
import sys
from collections import namedtuple
from dataclasses import fields
from functools import cache
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba.extending import NativeValue, overload, unbox

from abc_core import rules
from abc_core.compiled import pointer
from abc_core.engine import progress, sources, watch
from abc_core.engine.hive import Hive
from abc_core.formula import operations, tape
from abc_core.formula.tape import Tape

_PYTHON_ONLY = ("variant", "functions", "watcher")
_NAMES = [field.name for field in fields(Hive) if field.name not in _PYTHON_ONLY]
Values = namedtuple("Values", _NAMES)  # type: ignore[misc]
_NUMBERS = tuple(field.name for field in fields(Hive) if field.type in (int, float))

# The engine allocates nothing, so it needs no runtime. Division by zero gives infinity or NaN.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "forceinline": True}
_OPTIONS |= {"no_cfunc_wrapper": True, "no_cpython_wrapper": True}


class _CallFailedError(Exception):
    """The user's function raised. The real exception waits on the Python side."""


def _given(hive: Any, name: Any, value: Any, j: Any = tape.ALL) -> Any:
    return value


def _tell(hive: Any, what: Any, i: Any) -> None:
    pass


def _copy_row(x: Any, to: Any, source: Any) -> None:
    target, row = x[to], x[source]
    for j in range(len(row)):
        target[j] = row[j]


def _call_functions(hive: Any) -> None:
    if hive.callback != 0 and pointer.call_address(hive.callback) != 1:
        raise _CallFailedError


_STAND_INS: dict[Any, Any] = {
    watch.given: _given,
    watch.tell: _tell,
    sources.copy_row: _copy_row,
    sources.call_functions: _call_functions,
    operations.apply: operations.calculate,
}
_MODULES = [operations, tape, rules] + [
    module
    for name, module in sorted(sys.modules.items())
    if name.startswith(("abc_core.engine.", "abc_core.variants."))
]


def _register(function: Any) -> None:
    body = _STAND_INS.get(function, function)
    overload(function, jit_options=_OPTIONS, strict=False)(lambda *_, **__: body)


for _module in _MODULES:
    for _, _function in inspect.getmembers(_module, inspect.isfunction):
        if _function.__module__ == _module.__name__:
            _register(_function)

# Numba notices a change to this file alone, so the other sources' hash goes into a type's name.
_SOURCES = b"".join(Path(str(module.__file__)).read_bytes() for module in (*_MODULES, pointer))
_VERSION = hashlib.sha256(_SOURCES).hexdigest()[:12]


class _Which:
    """Carries a variant's name to Numba, as a type."""

    def __init__(self, variant: str) -> None:
        self._numba_type_ = pointer.VariantType(variant, _VERSION)


@unbox(pointer.VariantType)
def _unbox_variant(_type: Any, _object: Any, boxer: Any) -> Any:
    return NativeValue(boxer.context.get_dummy_value())


def _advance(variant: Any, values: Any, until: int) -> Any:
    hive = pointer.as_hive(variant, values)
    progress.advance(hive, until)
    return pointer.numbers_of(hive)


@cache
def _entry() -> Any:
    try:
        return numba.njit(nogil=True, cache=True)(_advance)
    except RuntimeError:  # nowhere to keep a cache
        return numba.njit(nogil=True)(_advance)


def advance(hive: Hive, until: int) -> None:
    """`progress.advance`, compiled. It gives the same run, and tells no watcher."""
    failure: list[BaseException] = []

    def ask() -> int:
        try:
            sources.call_functions(hive)
        except BaseException as error:  # it cannot pass through compiled code
            failure.append(error)
            return 0
        return 1

    callback = ctypes.CFUNCTYPE(ctypes.c_int)(ask) if hive.functions else None
    values = {name: getattr(hive, name) for name in _NAMES} | {"tape": _as_arrays(hive.tape)}
    values["callback"] = ctypes.cast(callback, ctypes.c_void_p).value if callback else 0
    try:
        after = _entry()(_Which(hive.variant.name), Values(**values), until)
    except _CallFailedError:
        after = None
    if failure:
        raise failure[0]
    for name, value in zip(_NUMBERS, after, strict=True):
        setattr(hive, name, value)


def _as_arrays(program: Tape) -> Tape:
    """Unsigned, so that compiled code need not look out for indices that count from the end."""
    lists = {name: value for name, value in program._asdict().items() if isinstance(value, list)}
    arrays: dict[str, Any] = {
        name: np.array(value, dtype=np.float64 if name == "registers" else np.uint32)
        for name, value in lists.items()
    }
    return program._replace(**arrays)
