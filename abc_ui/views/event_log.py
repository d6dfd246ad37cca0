"""The events as a table to filter and download."""

from functools import partial

import streamlit as st

from abc_ui.exports import event_rows
from abc_ui.views import fields, heavy, state


def show() -> None:
    setup = state.visit().setup
    span = event_rows.cycles_at_a_time(setup)
    columns = st.columns([1, 2, 2, 2])
    first = columns[0].number_input(
        "From cycle",
        0,
        setup.cycles,
        help=f"{span} cycles at a time",
        **fields.kept("log-cycle", 0, range(setup.cycles + 1)),
    )
    with st.container():
        if st.session_state.get("event-log", (None,))[0] != (setup, first):
            made = heavy.run("The event log", partial(event_rows.table_from, setup, first))
            st.session_state["event-log"] = (setup, first), made
    table = whole = st.session_state["event-log"][1]
    for column, name in zip(columns[1:], ("kind", "phase", "source"), strict=True):
        options = table[name].dropna().unique().tolist() if name in table else []
        keywords = fields.kept(f"log-{name}", [], options)
        if chosen := column.multiselect(name.title(), options, placeholder="All", **keywords):
            table = table[table[name].isin(chosen)]
    st.dataframe(table, hide_index=True, placeholder="")
    st.caption(f"{len(table):,} rows, from cycles {first} to {whole['cycle'].max()}.")
    heavy.download("Download these rows", partial(event_rows.as_csv, table), "events.csv")
