"""Typing, pasting or uploading a start and draws."""

from collections.abc import Sequence

import streamlit as st

from abc_core.draws import KEYS, Row
from abc_core.errors import within
from abc_core.reading.action_table import read_draws_table
from abc_core.reading.start_table import read_start_table
from abc_core.setup import Setup
from abc_ui.views import state, widgets


def table_input(label: str, key: str, about: str, hint: str = "") -> bytes | str:
    """An uploaded file if there is one, or else the text."""
    text = st.text_area(label, height=200, help=about, placeholder=hint, **widgets.kept(key))
    file = st.file_uploader(
        f"{label}: or a file", widgets.TABLE_TYPES, key=f"{key}.file", label_visibility="collapsed"
    )
    if file:
        st.caption("The file is used, not the text above.")
    return file.getvalue() if file else text or ""


def grid_input(label: str, key: str, columns: list[str]) -> str:
    """A grid of cells, as tab-separated text. What was typed outlives a change of page."""
    import pandas as pd

    if key not in st.session_state:
        # Numbered as in a spreadsheet, and in our messages: the header is row 1.
        typed = st.session_state.get(f"{key}.typed", pd.DataFrame(index=range(2, 62)))
        st.session_state[f"{key}.first"] = typed.reindex(columns=columns).fillna("").astype(str)
    st.caption(label)
    first = st.session_state[f"{key}.first"]
    narrow = {name: st.column_config.TextColumn(width=66) for name in first.columns}
    typed = st.data_editor(first, key=key, height=320, hide_index=False, column_config=narrow)
    st.session_state[f"{key}.typed"] = typed
    return str(typed.to_csv(sep="\t", index=False))


def start_text(setup: Setup) -> str:
    rows = [setup.problem.names, *([repr(value) for value in x] for x in setup.start)]
    return "\n".join(", ".join(row) for row in rows) if setup.start else ""


def draws_text(draws: Sequence[Row]) -> str:
    keys = [key for key in ("r", *KEYS[:4], *KEYS[5:]) if any(key in row for row in draws)]
    lines = [", ".join(["no", *keys])]
    for n, row in enumerate(draws, 1):
        cells = (
            " ".join(map(repr, row[k])) if k == "scout" and k in row else row.get(k, "")
            for k in keys
        )
        lines.append(", ".join(map(str, (n, *cells))))
    return "\n".join(lines) if keys else ""


def show() -> None:
    setup = state.visit().setup
    given = (start_text(setup), draws_text(setup.draws))
    typed = tuple(st.session_state.get(key, "") for key in ("own.start", "own.draws"))
    if typed == st.session_state.get("own.shown", ("", "")):  # nothing of the user's is lost
        st.session_state.update({"own.start": given[0], "own.draws": given[1], "own.shown": given})
    st.caption(
        "Type, paste from a spreadsheet or slide, or upload. Whatever you leave out comes from "
        "the seed."
    )
    left, right = st.columns(2)
    with left:
        start = table_input("Starting sources", "own.start", "One row for each source.")
    with right:
        about = (
            "One row for each bee, in order. Columns: r, j, k, phi, and perhaps pick, scout, skip."
        )
        draws = table_input("Draws", "own.draws", about)
    if st.button("Use these numbers", type="primary"):
        with widgets.refusing():
            state.adopt(_with_tables(setup, start, draws))
            st.session_state["own.shown"] = (
                st.session_state["own.start"],
                st.session_state["own.draws"],
            )
            st.toast("The run above now uses your numbers.")
            st.rerun()


def _with_tables(setup: Setup, start: bytes | str, draws: bytes | str) -> Setup:
    with within("In the start"):
        points = [row.x for row in read_start_table(start, setup.problem)] if start.strip() else []
    setup = setup.changed(start=points, sources=len(points) or setup.sources, draws=())
    with within("In the draws"):
        rows = read_draws_table(draws, setup.problem, setup.sources) if draws.strip() else []
    return setup.changed(draws=rows)
