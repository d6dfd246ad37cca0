"""`st`, as far as the site's pages use it. Elements go to the innermost open block."""

import runpy
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from types import SimpleNamespace
from typing import Any, NoReturn

from abc_ui.site import SITE
from abc_ui.static_site.worker.blocks import Block
from abc_ui.static_site.worker.session import Rerun, Widget, session

session_state = session.state
query_params = SimpleNamespace(to_dict=lambda: dict(session.query))
context = SimpleNamespace(cookies={}, url="")
pages: list["Page"] = []


def __getattr__(name: str) -> Any:
    if name == "sidebar":
        return Block(session.screen["sidebar"])
    if not hasattr(Block, name):
        raise AttributeError(f"The site's stand-in for Streamlit has no {name}.")
    return getattr(Block(session.places[-1]), name)


@dataclass
class Page:
    file: str
    title: str
    default: bool = False

    @property
    def url_path(self) -> str:
        return "" if self.default else Path(self.file).stem

    @property
    def is_here(self) -> bool:
        return (SITE / self.file).exists()

    def run(self) -> None:
        if self.is_here:
            runpy.run_path(str(SITE / self.file))
        else:
            from abc_ui.static_site.worker import full_app

            full_app.page(self.title, self.url_path)


def navigation(all_pages: Sequence[Page], **_options: Any) -> Page:
    pages[:] = all_pages
    return next((page for page in pages if page.url_path == session.page), pages[0])


def switch_page(file: str) -> NoReturn:
    session.page = next(page.url_path for page in pages if page.file == file)
    rerun()


def rerun() -> NoReturn:
    raise Rerun


def _nothing(*_arguments: Any, **_options: Any) -> None:
    """There is no server to set up or to ask, and index.html has the title and the icon."""


App = get_option = set_page_config = _nothing


def _component(_name: str, js: str, **_options: Any) -> Callable[..., dict[str, Any]]:
    def mount(key: str, data: Any, on_message_change: Callable[[], None] | None = None) -> Any:
        session.enrol(key, "", Widget(dict, on_message_change))
        node = {"kind": "component", "id": key, "key": key, "js": js, "data": data}
        Block(session.places[-1]).add(node)
        return session.sent.get(key, {})

    return mount


components = SimpleNamespace(v2=SimpleNamespace(component=_component))
