"""Bounds, as people type them into one field."""

import re

from abc_core import limits
from abc_core.errors import SetupError, quoted
from abc_core.formula import reader
from abc_core.numbers import read_number

HOW = "Give one range for all, such as -5, 5, or one for each variable: -5, 5; 0, 2pi"


def read_ranges(text: str) -> list[list[float]]:
    """-5, 5  or  [-5, 5] [0, 2pi]  or  -5..5; 0 to 1  or  -5 <= x <= 5"""
    limits.require(
        len(text), 5 * limits.FORMULA_CHARACTERS, "Characters in the bounds", "Shorten them."
    )
    parts = re.findall(r"\[([^\[\]]*)\]", text) or [
        part for part in text.split(";") if part.strip()
    ]
    limits.require(len(parts), limits.VARIABLES, "Ranges", "Use fewer variables.")
    two_ranges = "[" in text or re.search(r"\d,[-−]|^-?\d+,\d+;\s*-?\d+,\d+$", text)
    if len(parts) == 2 and all(map(read_number, parts)) and not two_ranges:
        parts = [" to ".join(parts)]  # -5; 5
    ranges = []
    for part in parts:
        splits = (r"[<≤]=?[^<≤]*[<≤]=?", r"\.\.+|…|\bto\b|;|:", r",\s+", ",", r"\s+")
        found = (re.split(split, part.strip()) for split in splits)
        ends = next((pair for pair in found if len(pair) == 2), None)
        if ends is None:
            raise SetupError(f"{quoted(part)} is not a range. {HOW}")
        ranges.append([_end(end) for end in ends])
    if not ranges:
        raise SetupError(f"The bounds are missing. {HOW}")
    return ranges


def _end(text: str) -> float:
    text = text.strip() if text.count("(") == text.count(")") else text.strip(" ()")
    written = read_number(text)
    try:
        return written.value if written else reader.value_of(text)
    except SetupError:
        raise SetupError(f"The bound {quoted(text)} is not a number. {HOW}") from None
