"""The player's files, and plotly.js from the installed plotly package."""

import hashlib
from functools import cache
from importlib.metadata import version
from importlib.resources import files
from pathlib import Path

WEB = Path(__file__).resolve().parent / "web"
PLOTLY = "plotly.js"
STYLES = "player.css"  # the files of styles/, in order
OWN = [STYLES, *sorted(path.relative_to(WEB).as_posix() for path in WEB.rglob("*.js"))]
ICON = (
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 20 20">'
    '<path d="M10 1l8 4.5v9L10 19l-8-4.5v-9z" fill="#ffb000" stroke="#1d2433"/></svg>'
)


@cache
def content(name: str) -> bytes:
    if name == STYLES:
        return b"".join(path.read_bytes() for path in sorted(WEB.glob("styles/*.css")))
    source = files("plotly") / "package_data" / "plotly.min.js" if name == PLOTLY else WEB / name
    return source.read_bytes()


@cache
def edition() -> str:
    """Part of each file's address, so that a browser may keep it for ever."""
    everything = b"".join(map(content, OWN)) + version("plotly").encode()
    return hashlib.sha256(everything).hexdigest()[:10]


def address(name: str) -> str:
    """Relative to any of the app's pages, since a proxy may have put anything before them."""
    return f"lab/{edition()}/{name}"
