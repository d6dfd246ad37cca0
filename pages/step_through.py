"""Step through: follow a run, bee by bee."""

import streamlit as st

from abc_ui.views import event_log, fields, files_panel, own_numbers, player, setup_form, widgets

setup_form.show()
player.stepper()

panels = {
    "open-numbers": ("Your own numbers", own_numbers.show),
    "open-log": ("Event log", event_log.show),
    "open-files": ("Save, open and export", files_panel.show),
}
for key, (title, show) in panels.items():
    with st.expander(title, **fields.kept(key, False)) as panel, widgets.refusing():
        if panel.open:
            show()
