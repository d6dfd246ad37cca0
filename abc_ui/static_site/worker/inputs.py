"""Streamlit's widgets. Options that only change a look are taken, and mostly left unused."""

import io
from base64 import b64decode, b64encode
from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import Decimal
from functools import partial
from typing import Any

from abc_ui.static_site.worker.markup import line, paragraphs
from abc_ui.static_site.worker.session import Node, Widget, session

_SHOWN = ("disabled", "placeholder", "label_visibility", "type", "width", "height", "horizontal")


def widget(kind: str, label: str, read: Callable[[Any], Any], options: Mapping[str, Any]) -> Node:
    """Enrol a widget, and describe what all kinds have in common."""
    callback = options.get("on_change") or options.get("on_click")
    call = partial(callback, *options.get("args", ())) if callable(callback) else None
    key = options.get("key")
    node = {"kind": kind, "key": key, "id": session.enrol(key, label, Widget(read, call))}
    node["label"] = line(f"{options.get('icon') or ''} {label}".strip())
    node["help"] = paragraphs(options.get("help") or "")
    return node | {name: options[name] for name in _SHOWN if name in options}


def value_of(node: Node, default: Any) -> Any:
    return session.state.setdefault(node["id"], default)


class Upload(io.BytesIO):
    def __init__(self, sent: Mapping[str, str]) -> None:
        super().__init__(b64decode(sent["base64"]))
        self.name = sent["name"]


class Inputs:
    def add(self, node: Node) -> Node:
        raise NotImplementedError

    def button(self, label: str, key: str | None = None, **options: Any) -> bool:
        return self.add(widget("button", label, bool, options | {"key": key}))["id"] in session.sent

    def form_submit_button(self, label: str, **options: Any) -> bool:
        return self.add(widget("submit", label, bool, options))["id"] in session.sent

    def menu_button(self, label: str, choices: Sequence[str], **options: Any) -> None:
        self.add(widget("menu", label, str, options) | {"choices": list(choices)})

    def download_button(self, label: str, data: str | bytes, name: str, **options: Any) -> None:
        content = b64encode(data.encode() if isinstance(data, str) else data).decode()
        self.add(widget("download", label, bool, options) | {"name": name, "base64": content})

    def file_uploader(self, label: str, endings: list[str] | None, **options: Any) -> None:
        node = self.add(widget("upload", label, Upload, options))
        node |= {"endings": endings or [], "megabytes": options["max_upload_size"]}

    def _field(self, node: Node, default: Any, show: Callable[[Any], Any]) -> Any:
        value = value_of(node, default)
        self.add(node | {"value": show(value)})
        return value

    def text_input(self, label: str, value: str = "", **options: Any) -> Any:
        return self._field(widget("text", label, str, options), value, str)

    def text_area(self, label: str, value: str = "", **options: Any) -> Any:
        return self._field(widget("area", label, str, options), value, str)

    def toggle(self, label: str, **options: Any) -> Any:
        return self._field(widget("toggle", label, bool, options), False, bool)

    def number_input(
        self, label: str, least: int | None = None, most: int | None = None, **options: Any
    ) -> Any:
        """Numbers travel as text, for a seed may have more digits than JavaScript keeps."""
        whole = isinstance(options.get("step", least), int)

        def read(text: str) -> float | None:
            return (int(Decimal(text)) if whole else float(text)) if text else None

        node = widget("number", label, read, options)
        node |= {"least": least, "most": most, "whole": whole, "needed": "value" not in options}
        default = options.get("value", least or 0)
        return self._field(node, default, lambda value: "" if value is None else repr(value))

    def _choice(self, kind: str, label: str, among: Iterable[Any], options: dict[str, Any]) -> Any:
        faces = {str(options.get("format_func", str)(choice)): choice for choice in among}
        choices = list(faces.values())
        node = widget(kind, label, lambda face: faces.get(face, choices[0]), options)
        node |= {"choices": list(faces), "captions": list(map(line, options.get("captions", ())))}
        if value_of(node, choices[0]) not in choices:
            session.state[node["id"]] = choices[0]
        return self._field(node, choices[0], lambda value: list(faces)[choices.index(value)])

    def selectbox(self, label: str, among: Iterable[Any], **options: Any) -> Any:
        return self._choice("select", label, among, options)

    def radio(self, label: str, among: Iterable[Any], **options: Any) -> Any:
        return self._choice("radio", label, among, options)
