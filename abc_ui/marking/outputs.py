"""A marked class, and the files that come of it."""

import json
from collections.abc import Callable, Sequence
from html import escape

from abc_core import headway
from abc_ui.exports.zips import zipped
from abc_ui.marking.common_slips import caption, chart, common_slips
from abc_ui.marking.duplicates import settled
from abc_ui.marking.feedback import addressed, feedback
from abc_ui.marking.gradebook import gradebook_csv, gradebook_workbook
from abc_ui.marking.results import Result
from abc_ui.marking.sets import WorksheetSet
from abc_ui.marking.webpage import paragraph, webpage


class Marks:
    """The chart's links open at `address`."""

    def __init__(self, sheets: WorksheetSet, results: Sequence[Result], address: str) -> None:
        self.title, self.results, self.address = sheets.title, settled(results), address
        self.slips = common_slips(self.results, sheets.marker)

    def file(self, name: str) -> bytes:
        return WRITERS[name[name.rindex(".") :]](self)

    def as_json(self) -> str:
        return json.dumps([result.to_dict() for result in self.results], indent=1)

    def report(self) -> str:
        title = f"{self.title}: the most common slips"
        lead = f"<h1>{escape(title)}</h1>{paragraph(caption(self.slips, self.results))}"
        return webpage(title, f"<main>{lead}{chart(self.slips, self.address)}</main>")

    def everything(self) -> bytes:
        names = ("gradebook.xlsx", "gradebook.csv", "common-slips.html")
        files = {name: self.file(name) for name in names}
        for name, result in headway.through("writing feedback", addressed(self.results).items()):
            files[f"feedback/{name}"] = feedback(result, self.title).encode()
        return zipped(files)


WRITERS: dict[str, Callable[[Marks], bytes]] = {
    ".xlsx": lambda marks: gradebook_workbook(marks.results),
    ".csv": lambda marks: gradebook_csv(marks.results).encode("utf-8-sig"),  # marked, for Excel
    ".json": lambda marks: marks.as_json().encode(),
    ".html": lambda marks: marks.report().encode(),
    ".zip": Marks.everything,
}
