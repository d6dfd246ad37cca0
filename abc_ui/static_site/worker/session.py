"""The one visitor's session: what Streamlit would hold between two runs of a page."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

Node = dict[str, Any]  # an element, as player/web/site/tree.js draws it


class State(dict[str, Any]):
    """st.session_state"""

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(name) from None

    def __setattr__(self, name: str, value: Any) -> None:
        self[name] = value


class Rerun(BaseException):
    """Ends a run, for another to begin."""


@dataclass
class Widget:
    read: Callable[[Any], Any]  # from what the browser sends to what the page is given
    on_change: Callable[[], object] | None


@dataclass
class Session:
    state: State = field(default_factory=State)
    page: str = ""
    url: str = ""
    query: dict[str, str] = field(default_factory=dict)
    sent: dict[str, Any] = field(default_factory=dict)  # by widget, with this run's request
    widgets: dict[str, Widget] = field(default_factory=dict)  # of the latest run
    screen: Node = field(default_factory=dict)  # what it has drawn
    places: list[Node] = field(default_factory=list)  # the `with` blocks that are open
    toasts: list[Node] = field(default_factory=list)
    say_busy: Callable[[str], object] = str  # tells the page at once, in the middle of a run

    def hear(self, sent: dict[str, Any]) -> None:
        """Take in the visitor's edits. One to a widget that has since gone is dropped."""
        self.sent = sent
        edited = {name: self.widgets[name] for name in sent if name in self.widgets}
        for name, widget in edited.items():
            self.state[name] = widget.read(sent[name])
        for widget in edited.values():
            if widget.on_change:
                widget.on_change()

    def run(self, script: Callable[[], object]) -> Node:
        while True:
            before, self.widgets = self.widgets, {}
            main, sidebar = ({"kind": "block", "children": []} for _ in range(2))
            self.screen = {"main": main, "sidebar": sidebar, "styles": []}
            self.places = [main]
            try:
                script()
            except Rerun:
                self.sent, self.widgets = {}, before | self.widgets
            else:
                for name in before.keys() - self.widgets.keys():
                    self.state.pop(name, None)
                toasts, self.toasts = self.toasts, []
                return self.screen | {"page": self.page, "toasts": toasts}

    def enrol(self, key: str | None, label: str, widget: Widget) -> str:
        """A widget's name: its key, or else its label and a number."""
        name, count = key or f"{label} 1", 1
        while not key and name in self.widgets:
            count += 1
            name = f"{label} {count}"
        self.widgets[name] = widget
        return name


session = Session()
