"""Lists and counts, as a sentence has them, and text that any file or page can hold."""

import re
from collections.abc import Iterable


def listed(words: Iterable[str], joint: str = "and") -> str:
    *most, last = words
    return f"{', '.join(most)} {joint} {last}" if most else last


def onlookers_in_words(count: int, none: str = "0") -> str:
    return f"{count or none} onlooker{'s' * (count != 1)}"


def counted(count: int, one: str, many: str = "") -> str:
    return f"{count} {one if count == 1 else many or f'{one}s'}"


def well_formed(text: str) -> str:
    """Half of a surrogate pair, as a cut emoji or a file's name may leave, has no encoding."""
    return re.sub("[\ud800-\udfff]", "\ufffd", text)
