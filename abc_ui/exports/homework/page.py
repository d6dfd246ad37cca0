"""The one file. The script lays out what `form.py` asks for, and keeps what is typed."""

import hashlib
import re
from collections.abc import Sequence
from dataclasses import asdict
from html import escape
from pathlib import Path
from typing import Any

from abc_core import headway
from abc_core.homework.scheme import SCHEME
from abc_core.homework.versions import Version
from abc_ui.exports.briefing import formulas, topics
from abc_ui.exports.homework.form import Form, Layout
from abc_ui.exports.page import as_data
from abc_ui.exports.printable import html_blocks
from abc_ui.player import assets

_WEB = Path(__file__).resolve().parent / "web"
# They become one script, each after those that it imports.
_SCRIPTS = [
    assets.WEB / "dom.js",
    *(_WEB / f"{name}.js" for name in ("numbers", "store", "work", "hand-in", "sources")),
    *(_WEB / f"{name}.js" for name in ("tables", "page")),
]
_POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:"
_WORDS = {
    "blank": "Still blank: {}.",
    "full": "Nothing is blank.",
    "unread": "To mend: {}. Write numbers like −2.5, counts like 2.",
    "notANumber": "Not a number",
    "notWhole": "Not a count",
    "sign": "Change the sign",
    "sources": "Your sources before this row",
    "noName": "Enter your name first, so that the hand-in is marked as yours.",
    "downloaded": "Your hand-in is {}. If no file came, use Copy.",
    "copied": "Copied. Paste it into a text file, or wherever you were told to hand in.",
    "notCopied": "This viewer refuses to copy. Select the text below, and copy it yourself.",
    "leftOut": "What is blank or not a number earns nothing, nor does a part of a candidate.",
    "opened": "Opened your hand-in of version {}.",
    "replace": "The hand-in differs from what is entered here, in {} of the fields. Replace those?",
    "notOpened": "The hand-in was not opened, and nothing has changed.",
    "notAHandIn": "This is not a hand-in from this page. Choose the CSV file that you downloaded.",
    "otherSheet": "This hand-in's rows are not those of version {} here. Open it in the page that "
    "it came from, with no row removed.",
}


def homework_page(title: str, versions: Sequence[Version]) -> str:
    numbers = [version.number for version in versions]
    known = f"{min(numbers)} to {max(numbers)}" if numbers[1:] else str(numbers[0])
    sheets = _sheets(versions)
    key = hashlib.sha256(as_data([title, sheets]).encode()).hexdigest()[:16]
    data = as_data({"key": key, "words": _WORDS, **sheets})
    return f"""<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="format-detection" content="telephone=no">
<meta http-equiv="Content-Security-Policy" content="{_POLICY}">
<link rel="icon" href="data:,">
<title>{escape(title)}</title>
<style>{_compact(_WEB / "page.css")}</style>
</head><body><main>
<h1>{escape(title)}</h1>
<noscript><p class="warning">This viewer runs no JavaScript. Open the file in a browser, or ask
your lecturer for its address on the web.</p></noscript>
<div class="who">
<label>Name <input id="name" autocomplete="name" maxlength="100" enterkeyhint="next"></label>
<label>Version <input id="version" inputmode="numeric" autocomplete="off" maxlength="9"
enterkeyhint="next" aria-describedby="which"></label>
<button type="button" id="open">Open a hand-in</button><input type="file" id="file" hidden>
</div>
<p id="which">Enter the version that you were given: {known}.</p>
<p id="opening" role="status"></p>
<p id="unkept" class="warning" role="alert" hidden>This browser refuses to keep your work, so it is
lost when the tab closes. Download your hand-in first: you can open it here again.</p>
<div id="work" hidden>
<div id="task"></div>
<div id="tables"></div>
<h2>Hand in</h2>
<p>Download your work, and hand that file in. To go on elsewhere, open it in this page there.</p>
<p><button type="button" id="download">Download</button>
<button type="button" id="copy">Copy</button></p>
<p id="handing" role="status"></p>
<textarea id="text" aria-label="Your hand-in" rows="8" readonly hidden></textarea>
<footer><span id="count"></span><button type="button" id="next">Show me</button></footer>
</div>
</main>
<script type="application/json" id="set">{data}</script>
<script type="module">{"".join(map(_compact, _SCRIPTS))}</script>
</body></html>
"""


def _sheets(versions: Sequence[Version]) -> dict[str, Any]:
    """What versions have in common is listed once, and named by its place."""
    tasks: list[str] = []
    layouts: list[Layout] = []
    headers: list[list[str]] = []
    sheets = {}
    for version in headway.through("writing homework.html", versions):
        form = Form(version)
        sheets[version.number] = {
            "task": _place(_task(version), tasks),
            "header": _place(list(form.headings.values()), headers),
            "parts": [(_place(part.layout, layouts), part.rows) for part in form.parts()],
        }
    shared = {"tasks": tasks, "headers": headers, "layouts": list(map(asdict, layouts))}
    return {**shared, "sheets": sheets}


def _task(version: Version) -> str:
    """The rules are folded, or they would fill a phone's first screen."""
    folds = "".join(
        f"<details><summary>{title}</summary><p>{escape(text)}</p></details>"
        for title, text in (topics(version) | {"Marks": SCHEME}).items()
    )
    shown = html_blocks(formulas(version.setup), answer=lambda _: "")
    return f'{shown}<p>Read the rules first:</p><div class="rules">{folds}</div>'


def _place(item: object, listed: list[Any]) -> int:
    if item not in listed:
        listed.append(item)
    return listed.index(item)


def _compact(path: Path) -> str:
    """Without imports, indents, and comments that begin a line."""
    unwanted = r"^import [^;]*;\n|^ */\*.*?\*/\n?|^ *//[^\n]*\n|^ +|^\n"
    return re.sub(unwanted, "", path.read_text("utf-8"), flags=re.M | re.S)
