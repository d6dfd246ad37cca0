"""The ways to give a table: as text, as a file, or in a grid. Each is kept."""

import base64
import binascii
import csv
import io
import secrets
from collections.abc import Callable, Mapping
from functools import partial

import streamlit as st

from abc_core import limits
from abc_ui.exports.text import escape_markdown as plain
from abc_ui.views import cell_editor, fields, state

_TYPES = ["csv", "tsv", "txt", "xlsx", "xlsm", "xls"]
_ROOM = 20_000  # characters of the kept work that an upload leaves free, for typing
_ROWS = range(2, 62)  # numbered as in a spreadsheet, and in our messages: the header is row 1


def uploader(
    label: str,
    key: str,
    types: list[str] | None,
    take: Callable[[str, bytes], None],
    quiet: bool = False,
    most: int = limits.FILE_BYTES,
    many: bool = False,
) -> None:
    """Hands a file on, and is empty again. Streamlit's own would forget it with the page."""
    count = st.session_state.get(f"{key}.count", 0)

    def hear() -> None:
        if files := st.session_state[f"{key}.{count}"]:
            st.session_state[f"{key}.count"] = count + 1
            for file in files if many else [files]:
                take(file.name, file.getvalue())

    st.container(key=key).file_uploader(
        label,
        types,
        key=f"{key}.{count}",
        accept_multiple_files=many,
        on_change=hear,
        max_upload_size=most >> 20,
        label_visibility="collapsed" if quiet else "visible",
    )


def text_or_file(label: str, key: str, about: str, hint: str = "", given: str = "") -> bytes | str:
    """An uploaded file if there is one, or else the text, which is `given` until it is edited."""

    def edit(text: str) -> None:
        fields.put(key, None if text == given else text)

    text: str = fields.get(key, given)
    st.text_area(label, height=200, help=about, placeholder=hint, **fields.bound(key, text, edit))
    most = limits.LOG_BYTES if key.endswith("-working") else limits.FILE_BYTES
    take = partial(_keep, f"{key}-file")
    uploader(f"{label}: or a file", f"{key}-upload", _TYPES, take, quiet=True, most=most)
    file = fields.get(f"{key}-file", {})
    if not file:
        return text
    content, name = _content(f"{key}-file", file), plain(str(file.get("name"))[:80])
    with st.container(horizontal=True, vertical_alignment="center"):
        if content is None:
            st.markdown(
                f"The file **{name}** was not kept. Upload it again, or use the text above."
            )
        else:
            unkept = " It is too large to be kept over a reload." * ("held" in file)
            st.markdown(f"The file **{name}** is used, not the text above.{unkept}")
        st.button("Remove it", f"{key}-remove", on_click=_remove, args=(f"{key}-file",))
    return text if content is None else content


def _keep(key: str, name: str, content: bytes) -> None:
    """A file that the browser has no room for stays in the session, and the work only names it."""
    _remove(key)
    file = {"name": name, "base64": base64.b64encode(content).decode()}
    if len(file["base64"]) + len(state.visit().work.dumps()[0]) + _ROOM > limits.KEPT_CHARACTERS:
        file = {"name": name, "held": secrets.token_hex(4)}
        st.session_state[f"{key}.held"] = file["held"], content
    fields.put(key, file)


def _remove(key: str) -> None:
    st.session_state.pop(f"{key}.held", None)
    fields.put(key, {})


def _content(key: str, file: Mapping[str, object]) -> bytes | None:
    if "held" in file:
        ticket, content = st.session_state.get(f"{key}.held", (None, None))
        return content if ticket == file["held"] else None
    try:
        return base64.b64decode(str(file.get("base64")).encode())
    except binascii.Error:
        return None


def is_edited(key: str) -> bool:
    store = state.visit().work.store_of(key)
    return store.get(key) is not None or bool(store.get(f"{key}-file"))


def grid(label: str, key: str, columns: Mapping[str, str]) -> str:
    """A grid of cells, as tab-separated text.

    `columns` gives the heading of each. Cells are kept by column, and wait while theirs is away.
    """
    cells = {place: text for place, text in fields.get(key, {}).items() if isinstance(text, str)}
    st.caption(label)
    typed = cell_editor.edit(
        f"{key} {state.visit().work.at} {[*columns.items()]}", _ROWS, columns, cells
    )
    if (now := {place: text for place, text in (cells | typed).items() if text}) != cells:
        fields.put(key, now)
    table = io.StringIO()
    rows = ([typed[f"{row} {name}"] for name in columns] for row in _ROWS)
    csv.writer(table, delimiter="\t", lineterminator="\n").writerows([columns.values(), *rows])
    return table.getvalue()
