"""Runs the papers' protocols, and prints the tables of docs/papers.md."""

import time

from abc_core import compare, speed
from abc_core.experiments.protocols import PROTOCOLS
from abc_ui.exports.results import table_of
from benchmarks.report import row, table


def main() -> None:
    for name, protocol in PROTOCOLS.items():
        for algorithm in protocol.algorithms:
            speed.prepare(algorithm)
        began = time.perf_counter()
        comparison = compare(protocol=name)
        print(f"\n{name}: {time.perf_counter() - began:.0f} s. {comparison.verdict()}")
        left_out = ("runs", "evaluations", *["feasible"] * name.startswith("eabc"))
        results = table_of(
            "", [{k: v for k, v in r.items() if k not in left_out} for r in comparison.rows()]
        )
        table(*results.header)
        for cells in results.rows:
            row(*(cell.text for cell in cells))


if __name__ == "__main__":
    main()
