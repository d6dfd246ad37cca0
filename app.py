"""ABC Lab's pages. Start it with `python start.py`, `abc-lab` or `streamlit run app.py`."""

from copy import copy
from functools import cache
from typing import Any

import streamlit as st

from abc_ui.server.routes import server_parts
from abc_ui.views import shell


@cache
def pages() -> list[Any]:
    """Made once, since each looks its file up on the disk."""
    return [
        st.Page("pages/step_through.py", title="Step through", default=True),
        st.Page("pages/side_by_side.py", title="Side by side"),
        st.Page("pages/worked_examples.py", title="Worked examples"),
        st.Page("pages/check.py", title="Check my working"),
        st.Page("pages/learn.py", title="Learn"),
        st.Page("pages/practice.py", title="Practice"),
        st.Page("pages/worksheets.py", title="Worksheets"),
        st.Page("pages/mark.py", title="Mark"),
        st.Page("pages/compare.py", title="Compare"),
    ]


def main() -> None:
    shell.show(st.navigation([copy(page) for page in pages()], position="top"))


# Given a function, Streamlit leaves pages/ to us, so a link to any page works as a first visit.
app = st.App(main, **server_parts())
