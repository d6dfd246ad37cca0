"""A desk's setup: the visitor's own values, over those that its example lends."""

from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any

from abc_core import limits, links
from abc_core.errors import SetupError
from abc_core.problem import Problem
from abc_core.recording.trace import require_steppable
from abc_core.recording.what_if import with_draws_that_apply
from abc_core.rules import RULE_SETS, RULES, RuleSet
from abc_core.setup import Setup
from abc_core.variants import VARIANTS
from abc_ui.views.problem_draft import ProblemDraft
from abc_ui.views.reordering import places, reordered
from abc_ui.views.setup_values import (
    BRINGING,
    EQUATIONS,
    FIELDS,
    NO_SET,
    PLAIN,
    suits,
    usual_rules,
    values_of,
)
from abc_ui.views.work import Desk

# The visitor's own draws until a What if, or None; and the order of the variables in them.
BEFORE_WHAT_IF = {
    "own-before_what_if": "setup-draws",
    "own-order_before_what_if": "setup-draws-order",
}
_FITNESS = EQUATIONS["fitness"]
_TYPED = ("title", "start", "draws", *EQUATIONS.values())  # typed back as lent, it is lent again


@dataclass
class Outcome:
    """What a draft comes to."""

    problem: Problem | None = None
    setup: Setup | None = None
    error: SetupError | None = None
    notes: list[str] = field(default_factory=list)


class SetupDraft:
    def __init__(self, desk: Desk) -> None:
        self.store, lender = desk.own, unpacked(desk.example)
        self.problem = ProblemDraft(desk.own, "setup", lender.problem if lender else None)
        self._offered = values_of(lender, lent=True) if lender else PLAIN

    def is_own(self, name: str) -> bool:
        return f"setup-{name}" in self.store and suits(name, self.store[f"setup-{name}"])

    def lent(self, name: str) -> Any:
        if name == "title" and self._belies_the_title():
            return ""
        value = (self._offered if self.problem.on_example else PLAIN)[name]
        if name in ("limit", _FITNESS) and self.is_own("rule_set") and self["rule_set"]:
            value = PLAIN[name]  # a set that the visitor chose comes before the example
        if name == _FITNESS and self.takes_equations:
            return value or self.brought.fitness
        return value or usual_rules(self["algorithm"])[name] if name in RULES else value

    def _belies_the_title(self) -> bool:
        """An example's title tells of its own goal and sources."""
        return (
            self.problem["goal"] != self.problem.lent("goal")
            or self["sources"] != self.lent("sources")
            or (self.is_own("start") and bool(self["start"]))
        )

    def __getitem__(self, name: str) -> Any:
        if not self.is_own(name):
            return self.lent(name)
        value = self.store[f"setup-{name}"]
        earlier = self.store.get(f"setup-{name}-order")
        order = places(earlier, self._names()) if isinstance(earlier, list) else []
        return reordered(value, order) if order else value

    def _names(self) -> list[str]:
        stated = self.problem.counted()
        return list(stated.names) if stated else []

    def set(self, name: str, value: Any) -> None:
        if name in _TYPED and value == self.lent(name):
            self.store.pop(f"setup-{name}", None)
        else:
            self.store[f"setup-{name}"] = value
            if name in ("start", "draws"):
                self.store[f"setup-{name}-order"] = self._names()

    def set_start(self, start: Any) -> None:
        self.set("start", [list(x) for x in start])
        if start and self.is_own("start"):
            self.set("sources", len(start))
        elif start and self["sources"] != len(start):
            self.store.pop("setup-sources")

    @property
    def in_what_if(self) -> bool:
        return not self.store.keys().isdisjoint(BEFORE_WHAT_IF)

    def try_draws(self, draws: list[Any]) -> None:
        for aside, key in BEFORE_WHAT_IF.items():
            self.store.setdefault(aside, self.store.get(key))
        self.set("draws", draws)
        before = self.store["own-before_what_if"]
        first = self.lent("draws") if before is None else before
        if isinstance(first, list) and first[: len(draws)] == draws:
            self.undo_what_if()  # changed back, so the rows that it cut off apply again

    def undo_what_if(self) -> None:
        for aside, key in BEFORE_WHAT_IF.items() if self.in_what_if else ():
            self.store.pop(key, None)
            if (before := self.store.pop(aside, None)) is not None:
                self.store[key] = before

    def rules(self) -> dict[str, str]:
        return {rule: self[rule] for rule in RULES}

    def choose_rule_set(self, name: str) -> None:
        """Its rules, and the algorithm's own for the rest. With no name, those alone."""
        chosen = dict(RULE_SETS.get(name, NO_SET).rules)
        chosen |= {"rule_set": name} if name in BRINGING else {}
        for key, value in (usual_rules(self["algorithm"]) | {"rule_set": ""} | chosen).items():
            self.store.pop(f"setup-{key}", None)
            if key in chosen or value != self.lent(key):
                self.set(key, value)
        if name in BRINGING and not self[_FITNESS].strip():  # an emptied box is no fitness
            self.store.pop(f"setup-{_FITNESS}", None)

    def matching_rule_set(self) -> str | None:
        """Its name, which is empty for the algorithm's own rules. None for any other mix."""
        for name, chosen in ({"": NO_SET} | RULE_SETS).items():
            same_rules = usual_rules(self["algorithm"]) | dict(chosen.rules) == self.rules()
            if same_rules and self["rule_set"] == name * (name in BRINGING):
                return name
        return None

    @property
    def brought(self) -> RuleSet:
        """The set that lends a fitness and a limit, even after a single rule has changed."""
        return BRINGING.get(self["rule_set"], NO_SET)

    @property
    def usual_limit(self) -> str:
        share = self.brought.limit_share
        return "N·D" if share == 1 else f"{share:g}·N·D"

    @property
    def takes_equations(self) -> bool:
        return VARIANTS[self["algorithm"]].takes_equations

    def equations(self) -> dict[str, str]:
        """Those in force. With an algorithm that has its own, the typed ones wait."""
        typed = {key: self[name] for key, name in EQUATIONS.items() if self[name].strip()}
        return typed if self.takes_equations else {}

    def put_aside(self) -> dict[str, Any]:
        """The example's values that went with its formula."""
        gone = {} if self.problem.on_example else self._offered
        settings = {n: v for n, v in gone.items() if not self.is_own(n) and v != PLAIN[n]}
        settings.pop("title", None)  # it tells of the example's formula
        return self.problem.put_aside() | settings

    def settle(self) -> Outcome:
        outcome = Outcome()
        try:
            outcome.problem = self.problem.read()
            data = {name: self[name] for name in FIELDS if name not in ("start", "draws")}
            data |= {"rules": self.rules(), "equations": self.equations()}
            setup = Setup.from_dict(data | {"problem": outcome.problem})
            if self["limit"] is None:
                limit = self.brought.limit(setup.sources, outcome.problem.dimensions)
                setup = replace(setup, limit=limit)
            require_steppable(setup)
            setup = self._with_given_numbers(setup, outcome.notes)
            require_sendable(setup)
            outcome.setup = setup
        except SetupError as error:
            outcome.error = error
        return outcome

    def _with_given_numbers(self, setup: Setup, notes: list[str]) -> Setup:
        """As much of the start and the draws as applies. The rest waits until it does."""
        if not (self["start"] or self["draws"]):
            return setup
        try:
            setup = setup.changed(start=self["start"])
        except SetupError:
            notes.append(
                "The given start and draws do not suit these settings, so the seed is used."
            )
            return setup
        setup, error = with_draws_that_apply(setup, self["draws"])
        if error:
            notes.append(
                f"From row {error.row} on, the given draws no longer apply, so the seed is used."
            )
        return setup


def require_sendable(setup: Setup) -> None:
    size = len(setup.to_json())
    limits.require(size, limits.FILE_BYTES, "Bytes in the setup", "Use fewer draws.")


@lru_cache(maxsize=32)
def unpacked(token: str) -> Setup | None:
    """The setup of a kept token, unless it is damaged."""
    try:
        setup = links.unpack(token)
    except SetupError:
        return None
    return setup if setup.variant.has_bees else None
