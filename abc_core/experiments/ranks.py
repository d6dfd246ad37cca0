"""Which differences are more than luck: Mann–Whitney tests, with Holm's correction."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

from abc_core.experiments.runner import Run

LEVEL = 0.05
_SAME = 12  # significant digits, past which a difference is rounding noise


@dataclass(frozen=True)
class Test:
    problem: str
    better: str  # the one that ranks ahead, significantly or not
    worse: str
    p: float

    @property
    def significant(self) -> bool:
        return self.p < LEVEL


def rank_tests(
    cells: Mapping[tuple[str, str], Sequence[Run]], goals: Mapping[str, str]
) -> list[Test]:
    """Every pair of algorithms on every problem, corrected as one family."""
    from scipy.stats import mannwhitneyu

    tests = []
    for ((problem, a), ours), ((other, b), theirs) in combinations(cells.items(), 2):
        if problem != other or min(len(ours), len(theirs)) < 2:
            continue
        keys = [_by_debs_rules(run, goals[problem]) for run in (*ours, *theirs)]
        place = {key: n for n, key in enumerate(sorted(set(keys)))}
        ranked = [place[key] for key in keys]
        if len(place) == 1:
            tests.append(Test(problem, a, b, 1.0))
            continue
        u, p = mannwhitneyu(ranked[: len(ours)], ranked[len(ours) :])
        ahead = u <= len(ours) * len(theirs) / 2
        tests.append(Test(problem, *((a, b) if ahead else (b, a)), float(p)))
    return [replace(test, p=p) for test, p in zip(tests, holm([t.p for t in tests]), strict=True)]


def _by_debs_rules(run: Run, goal: str) -> tuple[float, float]:
    if not run.feasible:
        return (math.inf if math.isnan(run.f) else run.violation), 0.0
    return 0.0, without_noise(-run.f if goal == "max" else run.f)


def without_noise(f: float) -> float:
    return float(f"{f:.{_SAME - 1}e}")


def holm(p: Sequence[float]) -> list[float]:
    adjusted, highest = [1.0] * len(p), 0.0
    for rank, n in enumerate(sorted(range(len(p)), key=p.__getitem__)):
        adjusted[n] = highest = min(1.0, max(highest, (len(p) - rank) * p[n]))
    return adjusted


def verdict(tests: Sequence[Test]) -> str:
    if not tests:
        return "A rank test needs two algorithms, with two runs or more each."
    corrected = f", Holm-corrected for {len(tests)} comparisons" if len(tests) > 1 else ""
    method = f"(Mann–Whitney tests at {LEVEL:.0%}{corrected})"
    wins = Counter((test.better, test.worse) for test in tests if test.significant)
    if not wins:
        return f"No difference is larger than luck could explain {method}."
    scores: Counter[str] = Counter()
    for (better, worse), count in wins.items():
        scores.update({better: count, worse: -count})
    leader = scores.most_common(1)[0][0]
    games = Counter(
        test.worse if test.better == leader else test.better
        for test in tests
        if leader in (test.better, test.worse)
    )
    if max(games.values()) == 1:
        beaten = [other for other in games if wins[leader, other]]
        level = [other for other in games if other not in beaten and not wins[other, leader]]
        rest = f", and cannot be told apart from {' or '.join(level)}" if level else ""
        return f"{leader} is better than {' and '.join(beaten)}{rest} {method}."
    records = [
        f"{wins[leader, o]}/{n - wins[leader, o] - wins[o, leader]}/{wins[o, leader]} against {o}"
        for o, n in games.items()
    ]
    listed = ", ".join(records)
    return f"{leader} has the best record: over the problems it wins/ties/loses {listed} {method}."
