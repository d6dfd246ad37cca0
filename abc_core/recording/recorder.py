"""Watches the engine, and writes down its events."""

from collections.abc import Iterator
from typing import Any

from abc_core import speed
from abc_core.draws import Point
from abc_core.engine.hive import RUNNING, new_hive
from abc_core.engine.moves import EQUATIONS, changed_variables
from abc_core.formula.tape import ALL
from abc_core.recording import events as e
from abc_core.recording.script import Script
from abc_core.result import result_of
from abc_core.setup import Setup

_DRAWN = ("j", "k", "phi", "psi", "rho")


def events_of(setup: Setup) -> Iterator[e.Event]:
    """Every event of the run, made one cycle at a time."""
    recorder = Recorder(Script(setup, new_hive(setup, 4)))
    while recorder.hive.stopped == RUNNING:
        yield from recorder.next_cycle()


class Recorder:
    """It can begin between any two cycles. The `on_` methods hear what the engine tells."""

    def __init__(self, script: Script) -> None:
        self.script = script
        self.hive = script.hive
        self.events: list[e.Event] = []
        self.look_at_colony()
        self.earlier: dict[int, Point] = {}
        self.p: Point = ()
        self.begin("start", 0)

    def next_cycle(self) -> list[e.Event]:
        """The events of the start, or else of the next cycle."""
        self.events, self.p = [], ()
        self.hive.watcher = self
        speed.advance(self.hive, self.hive.cycle + (self.hive.step >= 0))
        self.hive.watcher = None
        return self.events

    def given(self, name: str, value: Any, j: int) -> Any:
        value = self.script.given(name, value, j)
        if name in _DRAWN and j != ALL:
            self.own_draws.setdefault(j, {})[name] = float(value)
        else:
            self.seen[name] = value
        return value

    def tell(self, what: str, i: int) -> None:
        self.row = self.script.used
        self.script.tell(what, i)
        if what in ("employed", "onlooker", "abandoned"):
            self.begin("scout" if what == "abandoned" else what, i)
        elif hear := getattr(self, f"on_{what}", None):
            hear(int(i))

    def begin(self, phase: str, bee: int) -> None:
        self.phase, self.bee = phase, int(bee)
        self.seen: dict[str, Any] = {}
        self.own_draws: dict[int, dict[str, float]] = {}
        self.rivals: list[int] = []
        self.guide: Point | None = None
        self.unrepaired: Point | None = None

    def point(self, i: int) -> Point:
        return tuple(self.hive.x[i, : self.hive.d].tolist())

    def source(self, i: int) -> e.Source:
        hive, heat_map = self.hive, self.hive.variant.heat_map
        values = (self.point(i), hive.f.item(i), hive.fit.item(i), hive.violation.item(i))
        if i >= hive.n:
            return e.Source(*values)
        heat = tuple(heat_map(hive, i).tolist()) if heat_map else ()
        return e.Source(*values, hive.trials.item(i), heat)

    def look_at_colony(self) -> None:
        self.colony = tuple(self.source(i) for i in range(self.hive.n))
        self.best = self.source(self.hive.best)
        self.epsilon = self.hive.epsilon

    def state(self) -> dict[str, Any]:
        hive = self.hive
        counts = {"step": hive.step, "cycle": hive.cycle, "evaluations": hive.evaluations}
        return counts | {
            "colony": self.colony,
            "best": self.best,
            "p": self.p,
            "epsilon": hive.epsilon,
        }

    def add(self, kind: type[e.Event], phase: str, **details: Any) -> None:
        self.events.append(kind(phase=phase, **self.state(), **details))

    def flight_details(self, i: int) -> dict[str, Any]:
        old, k, variant = self.colony[i], self.seen.get("k"), self.hive.variant
        partner = None if k is None else self.colony[k]
        draws = {name: self.seen[name] for name in _DRAWN if name in self.seen}
        terms: dict[int, dict[str, float]] = {}
        if partner and "scout" not in self.script.row:
            shared = range(*changed_variables(self.hive)) if "phi" in draws else ()
            for j in self.own_draws or shared:
                terms[j] = {"x": old.x[j], "partner": partner.x[j]}
                terms[j] |= draws | self.own_draws.get(j, {})
                terms[j] |= {"best": self.guide[j]} if self.guide else {}
        return {
            "source": i,
            "row": self.row,
            "old": old,
            "new": self.source(self.hive.candidate),
            "unrepaired": self.unrepaired or old.x,
            "equation": EQUATIONS.get(getattr(variant, f"{self.phase}_move")),
            "draws": draws,
            "terms": terms,
            "partner": partner,
            "partner_was": self.earlier.get(-1 if k is None else k),
            "guide": self.guide,
        }

    def flight_so_far(self, i: int) -> e.Flight:
        """The move under way, once its candidate is known."""
        return e.Flight(phase=self.phase, **self.state(), **self.flight_details(i))

    def land(self, i: int) -> dict[str, Any]:
        details, now = self.flight_details(i), self.source(i)
        if now.x != self.colony[i].x:
            self.earlier[i] = self.colony[i].x
        self.colony = (*self.colony[:i], now, *self.colony[i + 1 :])
        return details

    def on_unrepaired(self, candidate: int) -> None:
        self.unrepaired = self.point(candidate)

    def on_rival(self, i: int) -> None:
        self.rivals.append(i)

    def on_guide(self, i: int) -> None:
        self.guide = self.point(i)

    def on_start(self, _: int) -> None:
        self.look_at_colony()
        self.add(e.Start, "start")

    def on_move(self, i: int) -> None:
        r = self.seen.get("r")
        if r != r:  # NaN: the sweep was made in one draw
            r = e.side_dice(self.script.setup.seed, self.hive.step).random() * self.p[i]
        self.add(
            e.Move,
            self.phase,
            **self.land(i),
            bee=self.bee,
            accepted=bool(self.seen.get("accepted")),
            evaluated="accepted" in self.seen,
            r=r,
            rivals=tuple(self.rivals),
        )

    def on_probabilities(self, _: int) -> None:
        self.p = tuple(self.hive.p.tolist())
        self.add(e.Probabilities, "onlooker")

    def on_passed(self, count: int) -> None:
        walk = {"bee": self.bee, "first": int(self.hive.at), "count": count}
        dice = {"given_r": self.script.row.get("r"), "seed": self.script.setup.seed}
        self.add(e.Passed, "onlooker", **walk, **dice)

    def on_skipped(self, _: int) -> None:
        self.add(e.Skipped, "onlooker", bee=self.bee)

    def on_memorise(self, leader: int) -> None:
        earlier, self.best = self.best, self.source(self.hive.best)
        self.add(e.Memorise, "memorise", source=leader, earlier=earlier)

    def on_scout(self, i: int) -> None:
        self.best = self.source(self.hive.best)
        self.add(e.Scout, "scout", **self.land(i))

    def on_no_scout(self, _: int) -> None:
        self.add(e.NoScout, "scout")

    def on_tightened(self, _: int) -> None:
        earlier = self.epsilon
        self.look_at_colony()
        self.add(e.Tightened, "scout", earlier=earlier)

    def on_stop(self, _: int) -> None:
        self.look_at_colony()
        self.add(e.Stop, "stop", result=result_of(self.hive), gained_in=self.hive.gained_in)
