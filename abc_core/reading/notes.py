"""How a reader says what it left out."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from abc_core.errors import quoted, within

Note = Callable[[str], object]


def unheard(_text: str) -> None:
    """For the app's own tables, and a second reading."""


@contextmanager
def noting(place: str, note: Note) -> Iterator[Note]:
    """Say in which file or table each note, and any error, lies."""
    with within(place):
        yield lambda text: note(f"{place}: {text}")


def few(texts: Sequence[str], most: int = 6) -> str:
    more = f" and {len(texts) - most:,} more" * (len(texts) > most)
    return ", ".join(texts[:most]) + more


def left_out(note: Note, kind: str, places: Sequence[tuple[int, str]], why: str) -> None:
    """One note on some rows, lines or columns, each given as its number and its text."""
    if places:
        listed = few([f"{n} ({quoted(text)})" if text else str(n) for n, text in places])
        note(f"Left out {kind}{'s' * (len(places) > 1)} {listed}: {why}.")
