"""An editor of cells. Its value is by cell: "2 f" is row 2 of column f."""

from collections.abc import Mapping

import streamlit as st


def edit(
    key: str, rows: range, columns: Mapping[str, str], cells: Mapping[str, str]
) -> dict[str, str]:
    """It holds its changes relative to the cells that it began with. Others need another key."""
    import pandas as pd

    if key not in st.session_state:
        first = {name: [cells.get(f"{row} {name}", "") for row in rows] for name in columns}
        st.session_state.first_cells = pd.DataFrame(first, index=rows)
    typed = st.data_editor(
        st.session_state.first_cells,
        key=key,
        height=320,
        hide_index=False,
        column_config={
            name: st.column_config.TextColumn(heading, width=66)
            for name, heading in columns.items()
        },
    ).fillna("")
    return {f"{row} {name}": text for name in columns for row, text in typed[name].items()}
