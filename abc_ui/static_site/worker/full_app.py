"""Says what needs the full app, and leads there with the visitor's work."""

from html import escape
from urllib.parse import urlencode

from abc_core import links
from abc_ui.static_site.worker import streamlit as st
from abc_ui.static_site.worker.session import session
from abc_ui.views import fields, state
from abc_ui.views.compare_draft import ADDRESS

_WHY = {
    "worksheets": "It deals each student an exercise with numbers of their own, and the keys.",
    "mark": "It marks a class's hand-ins.",
    "compare": "It compares algorithms over many seeds, with statistics and a report.",
}


def page(title: str, path: str) -> None:
    with st.container(key="reading"):
        st.title(title)
        _say(f"**{title}** needs the full app. {_WHY[path]}", path)


def event_log() -> None:
    _say("The event log needs the full app.")


def exports(*_what: object) -> None:
    _say("Exports to HTML, Excel, CSV, LaTeX, Markdown and GIF need the full app.")


def _say(words: str, path: str = "") -> None:
    st.info(words)
    experiment = fields.get(ADDRESS, "") or session.query.get("experiment", "")
    tokens = {"setup": state.visit().work.desk.run, "experiment": experiment * (path == "compare")}
    query = urlencode({key: it for key, it in tokens.items() if it and links.fits(it)})
    link = escape(f"{links.LOCAL}/{path}?{query}")
    st.markdown(
        "The full app runs on a computer with Python: in ABC Lab's folder, type `python start.py`."
    )
    st.html(
        f'<p>Once it runs, <a href="{link}" target="_blank">go on there with this setup</a>.</p>'
    )
