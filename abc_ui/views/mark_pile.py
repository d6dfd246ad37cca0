"""What the Mark page holds. It stays in the session: students' work is never kept or linked."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from abc_core.errors import SetupError
from abc_ui.marking import uploads
from abc_ui.marking.gathering import Sent, from_uploads
from abc_ui.marking.outputs import Marks
from abc_ui.marking.results import Result


@dataclass
class Pile:
    """`run` does its heavy work. If a click cuts that short, the pile is as it was."""

    run: Callable[[str, Callable[[], Any]], Any]
    archive: bytes = b""  # the set
    title: str = ""
    versions: int = 0
    uploaded: str = ""  # the set's name, unless the Worksheets page made it
    sent: list[Sent] = field(default_factory=list)
    results: list[Result] = field(default_factory=list)  # of the first of them
    marks: Marks | None = None

    def use(self, archive: bytes, uploaded: str = "") -> None:
        work = partial(uploads.title_and_count, archive, uploaded)
        self.title, self.versions = self.run("The set", work)
        self.archive, self.uploaded, self.results, self.marks = archive, uploaded, [], None

    def follow(self, made: bytes) -> None:
        """The Worksheets page deals anew when the setup changes. Marking keeps to its set."""
        if made and made != self.archive and not (self.archive and (self.uploaded or self.sent)):
            self.use(made)

    def add(self, files: Sequence[tuple[str, bytes]]) -> None:
        if not (new := self.run("The hand-ins", partial(from_uploads, files, self.sent))):
            raise SetupError("There is no hand-in among these files. Drop the students' files.")
        self.sent, self.marks = self.sent + new, None

    def clear(self) -> None:
        self.sent, self.results, self.marks = [], [], None

    def mark(self, address: str) -> Marks | None:
        if self.archive and self.sent and not self.marks:
            new = self.sent[len(self.results) :]
            work = partial(uploads.marked, self.archive, self.results, new, address)
            self.results, self.marks = self.run("The hand-ins", work)
        return self.marks
