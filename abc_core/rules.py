"""The rules on which the lectures differ."""

from collections.abc import Mapping
from typing import NamedTuple

# Each rule's values and what they mean. The first is the default.
RULES: dict[str, dict[str, str]] = {
    "move": {
        "one-variable": "a move changes one variable",
        "all-variables": "a move changes every variable, with one φ",
    },
    "probability": {
        "share": "p = fit/Σfit",
        "scaled": "p = 0.9·fit/max + 0.1",
    },
    "onlookers": {
        "sweep": "onlookers walk the sources in order, and stop at one if r < p",
        "roulette": "an onlooker takes the first source whose running share of Σp exceeds r",
        "tournament": "an onlooker takes the better of two random sources",
    },
    "abandon": {
        "above-limit": "a source is exhausted when trials > limit",
        "at-limit": "a source is exhausted when trials ≥ limit",
    },
    "scouts": {
        "one": "one scout at most replaces the exhausted source with the most trials",
        "all": "scouts replace every exhausted source",
    },
    "tie": {
        "random": "between equal counters, chance decides",
        "first": "between equal counters, the first source goes",
    },
    "maximise": {
        "negate": "to maximise, fit is taken of −f",
        "lower-fitness": "to maximise, fit is taken of f itself, and the lower fit wins",
    },
    "greedy": {
        "objective": "greedy selection compares f",
        "fitness": "greedy selection compares fit",
    },
    "repair": {
        "clip": "a candidate beyond a bound is clipped to it",
        "reflect": "a candidate beyond a bound is mirrored back inside",
    },
}
DEFAULTS = {rule: next(iter(values)) for rule, values in RULES.items()}

RULE_SETS: dict[str, dict[str, str]] = {
    "Kotecha's lecture": {"probability": "scaled", "greedy": "fitness"},
    "Quadratic slides": {"maximise": "lower-fitness"},
    "Métwalli's notes": {"move": "all-variables", "onlookers": "roulette", "abandon": "at-limit"},
    "Karaboga's C program": {
        "probability": "scaled",
        "greedy": "fitness",
        "abandon": "at-limit",
        "tie": "first",
    },
}

TRAPS = {
    "lower-fitness": "Taking fit of f itself keeps the right candidates, but it gives the worst "
    "source the highest probability. Taking fit of −f is sound.",
    "fitness": "Comparing fit cannot tell values of f below about 1e-16 apart, because "
    "1/(1 + f) rounds to 1. The search stalls there.",
}


class Switches(NamedTuple):
    """The rules as the engine asks about them. All are off by default."""

    all_variables: bool
    scaled: bool
    roulette: bool
    tournament: bool
    at_limit: bool
    all_scouts: bool
    first_of_a_tie: bool
    lower_fitness: bool
    by_fitness: bool
    reflect: bool


def switches(rules: Mapping[str, str], goal: str) -> Switches:
    return Switches(
        all_variables=rules["move"] == "all-variables",
        scaled=rules["probability"] == "scaled",
        roulette=rules["onlookers"] == "roulette",
        tournament=rules["onlookers"] == "tournament",
        at_limit=rules["abandon"] == "at-limit",
        all_scouts=rules["scouts"] == "all",
        first_of_a_tie=rules["tie"] == "first",
        lower_fitness=rules["maximise"] == "lower-fitness" and goal == "max",
        by_fitness=rules["greedy"] == "fitness",
        reflect=rules["repair"] == "reflect",
    )
