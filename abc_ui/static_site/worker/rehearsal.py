"""Run once by the build. It keeps each page's first screen and the first runs' frames, which a
visitor then sees before Python has loaded, and the compiled form of every module that it needed.
"""

import json
import math
import py_compile
import sys
import zipfile
from bisect import bisect_left
from collections.abc import Iterator
from importlib.util import cache_from_source
from itertools import accumulate
from operator import or_
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

from abc_ui.exports.zips import zipped
from abc_ui.static_site.worker import entry
from abc_ui.static_site.worker import streamlit as st
from abc_ui.static_site.worker.session import Node

_SCENES = 3  # of the tour: time enough to load Python on a slow line


def rehearse(site: str) -> None:
    folder = Path(site)
    entry.screen({"page": ""})
    pages = [{"path": it.url_path, "title": it.title, "here": it.is_here} for it in st.pages]
    (folder / "pages.json").write_text(json.dumps(pages))
    (folder / "rehearsed").mkdir()
    for path in [page.url_path for page in st.pages]:
        text = json.dumps(_first_visit(path), separators=(",", ":"), ensure_ascii=False)
        (folder / "rehearsed" / f"{path or 'index'}.json").write_text(text, "utf-8")
    _add_compiled(folder / "python/packages.zip", "/lab/")
    _add_compiled(folder / "python/python_stdlib.zip", f"{Path(json.__file__).parents[1]}/")


def _first_visit(path: str) -> dict[str, Any]:
    screen = entry.screen({"page": path})
    answers: dict[str, str] = {}
    for node in _nodes(screen["main"]):
        if node.get("key") == "unseen":  # a session's own, which the keeper must not take as work
            node["children"] = []
        elif node.get("key") == "player":
            _play(node["data"]["setup"], answers)
        elif node.get("key") == "tour":
            for scene in node["data"]["outline"][:_SCENES]:
                _tour(scene, answers)
    return {"screen": screen, "answers": answers}


def _nodes(node: Node) -> Iterator[Node]:
    yield node
    for child in node.get("children", ()):
        yield from _nodes(child)


def _ask(path: str, body: str, answers: dict[str, str]) -> Any:
    status = 202
    while status == 202:
        status, text = entry.respond(path, body)
    if status != 200:
        raise RuntimeError(text)
    answers[f"{path} {body}"] = text
    return json.loads(text)


def _play(setup: str, answers: dict[str, str], first: int = 0, last: float = math.inf) -> None:
    """The frames as far as a step, and a window more, which the player fetches ahead."""
    size = _ask(f"open?step={first}", setup, answers)["heading"]["cyclesPerWindow"]
    while not (overview := _ask("overview", setup, answers))["finished"]:
        pass
    steps = overview["steps"]  # each cycle's last
    for number in range(min(len(steps) - 1, bisect_left(steps, last) + size) // size + 1):
        _ask(f"window?number={number}", setup, answers)


def _tour(scene: dict[str, Any], answers: dict[str, str]) -> None:
    start = {"scene": scene["name"]} | {it["name"]: it["start"] for it in scene["controls"]}
    for place in accumulate([start, *scene["cues"]], or_):
        view = _ask(f"tour?{urlencode(place)}", "", answers)
        if view["pictured"] and not view["clip"]["frames"]:
            stops = [stop["step"] for stop in view["clip"]["stops"]]
            _play(view["clip"]["setup"], answers, stops[0], max(stops))


def _add_compiled(archive: Path, place: str) -> None:
    """Compiling the sources would take a visitor longer than all the rest of the start."""
    loaded = (str(getattr(module, "__file__", "")) for module in list(sys.modules.values()))
    used = {file.removeprefix(place) for file in loaded if file.endswith(".py")}
    with zipfile.ZipFile(archive) as old:
        files = {name: old.read(name) for name in old.namelist()}
    for name in sorted(used & files.keys()):
        if name.startswith(("abc_", "app.py")):  # the tour quotes the engine's source
            files[cache_from_source(name)] = _compiled(files[name], place + name)
        else:
            files[f"{name}c"] = _compiled(files.pop(name), place + name)
    archive.write_bytes(zipped(files))


def _compiled(source: bytes, name: str) -> bytes:
    Path("/tmp/source.py").write_bytes(source)
    unchecked = py_compile.PycInvalidationMode.UNCHECKED_HASH
    py_compile.compile("/tmp/source.py", "/tmp/compiled", name, invalidation_mode=unchecked)
    return Path("/tmp/compiled").read_bytes()
