"""Worksheets: many versions of one exercise, with their keys."""

from functools import partial

import streamlit as st

from abc_core import limits
from abc_ui.exports.worksheets import archive_and_preview
from abc_ui.exports.zips import unzipped
from abc_ui.views import fields, heavy, setup_form, state, widgets

HIGH_LIMIT = 10  # past it, a sheet's few cycles seldom hold a scout
DOWNLOADS = {
    "homework.html": "Homework to fill in",
    "worksheets.html": "Sheets to print",
    "keys.html": "Keys to print",
    "worksheets.tex": "Sheets as LaTeX",
    "keys.tex": "Keys as LaTeX",
    "moodle.xml": "Moodle XML",
}


def shrink() -> None:
    draft = state.branch("The setup now has 4 sources and limit 1.")
    draft.set("sources", 4)
    draft.set("limit", 1)


setup_form.show()
setup = state.visit().setup
with st.container(key="reading"):
    st.title("Worksheets", anchor=False)
    st.markdown(
        "Each version has numbers of its own, and holds an accepted move, a rejected one, a scout, "
        "and a move beyond a bound if the equation leads there. The same setup and seed always "
        "give the same versions."
    )
    widgets.current_setup()
    if setup.sources > limits.SHEET_SOURCES or setup.limit > HIGH_LIMIT:
        st.button("Make it small enough to work by hand: 4 sources, limit 1", on_click=shrink)
    columns = st.columns([1, 3, 1], vertical_alignment="bottom")
    keywords = fields.kept("versions", 30, range(1, limits.VERSIONS + 1))
    count = columns[0].number_input("Versions", 1, limits.VERSIONS, **keywords)
    here = widgets.own_address("worksheets")
    about = "Each key has a link and a QR code that replay it, in the ABC Lab at this address."
    address = columns[1].text_input(
        "The keys' links open at", help=about, **fields.kept("address", here)
    )
    order = (setup, count, address)
    if columns[2].button("Make them", type="primary", width="stretch"):
        fields.put("worksheets-made", True)
    # Once made, they follow the fields, so that a download is never of an earlier value.
    made, archive, preview = st.session_state.get("worksheets", (None, b"", ""))
    if made != order and fields.get("worksheets-made", False):
        with st.container(), widgets.refusing():
            archive, preview = heavy.run("Worksheets", partial(archive_and_preview, *order))
            made = order
            st.session_state.worksheets = (made, archive, preview)
    if made == order and not state.visit().outcome.error:
        with st.container(horizontal=True):
            st.download_button(
                "Everything (zip)", archive, "worksheets.zip", type="primary", on_click="ignore"
            )
            for name, label in DOWNLOADS.items():
                heavy.download(label, partial(unzipped, archive, name), name)
        st.markdown(
            "Give everyone **homework.html**, and each student a version number. They fill it in "
            "offline, and hand in what it saves. Keep the zip: it holds the answers, and marking "
            "needs it."
        )
        st.page_link("pages/mark.py", label="Mark the hand-ins", icon=":material/grading:")
        st.caption("The key to version 1. On the sheet, the cells in bold are blank.")
        st.iframe(preview, height=900)
