"""abc-lab mark."""

import os
import sys
from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path

from tqdm import tqdm

from abc_core.errors import SetupError
from abc_ui.cli.writing import require_writable, write
from abc_ui.exports.document import Block, Document, Heading, Table
from abc_ui.exports.text import as_text
from abc_ui.marking import gradebook
from abc_ui.marking.archives import files_under, legible, on_disk
from abc_ui.marking.common_slips import caption
from abc_ui.marking.earlier import was_written_by_marking
from abc_ui.marking.gathering import from_disk
from abc_ui.marking.outputs import WRITERS, Marks
from abc_ui.marking.results import result_of
from abc_ui.marking.sets import set_at


def command(options: Namespace) -> None:
    folder, output = Path(options.folder), options.output and Path(options.output)
    if output and output.suffix.lower() not in WRITERS:
        raise SetupError(f"Cannot tell what {output} should hold. End it in {', '.join(WRITERS)}.")
    sheets = set_at(folder)
    files = [file for name in options.hand_ins for file in files_under(Path(name))]
    if output:  # what an earlier run wrote is no input, wherever it lies
        ours = os.path.isfile(output) and was_written_by_marking(on_disk(output))
        require_writable([output], [] if ours else [*files_under(folder), *files])
    sent = from_disk(files)
    if not sent:
        raise SetupError("There is no hand-in among these files. Give the students' files or zip.")
    bar = tqdm(sent, "Marking", unit=" hand-ins", ascii=True, leave=False, disable=None)
    marks = Marks(sheets, [result_of(each, sheets.marker) for each in bar], sheets.address)
    if output:  # first, in case nobody reads on, as after `| head`
        write({output: WRITERS[output.suffix.lower()](marks)})
        options.notes.append(f"Wrote {output}.")
    options.notes += filter(None, [gradebook.warning(marks.results)])
    if options.format == "json":
        print(marks.as_json())
    elif options.format == "csv":
        print(gradebook.gradebook_csv(marks.results), end="")
    else:
        sys.stdout.writelines(as_text(Document(legible(sheets.title), _blocks(marks))))


def _blocks(marks: Marks) -> Iterator[Block]:
    """Remarks and paths are too long for a column."""
    results = sorted(marks.results, key=gradebook.order)
    book = gradebook.gradebook([result for result in results if result.counted])
    yield gradebook.summary(results)
    if book.rows:
        yield Table(book.title, book.header[:-2], [row[:-2] for row in book.rows])
    if remarked := [result for result in results if result.remark]:
        yield Heading("Remarks")
    for result in remarked:
        student = f" ({result.student})" if result.student else ""
        yield f"{result.sent.file}{student}\n  {result.remark}"
    if marks.slips:
        yield Heading("The most common slips")
        yield caption(marks.slips, results)
        yield from (f"{slip.students:4}  {slip.kind}: {slip.cause}" for slip in marks.slips)
