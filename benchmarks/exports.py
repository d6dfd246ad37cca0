"""The largest files that the limits allow, each made by a new worker, as the app's are."""

import time
from functools import partial
from typing import Any

import psutil

from abc_core import limits
from abc_core.recording.trace import exportable_cycles
from abc_core.setup import Setup
from abc_ui.examples import opening
from abc_ui.exports.event_rows import table_from
from abc_ui.exports.formats import export
from abc_ui.exports.worksheets import archive_and_preview
from abc_ui.server.queue import packed
from abc_ui.server.workers import Worker
from benchmarks.report import row, table


def rastrigin(sources: int, variables: int, **settings: Any) -> Setup:
    problem = {"name": "rastrigin", "dimensions": variables}
    return Setup.from_dict({"problem": problem, "sources": sources, **settings})


def cases() -> dict[str, partial[Any]]:
    wide, long = rastrigin(200, 100, cycles=20), rastrigin(2, 30, cycles=5000)
    sheet = rastrigin(limits.SHEET_SOURCES, limits.SHEET_VARIABLES, limit=1)
    endings = ("html", "xlsx", "csv", "tex", "md", "gif")
    return {
        "The opening example, gif": partial(export, opening(), "gif"),
        "The default run, gif": partial(export, rastrigin(20, 2), "gif"),
        **{f"Wide, {ending}": partial(export, wide, ending) for ending in endings},
        "Wide, the event log": partial(table_from, wide, 0),
        **{
            f"Long, {ending}": partial(export, long, ending, exportable_cycles(long))
            for ending in ("html", "xlsx")
        },
        "500 worksheets": partial(archive_and_preview, sheet, limits.VERSIONS, "http://localhost"),
    }


def measure(name: str, work: partial[Any]) -> None:
    worker = Worker()
    process = psutil.Process(worker.process.pid)
    size = peak = 0
    shown, changed, stillest = None, time.perf_counter(), 0.0
    for kind, value in worker.ask(packed(work)):
        peak = max(peak, process.memory_info().rss)
        if kind == "piece":
            size += len(value)
        elif kind == "refusal":
            raise value
        elif kind != "headway" or value[:2] != shown:
            stillest = max(stillest, time.perf_counter() - changed)
            if kind != "headway":
                break
            shown, changed = value[:2], time.perf_counter()
    seconds = sum(process.cpu_times()[:2])
    worker.close()
    file = f"{size / 1e6:.1f} MB" if size else ""
    row(name, file, f"{peak / 1e6:.0f} MB", f"{seconds:.1f} s", f"{stillest:.1f} s")


def main() -> None:
    table("Work", "File", "Peak memory", "Processor time", "Longest that the bar stands still")
    for name, work in cases().items():
        measure(name, work)


if __name__ == "__main__":
    main()
