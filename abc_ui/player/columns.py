"""The heading of each column of the table, and what it means."""

from collections.abc import Sequence

from abc_core.setup import Setup
from abc_core.wording.board import fit_is_of, fitness_in_symbols


def explained(setup: Setup, columns: Sequence[str]) -> dict[str, dict[str, str]]:
    """For each: its title, a hint that stands under it, and a sentence."""
    lower = "higher" if setup.problem.goal == "max" else "lower"
    of = f", taken of {fit_is_of(setup)}" * (fit_is_of(setup) != "f")
    fit = f"Fitness, the nectar, from which p is made: {fitness_in_symbols(setup)}{of}."
    chance = "stops at this source when it comes to it"
    if setup.switches.roulette:
        chance = "chooses this source"
    beyond = "At" if setup.switches.at_limit else "Above"
    texts = {
        "source": ("#", "source", "The number of the food source, and of its employed bee."),
        "variable": ("x", "position", "Where the source is: one column for each variable."),
        "f": ("f", f"{lower} is better", "The objective function's value at the source."),
        "violation": ("violation", "0 is feasible", "How far the constraints are broken, in all."),
        "fit": ("fit", "nectar", fit),
        "p": ("p", "onlooker's chance", f"The chance that an onlooker {chance}."),
        "sound": (
            "sound p",
            "as it should be",
            "What p would be with fit taken of −f, so that the better source is the likelier. "
            "It is only for comparison: the run uses p.",
        ),
        "trials": (
            "trials",
            f"failed; limit\u00a0{setup.limit}",
            f"Failed moves from this source. {beyond} the limit of {setup.limit} it is "
            "exhausted, marked ▲, and a scout may replace it.",
        ),
    }
    if setup.fit_waits_for_the_dance:
        texts["fit"] = ("dance fit", "nectar", f"{fit} It is worked out at each dance.")
    keys = ("title", "hint", "meaning")
    return {c: dict(zip(keys, texts[c], strict=True)) for c in ("source", "variable", *columns)}
