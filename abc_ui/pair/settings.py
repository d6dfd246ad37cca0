"""The settings in which two runs can differ."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from abc_core import checks
from abc_core.equations.symbols import BASIC_MOVE
from abc_core.errors import SetupError, quoted, unknown
from abc_core.experiments.entrants import algorithm_of
from abc_core.numbers import read_number
from abc_core.rules import RULE_SETS, RULES
from abc_core.setup import Setup
from abc_core.variants import VARIANTS
from abc_ui.describe import RULE_LABELS

OWN_RULES = "The algorithm's own"


@dataclass(frozen=True)
class Setting:
    title: str
    changes: Callable[[Setup, Any], dict[str, Any]]  # to a setup, for a value
    usual: Callable[[Setup], tuple[object, object]]  # two values to begin with
    options: Mapping[str, str] = field(default_factory=dict)  # their titles; or else it is typed
    counted: bool = False  # as a whole number
    label: str = "{}"

    def read(self, text: str) -> Any:
        if self.options and text not in self.options:
            raise unknown("choice", text, self.options)
        return whole_number(text, self.title) if self.counted else text

    def label_of(self, text: str) -> str:
        return self.label.format(self.options.get(text) or self.read(text))


def whole_number(text: str, what: str) -> int:
    plain = text.strip()
    grouped = re.fullmatch(r"\d{1,3}(,\d{3})+", plain)  # as the page itself writes thousands
    number = read_number(plain.replace(",", "") if grouped else plain)
    if number is None or not number.value.is_integer() or number.value < 0:
        found = f"not {quoted(plain)}" if plain else "and is empty"
        raise SetupError(
            f"{what} must be a whole number, 0 or more, {found}. Type one, such as 20."
        )
    return checks.whole(number.value, what, 0, 2**53 - 1)


def _number(key: str, title: str, label: str, usual: Callable[[Setup], tuple[int, int]]) -> Setting:
    return Setting(title, lambda _, value: {key: value}, usual, counted=True, label=label)


def _rule(rule: str) -> Setting:
    def usual(setup: Setup) -> tuple[str, str]:
        return setup.rules[rule], next(v for v in RULES[rule] if v != setup.rules[rule])

    title, options = RULE_LABELS[rule], {value: value for value in RULES[rule]}
    return Setting(title, lambda s, value: {"rules": {**s.rules, rule: value}}, usual, options)


def _algorithm(setup: Setup, name: str) -> dict[str, Any]:
    """The visitor's rules go along, but not those that came with their algorithm."""
    if name == setup.algorithm:
        return {}
    return {"algorithm": name, "rules": algorithm_of(setup).get("rules"), "equations": None}


def _rule_set(setup: Setup, name: str) -> dict[str, Any]:
    """A fitness that came with a set goes with it."""
    lent = {("fitness", rule_set.fitness) for rule_set in RULE_SETS.values()}
    equations = dict(pair for pair in setup.equations.items() if pair not in lent)
    return {"rules": None if name == OWN_RULES else name, "equations": equations}


def _move(setup: Setup, text: str) -> dict[str, Any]:
    if not setup.variant.takes_equations:
        way_out = "Choose Basic ABC under Setup, or change another setting."
        raise SetupError(f"{setup.variant.title} has its own equations. {way_out}")
    if not text.strip():
        raise SetupError(f"The search equation is empty. Type one, such as {BASIC_MOVE}.")
    return {"equations": {**setup.equations, "move": text}}


SETTINGS = {
    "algorithm": Setting(
        "Algorithm",
        _algorithm,
        lambda setup: (setup.algorithm, "pso"),
        {name: variant.title for name, variant in VARIANTS.items()},
    ),
    "limit": _number("limit", "Limit", "Limit {}", lambda _: (5, 100)),
    "sources": _number("sources", "Sources", "{} sources", lambda _: (5, 30)),
    "onlooker_count": _number(
        "onlooker_count", "Onlookers", "Onlookers: {}", lambda setup: (0, 2 * setup.sources)
    ),
    "seed": _number("seed", "Seed", "Seed {}", lambda setup: (setup.seed, setup.seed ^ 1)),
    "equation": Setting(
        "Search equation",
        _move,
        lambda setup: (setup.equations.get("move", BASIC_MOVE), "best + phi*(x - x_k)"),
        label="v = {}",
    ),
    "rules": Setting(
        "Rule set",
        _rule_set,
        lambda _: (OWN_RULES, "Métwalli's notes"),
        {name: name for name in (OWN_RULES, *RULE_SETS)},
    ),
    **{rule: _rule(rule) for rule in RULE_LABELS},
}
