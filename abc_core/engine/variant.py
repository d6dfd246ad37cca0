"""An algorithm is basic ABC with some of its parts replaced."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from abc_core.engine import moves, onlookers, phases
from abc_core.engine.hive import Floats, Hive
from abc_core.engine.moves import Part
from abc_core.problem import EPSILON


@dataclass(frozen=True, eq=False)
class Variant:
    """The defaults are basic ABC."""

    name: str
    title: str
    credit: str
    idea: str

    employed_move: Part = moves.neighbour
    onlooker_move: Part = moves.neighbour
    scout_move: Part = moves.random_point
    dance: Callable[[Hive], None] = onlookers.dance
    choose: Callable[[Hive], int] = onlookers.choose
    count_trial: Callable[[Hive, int, bool, bool], None] = phases.count_trial
    end_of_cycle: Callable[[Hive], None] = phases.nothing
    end_of_run: Callable[[Hive], None] = phases.nothing
    cycle: Callable[[Hive], None] = phases.cycle

    rules: Mapping[str, str] = field(default_factory=dict)
    scout_period: Callable[[int, int], int] = lambda _sources, _variables: 1
    epsilon: float = EPSILON  # at which its result is judged
    first_epsilon: float | None = None
    tables: int = 0  # of hive.memory
    reads_every_source: bool = False  # for each evaluation, which the limits must count

    pseudocode: Mapping[str, str] = field(default_factory=dict)  # lines that differ, by name
    heat_map: Callable[[Hive, int], Floats] | None = None  # source i's row of it

    @property
    def rival(self) -> bool:
        """Not a bee colony, so not for the stepper."""
        return self.cycle is not phases.cycle
