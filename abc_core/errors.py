"""The one error that bad input raises."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches


class SetupError(ValueError):
    """Bad input. The message names the cause and the way out."""

    field = ""  # the part of a problem at fault, for a form to put the message beside it


def quoted(value: object) -> str:
    """A user's value, short enough for a message."""
    try:
        text = value if isinstance(value, str) else repr(value)
    except (ValueError, RecursionError):
        text = "…"
    text = "".join(c if c.isprintable() else " " for c in text[:60])
    return f"'{text if len(text) <= 40 else text[:40] + '…'}'"


def nearest(name: object, known: Iterable[str]) -> str | None:
    matches = get_close_matches(str(name).lower()[:60], list(known), n=1)
    return matches[0] if matches else None


def unknown(what: str, name: object, known: Iterable[str]) -> SetupError:
    known = list(known)
    guess = nearest(name, known) if isinstance(name, str) else None
    way_out = f"Did you mean '{guess}'?" if guess else f"Choose from: {', '.join(known)}."
    return SetupError(f"Unknown {what} {quoted(name)}. {way_out}")


@contextmanager
def within(place: str) -> Iterator[None]:
    """Say in which file or table an error lies."""
    try:
        yield
    except SetupError as error:
        raise SetupError(f"{place}: {error}") from None


@contextmanager
def in_field(field: str) -> Iterator[None]:
    """Say which part of a problem an error lies in, unless it says so itself."""
    try:
        yield
    except SetupError as error:
        error.field = error.field or field
        raise
