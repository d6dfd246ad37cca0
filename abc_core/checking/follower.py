"""Leads the engine along a student's table, row by row. A judge says which value goes on."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from typing_extensions import override

from abc_core import headway, limits
from abc_core.checking import findings as found
from abc_core.checking.findings import Place
from abc_core.checking.judge import Judge, as_counter
from abc_core.checking.reach import Reach
from abc_core.checking.report import TOO_MANY
from abc_core.checking.rows import Rows, has_results, lands, looks_on, passes
from abc_core.draws import Point, Row
from abc_core.engine.hooks import NOBODY, Number, Role
from abc_core.engine.sources import mean_argument
from abc_core.equations.symbols import DRAWS, Draw, J, R
from abc_core.founding import new_hive
from abc_core.reading.action_table import Action
from abc_core.reading.start_table import StartRow
from abc_core.recording.recorder import Recorder
from abc_core.recording.script import Script
from abc_core.setup import Setup

_NO_ROW = Action(0, "", {})
_MOST_SEARCHED = 20_000  # choices of partners, for candidates that none reaches


class CannotFollowError(Exception):
    """The table ends here, or (with a message) stops making sense under these rules."""


class Follower(Script):
    """A script whose rows are the student's. It only reads the hive."""

    def __init__(self, setup: Setup, start: Sequence[StartRow], rows: Rows, judge: Judge) -> None:
        super().__init__(setup, new_hive(setup, 4))
        self.recorder = Recorder(self)
        self.start, self.rows, self.judge = start, rows, judge
        self.claim = _NO_ROW  # the student's row for the action under way
        self.undrawn: set[Draw] = set()  # what that row leaves to be found from its candidate
        self.new_f: float | None = None  # once that action has one
        self.employed: list[Action] = []  # this cycle's rows, which may hold the dance's numbers
        self.rows_followed: list[Row] = []
        self.scouting_last, self.scouts = True, 0  # in this cycle
        self.moves: list[Action] = []  # the rows with results, of moves that give a number
        self.unworked: list[int] = []  # the rows that hold draws alone

    def follow(self) -> None:
        """Ends by raising CannotFollowError, with no message if the whole table was followed."""
        for _ in range(self.setup.cycles + 1):
            headway.tell("following the rows", self.rows.done, len(self.rows.bees))
            self.judge.end_cycle(self.recorder.next_cycle())
            if len(self.judge.findings) > limits.SLIPS or self.judge.searched > _MOST_SEARCHED:
                raise CannotFollowError(TOO_MANY)
        self.role, self.bee = "employed", 0
        action = self.rows.upcoming()
        ends = f"The run ends after cycle {self.setup.cycles}, which is T. Raise the cycles."
        raise CannotFollowError(f"Row {action.row} comes too late. {ends}" if action else "")

    # The table's rows

    def look_at(self, action: Action, role: str, bee: int = 0) -> None:
        self.judge.place = Place(action.row, self.hive.cycle, self.hive.step + 1, role, bee)

    @override
    def begin(self, role: Role, bee: int) -> None:
        if role == "founder":
            row = self.rows.start_of(bee) or self.start[bee]
            own = row.candidate if isinstance(row, Action) else ()
            self.claim = Action(row.row, "start", {}, candidate=own, f=row.f, fit=row.fit)
        elif role == "employed" and bee == 0:
            self.employed, self.scouts = [], 0
        self.undrawn, self.new_f = set(), None
        super().begin(role, bee)
        self.look_at(self.claim, role, self.scouts if role == "scout" else bee)
        self.scouts += role == "scout"

    @override
    def next_row(self) -> Row:
        action = self.rows.upcoming()
        if action is None:
            raise CannotFollowError
        if self.role == "onlooker" and (
            action.phase == "scout" or self.rows.begins_a_cycle(action)
        ):
            if self.claim is not _NO_ROW:
                self.look_at(self.claim, self.role, self.bee)
                self.judge.find(found.OnlookerCount(self.bee))
            self.claim = _NO_ROW
            return {"skip": True}
        elsewhere = self.role == "employed" and action.source not in (None, self.i)
        if action.phase not in ("", self.role) or elsewhere:
            if action == replace(self.claim, row=action.row):
                raise CannotFollowError(f"Row {action.row} repeats row {self.claim.row}.")
            raise CannotFollowError(f"A row is missing before row {action.row}. {self.due()}.")
        self.claim = action
        return self.completed(dict(action.draws))

    def completed(self, row: dict[str, Any]) -> Row:
        """With what goes without saying: a lone variable's j, and a choice that no r decides."""
        if self.role == "scout":
            if len(self.claim.candidate) == self.hive.d:
                row.setdefault("scout", tuple(x.value for x in self.claim.candidate))
            if "scout" not in row:
                raise self.lacking("the scout's point")
        elif self.hive.d == 1 and not self.hive.rules.all_variables and "skip" not in row:
            row[J.name] = 1
        by_chance = self.role == "onlooker" and "onlookers" not in self.setup.variant.ignores
        if by_chance and not {R.name, "pick", "skip"} & set(row):
            row["pick"] = self.source_visited() + 1
        return row

    def source_visited(self) -> int:
        """As the row says, or else the only one that its candidate leaves in one variable."""
        if self.claim.source is not None:
            return self.claim.source
        near = [i for i in range(self.hive.n) if len(self.changes(self.claim, i)) == 1]
        if len(near) != 1 or self.hive.d == 1:
            raise self.lacking(f"{R.name}, or its source")
        return near[0]

    def changes(self, action: Action, i: int) -> list[int]:
        """The variables in which the row's candidate differs from source i."""
        whole = len(action.candidate) == self.hive.d
        return self.judge.changes(i, self.recorder.colony[i].x, action.candidate) if whole else []

    def variable_moved(self) -> int:
        """If several differ, the others are miscopied. The row's f may tell which."""
        old, f = self.recorder.colony[self.i].x, self.claim.f
        new = [written.value for written in self.claim.candidate]
        changed = self.changes(self.claim, self.i)
        since_the_last_try = self.judge.changes(
            self.i, self.judge.tried[self.i], self.claim.candidate
        )
        if changed[1:] and len(since_the_last_try) == 1:
            return since_the_last_try[0]
        for j in changed if changed[1:] else ():
            f_by_j = self.setup.problem((*old[:j], new[j], *old[j + 1 :]))
            if f and math.isclose(f_by_j, f.value, rel_tol=1e-3, abs_tol=f.unit):
                return j
        return max(changed or range(len(old)), key=lambda j: abs(new[j] - old[j]))

    def lacking(self, what: str) -> CannotFollowError:
        spare = " and ".join(self.spare_draws())
        but = f" It has {spare}, which the setup's move does not draw." * bool(spare)
        return CannotFollowError(f"Row {self.claim.row} lacks {what}. {self.due()}.{but}")

    def spare_draws(self) -> list[str]:
        drawn = {R, *self.setup.draw_columns.values()}
        return [n for n, draw in DRAWS.items() if n in self.claim.draws and draw not in drawn]

    @override
    def draw(self, draw: Draw, value: Number, j: int) -> Number:
        if draw is not R and draw.name not in self.row:
            needs_all = draw is J or self.hive.rules.all_variables
            enough = len(self.claim.candidate) >= (self.hive.d if needs_all else 1)
            if not enough or self.spare_draws():
                raise self.lacking(draw.name)
            if draw is J:
                self.row = {**self.row, J.name: self.variable_moved() + 1}
            else:
                self.undrawn.add(draw)
        return super().draw(draw, value, j)

    @override
    def partner(self, draw: Draw, k: int) -> int:
        if self.may_partner(k):
            return k
        self.judge.find(found.OwnPartner(draw, k))
        if self.claim.candidate:  # it may be a slip of the pen, so any partner will do
            self.undrawn.add(draw)
        return k

    @override
    def finish_the_row(self) -> None:
        super().finish_the_row()
        self.rows_followed.append(self.row)
        self.rows.done += self.claim is not _NO_ROW
        if self.claim.best:
            self.judge.best(self.claim.best)

    # A bee's new point, and its fate

    @override
    def candidate(self) -> Point | None:
        if self.role in ("founder", "scout"):
            self.judge.given_point(self.claim.candidate)
            return None
        flight, written = self.recorder.flight_so_far(self.i), dict(enumerate(self.claim.candidate))
        if len(written) == 1 and self.hive.d > 1:
            written = {self.row.get(J.name, 1) - 1: written[0]}
        if self.undrawn:
            reach = Reach(self.setup, flight, self.undrawn)
            theirs, draws = self.judge.undrawn_candidate(reach, written)
            self.row = {**self.row, **draws}
            self.read |= set(draws)
        else:
            theirs = self.judge.candidate(flight, written)
        return None if theirs == flight.new.x else theirs

    @override
    def f(self, f: float) -> float:
        x = self.recorder.point(self.hive.candidate)
        others = (self.recorder.before_repair, self.recorder.colony[self.i].x)
        self.new_f = self.judge.f(f, self.claim.f, x, others if self.hive.cycle else ())
        if self.role in ("founder", "scout"):
            self.judge.keep(self.i, x, self.new_f)
        return self.new_f

    @override
    def fit(self, fit: float, i: int) -> float:
        if i != self.hive.candidate:
            return self.fit_at_the_dance(fit, i)
        if self.setup.fit_waits_for_the_dance:
            return fit
        return self.judge.fit(fit, self.claim.fit, self.hive.f.item(i))

    @override
    def accepted(self, accepted: bool) -> bool:
        new, old = self.recorder.source(self.hive.candidate), self.recorder.colony[self.i]
        said = {"accepted": True, "rejected": False}.get(self.claim.verdict)
        if accepted := self.judge.verdict(accepted, said, new, old, self.i):
            self.judge.keep(self.i, new.x, new.f)
        return accepted

    @override
    def trials(self, trials: int) -> int:
        claim = self.claim
        if self.role == "employed":
            self.employed.append(replace(claim, source=self.i))
        if self.role != "scout" and not has_results(claim):
            self.unworked.append(claim.row)
        elif self.role != "scout" and self.new_f is not None:
            self.moves.append(claim)
        if self.new_f is None and (claim.candidate or claim.f or claim.verdict == "accepted"):
            self.judge.find(found.UndefinedMove(self.recorder.flight_so_far(self.i)))
            return as_counter(claim.trials) if claim.trials else trials
        return self.judge.counter(trials, claim.trials, self.recorder.colony[self.i].trials, self.i)

    # The dance

    def fit_at_the_dance(self, fit: float, i: int) -> float:
        f, mean = self.hive.f.item(i), float(mean_argument(self.hive))
        rows = [a for n, a in self.rows.of_the_dance(self.employed) if n == i and a.fit]
        claim = rows[-1] if rows else _NO_ROW
        self.look_at(claim, "dance")
        return self.judge.fit(fit, claim.fit, f, mean, i)

    @override
    def p(self, p: float, i: int) -> float:
        if i == 0:
            self.look_at(_NO_ROW, "dance")
            colony = [self.recorder.source(n) for n in range(self.hive.n)]
            self.judge.begin_dance(colony, self.hive.p.tolist())
            for first, action in self.rows.of_the_dance(self.employed):
                self.look_at(action, "dance")
                for n, written in enumerate(action.p, first):
                    self.judge.p(n % self.hive.n, written)
        return self.judge.their_p[i]

    # The choices of onlookers and scouts

    @override
    def at(self, i: int) -> int:
        said = i if self.claim.source is None else self.claim.source
        return self.judge.choice(found.OutOfTurn(said, i))

    @override
    def stops(self, stops: bool) -> bool:
        claim, said = self.claim, None
        for written in claim.p[:1]:
            self.judge.p(self.hive.at, written)
        needs_draws = bool(set(self.setup.variant.onlooker_move.draws(self.hive.rules)) - {J})
        if passes(claim) and (claim.verdict or needs_draws):
            said = False
        elif claim.verdict or has_results(claim):
            said = True
        return self.judge.stop(self.hive.at, self.row[R.name], said, counts=self.rows.worked)

    @override
    def source(self, i: int) -> int:
        said = i if self.claim.source is None else self.claim.source
        if "onlookers" in self.setup.variant.ignores:
            i = self.judge.choice(found.WrongChoice(said, i))
        elif said != i and R.name in self.row and self.hive.rules.roulette:
            i = self.judge.spin(i, self.row[R.name], said)
        for written in self.claim.p[:1] if self.recorder.p else ():
            self.judge.p(i, written)
        if self.recorder.p and R.name not in self.row:
            self.judge.dances[-1].visits.append(i)
        return super().source(i)

    @override
    def scouts_first(self, first: bool) -> bool:
        said, action = self.rows.scouts_first(), self.rows.upcoming()
        self.scouting_last = not (first if said is None else said)
        if action and said not in (None, first):
            self.look_at(next(filter(lands, self.rows.ahead())), "scout")
            self.judge.find(found.ScoutOutOfOrder(early=not first))
        return not self.scouting_last

    def leave_spare_onlookers(self) -> None:
        """A sheet may have more rows than a student needs, and those stay blank."""
        extra = []
        while (action := self.rows.upcoming()) and looks_on(action):
            extra += [action] * (has_results(action) or not self.rows.worked)
            self.rows.done += 1
        if extra:
            self.look_at(extra[0], "onlooker", self.setup.onlookers)
            self.judge.find(found.OnlookerCount(self.setup.onlookers + len(extra)))

    @override
    def abandoned(self, i: int) -> int:
        if self.scouting_last:
            self.leave_spare_onlookers()
        action, counters = self.rows.upcoming(), self.hive.trials.tolist()
        due, said = None if i == NOBODY else i, None
        self.look_at(action or _NO_ROW, "scout", self.scouts)
        if action is None:
            self.judge.no_row_for_the_scout(due)
            return i
        if lands(action) or (due is not None and self.is_a_new_point(action)):
            likeliest = counters.index(max(counters)) if due is None else due
            said = likeliest if action.source is None else action.source
        elif action.phase == "scout":  # a row that says "none"
            self.rows.done += 1
        said = self.judge.scout(due, said, counters)
        return NOBODY if said is None else said

    def is_a_new_point(self, action: Action) -> bool:
        """In a table with no draws and no phases, only this tells a scout from the next bee."""
        if action.phase or action.draws or action.verdict or not action.candidate:
            return False
        return self.hive.d == 1 or len(self.changes(action, 0)) > 1
