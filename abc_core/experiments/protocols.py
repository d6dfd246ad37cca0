"""The papers' experiments, and the figures that they printed."""

import csv
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any


@dataclass(frozen=True)
class Protocol:
    title: str
    paper: str  # whose printed figures stand beside ours
    about: str
    algorithms: Mapping[str, Mapping[str, Any]]  # each with the settings of its own
    problems: tuple[str, ...]
    settings: Mapping[str, Any]


EABC_PROBLEMS = (
    "six-hump-camel", "sphere", "schwefel-2.22", "sum-squares", "quartic", "sum-of-powers",
    "elliptic", "step", "noisy-quartic", "styblinski-tang-mean", "alpine", "rastrigin",
)  # fmt: skip
PAPER_NAMES = {f"f{n}": name for n, name in enumerate(EABC_PROBLEMS, 1)}


def _eabc(title: str, about: str, greedy: str) -> Protocol:
    others = {"limit": 100, "rules": {"onlookers": "roulette", "greedy": greedy}}
    algorithms = {"abc": others, "coabc": others, "gabc": others, "eabc": {}}
    settings = {"sources": 100, "cycles": 2000}
    return Protocol(title, "eabc-paper", about, algorithms, EABC_PROBLEMS, settings)


PROTOCOLS = {
    "eabc-paper": _eabc(
        "The EABC paper",
        "Wang, Shang and Liu: 100 sources, 2,000 cycles. The paper gives no limit. Fitted to its "
        "table: EABC has limit N·D and compares f; the others have limit 100 and compare fit, "
        "which stalls near 1e-16.",
        "fitness",
    ),
    "eabc-paper-objective": _eabc(
        "The EABC paper, with all four comparing f",
        "The EABC paper's experiment, but no algorithm is held back by the 1e-16 floor of fit.",
        "objective",
    ),
    "sm-abc-paper": Protocol(
        "The SM-ABC paper",
        "sm-abc-paper",
        "Mezura-Montes and Cetina-Domínguez: 20 sources. SM-ABC has 5,800 cycles and limit 145. "
        "Fitted to the table: constrained-abc has 6,000 cycles and limit N·D, and its equalities "
        "need only hold to 1e-3, not 1e-4.",
        {"constrained-abc": {"cycles": 6000}, "sm-abc": {"limit": 145}},
        tuple(f"g{n:02}" for n in range(1, 14)),
        {"sources": 20, "cycles": 5800},
    ),
}


@cache
def published(paper: str) -> dict[tuple[str, str], dict[str, Any]]:
    """The printed figures, misprints included, by problem and algorithm."""
    text = files("abc_core").joinpath("data/published.csv").read_text("utf-8")
    return {
        (row["problem"], row["algorithm"]): {
            **{f"published_{key}": float(row[key]) for key in ("best", "mean", "sd")},
            "remark": row["remark"],
        }
        for row in csv.DictReader(text.splitlines())
        if row["protocol"] == paper
    }
