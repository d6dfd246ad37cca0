"""All the files of a set of worksheets."""

from collections.abc import Iterator
from dataclasses import replace
from urllib.parse import urlsplit

import segno

from abc_core import headway, links
from abc_core.errors import SetupError
from abc_core.homework.scheme import SCHEME
from abc_core.homework.versions import Version, make_versions
from abc_core.links import LOCAL
from abc_core.numbers import show
from abc_core.recording.events import Flight
from abc_core.setup import Setup
from abc_core.wording.board import repair_word
from abc_ui.exports.document import Block, Document, Link
from abc_ui.exports.homework import homework_page
from abc_ui.exports.latex import as_latex
from abc_ui.exports.moodle import as_moodle
from abc_ui.exports.printable import as_html
from abc_ui.exports.sheets import UNTITLED, sheet
from abc_ui.exports.working_table import as_printed, working_table
from abc_ui.exports.zips import zipped


class Worksheets:
    """The keys' links open at `address`."""

    def __init__(self, setup: Setup, count: int, address: str = LOCAL) -> None:
        address = links.bare(address)
        if not _is_address(address):
            raise SetupError(f"The address must be that of an ABC Lab, such as {LOCAL}.")
        self.title, self.address = setup.title or UNTITLED, address
        self.versions = make_versions(setup, count)

    def files(self) -> dict[str, bytes]:
        """By name."""
        versions = self.versions
        files = {"homework.html": homework_page(self.title, versions).encode()}
        files |= _printed("worksheets", self._sheets(), blank=True)
        files |= _printed("keys", self._keys(versions), blank=False)
        for version in headway.through("writing each version", versions):
            stem, key = _stem(version), working_table(version.setup, version.events)
            files[f"{stem}.json"] = version.setup.to_json().encode()
            files[f"{stem}-key.csv"] = as_printed(key).encode()
        return files | {"moodle.xml": as_moodle(versions)}

    def first_key(self) -> str:
        return as_html(self._keys(self.versions[:1]))

    def _sheets(self) -> Document:
        dealt = headway.through("setting the sheets", self.versions)
        return Document(self.title, [block for v in dealt for block in sheet(v, SCHEME)])

    def _keys(self, versions: list[Version]) -> Document:
        dealt = headway.through("working the keys", versions)
        return Document(self.title, [block for v in dealt for block in _key(v, self.address)])


def _printed(name: str, document: Document, blank: bool) -> dict[str, bytes]:
    def told(form: str) -> Document:
        return replace(document, blocks=headway.through(f"writing {name}.{form}", document.blocks))

    return {
        f"{name}.html": as_html(told("html"), blank).encode(),
        f"{name}.tex": as_latex(told("tex"), blank, titled=False, a4=True).encode(),
    }


def archive_and_preview(setup: Setup, count: int, address: str) -> tuple[bytes, str]:
    dealt = Worksheets(setup, count, address)
    return zipped(dealt.files()), dealt.first_key()


def _is_address(address: str) -> bool:
    try:
        parts = urlsplit(address)
    except ValueError:
        return False
    return parts.scheme in ("http", "https") and bool(parts.netloc) and address.isprintable()


def _stem(version: Version) -> str:
    return f"versions/{version.number:03}"


def _key(version: Version, address: str) -> Iterator[Block]:
    yield from sheet(version, kind=", key")
    repairs = [
        f"{event.phase} move at source {event.source + 1} {repair_word(version.setup, event)} from "
        + ", ".join(show(event.unrepaired[j]) for j in event.repaired)
        for event in version.events
        if isinstance(event, Flight) and event.repaired
    ]
    yield f"Repairs: {'; '.join(repairs) or 'none'}."
    url = links.link(version.setup, address)
    words = f"Replay version {version.number}: open {_stem(version)}.json in ABC Lab at {address}"
    code = _code(url)
    yield Link(words + (", or scan the code." if code else "."), url, code)


def _code(url: str) -> segno.QRCode | None:
    """A link is compressed, so any mask suits it, and to try all eight takes most of the time."""
    try:
        return segno.make_qr(url, error="l", mask=2, encoding="utf-8")
    except segno.DataOverflowError:
        return None
