"""Learn: short sections, each with something to try and a way into the stepper."""

import streamlit as st

from abc_ui.lessons import basics, behaviour, reference
from abc_ui.views import fields, widgets

SECTIONS = {
    "A swarm and its bees": basics.swarm,
    "The move": basics.move,
    "Objective and fitness": basics.objective_and_fitness,
    "Share or scaled": basics.probabilities,
    "Spin the wheel": basics.wheel,
    "The three phases, in code": reference.phases_and_source,
    "The limit": behaviour.limit,
    "Why memorise the best": behaviour.memory,
    "Explore or exploit": behaviour.balance,
    "Variants": behaviour.variants,
    "ABC, PSO and ACO race": behaviour.race,
    "Notation": reference.notation,
}
TITLES = list(SECTIONS)

with st.container(key="reading"):
    st.title("Learn", anchor=False)
    title = st.pills(
        "Section",
        TITLES,
        required=True,
        label_visibility="collapsed",
        **fields.kept("lesson", TITLES[0], TITLES),
    )
    st.header(title, anchor=False)
    setup = SECTIONS[title]()
    with st.container(horizontal=True):
        widgets.to_stepper("Step through this run", setup)
        for following in TITLES[TITLES.index(title) + 1 :][:1]:
            st.button(f"Next: {following}", on_click=fields.put, args=("lesson", following))
