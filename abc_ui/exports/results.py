"""A comparison as a document."""

from collections.abc import Mapping, Sequence
from typing import Any

from abc_core.experiments.comparison import Comparison
from abc_core.problem import Problem
from abc_ui.exports.document import BLANK, Block, Cell, Document, Statement, Table

_TITLES = {
    "published_best": "paper's best",
    "published_mean": "paper's mean",
    "published_sd": "paper's sd",
}


def figure(value: float, digits: int = 7) -> str:
    """Enough digits to tell near-optimal results apart; three for a tiny number."""
    tiny = 0 < abs(value) < 1e-3
    return f"{value:.2e}" if tiny else f"{value:.{digits}g}"


def _cell(key: str, value: Any) -> Cell:
    if value is None or isinstance(value, str):
        return Cell("–" if value is None else value)
    text = str(value) if isinstance(value, int) else figure(value, 3 if key.endswith("sd") else 8)
    return Cell(text.replace("-", "−"), value)


def table_of(title: str, rows: Sequence[Mapping[str, Any]]) -> Table:
    keys = [
        k
        for k in dict.fromkeys(k for row in rows for k in row)
        if any(r.get(k, "") != "" for r in rows)
    ]
    cells = [[_cell(key, row[key]) if key in row else BLANK for key in keys] for row in rows]
    return Table(title, [_TITLES.get(key, key) for key in keys], cells)


def method(comparison: Comparison) -> str:
    plan = comparison.plan
    first = next(iter(plan.cells.values()))
    seeds = f"seeds {first.seed} to {first.seed + plan.runs - 1}"
    sizes = sorted({setup.problem.dimensions for setup in plan.cells.values()})
    sources = sorted({setup.sources for setup in plan.cells.values()})
    budget = f", {first.max_evaluations:,} evaluations each" if first.max_evaluations else ""
    usual = all(s.limit == s.sources * s.problem.dimensions for s in plan.cells.values())
    limits = {setup.limit for setup in plan.cells.values()}
    budget += ", limit N·D" if usual else f", limit {first.limit}" if len(limits) == 1 else ""
    done = len(comparison.runs)
    partial = f" Only {done:,} of {plan.total:,} runs finished." if done < plan.total else ""
    return (
        f"{plan.runs} runs ({seeds}){budget}, with {' or '.join(map(str, sources))} sources and D "
        f"= {', '.join(map(str, sizes))}. Best, median, mean and sd are over the feasible "
        f"runs.{partial}"
    )


def own_problems(comparison: Comparison) -> dict[str, Problem]:
    """Those that a name alone does not tell the reader."""
    problems = {label: setup.problem for (label, _), setup in comparison.plan.cells.items()}
    return {label: problem for label, problem in problems.items() if not problem.name}


def results_document(comparison: Comparison) -> Document:
    plan = comparison.plan
    blocks: list[Block] = [method(comparison), *plan.notes]
    for label, problem in own_problems(comparison).items():
        blocks += [f"Problem {label}:", Statement(problem)]
    blocks.append(table_of("Results", comparison.rows()))
    blocks.append(comparison.verdict())
    if quoted := comparison.published_only():
        blocks.append(table_of("Methods that the paper only quotes", quoted))
    return Document(plan.protocol.title if plan.protocol else "Comparison", blocks)
