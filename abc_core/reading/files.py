"""Bytes to text, and text to a setup."""

import codecs
import json
import os
import re
from itertools import accumulate
from pathlib import Path
from typing import Any

from abc_core import limits
from abc_core.errors import SetupError, quoted
from abc_core.setup import Setup
from abc_core.words import well_formed

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_file(path: str | os.PathLike[str]) -> bytes:
    """Up to the size of a log. The reader of any other kind of file has its own, lower limit."""
    try:
        with Path(path).open("rb") as file:
            return require_small(file.read(limits.LOG_BYTES + 1), log=True)
    except OSError as error:
        raise SetupError(f"Cannot open {path}: {error.strerror}. Check the file's name.") from None
    except SetupError:
        raise
    except ValueError:
        raise SetupError(f"No file can be named {quoted(str(path))}. Check the name.") from None


def require_small(content: bytes, log: bool = False) -> bytes:
    if len(content) > (limits.LOG_BYTES if log else limits.FILE_BYTES):
        most = f"{limits.FILE_BYTES >> 20} MB, or {limits.LOG_BYTES >> 20} MB for a log as text"
        raise SetupError(f"The file is past the limit of {most}. Keep only what is needed.")
    return content


def decode(content: bytes | str, log: bool = False) -> str:
    """UTF-8, UTF-16 or Windows' own encoding, with any line endings."""
    if isinstance(content, str):
        content = well_formed(content).encode()
    require_small(content, log)
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), "utf-8")
    if encoding == "utf-8" and b"\0" in content[:200]:
        encoding = (
            "utf-16-le" if content[1:200:2].count(0) > content[:200:2].count(0) else "utf-16-be"
        )
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError:
        text = content.decode("cp1252", errors="replace")
    return re.sub("\r\n?", "\n", text.replace("\ufeff", "")).rstrip("\x1a\0")


def read_json(content: bytes | str) -> Any:
    text = decode(content)
    if not text.strip():
        raise SetupError("The file is empty. Save a setup from the app, or copy an example.")
    outside = re.sub(r'"(?:[^"\\]++|\\.)*+"?|[^][{}"]+', "", text)
    if any(depth > 20 for depth in accumulate(1 if c in "[{" else -1 for c in outside)):
        raise SetupError("The file's brackets nest past the limit of 20 levels. It is no setup.")
    try:
        data = json.loads(text, object_pairs_hook=_no_repeats, strict=False)
    except json.JSONDecodeError as error:
        hint = "Check the commas, straight quotes and brackets there."
        if "escape" in error.msg:
            hint = "Write each backslash twice."
        where = f"line {error.lineno}, column {error.colno}"
        raise SetupError(f"The file is not valid JSON at {where}: {error.msg}. {hint}") from None
    except SetupError:
        raise
    except ValueError:
        raise SetupError("A number in the file has thousands of digits. Shorten it.") from None
    if re.search(r"\\u[dD][89a-fA-F]", text):  # JSON can spell half of a surrogate pair
        return json.loads(well_formed(json.dumps(data, ensure_ascii=False)))
    return data


def read_setup(content: bytes | str) -> Setup:
    return Setup.from_dict(read_json(content))


def _no_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise SetupError(f"The key {quoted(key)} is given twice. Keep one.")
        found[key] = value
    return found
