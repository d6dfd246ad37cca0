"""What an earlier, larger set of worksheets left in a folder."""

import json
import re
from contextlib import suppress
from pathlib import Path

from abc_core import links
from abc_core.errors import SetupError
from abc_core.homework.versions import version_of
from abc_core.reading.files import read_file, read_json
from abc_ui.exports.working_table import as_printed, working_table


def leftovers(folder: Path, versions: int) -> tuple[list[Path], list[Path]]:
    """The files of later versions: those that are still as we wrote them, and the others."""
    later = [
        path
        for ending in (".json", "-key.csv")
        for path in sorted(folder.glob(f"versions/[0-9][0-9][0-9]{ending}"))
        if _number(path) > versions
    ]
    tokens = _tokens(folder) if later else {}
    ours = [path for path in later if _is_as_written(path, tokens.get(_number(path), ""))]
    return ours, [path for path in later if path not in ours]


def _number(path: Path) -> int:
    return int(path.name[:3])


def _tokens(folder: Path) -> dict[int, str]:
    """Each key links to its version's whole setup, so the keys say what was written."""
    try:
        keys = (folder / "keys.html").read_text("utf-8", "replace")
    except OSError:
        return {}
    return dict(enumerate(re.findall(r'href="[^"]*\?setup=([\w.-]+)"', keys), 1))


def _is_as_written(path: Path, token: str) -> bool:
    with suppress(SetupError):
        setup = links.unpack(token)
        if path.suffix == ".json":
            return bool(read_json(read_file(path)) == json.loads(links.text_of(token)))
        events = version_of(_number(path), setup).events
        return read_file(path) == as_printed(working_table(setup, events)).encode()
    return False
