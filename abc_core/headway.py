"""Long work says how far it has got, to whoever is listening."""

from collections.abc import Callable, Iterable, Iterator, Sized
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")
Listener = Callable[[str, float], object]  # what is being done, and the share of it that is done

_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


@contextmanager
def told_to(listener: Listener) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def tell(doing: str, done: float = 0, total: float = 1) -> None:
    if listener := _listener.get():
        listener(doing, min(1.0, max(0.0, done / max(1, total))))


def through(doing: str, items: Iterable[T], total: int = 0) -> Iterator[T]:
    """The same items. `total` is about how many there are, if they have no length."""
    total = len(items) if isinstance(items, Sized) else total
    for done, item in enumerate(items):
        tell(doing, done, total)
        yield item
