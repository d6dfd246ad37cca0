"""The worker's way in. It answers what the app's server would, and runs the app's own pages."""

import json
import runpy
import traceback
from collections.abc import Callable
from typing import Any
from urllib.parse import parse_qsl

from abc_core.errors import SetupError
from abc_core.reading.files import require_small
from abc_ui.server import runs, sharing
from abc_ui.server.answers import ANSWERS
from abc_ui.site import SITE
from abc_ui.static_site.worker import stand_ins
from abc_ui.static_site.worker.session import Node, session

stand_ins.install()
_app = runpy.run_path(str(SITE / "app.py"))["main"]

_FAULT = "ABC Lab has a fault here. Reload the page: your work is kept in this tab."
_IF_LOCAL = "This link opens on this computer only. Put the site on a web host to share it."


def screen(request: dict[str, Any]) -> Node:
    """One run of a page, after the visitor's edits."""
    session.page = request.get("page", session.page)
    if "query" in request:
        session.query = dict(parse_qsl(request["query"].removeprefix("?"), True))
    session.hear(request.get("values", {}))
    return session.run(_app)


def respond(address: str, body: str) -> tuple[int, str]:
    """The status and the text."""
    path, _, query = address.partition("?")
    try:
        if path == "page":
            return 200, json.dumps(screen(json.loads(body)))
        content = require_small(body.encode(errors="replace"))
        if path == "share":
            return 200, sharing.offer(content, None, _IF_LOCAL)
        return 200, ANSWERS[path](content, dict(parse_qsl(query, True)))
    except runs.NotYetError as headway:
        return 202, str(headway)
    except SetupError as error:
        return 400, str(error)
    except Exception:
        traceback.print_exc()  # to the browser's console
        return 500, _FAULT


def answer(request: str, say_busy: Callable[[str], object]) -> str:
    """Text both ways, which crosses to JavaScript with nothing to be freed."""
    session.say_busy = say_busy
    status, text = respond(*json.loads(request))
    return f"{status} {text}"
