"""A marked class. The chart comes first, since it can be projected: it names nobody."""

from dataclasses import replace
from functools import partial

import streamlit as st

from abc_ui.marking import duplicates, gradebook
from abc_ui.marking.common_slips import caption, chart
from abc_ui.marking.feedback import addressed, feedback, labels
from abc_ui.marking.outputs import Marks
from abc_ui.views import heavy, widgets

_DOWNLOADS = {
    "marks.zip": "Everything, with feedback (zip)",
    "gradebook.xlsx": "Gradebook (Excel)",
    "gradebook.csv": "Gradebook (CSV)",
    "common-slips.html": "Common slips (HTML)",
}


def show(marks: Marks) -> None:
    results = marks.results
    st.markdown(f"**{gradebook.summary(results)}**")
    if warning := gradebook.warning(results):
        st.warning(warning)
    with st.container(horizontal=True):
        for name, label in _DOWNLOADS.items():
            kind = "primary" if name.endswith(".zip") else "secondary"
            heavy.download(label, partial(marks.file, name), name, type=kind)
    st.caption(
        "Download before you leave. A reload, or two minutes without a connection, loses the set, "
        "the hand-ins and the marks: no student's work is kept in the browser."
    )
    doubtful = [r for r in results if r.standing or not (r.marked and r.marked.mark)]
    slips, book, look, pages = st.container(key="marks").tabs(
        ["Common slips", "Marks", f"To look at ({len(doubtful)})", "Feedback"]
    )
    with slips:
        st.markdown(caption(marks.slips, results))
        st.html(chart(marks.slips, marks.address))
    with book:
        table = gradebook.gradebook(results)  # less each file's path, which takes three lines
        rows = [row[:-1] for row in table.rows]
        widgets.table(replace(table, header=table.header[:-1], rows=rows), prose=True)
    with look:
        st.markdown(f"Unreadable files, duplicates, shared names and zeros. {duplicates.RULE}")
        if doubtful:
            widgets.table(gradebook.gradebook(doubtful, "To look at"), prose=True)
    with pages:
        _feedback(marks)


@st.fragment
def _feedback(marks: Marks) -> None:
    pages = addressed(marks.results)
    name = st.selectbox("Student", list(pages), format_func=labels(pages).__getitem__)
    st.iframe(feedback(pages[name], marks.title), height=600, alt="The student's feedback")
