"""Which of the engine's functions carry out each line of a setup's pseudocode."""

from collections.abc import Callable
from dataclasses import dataclass

from abc_core.engine import moves, onlookers, phases, scouts, sources, steps
from abc_core.engine.variant import Search
from abc_core.setup import Setup

Function = Callable[..., object]
_SWEEP = (
    "`choose_a_source` runs this when a table gives r. With the seed's numbers, one draw finds "
    "where the walk would stop, with the same odds."
)


@dataclass(frozen=True)
class Part:
    outline: Function  # it calls the steps
    lines: tuple[str, ...]  # of the pseudocode, by name


PARTS = {
    "A cycle": Part(phases.cycle, ()),  # beside all of it
    "Start": Part(phases.start, ("start",)),
    "Employed": Part(phases.employed_phase, ("employed", "employed-move", "employed-count")),
    "Onlooker": Part(
        phases.onlooker_phase, ("fitness", "dance", "choose", "onlooker-move", "onlooker-count")
    ),
    "Memorise": Part(steps.memorise_the_best, ("memorise",)),
    "Scout": Part(phases.scout_phase, ("scout",)),
}


def functions_of(setup: Setup) -> dict[str, tuple[str, list[Function]]]:
    """By line: how the outline comes to them, and the functions that run under these rules."""
    variant, parts = setup.variant, setup.variant.parts
    count: tuple[str, list[Function]] = (
        "`count_the_trial` asks for the new counter.",
        [steps.keep_the_better, parts.counter],
    )
    dance, choice = variant.dance, _choice(setup)
    return {
        "start": ("`place_a_source` runs this, and evaluates the point.", [moves.random_point]),
        "employed-move": _move(variant.employed_move),
        "employed-count": count,
        "fitness": ("`dance` runs this first.", [sources.fit_the_colony])
        if setup.fit_waits_for_the_dance
        else ("`evaluate` runs this for each new point.", [sources.fit_of]),
        "dance": ("`dance` runs this.", [onlookers.probabilities])
        if dance is onlookers.dance
        else ("This takes the place of `dance`.", [dance]),
        "choose": (
            _SWEEP if choice is onlookers.sweep else "`choose_a_source` runs this.",
            [choice],
        ),
        "onlooker-move": _move(variant.onlooker_move),
        "onlooker-count": count,
        "memorise": ("", [steps.memorise]),
        "scout": (
            "`source_to_abandon` asks the first, and `send_a_scout` runs the second.",
            [scouts.exhausted, parts.scout_move],
        ),
        "end": ("This is `end_of_cycle`.", [variant.end_of_cycle]),
    }


def _move(search: Search) -> tuple[str, list[Function]]:
    return "`move` runs this.", [search.body or moves.by_equation]


def _choice(setup: Setup) -> Function:
    if setup.variant.choose is not onlookers.choose:
        return setup.variant.choose
    if setup.switches.tournament:
        return onlookers.tournament
    return onlookers.roulette if setup.switches.roulette else onlookers.sweep
