"""How the engine talks to whoever records or scripts it.

Compiled code has no watcher: there `given` gives its value back, and `tell` does nothing.
"""

from typing import Any, Protocol, TypeVar

from abc_core.engine.hive import Hive
from abc_core.formula.tape import ALL

T = TypeVar("T")


class Watcher(Protocol):
    def given(self, name: str, value: Any, j: int) -> Any: ...

    def tell(self, what: str, i: int) -> None: ...


def given(hive: Hive, name: str, value: T, j: int = ALL) -> T:
    """The value to go on with: this one, unless a lecture's or a student's table says otherwise."""
    return value if hive.watcher is None else hive.watcher.given(name, value, j)


def tell(hive: Hive, what: str, i: int) -> None:
    if hive.watcher is not None:
        hive.watcher.tell(what, i)


def record(hive: Hive, event: str, i: int) -> None:
    """An event is over. Each is one step of the stepper."""
    hive.step += 1
    tell(hive, event, i)
