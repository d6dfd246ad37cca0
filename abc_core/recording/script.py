"""Feeds a setup's own start and draws to the engine, one row for each action of a bee."""

from typing import TYPE_CHECKING, Any

from abc_core.draws import DrawError, Row
from abc_core.engine.hive import NOBODY, Hive
from abc_core.engine.moves import EQUATIONS

if TYPE_CHECKING:
    from abc_core.setup import Setup

_COUNTED_FROM_ONE = ("j", "k", "pick")
_SHOWN = {"scout": "a scout's point", "phi": "φ", "psi": "ψ"}


class Script:
    """The engine draws every number as usual; a row then replaces some of them.

    So changing one row leaves the seed's later numbers where they were.
    """

    def __init__(self, setup: "Setup", hive: Hive, passes: int = 0) -> None:
        self.setup = setup
        self.hive = hive
        self.passes = passes  # rows spent on passing a source over
        self.row: Row = {}
        self.read: set[str] = set()
        self.action = ""
        self.bee = 0
        self.source = NOBODY
        self.catch_up()

    def catch_up(self) -> None:
        """Between cycles, the rows used follow from the hive's own counts."""
        self.used = 2 * self.hive.n * self.hive.cycle + self.hive.scouts + self.passes

    @property
    def finished(self) -> bool:
        started = self.hive.step >= 0 or not self.setup.start
        return started and self.used >= len(self.setup.draws)

    def next_row(self) -> Row:
        return self.setup.draws[self.used] if self.used < len(self.setup.draws) else {}

    def tell(self, what: str, i: int) -> None:
        if what in ("founder", "employed", "onlooker", "abandoned"):
            self.action, self.bee, self.source = what, i, i
            self.row, self.read = {} if what == "founder" else self.next_row(), set()
        elif what == "unrepaired":
            self.place()
        elif what in ("move", "scout", "skipped"):
            move: Any = getattr(self.hive.variant, f"{self.action}_move", None)
            if what == "move" and "{phi}" in EQUATIONS[move].template:
                self.read.add("phi")  # also if, by chance, no variable moved
            self.require_all_read()
            self.used += 1
        elif what == "passed" and "r" in self.row:
            self.read |= {"j", "k", "phi", "psi"}  # tables often fill these in for every row
            self.require_all_read()
            self.used += 1
            self.passes += 1

    def place(self) -> None:
        if self.action == "founder" and self.source < len(self.setup.start):
            self.hive.v[: self.hive.d] = self.setup.start[self.source]
        elif self.action == "abandoned" and "scout" in self.row:
            self.hive.v[: self.hive.d] = self.row["scout"]
            self.read.add("scout")

    def given(self, name: str, value: Any, j: int) -> Any:
        if name == "source":
            self.source = value
        elif name == "abandon" and value != NOBODY:
            return self.break_tie(value)
        if name not in self.row:
            return value
        self.read.add(name)
        if name == "k" and self.row["k"] == self.source + 1:
            reason = (
                f"k = {self.row['k']} is the source itself. {self.due()}: choose another partner."
            )
            raise DrawError(self.used + 1, reason)
        return self.row[name] - 1 if name in _COUNTED_FROM_ONE else self.row[name]

    def break_tie(self, chosen: int) -> int:
        i: int = self.next_row().get("pick", chosen + 1) - 1
        tied = self.hive.trials[i] == self.hive.trials[chosen] and not self.hive.rules.all_scouts
        if i != chosen and not tied:
            reason = f"pick = {i + 1} cannot apply. A scout is due at source {chosen + 1}."
            raise DrawError(self.used + 1, reason)
        return i

    def require_all_read(self) -> None:
        if self.action == "abandoned" or "pick" in self.read:
            self.read |= {"pick"} if self.action == "abandoned" else {"r"}
        if unread := [_SHOWN.get(key, key) for key in self.row if key not in self.read]:
            way_out = "Correct or remove the row, or check the limit and the rules."
            reason = f"{' and '.join(unread)} cannot apply. {self.due()}. {way_out}"
            raise DrawError(self.used + 1, reason)

    def due(self) -> str:
        what = {
            "employed": f"An employed bee's move is due at source {self.source + 1}",
            "onlooker": f"Onlooker {self.bee + 1}'s move is due",
            "abandoned": f"A scout is due at source {self.source + 1}",
        }
        return f"{what[self.action]}, in cycle {self.hive.cycle}"
