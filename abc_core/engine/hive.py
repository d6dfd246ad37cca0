"""Everything that a run knows, in one place."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from abc_core.engine.hooks import NO_LISTENER, NOTHING_GIVEN, Given, Listener, Role
from abc_core.equations.symbols import Terms
from abc_core.formula.tape import Tape
from abc_core.rules import Switches

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]

NOTHING = -2  # in place of a variable's number

RUNNING, BY_CYCLES, BY_EVALUATIONS, BY_TOLERANCE, BY_TARGET = range(5)

# The columns of the history, which has a row for each cycle until it must be thinned.
CYCLE, STEP, EVALUATIONS, SCOUTS, BEST_F, BEST_VIOLATION, COLONY_BEST, COLONY_WORST = range(8)

Body = Callable[["Hive", int], None]  # writes the candidate for source i into hive.v


class Parts(NamedTuple):
    """The functions in which algorithms differ. Those that share them share compiled code."""

    employed_move: Body
    onlooker_move: Body
    scout_move: Body
    dance: Callable[["Hive"], None]
    choose: Callable[["Hive"], int]
    counter: Callable[["Hive", int, bool, bool], int]
    end_of_cycle: Callable[["Hive"], None]
    end_of_run: Callable[["Hive"], None]
    cycle: Callable[["Hive"], None]


class Program(NamedTuple):
    """An equation as the engine runs it. It is data, so a new one needs no compile."""

    tape: Tape
    uses: Terms  # 1 for each symbol that it names, else 0. Of a fitness, only `mean` is asked
    runs: bool  # if not, written code does its job
    audited: bool  # that code is a variant's own, so the engine looks at what it did


@dataclass(slots=True, eq=False)
class Hive:
    parts: Parts
    rules: Switches
    tape: Tape
    employed_equation: Program
    onlooker_equation: Program
    fitness_equation: Program
    rng: np.random.Generator
    n: int  # food sources
    d: int  # variables
    onlookers: int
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
    fit: Floats  # NaN while it waits for the dance
    violation: Floats
    trials: Ints

    partners: Ints  # k, r1, r2 and r3 of the move under way
    p: Floats
    running: Floats  # a running total over the sources, for the onlookers to search
    shortcuts: Ints
    memory: Floats  # a variant's own tables, each n × d
    recent: Floats  # the best f and violation of the last `patience` cycles
    history: Floats

    cycle: int = 0
    step: int = -1  # the number of the last event
    evaluations: int = 0
    undefined: int = 0  # values of f
    undefined_moves: int = 0
    unsound_fits: int = 0  # that a typed fitness made negative or undefined
    upside_down: int = 0  # dances at which it put the worst source above the best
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
    given: Given = NOTHING_GIVEN
    tell: Listener = NO_LISTENER

    def hook(self, given: Given = NOTHING_GIVEN, listener: Listener = NO_LISTENER) -> None:
        self.given, self.tell = given, listener

    @property
    def hooked(self) -> bool:
        return self.given is not NOTHING_GIVEN or self.tell is not NO_LISTENER


def begin(hive: Hive, role: Role, bee: int) -> None:
    hive.given.begin(role, bee)
    hive.tell.begin(role, bee)


def announce(hive: Hive) -> Listener:
    """Count one step of the stepper, and give the listener who is to hear of it."""
    hive.step += 1
    return hive.tell


def spent(hive: Hive) -> bool:
    return hive.evaluations >= hive.max_evaluations


def rows_and_registers(n: int, tape: Tape) -> tuple[Floats, Floats]:
    block = np.concatenate([np.zeros((n + 1) * tape.kept), tape.registers])
    return block[: (n + 2) * tape.kept].reshape(n + 2, tape.kept), block[(n + 1) * tape.kept :]


def with_own_registers(program: Program) -> Program:
    registers: Any = np.array(program.tape.registers)
    return program._replace(tape=program.tape._replace(registers=registers))


_ANY_SEED = np.random.SeedSequence(0)
_CHANGING = ("f", "fit", "violation", "trials", "partners", "p", "running", "shortcuts")
_PROGRAMS = ("employed_equation", "onlooker_equation", "fitness_equation")


def snapshot(hive: Hive) -> Hive:
    """A copy that goes on as the hive would, with no hooks and next to no history."""
    x, v = rows_and_registers(hive.n, hive.tape)
    x[:] = hive.x
    copies = {name: getattr(hive, name).copy() for name in (*_CHANGING, "memory", "recent")}
    copies["rng"] = np.random.Generator(np.random.PCG64(_ANY_SEED))
    copies["rng"].bit_generator.state = hive.rng.bit_generator.state  # far quicker than a deepcopy
    copies |= {name: with_own_registers(getattr(hive, name)) for name in _PROGRAMS}
    copy = replace(hive, x=x, v=v, history=np.zeros((4, 8)), rows=0, **copies)
    copy.hook()
    return copy
