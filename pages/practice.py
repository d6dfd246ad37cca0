"""Practice: predict each step, and be told why an answer is wrong."""

import streamlit as st

from abc_core.teaching.practice import whole_cycle
from abc_core.teaching.questions import SKILLS
from abc_ui.views import practice_round, setup_form, state, widgets

if "round" in st.session_state:
    practice_round.show(st.session_state.round)
else:
    setup_form.show()
    with st.container(key="reading"):
        st.title("Practice", anchor=False)
        widgets.current_setup()
        setup = state.visit().setup
        left, right = st.columns([1, 2], gap="large")
        with left:
            st.subheader("Work a cycle", anchor=False)
            st.markdown("Every value of one cycle, in order. You can stop at any time.")
            cycle = st.number_input("Cycle", 1, max(1, setup.cycles), 1)
            if st.button("Start the cycle", type="primary"):
                practice_round.begin(whole_cycle(setup, cycle))
                st.rerun()
        with right:
            st.subheader("Drill one skill", anchor=False)
            st.markdown(
                "A few questions on fresh numbers. A large problem is swapped for a small one."
            )
            with st.container(horizontal=True):
                for skill, (name, _) in SKILLS.items():
                    if st.button(name):
                        practice_round.begin_drill([skill])
                        st.rerun()
