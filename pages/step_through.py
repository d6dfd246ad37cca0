"""Step through: follow a run, bee by bee."""

import streamlit as st

from abc_ui.views import event_log, files_panel, own_numbers, player, setup_form, state, widgets

setup_form.show()
visit = state.visit()
if visit.trouble:
    widgets.refusal(visit.trouble)
player.stepper()

panels = {
    "Your own numbers": own_numbers.show,
    "Event log": event_log.show,
    "Save, open and export": files_panel.show,
}
for title, show in panels.items():
    with st.expander(title, key=title, on_change="rerun") as panel, widgets.refusing():
        if panel.open:
            show()
