"""Worksheets as Moodle XML: one question with embedded answers (Cloze) for each version."""

import html
import re
import zlib
from collections.abc import Iterable, Sequence
from xml.etree import ElementTree

from abc_core import headway
from abc_core.homework.versions import Version
from abc_core.recording import events as e
from abc_core.wording.working import working
from abc_ui.exports import sheets
from abc_ui.exports.briefing import briefing
from abc_ui.exports.document import Block, Cell, Heading
from abc_ui.exports.printable import Markup

_NOTHING_TO_WORK = (
    "In a row that is passed over, give the source and the verdict, and type 0 in the other "
    "boxes. In one that is not needed, type 0 for the source too. Where no scout flies, type 0 "
    "for its f."
)
_WIDTH = 11  # of every answer. Moodle sizes a box by its answer, which would be a hint
_CELL = "border:1px solid;padding:3px 8px"
# Moodle drops a question's stylesheet, and its own has no padding and puts captions below.
_STYLES = {
    "table": "display:block;overflow-x:auto;border-collapse:collapse;margin:0.8em 0;"
    "text-align:right;white-space:nowrap",
    "caption": "caption-side:top;text-align:left;font-weight:bold;color:inherit",
    "th": _CELL,
    "td": _CELL,
}


def _text(text: str) -> str:
    """Braces would open an embedded answer, and $$ or a backslash some TeX.

    A number may be copied into a box, where Moodle knows only the ASCII minus.
    """
    return html.escape(text).translate({ord(c): f"&#{ord(c)};" for c in "{}$\\"} | {0x2212: "-"})


def _answer(cell: Cell) -> str:
    """Every cell has a field, even one with no answer."""
    if cell.choices:
        options = "~".join("=" * (choice == cell.text) + choice for choice in cell.choices)
        return f"{{1:MULTICHOICE:{options}}}"
    value = cell.value or 0.0
    if 0 < abs(value) < 1e-4:
        text = f"{value:.{_WIDTH - 6 - (value < 0)}e}"
    else:
        text = f"{value:.{_WIDTH}f}"[: max(_WIDTH, len(f"{value:.4f}"))]
    return f"{{1:NUMERICAL:={text}:{cell.tolerance:.3g}}}"


def category(versions: Sequence[Version]) -> str:
    """Two sets may share a title, but not their first version. A slash would nest categories."""
    first = versions[0].setup
    title = re.sub(r"[\s/<>]+", " ", first.title).strip()[:200] or sheets.UNTITLED
    return f"{title} ({zlib.crc32(first.to_json().encode()):08x})"


def _feedback(version: Version) -> Iterable[Block]:
    yield from sheets.tables(version)
    yield Heading("The working")
    for event in version.events:
        if not isinstance(event, e.Stop):
            lines = "; ".join(
                str(line).replace("\n", "; ") for line in working(version.setup, event)
            )
            at = f", source {event.source + 1}" if isinstance(event, e.Flight) else ""
            yield f"Cycle {event.cycle}, {event.phase}{at}: {lines}" if event.cycle else lines


def as_moodle(versions: Sequence[Version]) -> bytes:
    quiz = ElementTree.Element("quiz")
    asking = Markup(_answer, _text, _STYLES, typeset=False)
    telling = Markup(lambda cell: _text(cell.text), _text, _STYLES, typeset=False)

    def add(parent: ElementTree.Element, tag: str, text: str, **attributes: str) -> None:
        ElementTree.SubElement(ElementTree.SubElement(parent, tag, attributes), "text").text = text

    place = f"$course$/top/ABC Lab/{category(versions)}"
    add(ElementTree.SubElement(quiz, "question", type="category"), "category", place)
    for version in headway.through("writing moodle.xml", versions):
        question = ElementTree.SubElement(quiz, "question", type="cloze")
        add(question, "name", _text(sheets.heading(version).text))
        blocks: list[Block] = [sheets.heading(version), *briefing(version), _NOTHING_TO_WORK]
        blocks += sheets.tables(version)
        add(question, "questiontext", asking.blocks(blocks), format="html")
        add(question, "generalfeedback", telling.blocks(_feedback(version)), format="html")
    ElementTree.indent(quiz)
    return bytes(ElementTree.tostring(quiz, encoding="UTF-8", xml_declaration=True))
