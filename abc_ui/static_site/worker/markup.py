"""Streamlit's Markdown as HTML: CommonMark, with $…$, :red[…] and :material/…: beside it."""

import re
from collections.abc import Callable
from functools import lru_cache

from markdown_it import MarkdownIt
from markdown_it.rules_inline import StateInline

from abc_ui.describe import mathml

_SIGNS = {"info": "ⓘ", "play_arrow": "▶︎", "undo": "↶"}
_reader = MarkdownIt("commonmark", {"html": False}).disable(["image", "autolink"])


@lru_cache(maxsize=1024)
def paragraphs(text: str) -> str:
    return str(_reader.render(text))


@lru_cache(maxsize=1024)
def line(text: str) -> str:
    return str(_reader.renderInline(text))


def _add_rule(pattern: str, html: Callable[[re.Match[str]], str]) -> None:
    compiled = re.compile(pattern)

    def rule(state: StateInline, silent: bool) -> bool:
        if not (match := compiled.match(state.src, state.pos, state.posMax)):
            return False
        if not silent:
            state.push("html_inline", "", 0).content = html(match)
        state.pos = match.end()
        return True

    _reader.inline.ruler.before("escape", pattern, rule)


_add_rule(r"\$((?:\\.|[^$\\])+)\$", lambda m: f'<span class="site-math">{mathml(m[1])}</span>')
_add_rule(
    r":(red|orange)\[((?:\\.|[^]\\])*)]", lambda m: f'<span class="site-{m[1]}">{line(m[2])}</span>'
)
_add_rule(
    r":material/(\w+):",
    lambda m: f'<i class="site-sign" aria-hidden="true">{_SIGNS.get(m[1], "")}</i>',
)
