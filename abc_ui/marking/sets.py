"""A set of worksheets, read back from its folder or its zip."""

import html
import os
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from abc_core import headway, limits
from abc_core.errors import SetupError, within
from abc_core.homework.marking import Marker
from abc_core.homework.versions import Version, version_of
from abc_core.links import LOCAL
from abc_core.reading.files import read_setup
from abc_core.recording.trace import require_steppable
from abc_ui.exports.sheets import UNTITLED
from abc_ui.marking.archives import Entry, files_under, members, on_disk

_VERSION = re.compile(r"((?:.*/)?)versions/([0-9]{3})\.json")
_WRITTEN = r"versions/[0-9]{3}(\.json|-key\.csv)|(worksheets|keys|homework|moodle)\.(html|tex|xml)"
_GIVE = "Give the folder that 'abc-lab worksheet' wrote, or the zip from the Worksheets page."


@dataclass(frozen=True)
class WorksheetSet:
    title: str
    marker: Marker
    address: str  # where its keys' links open


def set_at(path: Path) -> WorksheetSet:
    if os.path.isfile(path):
        return set_in(on_disk(path))
    own = [file for file in files_under(path) if path in file.parents[:2]]
    return _read([on_disk(file) for file in own], str(path))


def set_in(archive: Entry) -> WorksheetSet:
    if not archive.name.lower().endswith(".zip"):
        raise SetupError(f"{archive.name} is no set of worksheets. {_GIVE}")
    with within(archive.name):
        entries = members(archive)
    return _read(entries, archive.name)


def without_sets(entries: Sequence[Entry]) -> list[Entry]:
    """Hand-ins are often kept in the set's own folder."""
    folders = _folders(entries)
    written = re.compile(f"({'|'.join(map(re.escape, folders))})({_WRITTEN})")
    return [entry for entry in entries if not (folders and written.fullmatch(entry.name))]


def _folders(entries: Sequence[Entry]) -> set[str]:
    return {match[1] for entry in entries if (match := _VERSION.fullmatch(entry.name))}


def _read(entries: Sequence[Entry], name: str) -> WorksheetSet:
    folders = _folders(entries)
    if len(folders) != 1:
        holds = "several sets" if folders else "no versions/001.json"
        raise SetupError(f"{name} holds {holds}. {_GIVE}")
    files = {int(match[2]): entry for entry in entries if (match := _VERSION.fullmatch(entry.name))}
    limits.require(len(files), limits.VERSIONS, "Versions", _GIVE)
    size = sum(entry.size for entry in files.values())
    limits.require(size, limits.UNPACKED_BYTES, "Bytes in the versions", _GIVE)
    versions = [_version(*file) for file in headway.through("reading the versions", files.items())]
    keys = f"{folders.pop()}keys.html"
    address = next((_address(entry) for entry in entries if entry.name == keys), LOCAL)
    return WorksheetSet(versions[0].setup.title or UNTITLED, Marker(versions), address)


def _version(number: int, entry: Entry) -> Version:
    with within(entry.name):
        setup = read_setup(entry.read())
        if not (setup.start and setup.draws):
            raise SetupError(f"It has no start or no draws, so it is no version. {_GIVE}")
        limits.require(setup.sources, limits.SHEET_SOURCES, "Sources on a sheet", _GIVE)
        require_steppable(setup)
        return version_of(number, setup)


def _address(keys: Entry) -> str:
    with within(keys.name):
        text = keys.read().decode(errors="replace") if keys.size <= limits.HAND_IN_BYTES else ""
    link = re.search(r'href="(https?://[^"?]{1,500})/\?setup=', text)
    return html.unescape(link[1]) if link else LOCAL
