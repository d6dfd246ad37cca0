"""Everything that a run knows, in one place."""

import math
from collections.abc import Callable
from copy import deepcopy
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from abc_core.formula.tape import Tape
from abc_core.rules import Switches

if TYPE_CHECKING:
    from abc_core.engine.variant import Variant
    from abc_core.engine.watch import Watcher
    from abc_core.setup import Setup

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]

NOBODY = -1  # in place of a source's number
NOTHING = -2  # in place of a variable's number

RUNNING, BY_CYCLES, BY_EVALUATIONS, BY_TOLERANCE, BY_TARGET = range(5)

# The columns of the history, which has a row for each cycle until it must be thinned.
CYCLE, STEP, EVALUATIONS, SCOUTS, BEST_F, BEST_VIOLATION, COLONY_BEST, COLONY_WORST = range(8)


@dataclass(slots=True, eq=False)
class Hive:
    variant: "Variant"
    rules: Switches
    tape: Tape
    rng: np.random.Generator
    n: int  # food sources
    d: int  # variables
    low: Floats
    high: Floats
    integer: NDArray[np.bool_]
    sign: float  # −1 to maximise, so that the lower sign·f is always the better
    limit: int
    cycles: int
    planned_cycles: int
    scout_period: int
    max_evaluations: int
    tolerance: float
    target: float  # NaN if there is none
    epsilon: float
    final_epsilon: float  # at which the result is judged

    # Rows 0 … n − 1 are the food sources. Two more follow, with these numbers:
    best: int
    candidate: int
    x: Floats  # after its d variables, a row holds what the tape keeps
    v: Floats  # the tape's registers, which begin with the candidate's row of x
    f: Floats
    fit: Floats
    violation: Floats
    trials: Ints

    p: Floats
    running: Floats  # a running total over the sources, for the onlookers to search
    shortcuts: Ints
    memory: Floats  # a variant's own tables, each n × d
    recent: Floats  # the best f and violation of the last `patience` cycles
    history: Floats

    cycle: int = 0
    step: int = -1  # the number of the last event
    evaluations: int = 0
    undefined: int = 0
    scouts: int = 0
    changed: int = NOTHING  # the variable in which the candidate differs, or ALL
    leader: int = 0  # the colony's best source, when last looked for
    at: int = 0  # the next source of the sweep
    rows: int = 0  # of the history
    stride: int = 1
    stopped: int = RUNNING
    gained_in: int = 0  # the last cycle by which the best had improved enough to matter
    gained_to: float = math.nan  # and its f or violation then
    callback: int = 0  # where compiled code finds the user's functions
    functions: list[Callable[[Any], float]] | None = None
    watcher: "Watcher | None" = None


def new_hive(setup: "Setup", history_rows: int) -> Hive:
    problem, variant, tape = setup.problem, setup.variant, setup.problem.reading.tape
    n, d = setup.sources, problem.dimensions
    x, v = _rows_and_registers(n, tape)
    low, high = (np.array(ends, dtype=float) for ends in zip(*problem.bounds, strict=True))
    return Hive(
        variant=variant,
        rules=setup.switches,
        tape=tape,
        rng=np.random.Generator(np.random.PCG64(setup.seed)),
        n=n,
        d=d,
        low=low,
        high=high,
        integer=np.isin(problem.names, problem.integers),
        sign=-1.0 if problem.goal == "max" else 1.0,
        limit=setup.limit,
        cycles=setup.cycles,
        planned_cycles=setup.planned_cycles,
        scout_period=variant.scout_period(n, d),
        max_evaluations=setup.max_evaluations or 2**62,
        tolerance=setup.tolerance or 0.0,
        target=math.nan if setup.target is None else setup.target,
        epsilon=variant.first_epsilon or variant.epsilon,
        final_epsilon=variant.epsilon,
        best=n,
        candidate=n + 1,
        x=x,
        v=v,
        f=np.full(n + 2, math.nan),
        fit=np.zeros(n + 2),
        violation=np.zeros(n + 2),
        trials=np.zeros(n, dtype=np.int64),
        p=np.zeros(n),
        running=np.zeros(n),
        shortcuts=np.zeros(n, dtype=np.int64),
        memory=np.zeros((variant.tables, n, d)),
        recent=np.full((setup.patience or 1, 2), math.nan),
        history=np.zeros((history_rows, 8)),
        functions=problem.functions or None,
    )


def _rows_and_registers(n: int, tape: Tape) -> tuple[Floats, Floats]:
    block = np.concatenate([np.zeros((n + 1) * tape.kept), tape.registers])
    return block[: (n + 2) * tape.kept].reshape(n + 2, tape.kept), block[(n + 1) * tape.kept :]


def snapshot(hive: Hive) -> Hive:
    """A copy that goes on as the hive would, with no watcher and next to no history."""
    x, v = _rows_and_registers(hive.n, hive.tape)
    x[:] = hive.x
    changing = ("rng", "f", "fit", "violation", "trials", "p", "running", "shortcuts", "memory")
    copies = {name: deepcopy(getattr(hive, name)) for name in (*changing, "recent")}
    return replace(hive, x=x, v=v, history=np.zeros((4, 8)), rows=0, watcher=None, **copies)
