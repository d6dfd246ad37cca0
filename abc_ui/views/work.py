"""All that a visitor has entered, as the one value that their browser keeps.

docs/kept-work.md describes its format, which is released.
"""

import json
import secrets
from dataclasses import asdict, dataclass, field
from typing import Any

from abc_core import limits
from abc_core.errors import SetupError

FORMAT = 1
DAMAGED = "The work that this tab kept is damaged, so the app starts afresh."


@dataclass
class Desk:
    """One setup in the making. Whatever is opened gets a new desk, and the old one waits."""

    run: str  # the last setup that could be run, as a link's token
    example: str = ""  # the setup that lends whatever the visitor has not set, likewise
    own: dict[str, Any] = field(default_factory=dict)  # what they have set, by field
    edited: bool = False  # there is something of theirs to come back to
    back: str = ""  # the desk that Undo returns to
    why: str = ""  # what took that one's place


@dataclass
class Work:
    desks: dict[str, Desk] = field(default_factory=dict)  # oldest first
    at: str = ""
    fields: dict[str, Any] = field(default_factory=dict)  # those that all desks share

    @property
    def desk(self) -> Desk:
        return self.desks[self.at]

    def store_of(self, key: str) -> dict[str, Any]:
        """A desk has its setup and tables to itself, and any field that it was opened with."""
        mine = key.startswith(("setup-", "own-")) or key in self.desk.own
        return self.desk.own if mine else self.fields

    def add(self, desk: Desk) -> None:
        if self.desks:
            desk.back = self.at if self.desk.edited else self.desk.back
        self.at = secrets.token_hex(4)
        self.desks[self.at] = desk
        for name in self._spare()[: max(0, len(self.desks) - limits.KEPT_DESKS)]:
            del self.desks[name]

    def way_back(self) -> list[Desk]:
        """This desk, then those that Undo would lead to, one after another."""
        names = [self.at]
        while (name := self.desks[names[-1]].back) in self.desks and name not in names:
            names.append(name)
        return [self.desks[name] for name in names]

    def _spare(self) -> list[str]:
        """The desks that could go, with the least missed first."""
        names = (name for name in self.desks if name not in (self.at, self.desk.back))
        return sorted(names, key=lambda name: self.desks[name].edited)

    def dumps(self) -> tuple[str, bool]:
        """The text to keep, and whether it lacks something of the visitor's, to fit."""
        data: dict[str, Any] = {"format": FORMAT, "at": self.at, "fields": dict(self.fields)}
        text = _json(data | {"desks": {name: vars(desk) for name, desk in self.desks.items()}})
        excess = len(text) - limits.KEPT_CHARACTERS
        if excess <= 0:
            return text, False
        desks = {name: asdict(desk) for name, desk in self.desks.items()}
        stores = [data["fields"], *(desk["own"] for desk in desks.values())]
        parts = [(store, key) for store in stores for key in store]
        parts += [(desk, key) for desk in desks.values() for key in ("run", "example")]
        for store, key in sorted(parts, key=lambda part: -len(_json(part[0][part[1]]))):
            if excess > 0:
                excess -= len(_json(store.pop(key)))
        return _json(data | {"desks": desks}), True

    @classmethod
    def loads(cls, text: object) -> "Work":
        """Only the shape is checked here. Each value is checked by the field that takes it."""
        data = _plain(text)
        if isinstance(data.get("format"), int) and data["format"] > FORMAT:
            raise SetupError(
                "This tab's work was kept by a newer release of ABC Lab, so the app starts afresh."
            )
        shape = {"format": int, "at": str, "fields": dict, "desks": dict}
        if {key: type(value) for key, value in data.items()} != shape:
            raise SetupError(DAMAGED)
        if data["at"] not in data["desks"] or len(data["desks"]) > limits.KEPT_DESKS:
            raise SetupError(DAMAGED)
        desks = {name: _desk(desk) for name, desk in data["desks"].items()}
        return cls(desks, data["at"], data["fields"])


def _json(value: object) -> str:
    return json.dumps(value, separators=(",", ":"), ensure_ascii=False)


def _plain(text: object) -> dict[str, Any]:
    if isinstance(text, str) and len(text) <= limits.KEPT_CHARACTERS:
        try:
            data = json.loads(text)
            # No widget can hold NaN, or half of a surrogate pair.
            json.dumps(data, allow_nan=False, ensure_ascii=False).encode()
            if isinstance(data, dict) and _depth_is_within(data, 12):
                return data
        except (ValueError, RecursionError):
            pass
    raise SetupError(DAMAGED)


def _depth_is_within(value: object, levels: int) -> bool:
    if not isinstance(value, dict | list):
        return True
    items = value.values() if isinstance(value, dict) else value
    return levels > 0 and all(_depth_is_within(item, levels - 1) for item in items)


def _desk(data: object) -> Desk:
    blank = vars(Desk(""))
    if not isinstance(data, dict) or any(
        key not in blank or type(value) is not type(blank[key]) for key, value in data.items()
    ):
        raise SetupError(DAMAGED)
    return Desk(**blank | data)


def is_like(value: object, model: object) -> bool:
    """Could a field that holds `model` hold this?"""
    return type(value) is type(model) and not (isinstance(value, int) and abs(value) > limits.SEED)
