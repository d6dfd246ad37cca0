"""A document as plain text, Markdown or CSV."""

import csv
import io
import re
from collections.abc import Iterator

from abc_ui.describe import problem_text
from abc_ui.exports.document import Block, Cell, Document, Heading, Link, Statement, Table, Words

_SIGN = re.compile(r"[\\`*_\[\]#|$~]|:(?=.)")
_WORD_OR_SIGN = re.compile(rf"[\w.:/@%?=+-]+|{_SIGN.pattern}")
_COMES_ALIVE = re.compile(r"www\.|://|.@.|:[\w/+-]+:", re.IGNORECASE)
_NUMBERED = re.compile(r"^(\d+)([.)])(?= )", re.MULTILINE)


def in_words(block: Words) -> str:
    if isinstance(block, Statement):
        return problem_text(block.problem)
    if isinstance(block, Link):
        return f"{block.text}: {block.url}"
    return block if isinstance(block, str) else block.text


def _blocks(document: Document) -> Iterator[Block]:
    yield Heading(document.title)
    yield from document.blocks


def as_text(document: Document) -> Iterator[str]:
    """For a terminal, a block at a time."""
    for block in _blocks(document):
        if isinstance(block, Table):
            marked = [["*" * cell.best + cell.text for cell in row] for row in block.rows]
            rows = [block.header, *marked]
            widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
            lines = ["  ".join(map(str.rjust, row, widths)).rstrip() for row in rows]
            text = "\n".join(["", block.title, *lines, ""])
        elif isinstance(block, Heading):
            text = f"\n{block.text}\n{'=' * min(len(block.text), 72)}"
        else:
            text = in_words(block)
        yield text.replace("−", "-") + "\n"


def escape_markdown(text: str) -> str:
    """Also safe in Streamlit's own dialect, where :red[…] and $…$ mean something."""
    text = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return _NUMBERED.sub(r"\1\\\2", _WORD_OR_SIGN.sub(_escaped, text))


def _escaped(found: re.Match[str]) -> str:
    """Addresses and :icons: are looked for after the backslashes are gone, but never in code."""
    if _COMES_ALIVE.search(found[0]):
        return f"`{found[0]}`"
    line_begins = found.string[found.start() - 1 : found.start()] in ("", "\n")
    return "\\" * (line_begins and found[0][0] in "-+=") + _SIGN.sub(r"\\\g<0>", found[0])


def as_markdown(document: Document) -> str:
    parts = [f"# {escape_markdown(document.title)}"]
    for block in document.blocks:
        if isinstance(block, Table):
            rows = block.texts()
            lines = ["| " + " | ".join(map(escape_markdown, row)) + " |" for row in rows]
            lines.insert(1, "|" + " ---: |" * len(block.header))
            parts += [f"**{escape_markdown(block.title)}**", "\n".join(lines)]
        else:
            parts.append("## " * isinstance(block, Heading) + escape_markdown(in_words(block)))
    return "\n\n".join(parts) + "\n"


def inert(text: str) -> str:
    """A spreadsheet would run =1+1. With an apostrophe before it, it is text."""
    return "'" + text if text.lstrip().startswith(("=", "+", "-", "@")) else text


def _csv_value(cell: Cell) -> str:
    return inert(cell.text) if cell.value is None else f"{cell.value:.15g}"


def as_csv(document: Document, tables_only: bool = False) -> str:
    file = io.StringIO()
    writer = csv.writer(file, lineterminator="\n")
    for block in _blocks(document):
        if isinstance(block, Table):
            writer.writerows([] if tables_only else [[], [inert(block.title)]])
            writer.writerow(map(inert, block.header))
            writer.writerows(map(_csv_value, row) for row in block.rows)
        elif not tables_only:
            writer.writerow([inert(in_words(block))])
    return file.getvalue()
