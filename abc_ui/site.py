"""Where app.py, pages/ and examples/ are: in a checkout, or tucked inside the wheel."""

from functools import cache
from pathlib import Path

from abc_core.reading.files import read_file, read_setup
from abc_core.setup import Setup

_PACKAGE = Path(__file__).resolve().parent
SITE = _PACKAGE / "installed" if (_PACKAGE / "installed").is_dir() else _PACKAGE.parent
EXAMPLES = SITE / "examples"


@cache
def example(name: str) -> Setup:
    return read_setup(read_file(EXAMPLES / f"{name}.json"))
