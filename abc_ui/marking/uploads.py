"""The Mark page's work on what was uploaded, in parts that can go to another process."""

from collections.abc import Sequence

from abc_core import headway
from abc_ui.marking.archives import in_memory
from abc_ui.marking.gathering import Sent
from abc_ui.marking.outputs import Marks
from abc_ui.marking.results import Result, result_of
from abc_ui.marking.sets import WorksheetSet, set_in


def _set(archive: bytes, name: str = "") -> WorksheetSet:
    return set_in(in_memory(name or "worksheets.zip", archive))


def title_and_count(archive: bytes, name: str) -> tuple[str, int]:
    sheets = _set(archive, name)
    return sheets.title, len(sheets.marker.versions)


def marked(
    archive: bytes, earlier: Sequence[Result], new: Sequence[Sent], address: str
) -> tuple[list[Result], Marks]:
    """Each hand-in's own result, and the class's."""
    sheets = _set(archive)
    results = [*earlier]
    results += (result_of(sent, sheets.marker) for sent in headway.through("marking", new))
    return results, Marks(sheets, results, address)
