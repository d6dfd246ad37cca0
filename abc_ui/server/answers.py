"""What the player may ask, and who answers. The app's routes and the site's worker both use it."""

from collections.abc import Callable, Mapping
from urllib.parse import urlencode

from abc_core import checks, limits
from abc_ui.pair import answers as pair
from abc_ui.server import runs, tour

Query = Mapping[str, str]


def count(query: Query, name: str) -> int:
    text = query.get(name, "0")
    value = int(text) if text.isascii() and text.isdigit() and len(text) < 16 else text
    return checks.whole(value, name, 0, limits.SEED)


# From a request's body and query to JSON. Each may raise runs.NotYetError, to be asked again.
ANSWERS: dict[str, Callable[[bytes, Query], str]] = {
    "open": lambda body, query: runs.opening(body, count(query, "step")),
    "window": lambda body, query: runs.frames_of(body, count(query, "number")),
    "overview": lambda body, _: runs.overview_of(body),
    "curves": lambda body, _: pair.curves_of(body),
    "swarm": lambda body, query: pair.swarm_of(body, count(query, "number")),
    "tour": lambda body, query: tour.view_of(urlencode(query), body),
}
