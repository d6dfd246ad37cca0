"""Standard output and error, which may lack φ, be full, or be read by nobody."""

import codecs
import io
import os
import sys
import unicodedata
from contextlib import suppress

_ASCII = {"φ": "phi", "ψ": "psi", "ε": "eps", "Σ": "sum ", "≥": ">=", "≤": "<=", "·": "*", "−": "-"}
_ASCII |= {"–": "-", "×": "x", "′": "'", "χ": "chi"}


def prepare() -> None:
    codecs.register_error("spell-out", _spell_out)
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:  # closed, as by `>&-`
            setattr(sys, name, open(os.devnull, "w", encoding="utf-8", errors="replace"))  # noqa: SIM115
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="spell-out")


def say(message: object) -> None:
    with suppress(OSError):
        print(f"abc-lab: {message}", file=sys.stderr)


def settle() -> None:
    """Drop what cannot be written, or Python would try again on its way out, and complain."""
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    """For a console that has no φ."""
    assert isinstance(error, UnicodeEncodeError)
    text = "".join(_ASCII.get(c, c) for c in error.object[error.start : error.end])
    letters = (c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return "".join(letters).encode("ascii", "replace").decode(), error.end
