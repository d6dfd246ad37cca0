"""The algorithms of an experiment: shipped ones by name, and a user's own from their setups."""

import os
from collections.abc import Collection, Mapping, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, count
from pathlib import Path
from typing import Any

from abc_core import checks, limits
from abc_core.errors import SetupError, quoted, within
from abc_core.reading.files import read_file, read_json
from abc_core.rules import DEFAULTS
from abc_core.setup import Setup, setup_keys
from abc_core.variants import VARIANTS

OF_THE_ALGORITHM = ("algorithm", "rules", "equations", "onlooker_count")
UNTITLED = "mine"
_ANY_PROBLEM = {"name": "sphere"}
_YOUR_OWN = 'For your own, name a .json file that holds {"equations": {"move": "…"}}.'

Algorithm = str | os.PathLike[str] | Mapping[str, Any] | Setup


@dataclass(frozen=True)
class Entrant:
    title: str
    settings: Mapping[str, Any]  # those of a setup that make its algorithm
    left_out: tuple[str, ...] = ()  # the others that its setup had
    shipped: bool = False  # given by its name

    @cached_property
    def sample(self) -> Setup:
        """A setup with this algorithm, for asking what it comes to."""
        return Setup.from_dict({"problem": _ANY_PROBLEM, **self.settings})

    def to_dict(self) -> dict[str, Any]:
        return {"title": self.title, **self.settings}


def read_entrants(
    algorithms: Sequence[Algorithm], reserved: Collection[str] = ()
) -> tuple[list[Entrant], list[str]]:
    """Each under a title of its own, and notes on what was left out or renamed."""
    given = [read_entrant(algorithm) for algorithm in algorithms]
    taken = {*reserved, *(entrant.title for entrant in given if entrant.shipped)}
    entrants, notes = {}, []
    for entrant in given:
        title = entrant.title if entrant.shipped else free_title(entrant.title, taken)
        if title != entrant.title:
            notes.append(f"{quoted(entrant.title)} is taken, so a setup is called {title}.")
        taken.add(title)
        entrants[title] = replace(entrant, title=title)
        notes += [left_out_note(entrants[title])] if entrant.left_out else []
    return list(entrants.values()), notes


def left_out_note(entrant: Entrant) -> str:
    return (
        f"{entrant.title} stands for its algorithm, rules and equations. "
        f"Left out of its setup: {', '.join(entrant.left_out)}."
    )


def free_title(title: str, taken: Collection[str]) -> str:
    numbered = (f"{title[: limits.TITLE_CHARACTERS - 6]} ({n})" for n in count(2))
    return next(free for free in chain([title], numbered) if free not in taken)


def read_entrant(given: object) -> Entrant:
    if isinstance(given, Setup):
        return Entrant(_tidy(given.title) or UNTITLED, algorithm_of(given))
    if isinstance(given, Mapping):
        return entrant_from(given, UNTITLED)
    if isinstance(given, os.PathLike) or (isinstance(given, str) and is_file_name(given)):
        content = read_file(given)
        with within(os.fspath(given)):
            return entrant_from(read_json(content), Path(given).stem)
    try:
        name = checks.one_of(given, "algorithm", VARIANTS)
    except SetupError as error:
        raise SetupError(f"{error} {_YOUR_OWN}") from None
    return Entrant(name, {"algorithm": name}, shipped=True)


def is_file_name(text: str) -> bool:
    return text.lower().endswith(".json")


def entrant_from(data: object, untitled: str) -> Entrant:
    """From a setup's keys, of which it needs none. It never reads a file."""
    given = setup_keys(data)
    label = {key: given.pop(key) for key in ("title", "format") if key in given}
    settings = {key: given.pop(key) for key in OF_THE_ALGORITHM if key in given}
    with within(quoted(label["title"])) if label.get("title") else nullcontext():
        checked = Setup.from_dict({"problem": _ANY_PROBLEM} | label | settings)
    title = _tidy(checked.title) or _tidy(untitled) or UNTITLED
    left_out = tuple(key for key, value in given.items() if not _is_empty(value))
    return Entrant(title, settings | {"algorithm": checked.algorithm}, left_out)


def algorithm_of(setup: Setup) -> dict[str, Any]:
    """What sets a setup's algorithm apart from the shipped one of that name."""
    usual, data = DEFAULTS | dict(setup.variant.rules), setup.to_dict()
    data["rules"] = {rule: value for rule, value in setup.rules.items() if value != usual[rule]}
    return {key: data[key] for key in OF_THE_ALGORITHM if not _is_empty(data.get(key))}


def _is_empty(value: object) -> bool:
    return value is None or (isinstance(value, Collection) and not len(value))


def _tidy(title: str) -> str:
    """Titles that look the same are the same."""
    printable = "".join(c if c.isprintable() else " " for c in title)
    return " ".join(printable.split())[: limits.TITLE_CHARACTERS]
