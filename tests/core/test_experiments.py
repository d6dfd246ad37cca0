import json
import statistics
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import numpy as np
import pytest
from distributed import Client, LocalCluster
from scipy.stats import mannwhitneyu

from abc_core import Problem, SetupError, compare, minimize, speed
from abc_core.experiments.plan import make_plan
from abc_core.experiments.ranks import holm
from abc_core.experiments.runner import carry_out
from abc_core.experiments.sweep import read_sweep
from abc_core.setup import Setup
from abc_core.solve import CURVE_POINTS, solve
from tests.helpers import events, named

SMALL = {"runs": 5, "dimensions": 4, "evaluations": 600}


def test_five_seeds_give_five_runs_and_the_table_is_theirs():
    values = [
        minimize(Problem.from_name("sphere", 4), max_evaluations=600, seed=s).fun for s in range(5)
    ]
    (row,) = compare(["abc"], ["sphere"], **SMALL).rows()
    assert len(set(values)) == 5
    assert (row["runs"], row["feasible"], row["evaluations"]) == (5, 5, 600)
    summary = [min(values), statistics.median(values), np.mean(values), np.std(values, ddof=1)]
    assert [row[key] for key in ("best", "median", "mean", "sd")] == pytest.approx(summary)


@pytest.mark.slow
def test_results_do_not_depend_on_who_runs_them():
    arguments = (["abc", "pso"], ["rastrigin", "g06"])
    expected = compare(*arguments, jobs=1, **SMALL).rows()
    assert compare(*arguments, jobs=3, **SMALL).rows() == expected
    with ProcessPoolExecutor(2, get_context("spawn")) as processes:
        assert compare(*arguments, executor=processes, **SMALL).rows() == expected
    quiet = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
    }
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **quiet) as cluster,
        Client(cluster) as client,
    ):
        assert compare(*arguments, executor=client.get_executor(), **SMALL).rows() == expected


def test_infeasible_runs_are_counted_and_left_out_and_a_maximum_is_the_highest():
    hopeless = Problem.from_formula("x", [(0, 1)], constraints=["x >= 2"])
    upward = Problem.from_formula("-sum(x_i^2)", [(-5, 5)] * 4, goal="max")
    nowhere, highest = compare(["abc"], [hopeless, upward], **SMALL).rows()
    assert (nowhere["feasible"], nowhere["best"], nowhere["sd"]) == (0, None, None)
    assert highest["median"] < highest["best"] < 0


def test_rank_tests():
    assert holm([0.01, 0.04, 0.03]) == pytest.approx([0.03, 0.06, 0.06])
    comparison = compare(
        ["abc"], ["sphere"], sweep=("limit", [0, 500]), runs=8, dimensions=4, evaluations=2000
    )
    (test,) = comparison.tests
    samples = ([run.f for run in runs] for runs in comparison.cells.values())
    assert test.p == pytest.approx(mannwhitneyu(*samples).pvalue)
    assert comparison.verdict().startswith("abc limit=500 is better than abc limit=0")
    assert (
        compare(["abc", "gabc"], [Problem.from_formula("7", [(0, 1)])], **SMALL)
        .verdict()
        .startswith("No difference")
    )


def test_the_curve_ends_at_the_tables_median_and_stays_short():
    comparison = compare(["abc"], ["sphere"], **SMALL)
    marks, (low, median, high) = comparison.quartiles("sphere", "abc")
    assert (marks[-1], median[-1]) == (600, comparison.rows()[0]["median"])
    assert np.all((low <= median) & (median <= high))
    hive = solve(named(sources=2, cycles=50_000))
    assert CURVE_POINTS / 2 <= hive.rows <= len(hive.history) == CURVE_POINTS


@pytest.mark.slow
def test_any_run_of_an_experiment_replays_in_the_stepper():
    speed.prepare("gabc")
    comparison = compare(["gabc"], ["g06"], **SMALL)
    run = comparison.cells["g06", "gabc"][3]
    assert events(comparison.plan.setup("g06", "gabc", 3))[-1].best.f == run.f


def test_a_protocol_supplies_its_settings_and_flags_narrow_it():
    whole = make_plan(protocol="eabc-paper")
    assert (whole.total, whole.cells["sphere", "eabc"].limit) == (1440, 3000)
    abc = whole.cells["sphere", "abc"]
    assert (abc.limit, abc.cycles, abc.rules["greedy"], abc.rules["onlookers"]) == (
        100,
        2000,
        "fitness",
        "roulette",
    )
    narrow = compare(["sm-abc"], ["g05"], protocol="sm-abc-paper", runs=1, evaluations=100)
    assert narrow.rows()[0]["published_mean"] == 5178.139
    assert "do not compare" in narrow.plan.notes[-1]
    assert ["misprint" in row["remark"] for row in narrow.published_only()] == [False, True, False]


@pytest.mark.slow
def test_closing_the_runs_cancels_the_rest():
    runs = carry_out(make_plan(["abc"], ["sphere"], runs=1000, evaluations=2_000_000), jobs=2)
    assert next(runs).evaluations == 2_000_000
    runs.close()  # the other 999 would take minutes


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"runs": 1001}, "limit of 1,000"),
        ({"runs": 1000, "evaluations": 10**9}, "Evaluations × operations"),
        ({"dimensions": 1001}, "limit of 1,000"),
        ({"sweep": ("limt", [1])}, "Did you mean 'limit'"),
        ({"protocol": "eabc"}, "eabc-paper"),
        ({"jobs": 0}, "jobs"),
    ],
)
def test_a_bad_experiment(options, message):
    with pytest.raises(SetupError, match=message):
        compare(["abc"], ["sphere"], **options)


CLIMBER = {"title": "climber", "rules": {"move": "all-variables"}}


def test_a_setup_stands_for_its_algorithm_and_says_what_it_left_out(tmp_path):
    path = tmp_path / "saved.json"
    path.write_text(json.dumps({"problem": {"name": "booth"}, "sources": 3, "algorithm": "gabc"}))
    comparison = compare([CLIMBER, path, named(rules={"repair": "reflect"})], ["sphere"], **SMALL)
    runs = comparison.run_table()
    assert list(runs) == ["problem", "algorithm", "seed", "f", "feasible", "evaluations"]
    meant = {
        "climber": {"rules": CLIMBER["rules"]},
        "saved": {"algorithm": "gabc"},
        "mine": {"rules": {"repair": "reflect"}},
    }
    for title, settings in meant.items():
        alone = minimize(Problem.from_name("sphere", 4), max_evaluations=600, seed=3, **settings)
        assert runs[(runs.algorithm == title) & (runs.seed == 3)].f.item() == alone.fun
    assert "saved stands for its algorithm" in runs.attrs["notes"][0]
    assert runs.attrs["notes"][0].endswith("Left out of its setup: problem, sources.")


def test_no_two_algorithms_share_a_row():
    given = [{"title": "abc"}, "abc", "abc", CLIMBER, {"title": " climber"}, {}, {}]
    plan = make_plan(given, ["sphere"])
    assert plan.algorithms == ["abc (2)", "abc", "climber", "climber (2)", "mine", "mine (2)"]
    assert make_plan([{"title": "gabc"}], ["sphere"]).algorithms == ["gabc"]
    assert make_plan([{"title": "gabc"}], protocol="eabc-paper").algorithms == ["gabc (2)"]
    assert sum("is taken" in note for note in plan.notes) == 3
    with pytest.raises(SetupError, match="Retitle one"):
        make_plan(
            ["abc", {"title": "abc limit=1", "algorithm": "pso"}], ["sphere"], sweep=("limit", [1])
        )


@pytest.mark.parametrize(
    ("algorithm", "message"),
    [
        ({"title": "t", "rules": {"mve": 1}}, "'t': Unknown rule 'mve'"),
        ({"equation": "x"}, "Unknown setup key"),
        ({"move": "x"}, 'inside "equations"'),
        ({"repair": "clip"}, 'inside "rules"'),
        ({"bounds": [0, 1]}, 'inside "problem"'),
        ({"title": 3}, "title must be text"),
        ({"format": 99}, "newer release"),
        ("missing.json", "Cannot open missing.json"),
        (7, "Unknown algorithm"),
    ],
)
def test_a_bad_algorithm(algorithm, message):
    with pytest.raises(SetupError, match=message):
        make_plan([algorithm], ["sphere"])


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("10,100,1000", [10, 100, 1000]),
        ("10, 100, 1000,", [10, 100, 1000]),
        ("10 100 200", [10, 100, 200]),
        ("0; 5,20", [0, 5, 20]),
    ],
)
def test_a_sweeps_values(text, values):
    assert read_sweep(" Limit", text) == ("limit", values)


@pytest.mark.parametrize(
    "text", ["10, 100, 1,000", "10,100,1,000", "1,000", "50, 1,500", "10, 2 500", "1e3", "1.000"]
)
def test_a_sweep_that_could_be_misread_is_refused(text):
    with pytest.raises(SetupError, match="as in 10, 100, 1000"):
        read_sweep("limit", text)


def test_an_algorithm_is_swept_only_over_what_it_uses():
    plan = make_plan(["abc", "pso"], ["sphere"], sweep=("limit", [10, 100, 10]))
    assert plan.algorithms == ["abc limit=10", "abc limit=100", "pso"]
    assert plan.notes == ("pso makes no use of 'limit', so it is not swept.",)
    rule = make_plan(["coabc", "pso"], ["sphere"], sweep=("onlookers", ["sweep", "roulette"]))
    assert rule.algorithms == ["coabc", "pso"]
    swarms = make_plan(["pso"], ["sphere"], sweep=("sources", [10, 20]))
    assert [setup.sources for setup in swarms.cells.values()] == [10, 20]


def test_a_looser_equality_is_noted_under_any_title():
    (note,) = make_plan(["abc", {"title": "t", "algorithm": "constrained-abc"}], ["g11"]).notes
    assert note.startswith("For t an equality need only hold to 0.001")


def test_a_typed_equation_ties_with_the_shipped_algorithm_that_it_spells():
    typed = {"title": "best1", "equations": {"move": "best + phi*(x_r1 - x_r2)"}}
    comparison = compare(["abc-best-1", typed], ["sphere", "ackley"], **SMALL)
    assert comparison.verdict() == "No difference: abc-best-1 and best1 tie exactly."
    assert list(comparison.rank_table().mean_rank) == [1.5, 1.5]
    with pytest.raises(SetupError, match=r"'best1': .* takes 3 sources"):
        make_plan([typed], ["sphere"], sources=2)


def test_a_named_rule_set_brings_its_fitness_and_limit_through_a_sweep():
    yarpiz = {"title": "y", "rules": "Yarpiz's MATLAB code", "onlooker_count": 4}
    plan = make_plan([yarpiz], ["sphere"], dimensions=5, sweep=("counter", ["reset"]))
    (setup,) = plan.cells.values()
    assert (setup.limit, setup.equations, setup.onlookers) == (60, {"fitness": "exp(-f/mean)"}, 4)
    assert (setup.rules["counter"], setup.rules["move"]) == ("reset", "own-phi")
    assert make_plan([yarpiz], ["sphere"], limit=9).cells["sphere", "y"].limit == 9
    # Spelt out, the set shares the experiment's limit, so that a study of one rule changes one.
    from_setup = Setup.from_dict({"problem": {"name": "sphere"}, **yarpiz})
    assert make_plan([from_setup], ["sphere"], dimensions=5).cells["sphere", "y"].limit == 100


def test_taken_titles_are_numbered():
    assert make_plan([{}, {}, {}], ["sphere"]).algorithms == ["mine", "mine (2)", "mine (3)"]


def test_equations_that_fail_are_reported():
    typed = {"title": "t", "equations": {"move": "x + phi*sqrt(x)", "fitness": "1 - f"}}
    fits, moves = compare(["abc", typed], ["sphere"], **SMALL).table().attrs["notes"]
    assert fits.startswith("In 5 of t's runs, some fits were negative")
    assert moves.startswith("In 5 of t's runs, the search equation was undefined")
