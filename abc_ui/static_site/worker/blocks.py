"""Streamlit's containers and texts."""

from collections.abc import Sequence
from html import escape
from typing import Any

from abc_ui.static_site.worker.inputs import Inputs, value_of, widget
from abc_ui.static_site.worker.markup import line, paragraphs
from abc_ui.static_site.worker.session import Node, session


class Block(Inputs):
    """A place on the page."""

    def __init__(self, node: Node) -> None:
        self.node = node

    def __enter__(self) -> "Block":
        session.places.append(self.node)
        return self

    def __exit__(self, *_: object) -> None:
        session.places.pop()

    def add(self, node: Node) -> Node:
        self.node["children"].append(node)
        return node

    def _nest(self, node: Node) -> "Block":
        return Block(self.add(node | {"children": []}))

    def container(self, **options: Any) -> "Block":
        return self._nest({"kind": "block", **options})

    def columns(self, widths: int | Sequence[int], **options: Any) -> list["Block"]:
        row = self._nest({"kind": "block", "columns": True, **options})
        shares = [1] * widths if isinstance(widths, int) else widths
        return [row.container(share=share) for share in shares]

    def form(self, key: str, **_options: Any) -> "Block":
        return self._nest({"kind": "form", "id": key})

    def expander(self, label: str, **options: Any) -> "Block":
        node = widget("expander", label, bool, options)
        return self._nest(node | {"value": value_of(node, False)})

    @property
    def open(self) -> bool:
        return bool(self.node["value"])

    def tabs(self, names: Sequence[str], **options: Any) -> list["Block"]:
        node = widget("tabs", names[0], str, options)
        tabs = self._nest(node | {"choices": list(names), "value": value_of(node, names[0])})
        return [tabs.container() for _ in names]

    def _show(self, look: str, html: str, **options: Any) -> None:
        self.add({"kind": "html", "look": look, "html": html, "width": options.get("width")})

    def html(self, html: str) -> None:
        if html.startswith("<style>"):
            session.screen["styles"].append(html.removeprefix("<style>").removesuffix("</style>"))
        else:
            self._show("html", html)

    def title(self, text: str, **_options: Any) -> None:
        self._show("text", f"<h1>{line(text)}</h1>")

    def subheader(self, text: str, **_options: Any) -> None:
        self._show("text", f"<h2>{line(text)}</h2>")

    def markdown(self, text: str) -> None:
        self._show("text", paragraphs(text))

    def caption(self, text: str, **options: Any) -> None:
        self._show("caption", paragraphs(text), **options)

    def error(self, text: str) -> None:
        self._show("error", paragraphs(text))

    def warning(self, text: str) -> None:
        self._show("warning", paragraphs(text))

    def info(self, text: str) -> None:
        self._show("info", paragraphs(text))

    def success(self, text: str) -> None:
        self._show("success", paragraphs(text))

    def code(self, text: str, language: str | None = None, wrap_lines: bool = False) -> None:
        self.add({"kind": "code", "text": text, "wrap": wrap_lines, "copyable": bool(language)})

    def image(self, address: str, width: int, alt: str, **_options: Any) -> None:
        tag = f'<img src="{escape(address)}" width="{width}" height="{width}" alt="{escape(alt)}">'
        self._show("html", tag, width="content")

    def toast(self, text: str, duration: str = "short") -> None:
        session.toasts.append({"html": paragraphs(text), "stays": duration == "infinite"})
