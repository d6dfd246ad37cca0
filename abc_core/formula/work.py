"""The limit on the work of writing a problem out."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass


class TooLongError(Exception):
    pass


@dataclass
class Work:
    left: float
    noisy: bool = False  # outside a function, a random number would be drawn only once
    summed_one: bool = False  # a function treated a lone number as a list
    tested_undefined: bool = False  # a function asked whether what it worked out is NaN


current: ContextVar[Work] = ContextVar("work")


@contextmanager
def allowing(steps: float) -> Iterator[None]:
    token = current.set(Work(steps))
    try:
        yield
    finally:
        current.reset(token)


def spend(steps: float) -> None:
    work = current.get()
    work.left -= steps
    if not work.left >= 0:
        raise TooLongError
