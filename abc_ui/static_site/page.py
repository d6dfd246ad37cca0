"""The index.html of each page. All are alike, but for what they fetch ahead."""

from collections.abc import Iterable, Mapping
from html import escape
from typing import Any
from urllib.parse import quote

from abc_ui.exports.page import as_data
from abc_ui.player.assets import ICON

# The browser itself is told that no other host may be asked. Python and the 3-D plot need eval.
_POLICY = "default-src 'self' blob: data: 'unsafe-eval'; style-src 'self' 'unsafe-inline'"


def index(page: Mapping[str, Any], site: object, folder: str, modules: Iterable[str]) -> str:
    """`folder` holds the site's files. Naming the `modules` saves a round trip for each import."""
    at = "../" * bool(page["path"]) + folder
    ahead = "\n".join(f'<link rel="modulepreload" href="{at}/{name}">' for name in modules)
    return f"""<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{_POLICY}">
<title>{escape(page["title"])} · ABC Lab</title>
<link rel="icon" href="data:image/svg+xml,{quote(ICON)}">
<link rel="stylesheet" href="{at}/site/site.css">
<link rel="preload" as="style" href="{at}/player.css">
<link rel="preload" as="fetch" crossorigin href="{at}/rehearsed/{page["path"] or "index"}.json">
{ahead}
<script type="application/json" id="site">{as_data(site)}</script>
<script type="module" src="{at}/site/main.js"></script>
</head><body>
<p>ABC Lab is loading. If this stays, check that JavaScript is on, and that the page comes from a
web host: it cannot be opened as a file. To try it on this computer, run
<code>python -m http.server --bind 127.0.0.1</code> in its folder.</p>
</body></html>
"""
