"""How onlookers choose: fitness, probabilities, the wheel and the sweep."""

from collections import Counter
from itertools import takewhile

from abc_core.engine.sources import fitness
from abc_core.numbers import short, show
from abc_core.recording import events as e
from abc_core.recording.recorder import events_of
from abc_core.setup import Setup
from abc_core.wording import board
from abc_core.wording.working import working
from abc_ui.tour import figures, runs
from abc_ui.tour.scene import Clip, Control, Stop, View, each, scene

_ROULETTE = {"onlookers": "roulette"}
_MIDDLING = -1.5  # an x that makes source 1 the best, though not by much


@scene("fitness", "Nectar is fitness", runs.FLOWER, cues=each("x", -1.0, 1.0))
def nectar(x: float) -> View:
    setup = runs.five_flowers(x)
    mine = runs.first(setup, e.Start).colony[0]
    fs = [n / 4 for n in range(-16, 85)]
    return View(
        [
            "The **objective** may be negative: now **f = (x − 1)² + y² − 4**. Onlookers need a "
            "positive number that grows with quality.",
            "That is **fitness**: **1/(1 + f)** if f ≥ 0, or else **1 + |f|**. To maximise, take "
            "the fitness of −f.",
        ],
        Clip(setup, [Stop(0)], notes=[(mine.x, f"f = {short(mine.f)}")]),
        [str(board.fit_line(setup, mine))],
        figures.chart({"": (fs, list(map(fitness, fs)))}, "f", "fit", dot=(mine.f, mine.fit)),
    )


@scene("dance", "The waggle dance", runs.FLOWER, cues=each("x", -1.0, 1.0))
def dance(x: float) -> View:
    setup = runs.five_flowers(x)
    danced = runs.first(setup, e.Probabilities)
    fits = [source.fit for source in danced.colony]
    return View(
        [
            "A dance is a **probability**: the chance that an onlooker chooses that source.",
            "The usual rule gives each its **share** of all the fitness: **p = fit / Σfit**.",
        ],
        Clip(setup, [Stop(danced.step)], hive=True),
        [f"p₁ = {show(fits[0])} / {show(sum(fits))} = **{show(danced.p[0])}**"],
    )


@scene("scaled", "Share or scaled", runs.FLOWER, cues=each("x", 1.0))
def scaled(x: float) -> View:
    setups = {r: runs.five_flowers(x, rules={"probability": r}) for r in ("share", "scaled")}
    dances = {rule: runs.first(setup, e.Probabilities) for rule, setup in setups.items()}
    p = {rule: danced.p for rule, danced in dances.items()}
    return View(
        [
            "Shares add up to 1, so one rich source can starve the rest.",
            "Some lectures use **scaled**: **p = 0.9 · fit / max + 0.1**. The best gets 1, and "
            "none gets less than 0.1.",
        ],
        Clip(setups["scaled"], [Stop(dances["scaled"].step)]),
        [f"The worst, {rule}: p = **{show(min(chances))}**" for rule, chances in p.items()],
        figures.bars(p),
    )


_R = Control("r", "r", [n / 50 for n in range(50)], 0.2)


@scene("wheel", "Spin the wheel", _R, cues=each("r", 0.6, 0.96))
def wheel(r: float) -> View:
    setup = runs.five_flowers(_MIDDLING, draws=[{"r": r}], rules=_ROULETTE)
    bee = runs.first(setup, e.Move, "onlooker")
    return View(
        [
            "On a **roulette** wheel, each source has a slice as wide as its probability.",
            "A random **r** says where it stops. The onlooker flies there, and makes the same "
            "move as an employed bee.",
        ],
        Clip(setup, [Stop(bee.step, line=0)]),
        [str(board.wheel_line(bee.source, r, bee.p))],
        figures.wheel(bee.p, r, bee.source),
    )


def _first_onlookers(setup: Setup) -> list[e.Event]:
    """The first dance, and all that follows from it."""
    cycle = takewhile(lambda event: event.cycle <= 1, events_of(setup))
    return [event for event in cycle if event.phase == "onlooker"]


_SPINS = Control("spins", "Onlookers", [5, 10, 20, 30, 50, 100], 5)


@scene("spins", "Many spins", _SPINS, cues=each("spins", 30, 100))
def many_spins(spins: int) -> View:
    still = [{"phi": 0}] * spins  # they only visit
    setup = runs.five_flowers(
        _MIDDLING, rules=_ROULETTE, onlooker_count=spins, draws=still, limit=1000
    )
    danced, *flown = _first_onlookers(setup)
    visits = Counter(event.source for event in flown if isinstance(event, e.Move))
    best, worst = (danced.p.index(extreme(danced.p)) for extreme in (max, min))
    seen = [visits[i] / spins for i in range(setup.sources)]
    return View(
        [
            "A few spins are mostly luck. Over many, each source's share of the visits nears its "
            "probability.",
            "So good sources get most of the visits, but not all.",
        ],
        Clip(setup, [Stop(flown[-1].step)], "phase"),
        [f"Of {spins} visits, the best gets **{visits[best]}**, the worst **{visits[worst]}**."],
        figures.bars({"p": danced.p, "share of visits": seen}),
    )


@scene("sweep", "Or walk along the dances")
def sweep() -> View:
    setup = runs.five_flowers(_MIDDLING)
    danced, *flown = _first_onlookers(setup)
    stops = [
        Stop(x.step, [f"Onlooker {x.bee + 1}", *_looks(setup, x)])
        for x in flown
        if isinstance(x, e.Move | e.Passed)
    ]
    return View(
        [
            "Other lectures **sweep**: an onlooker walks from source to source, draws an r at "
            "each, and stops if **r < p**.",
            "The next onlooker walks on from there.",
        ],
        Clip(setup, [Stop(danced.step), *stops], hive=True),
        [f"{setup.onlookers} onlookers are waiting."],
    )


def _looks(setup: Setup, event: e.Move | e.Passed) -> list[str]:
    more = event.count - 1 if isinstance(event, e.Passed) else 0
    return [str(working(setup, event)[0]) + f", and {more} more" * bool(more)]
