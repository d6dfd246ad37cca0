"""Stands in for views/cell_editor.py, whose editor needs pandas."""

from collections.abc import Mapping

from abc_ui.static_site.worker import streamlit as st
from abc_ui.static_site.worker.inputs import value_of, widget


def edit(
    key: str, rows: range, columns: Mapping[str, str], cells: Mapping[str, str]
) -> dict[str, str]:
    node = widget("grid", "Your working", dict, {"key": key})
    typed = value_of(node, cells)
    st.add(node | {"key": None, "rows": list(rows), "columns": dict(columns), "value": typed})
    places = (f"{row} {name}" for name in columns for row in rows)
    return {place: typed.get(place, "") for place in places}
