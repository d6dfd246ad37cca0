"""The rest of a cycle, and why the whole of it works."""

from statistics import median

from abc_core.numbers import show
from abc_core.recording import events as e
from abc_ui.lessons.runs import named
from abc_ui.tour import figures, runs
from abc_ui.tour.scene import Clip, Control, Stop, View, each, scene


@scene("scout", "A spent flower is abandoned")
def scout() -> View:
    setup, events = runs.eventful()
    flight = runs.first(setup, e.Scout)
    i, stops = flight.source, [Stop(0)]
    for x in events:
        if isinstance(x, e.Move) and x.source == i:
            outcome = "A success" if x.accepted else "A failure"
            stops.append(Stop(x.step, [f"{outcome} at flower {i + 1}: trials = **{x.trials}**"]))
    past = f"{flight.old.trials} is past the limit of {setup.limit}, so a **scout** flies."
    return View(
        [
            "Each source counts its failed **trials** in a row, and wilts.",
            "Past the **limit** it is abandoned. Its bee turns scout and lands at random, with no "
            "greedy test.",
        ],
        Clip(setup, [*stops, Stop(flight.step, [past])]),
        [f"Watch flower {i + 1}. The limit is {setup.limit}."],
    )


@scene("memory", "Why memorise the best", Control("limit", "Limit", range(1, 31), 6))
def memory(limit: int) -> View:
    setup = named("rastrigin", sources=4, cycles=40, limit=limit, seed=1)
    ends = runs.cycle_ends(setup)
    cycles, kept = [x.cycle for x in ends], [x.best.f for x in ends]
    held = [min(source.f for source in x.colony) for x in ends]
    stops = [
        Stop(x.step, [f"The colony holds {show(f)}.", f"The memory holds **{show(x.best.f)}**."])
        for x, f in zip(ends, held, strict=True)
    ]
    curves = {"memorised": (cycles, kept), "in the colony": (cycles, held)}
    return View(
        [
            "The best source is the hardest to improve, so in time a scout drops it too.",
            "So before a scout flies, the colony **memorises** the best point: the star. "
            "Otherwise your answer would be whatever was left at the end.",
        ],
        Clip(setup, stops, "cycle", seconds=0.4),
        figure=figures.chart(curves, "cycle", "best f", grows=True),
    )


@scene("steps", "Steps shrink by themselves")
def steps() -> View:
    setup = named("sphere", sources=12, cycles=25, limit=100, seed=2)
    moves = [x for x in runs.events(setup) if isinstance(x, e.Move)]
    ends = runs.cycle_ends(setup)[1:]
    lengths = [
        median(abs(x.new.x[j] - x.old.x[j]) for x in moves if x.cycle == end.cycle for j in x.terms)
        for end in ends
    ]
    stops = [
        Stop(x.step, [f"Cycle {x.cycle}: the median step is **{show(length)}**."])
        for x, length in zip(ends, lengths, strict=True)
    ]
    curve = {"": ([x.cycle for x in ends], lengths)}
    return View(
        [
            "A step is a fraction of the gap to a partner.",
            "So steps are long while the colony is spread out, and short once it has gathered. "
            "Nobody sets their size.",
        ],
        Clip(setup, stops, "cycle", seconds=0.6),
        figure=figures.chart(curve, "cycle", "median step", grows=True),
    )


_PARTS = {
    "Positive feedback": "Good sources draw more bees.",
    "Negative feedback": "Spent sources are dropped.",
    "Fluctuation": "Chance tries new places.",
    "Multiple interactions": "Bees use what other bees found.",
}
_PART = Control("part", "Part", list(_PARTS), "Positive feedback")


@scene("swarm", "What makes it a swarm", _PART, cues=each("part", *list(_PARTS)[1:]))
def swarm(part: str) -> View:
    setup, events = runs.eventful()
    last = {(x.phase, x.kind): x.step for x in events}
    dance, flight = last["onlooker", "probabilities"], last["scout", "scout"]
    stretches = [
        (dance, last["onlooker", "move"]),
        (flight - 1, flight),
        (0, setup.sources),
        (dance - 1, dance),
    ]
    stops = [Stop(step) for step in dict(zip(_PARTS, stretches, strict=True))[part]]
    return View(
        [
            "Swarm intelligence rests on two things. **Division of labour**: different bees do "
            "different jobs at once.",
            "And **self-organisation**, which has four parts.",
        ],
        Clip(setup, stops, "phase", hive=True, seconds=2.2),
        [f"**{part}**", _PARTS[part]],
    )
