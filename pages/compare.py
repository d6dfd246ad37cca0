"""Compare: many seeded runs, honest tables, and any run in the stepper."""

import streamlit as st

from abc_ui.views import compare_form, compare_results, widgets

st.title("Compare", anchor=False)
plan = compare_form.show()
label = f"Start {plan.total:,} runs" if plan else "Start"
if st.button(label, type="primary", disabled=not plan or compare_results.is_busy()) and plan:
    with widgets.refusing():
        compare_results.start(plan)
        st.rerun()
compare_results.show()
