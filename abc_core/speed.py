"""Chooses between the engine as written and the engine compiled. The run is the same."""

import os
import warnings
from functools import cache

import numpy as np

from abc_core import headway
from abc_core.engine import progress
from abc_core.engine.hive import Hive, Parts
from abc_core.founding import new_hive
from abc_core.setup import Setup
from abc_core.variants import VARIANTS

WORTH_COMPILING = 20_000  # evaluations, added up over a program's runs
LONG_EFFORT = 2_000_000  # about a second uncompiled, which is what loading the compiled takes
SLOW_WITHOUT_NUMBA = "Numba is not installed, so comparisons are about 100 times slower."

_ready: set[Parts] = set()
_uncompilable: set[Parts] = set()
_evaluations_so_far = 0


@cache
def available() -> bool:
    if os.environ.get("NUMBA_DISABLE_JIT", "0") != "0":
        return False
    try:
        import numba  # noqa: F401
    except (ImportError, OSError):
        return False
    return True


def is_ready(algorithm: str) -> bool:
    return VARIANTS[algorithm].parts in _ready


def prepare(algorithm: str) -> None:
    """Compile a variant, or load it from Numba's cache. One that cannot be runs as written."""
    parts = VARIANTS[algorithm].parts
    if parts in _ready or parts in _uncompilable or not available():
        return
    from abc_core.compiled import engine

    setup = Setup.from_dict({"problem": {"name": "sphere"}, "algorithm": algorithm})
    if reason := engine.try_to_compile(new_hive(setup, 4)):
        _uncompilable.add(parts)
        slower = f"{algorithm} cannot be compiled, so it runs about 100 times slower"
        warnings.warn(f"{slower}: {reason}", RuntimeWarning, stacklevel=2)
    else:
        _ready.add(parts)


def prepare_if_worthwhile(setup: Setup) -> None:
    global _evaluations_so_far
    _evaluations_so_far += setup.evaluations
    if _evaluations_so_far >= WORTH_COMPILING:
        prepare(setup.algorithm)


def effort(setup: Setup, cycle: int) -> int:
    """The operations up to a cycle, with the engine's own for each move."""
    return min(cycle, setup.planned_cycles) * setup.bees * (setup.operations + 50)


def prepare_to_reach(setup: Setup, cycle: int) -> None:
    if effort(setup, cycle) > LONG_EFFORT and not is_ready(setup.algorithm):
        headway.tell("loading the compiled engine")
        prepare(setup.algorithm)


def advance(hive: Hive, until: int) -> None:
    """Run to the end of a cycle: compiled if that is ready and no hook is set."""
    if not hive.hooked and hive.parts in _ready:
        from abc_core.compiled import engine

        engine.advance(hive, until)
    else:
        with np.errstate(all="ignore"):
            progress.advance(hive, until)


def stride(setup: Setup) -> int:
    """How many cycles take some hundredths of a second, so that a caller can stop in between."""
    work = 2e8 if is_ready(setup.algorithm) else 2e5
    return max(1, int(work * setup.planned_cycles / setup.work))
