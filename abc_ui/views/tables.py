"""The ways to give a table: as text, as a file, or in a grid. Each is kept."""

import base64
import binascii
from collections.abc import Callable, Mapping
from contextlib import suppress

import streamlit as st

from abc_ui.exports.text import escape_markdown as plain
from abc_ui.views import fields, state

_TYPES = ["csv", "tsv", "txt", "xlsx", "xlsm", "xls"]
_ROWS = range(2, 62)  # numbered as in a spreadsheet, and in our messages: the header is row 1


def uploader(
    label: str, key: str, types: list[str], take: Callable[[str, bytes], None], quiet: bool = False
) -> None:
    """Hands a file on, and is empty again. Streamlit's own would forget it with the page."""
    count = st.session_state.get(f"{key}.count", 0)

    def hear() -> None:
        if file := st.session_state[f"{key}.{count}"]:
            st.session_state[f"{key}.count"] = count + 1
            take(file.name, file.getvalue())

    st.container(key=key).file_uploader(
        label,
        types,
        key=f"{key}.{count}",
        on_change=hear,
        label_visibility="collapsed" if quiet else "visible",
    )


def text_or_file(label: str, key: str, about: str, hint: str = "", given: str = "") -> bytes | str:
    """An uploaded file if there is one, or else the text, which is `given` until it is edited."""

    def edit(text: str) -> None:
        fields.put(key, None if text == given else text)

    def take(name: str, content: bytes) -> None:
        fields.put(f"{key}-file", {"name": name, "base64": base64.b64encode(content).decode()})

    text: str = fields.get(key, given)
    st.text_area(label, height=200, help=about, placeholder=hint, **fields.bound(key, text, edit))
    uploader(f"{label}: or a file", f"{key}-upload", _TYPES, take, quiet=True)
    file = fields.get(f"{key}-file", {})
    with st.container(horizontal=True, vertical_alignment="center"), suppress(binascii.Error):
        if file:
            content = base64.b64decode(str(file.get("base64")).encode())
            name = plain(str(file.get("name"))[:80])
            st.markdown(f"The file **{name}** is used, not the text above.")
            st.button("Remove it", f"{key}-remove", on_click=fields.put, args=(f"{key}-file", {}))
            return content
    return text


def is_edited(key: str) -> bool:
    store = state.visit().work.store_of(key)
    return store.get(key) is not None or bool(store.get(f"{key}-file"))


def grid(label: str, key: str, columns: Mapping[str, str]) -> str:
    """A grid of cells, as tab-separated text.

    `columns` gives the heading of each. Cells are kept by column, and wait while theirs is away.
    """
    import pandas as pd

    cells = {place: text for place, text in fields.get(key, {}).items() if isinstance(text, str)}
    # The editor holds its changes relative to its first table, so another table needs another.
    editor = f"{key} {state.visit().work.at} {list(columns.items())}"
    if editor not in st.session_state:
        first = {name: [cells.get(f"{row} {name}", "") for row in _ROWS] for name in columns}
        st.session_state[f"{key}.first"] = pd.DataFrame(first, index=_ROWS)
    st.caption(label)
    typed = st.data_editor(
        st.session_state[f"{key}.first"],
        key=editor,
        height=320,
        hide_index=False,
        column_config={
            name: st.column_config.TextColumn(heading, width=66)
            for name, heading in columns.items()
        },
    ).fillna("")
    now = cells | {f"{row} {name}": t for name in columns for row, t in typed[name].items()}
    if (now := {place: text for place, text in now.items() if text}) != cells:
        fields.put(key, now)
    return str(typed.to_csv(sep="\t", index=False, header=list(columns.values())))
