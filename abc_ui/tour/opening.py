"""From a hive to one worked move, for someone who has never heard of ABC."""

from abc_core.numbers import point, short, show
from abc_core.recording import events as e
from abc_core.setup import Setup
from abc_core.wording import board
from abc_core.wording.working import working
from abc_ui.tour import runs
from abc_ui.tour.scene import Clip, Control, Stop, View, each, scene

_SOURCE, _PARTNER = (2.5, -2.0), (-1.5, 2.0)
_BEST = (2.25, 1.5)  # so that the star stays out of the way


@scene("hive", "Nobody is in charge")
def hive() -> View:
    setup = runs.gathering()
    stops = [
        Stop(x.step, [f"Cycle {x.cycle}: the best f so far is {show(x.best.f)}."])
        for x in runs.cycle_ends(setup)[1:]
    ]
    return View(
        [
            "No bee sees the whole field, and none gives orders. Yet a hive finds the best "
            "flowers.",
            "The **Artificial Bee Colony**, ABC, borrows its ways to find the lowest point of a "
            "function. That is **swarm intelligence**.",
        ],
        Clip(setup, [Stop(0), *stops], "cycle", hive=True, seconds=0.9),
        [f"{setup.sources} flowers, scattered by chance. Play, and watch them gather."],
    )


@scene("flower", "A flower is a guess", runs.FLOWER, cues=each("x", -4.0, 1.0))
def flower(x: float) -> View:
    setup = runs.five_flowers(x, runs.BOWL)
    colony = runs.first(setup, e.Start).colony
    mine, richer = colony[0], any(source.f < colony[0].f for source in colony)
    rank = "The star marks the richest flower." if richer else "Now no flower is richer."
    return View(
        [
            "The ground is a function, here **f = (x − 1)² + y²**. Pale is low.",
            "Each flower, or **food source**, is one point on it. The lower f is there, the more "
            "**nectar** it has.",
        ],
        Clip(setup, [Stop(0)], notes=[(mine.x, "drag me")]),
        [f"f{point(mine.x)} = **{short(mine.f)}**", rank],
    )


@scene("bees", "Three kinds of bee", by_hand=True)
def bees() -> View:
    setup, events = runs.eventful()
    cycle = [x for x in events if x.cycle == events[-1].cycle]
    moves = [x for x in cycle if isinstance(x, e.Move)]
    employed = [x for x in moves if x.phase == "employed"]
    dance = next(x for x in cycle if isinstance(x, e.Probabilities))
    richest = dance.p.index(max(dance.p))
    followers = sum(x.phase == "onlooker" and x.source == richest for x in moves)
    scout = next(x for x in cycle if isinstance(x, e.Scout))
    says = {
        employed[-1].step: f"**Employed bees** fly, and {sum(x.accepted for x in employed)} "
        f"of the {len(employed)} find a richer spot.",
        dance.step: f"They **dance** in the hive: longest for flower {richest + 1}, the richest.",
        moves[-1].step: f"**Onlookers** fly, and {followers} of the {setup.onlookers} follow "
        "that longest dance.",
        scout.step: f"Flower {scout.source + 1} is spent, so a **scout** starts afresh.",
    }
    ready = Stop(cycle[0].step - 1, ["One **cycle** gives each kind its turn."], at_dawn=True)
    stops = [ready, *(Stop(step, [text]) for step, text in says.items())]
    return View(
        [
            "An **employed bee** searches near its own flower.",
            "An **onlooker** watches the waggle dances, and mostly follows the good ones.",
            "A **scout** leaves a spent flower.",
        ],
        Clip(setup, stops, "phase", hive=True, key=True, seconds=2.2),
    )


def _moved_by(phi: float) -> tuple[Setup, e.Move]:
    setup = runs.on_a_bowl(
        runs.BOWL, [_SOURCE, _PARTNER, _BEST], draws=[{"j": 1, "k": 2, "phi": phi}]
    )
    return setup, runs.first(setup, e.Move)


def _phi(start: float) -> Control:
    values = [n / 20 for n in range(-20, 21)]
    return Control("phi", "φ", values, start, [_moved_by(phi)[1].unrepaired for phi in values])


def _line(setup: Setup, move: e.Move, name: str) -> int:
    return [line.name for line in working(setup, move)].index(name)


def _arithmetic(move: e.Move) -> str:
    return str(board.candidate_line(move, [0])).splitlines()[1]


def _verdict(move: e.Move) -> str:
    sign, outcome = ("<", "✓ accepted") if move.accepted else ("≥", "✗ rejected")
    return f"New f {short(move.new.f)} {sign} old f {short(move.old.f)}: **{outcome}**"


@scene("move", "A bee tries a spot nearby", _phi(0.5), cues=each("phi", -0.5, 1.0))
def move(phi: float) -> View:
    setup, bee = _moved_by(phi)
    way = "towards the partner" if phi < 0 else "away from the partner" if phi else "nowhere"
    clipped = f", and is **clipped** to the bound, {short(bee.new.x[0])}" * bool(bee.repaired)
    notes = [] if bee.repaired else [(bee.new.x, "candidate")]  # the meadow says "clipped"
    return View(
        [
            "It picks one variable, a **partner** flower, and a random **φ** from −1 to 1.",
            "Then it steps by φ times the gap between the two. That spot is the **candidate**.",
        ],
        Clip(setup, [Stop(bee.step, line=_line(setup, bee, "f"))], notes=notes),
        [f"x goes {way}{clipped}.", _verdict(bee)],
    )


@scene("worked-move", "One move, worked", _phi(-0.5), by_hand=True)
def worked_move(phi: float) -> View:
    setup, bee = _moved_by(phi)
    after = "The flower moves there." if bee.accepted else "The flower stays."
    rows = {
        "draws": f"i = {bee.source + 1}, {board.draws_line(bee)}",
        "repair": _arithmetic(bee) + f" {board.repair_line(setup, bee)}" * bool(bee.repaired),
        "f": board.f_term_by_term(setup, bee.new.x, bee.new.f),
    }
    board_so_far = list(rows.values())
    stops = [
        Stop(bee.step, board_so_far[:n], _line(setup, bee, name)) for n, name in enumerate(rows, 1)
    ]
    return View(
        [
            "**vⱼ = xᵢⱼ + φ (xᵢⱼ − xₖⱼ)** for flower i, variable j and partner k.",
            "**Greedy selection** keeps v only if it is strictly better.",
        ],
        Clip(setup, [*stops, Stop(bee.step, [*board_so_far, _verdict(bee), after])]),
    )
