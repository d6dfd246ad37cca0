"""The whole player in one HTML file, which needs neither Python nor a network."""

import io
import json
import math
import posixpath
import re
from collections.abc import Iterable, Iterator, Sequence
from html import escape
from itertools import chain, groupby

import numpy as np

from abc_core import limits
from abc_core.engine import hive as h
from abc_core.errors import SetupError
from abc_core.recording.events import Event, Scout
from abc_core.recording.trace import require_exportable
from abc_core.setup import Setup
from abc_ui.player import assets
from abc_ui.player.frames import frames, window
from abc_ui.player.heading import heading, usual_view
from abc_ui.player.overview import overview

# The browser itself is told that nothing may be fetched. Plotly's 3-D needs eval.
_POLICY = (
    "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval' blob:; "
    "style-src 'unsafe-inline'; img-src data: blob:"
)
# Each module gets an address, which the later ones import. Import maps came only in Safari 16.4.
_LOADER = r"""
const urls = {};
for (const [name, source] of Object.entries(modules)) {
  const linked = source.replace(/from "abc-lab\/(.+?)"/g, (_, other) => `from "${urls[other]}"`);
  urls[name] = URL.createObjectURL(new Blob([linked], { type: "text/javascript" }));
}
await import(urls["page.js"]);
"""
_IMPORT = re.compile(r'^((?:import .*|\}) from )"(\.[^"]+)"', re.MULTILINE)


def player_page(setup: Setup, events: Iterable[Event], cut: str = "") -> bytes:
    """`cut` says where the events stop, if the run goes on."""
    file = io.BytesIO()
    before, after = _around_the_run(setup)
    file.writelines(text.encode() for text in chain([before], _run(setup, events, cut), [after]))
    return file.getvalue()


def _run(setup: Setup, events: Iterable[Event], cut: str) -> Iterator[str]:
    """As JSON, a frame at a time, so that only one cycle is ever held."""
    history: list[list[float]] = []
    cycles = (list(group) for _, group in groupby(events, lambda event: event.cycle))
    start = next(cycles)
    before = start[0]
    table = window(setup, before.colony, before.best, [])
    yield f'{{"window":{{"rows":{as_data(table["rows"])},"best":{as_data(table["best"])},"frames":['
    for cycle in chain([start], cycles):
        for frame in frames(setup, before.colony, before.best, cycle):
            yield "," * bool(frame["step"]) + as_data(frame)
        before = cycle[-1]
        history.append(_summed_up(setup, cycle, history[-1][h.SCOUTS] if history else 0))
    rest = {
        "heading": heading(setup) | {"cyclesPerWindow": limits.CYCLES, "cut": cut},
        "overview": overview(np.array(history), finished=True),
        "view": usual_view(setup),
    }
    yield "]}," + as_data(rest).removeprefix("{")


def _around_the_run(setup: Setup) -> tuple[str, str]:
    plotly = assets.content(assets.PLOTLY).decode().replace("</script", "<\\/script")
    title = escape(setup.title or "ABC Lab")
    before = f"""<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{_POLICY}">
<title>{title}</title>
<style>:root {{ color-scheme: light dark; }}
body {{ margin: 0.5rem 1rem; font-family: "Segoe UI", Roboto, Helvetica, Arial, sans-serif; }}
@media (prefers-color-scheme: dark) {{ body {{ background: #0e1117; }} }}
{assets.content(assets.STYLES).decode()}</style>
</head><body>
<main class="abc-lab alone" aria-label="{title}">
<noscript>This page needs JavaScript.</noscript></main>
<script type="application/json" id="run">"""
    return (
        before,
        f"""</script>
<script>{plotly}</script>
<script type="module">const modules = {as_data(modules_of("page.js", {}))};{_LOADER}</script>
</body></html>
""",
    )


def _summed_up(setup: Setup, cycle: Sequence[Event], scouts: float) -> list[float]:
    """A row of the engine's history, read off the events, so that no function is run again."""
    last = cycle[-1]
    scouts += sum(isinstance(event, Scout) for event in cycle)
    sound = [s.f for s in last.colony if s.violation == 0 and s.f == s.f] or [math.nan]
    ends = sorted((min(sound), max(sound)), reverse=setup.problem.goal == "max")
    return [
        last.cycle,
        last.step,
        last.evaluations,
        scouts,
        last.best.f,
        last.best.violation,
        *ends,
    ]


def as_data(value: object) -> str:
    return json.dumps(value, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c")


def modules_of(name: str, found: dict[str, str]) -> dict[str, str]:
    """The source of a module, after that of all that it imports."""

    def linked(match: re.Match[str]) -> str:
        other = posixpath.normpath(posixpath.join(posixpath.dirname(name), match[2]))
        modules_of(other, found)
        return f'{match[1]}"abc-lab/{other}"'

    if name not in found:
        found[name] = _IMPORT.sub(linked, assets.content(name).decode())
    return found


def notebook_html(setup: Setup, events: Sequence[Event]) -> str:
    try:
        require_exportable(setup, setup.planned_cycles)
    except SetupError as error:
        return f"<p>{escape(str(error))}</p>"
    page = escape(player_page(setup, events).decode())
    style = "width:100%;height:620px;border:0"
    return f'<iframe title="ABC Lab" style="{style}" allowfullscreen srcdoc="{page}"></iframe>'
