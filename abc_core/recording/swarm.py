"""Records the algorithms that have no bees: PSO's particles, and ACO's ants."""

from dataclasses import dataclass

from typing_extensions import override

from abc_core.draws import Point
from abc_core.engine.sources import best_source
from abc_core.recording import events as e
from abc_core.recording.recorder import Recorder
from abc_core.recording.replay import Replay
from abc_core.recording.script import Script
from abc_core.recording.trace import require_replayable
from abc_core.variants import pso


@dataclass(frozen=True, kw_only=True)
class Sample(e.Event):
    """A particle or an ant tries a point. The colony is the own bests, or the archive."""

    kind = "sample"
    searcher: int
    origin: Point  # where the particle was, or the point that the ant sampled around
    new: e.Source
    velocity: Point  # a particle's, from here on
    sigma: Point  # an ant's deviation in each variable
    leader: int  # the colony's best


class SwarmRecorder(Recorder):
    def __init__(self, script: Script) -> None:
        super().__init__(script)
        self.has_particles = self.variant is pso.VARIANT
        self.origin: Point = ()
        self.sigma: list[float] = []
        self.places = self.variant.searchers(self.hive).tolist()

    @override
    def started(self) -> None:
        super().started()
        self.places = self.variant.searchers(self.hive).tolist()

    @override
    def guide(self, i: int) -> None:
        self.origin, self.sigma = self.point(i), []

    @override
    def deviation(self, j: int, sigma: float) -> None:
        self.sigma.append(float(sigma))

    @override
    def sampled(self, i: int) -> None:
        new, velocity = self.source(self.hive.candidate), []
        if self.has_particles:
            self.origin, self.places[i] = tuple(self.places[i]), new.x
            velocity = self.hive.memory[pso.VELOCITY, i].tolist()
            self.colony = (*self.colony[:i], self.source(i), *self.colony[i + 1 :])
            self.best = self.source(self.hive.best)
        else:
            self.look_at_colony()
        move = {"origin": self.origin, "velocity": tuple(velocity), "sigma": tuple(self.sigma)}
        self.add(Sample, "sample", searcher=i, new=new, leader=best_source(self.hive), **move)


class SwarmReplay(Replay):
    _recorder = SwarmRecorder
    _require = staticmethod(require_replayable)
