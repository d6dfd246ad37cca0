"""Learn: a guided tour on the meadow. The browser leads it, and calls here only to leave."""

import streamlit as st

from abc_core import checks, limits
from abc_core.reading.files import read_setup
from abc_ui.pair.choice import Choice
from abc_ui.tour import lessons, syllabus
from abc_ui.views import fields, state
from abc_ui.views.mounting import mount

message = mount(
    "tour/host.js",
    "tour",
    lambda: None,
    outline=syllabus.outline(lessons.starts(state.visit().work.fields)),
    first=lessons.SCENES.get(fields.get("lesson", ""), ""),
    yours=state.visit().setup.to_json(),
)
if message:
    asked = checks.keys(message, "message", ("setup", "step", "choice"))
    setup, why = read_setup(str(asked.get("setup"))), "A run from the tour is open."
    if "choice" in asked:
        state.open_setup(setup, why, tables={"pair": Choice.read(asked["choice"]).to_list()})
        st.switch_page("pages/side_by_side.py")
    state.open_in_stepper(setup, why, checks.whole(asked.get("step"), "step", 0, limits.SEED))
