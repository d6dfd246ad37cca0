"""The experiment in the making: what the Compare form holds, in the visitor's work."""

from contextlib import suppress
from typing import Any

from abc_core import checks, limits, links
from abc_core.catalogue import CATALOGUE
from abc_core.errors import SetupError
from abc_core.experiments import link, plan
from abc_core.experiments.entrants import UNTITLED, Entrant, entrant_from, free_title
from abc_core.experiments.protocols import PROTOCOLS
from abc_core.experiments.sweep import SWEPT, read_sweep
from abc_core.problem import Problem, problem_to_dict
from abc_core.rules import RULES
from abc_core.setup import Setup
from abc_core.variants import VARIANTS
from abc_ui.site import example
from abc_ui.views.opening import desk_for
from abc_ui.views.problem_draft import OWN, PLAIN, ProblemDraft
from abc_ui.views.setup_draft import unpacked
from abc_ui.views.work import Desk, Work, is_like

FREE, NO_SWEEP = "Your own experiment", "nothing"
BESIDE = ["abc", "gabc"]  # what an algorithm of the visitor's own is first compared with
NUMBERS = {"evaluations": plan.EVALUATIONS, "dimensions": plan.DIMENSIONS, "sources": plan.SOURCES}
ADDRESS = "experiment-link"  # the form's token, for the address bar

_DEFAULTS: dict[str, Any] = NUMBERS | {
    "protocol": FREE,
    "algorithms": ["abc", "gabc", "eabc"],
    "problems": ["ackley", "rosenbrock"],
    "runs": plan.RUNS,
    "limit": None,
    "swept": NO_SWEEP,
    "values": "",
}
# A paper's lists are apart from the visitor's own, which wait for their return.
_OF_A_PAPER = ("algorithms", "problems", "runs")
_PREFIXES, _EARLIER, _MINE = ("compare-", "paper-"), "experiment-earlier", "compare-mine"


class CompareDraft:
    def __init__(self, work: Work) -> None:
        self.work, self.store = work, work.fields

    def key(self, name: str) -> str:
        papers = name in _OF_A_PAPER and self["protocol"] != FREE
        return f"paper-{name}" if papers else f"compare-{name}"

    def choices(self, name: str) -> list[str]:
        if name == "algorithms":
            return [*self.mine(), *VARIANTS]
        among = {"protocol": [FREE, *PROTOCOLS], "problems": [OWN, *CATALOGUE]}
        return (among | {"swept": [NO_SWEEP, *SWEPT]}).get(name, [])

    def __getitem__(self, name: str) -> Any:
        """What the visitor entered, provided that it is still something the field can hold."""
        default, key, choices = _DEFAULTS[name], self.key(name), self.choices(name)
        if key.startswith("paper-") and name != "runs":
            default = list(getattr(PROTOCOLS[self["protocol"]], name))
        value = self.store.get(key)
        if not is_like(value, 0 if default is None else default):
            return default
        if isinstance(value, list):
            return list(dict.fromkeys(item for item in value if item in choices))
        return value if not choices or value in choices else default

    def set(self, name: str, value: Any) -> None:
        self.store[self.key(name)] = value
        for other in _OF_A_PAPER if name == "protocol" else ():
            self.store.pop(f"paper-{other}", None)

    def experiment(self, own: Problem | None) -> dict[str, Any]:
        """As a link holds it. `own` is what the fields of the visitor's function come to."""
        mine, swept = self.mine(), self["swept"]
        data = {
            "algorithms": [mine[a].to_dict() if a in mine else a for a in self["algorithms"]],
            "problems": [problem_to_dict(own) if own and p == OWN else p for p in self["problems"]],
            "runs": self["runs"],
        }
        if self["protocol"] != FREE:
            return data | {"protocol": self["protocol"]}
        data |= {name: self[name] for name in (*NUMBERS, "limit") if self[name] is not None}
        if swept != NO_SWEEP:
            data["sweep"] = read_sweep(swept, self["values"] or ", ".join(RULES.get(swept, ())))
        return data

    # The visitor's own algorithms

    def mine(self) -> dict[str, Entrant]:
        kept, found = self.store.get(_MINE), {}
        for data in kept[: limits.OWN_ALGORITHMS] if isinstance(kept, list) else ():
            with suppress(SetupError):
                entrant = entrant_from(data, UNTITLED)
                found[entrant.title] = entrant
        return {title: entrant for title, entrant in found.items() if title not in VARIANTS}

    def holds(self, entrant: Entrant) -> str | None:
        """The title under which the form already offers this algorithm."""
        if set(entrant.settings) == {"algorithm"}:
            return entrant.sample.algorithm
        same = [title for title, own in self.mine().items() if own.settings == entrant.settings]
        return same[0] if same else None

    def add(self, entrant: Entrant) -> str:
        """Choose an algorithm, under a title that no other has."""
        title = self.holds(entrant) or self._shelve(entrant)
        self.set("algorithms", list(dict.fromkeys([*self["algorithms"], title])))
        return title

    def _shelve(self, entrant: Entrant) -> str:
        mine = self.mine()
        what, way_out = "Algorithms of your own", "On Compare, remove one."
        limits.require(len(mine) + 1, limits.OWN_ALGORITHMS, what, way_out)
        title = free_title(entrant.title, {*mine, *VARIANTS})
        self._keep([*mine.values(), Entrant(title, entrant.settings)])
        return title

    def rename(self, old: str, typed: str) -> None:
        mine = self.mine()
        if old in mine:
            title = entrant_from({"title": typed}, old).title
            mine[old] = Entrant(free_title(title, {*mine, *VARIANTS} - {old}), mine[old].settings)
            self._keep(list(mine.values()))
            for key in (f"{prefix}algorithms" for prefix in _PREFIXES):
                if isinstance(chosen := self.store.get(key), list):
                    self.store[key] = [mine[old].title if a == old else a for a in chosen]

    def remove(self, title: str) -> None:
        self.put_aside(f"{title} is removed.")
        self._keep([own for own in self.mine().values() if own.title != title])
        self.set("algorithms", self["algorithms"])

    def _keep(self, entrants: list[Entrant]) -> None:
        self.store[_MINE] = [entrant.to_dict() for entrant in entrants]

    # The visitor's own function

    def problem(self) -> ProblemDraft:
        """Until it is edited here, it follows the visitor's own work under Setup. A lesson's
        problem, or a compared run's, is only on a visit there.
        """
        store = self.store
        if "compare-example" not in store:
            own = (desk for desk in self.work.way_back() if desk.edited)
            # Kept forms rely on this being the quadratic.
            store = _problem_of(next(own, Desk("", links.pack(example("quadratic")))))
        token = store["compare-example"]
        lender = unpacked(token) if isinstance(token, str) else None
        return ProblemDraft(store, "compare-own", lender.problem if lender else None)

    def edit_problem(self) -> ProblemDraft:
        self.store.update(self.problem().store)
        return self.problem()

    def take_setups_problem(self) -> None:
        self.put_aside("Your own function is now the problem in Setup.")
        self._drop("compare-own-")
        self.store.update(_problem_of(self.work.desk))

    # Links, and the way back

    def open(self, token: str) -> None:
        """Fill the form with a link's experiment, unless it is the form's own."""
        if token == self.store.get(ADDRESS):
            return
        limits.require(len(token), limits.LINK_CHARACTERS, "Characters in the link", "Use a file.")
        made = link.plan_of(data := link.unpack(token))
        theirs = {entrant.title: entrant for entrant in made.entrants if not entrant.shipped}
        limits.require(len(theirs), limits.OWN_ALGORITHMS, "Own algorithms", "Ask for fewer.")
        names = made.options.keys() & {"runs", "limit", *NUMBERS}
        numbers = {name: int(checks.number(made.options[name], name)) for name in names}
        if made.protocol and (extra := set(data) - {"protocol", *_OF_A_PAPER}):
            raise SetupError(f"On this page a paper sets its own {min(extra)}. Use the command.")
        self.put_aside("A link's experiment is in the form.")
        for own in self.mine().values():  # the visitor's own stay on offer
            if own != theirs.get(own.title):
                title = free_title(own.title, {*theirs, *VARIANTS})
                theirs[title] = Entrant(title, own.settings)
        self._drop(*_PREFIXES)
        self._keep(list(theirs.values()))
        self.set("protocol", made.options.get("protocol", FREE))
        self.set("algorithms", [entrant.title for entrant in made.entrants])
        self.set("problems", [OWN if p == link.OWN_LABEL else p for p in made.problems])
        for name, value in numbers.items():
            self.set(name, value)
        if sweep := made.options.get("sweep"):
            self.set("swept", sweep[0])
            self.set("values", ", ".join(map(str, sweep[1])))
        if problem := made.problems.get(link.OWN_LABEL):
            setup = Setup.from_dict({"problem": problem, "cycles": 1})
            self.store.update(_problem_of(desk_for(setup, lent=False)))
        self.store[ADDRESS] = token

    def put_aside(self, why: str) -> None:
        """Keep the form as it is, if anything in it is the visitor's, for Undo to bring back."""
        if form := self._form():
            earlier = [*self.earlier(), {"why": why, "form": form}]
            self.store[_EARLIER] = earlier[-limits.KEPT_FORMS :]

    def _form(self) -> dict[str, Any]:
        return {key: value for key, value in self.store.items() if key.startswith(_PREFIXES)}

    def earlier(self) -> list[dict[str, Any]]:
        kept = self.store.get(_EARLIER)
        shape = {"why": str, "form": dict}
        return [
            entry
            for entry in (kept if isinstance(kept, list) else ())
            if isinstance(entry, dict) and {k: type(v) for k, v in entry.items()} == shape
        ]

    def undo(self) -> None:
        """The form that is left goes to the end of the line, since it may have been edited."""
        if earlier := self.earlier():
            left = {"why": "Your form is back as it was.", "form": self._form()}
            self._drop(*_PREFIXES)
            self.store.update(earlier.pop()["form"])
            self.store[_EARLIER] = [left, *earlier]

    def stay(self) -> None:
        self.store.pop(_EARLIER, None)

    def _drop(self, *prefixes: str) -> None:
        for key in [key for key in self.store if key.startswith(prefixes)]:
            del self.store[key]


def _problem_of(desk: Desk) -> dict[str, Any]:
    """A desk's problem under Compare's keys. What an example lent it is lent here too."""
    own = [name for name in (*PLAIN, "left") if f"setup-{name}" in desk.own]
    values = {f"compare-own-{name}": desk.own[f"setup-{name}"] for name in own}
    return values | {"compare-example": desk.example}
