"""Two runs side by side: what Python makes of a choice, and what it records."""

import json
import math
import statistics
from itertools import pairwise

import pytest

from abc_core import limits, links
from abc_core.errors import SetupError
from abc_core.experiments import link
from abc_core.recording.course import Course
from abc_core.recording.swarm import Sample, SwarmReplay
from abc_core.result import result_of
from abc_core.setup import Setup
from abc_core.solve import solve
from abc_core.variants import VARIANTS
from abc_ui.pair import answers
from abc_ui.pair.choice import Choice, runs_of
from abc_ui.pair.experiment import experiment
from abc_ui.pair.form import form
from abc_ui.pair.ready import READY
from abc_ui.pair.settings import SETTINGS
from abc_ui.server.runs import NotYetError
from abc_ui.site import example


def setup_of(problem="rastrigin", **settings):
    problem = {"name": problem} if isinstance(problem, str) else problem
    usual = {"problem": problem, "sources": 6, "max_evaluations": 150, "limit": 4}
    return Setup.from_dict(usual | settings)


def course_of(setup):
    course = Course(setup)
    assert course.run(math.inf)
    return course


def answer(ask, *question):
    while True:
        try:
            return json.loads(ask(*question))
        except NotYetError:
            continue


def curves_of(*setups):
    return answer(answers.curves_of, json.dumps([setup.to_json() for setup in setups]).encode())


@pytest.mark.parametrize("algorithm", VARIANTS)
@pytest.mark.parametrize("problem", ["rastrigin", "quadratic", "g08"])
def test_the_curve_at_n_is_the_result_of_a_run_that_stops_at_n(algorithm, problem):
    setup = setup_of(problem, algorithm=algorithm, seed=2)
    course = course_of(setup)
    assert len(course.points) == course.hive.evaluations
    for n in (6, 7, 23, 64, 149):
        hive = solve(setup.changed(max_evaluations=n))
        found = [f for at, f in course.gains if at <= n]
        assert found[-1:] == ([result_of(hive).fun] if hive.violation[hive.best] == 0 else [])


@pytest.mark.parametrize("algorithm", ["pso", "aco"])
def test_a_swarms_record_is_the_engines_state_at_each_evaluation(algorithm):
    setup = setup_of(algorithm=algorithm)
    samples = SwarmReplay(setup).events(3, 6, 9)[1]
    assert [sample.evaluations for sample in samples] == list(range(19, 43))
    for sample in samples:
        hive = solve(setup.changed(max_evaluations=sample.evaluations))
        assert [list(source.x) for source in sample.colony] == hive.x[:6, :2].tolist()
        assert sample.colony[sample.leader].f == hive.f[hive.best]
        if algorithm == "pso":
            assert [list(sample.new.x), list(sample.velocity)] == hive.memory[
                :, sample.searcher
            ].tolist()


def test_a_particle_moves_by_its_velocity_and_an_ant_samples_around_the_archive():
    def samples(algorithm):
        events = SwarmReplay(setup_of(algorithm=algorithm)).events(0, 20, 9)[1]
        return [event for event in events if isinstance(event, Sample)]

    for sample in samples("pso"):
        for origin, x, velocity in zip(sample.origin, sample.new.x, sample.velocity, strict=True):
            assert x == origin + velocity or (velocity == 0 and abs(x) == 5.12)
    ants = samples("aco")
    for before, ant in pairwise(ants):
        assert ant.origin in [source.x for source in before.colony]
    normals = [(ant.new.x[j] - ant.origin[j]) / ant.sigma[j] for ant in ants for j in (0, 1)]
    assert 0.8 < statistics.stdev(normals) < 1.2


@pytest.mark.parametrize("key", SETTINGS)
@pytest.mark.parametrize("setup", [example("quadratic"), setup_of("g06", algorithm="abc")])
def test_every_setting_changes_one_thing_and_keeps_the_budget(key, setup):
    choice = Choice.usual(key, setup)
    first, second = (run.to_dict() for run in runs_of(setup, choice))
    differing = {name for name in first if first[name] != second[name]} - {"cycles"}
    assert differing == {key if key in first else "equations" if key == "equation" else "rules"}
    assert Choice.unpack(choice.pack()) == choice
    assert form(setup, choice)["trouble"] == ""


@pytest.mark.parametrize(
    "key", ["limit", "sources", "algorithm", "onlooker_count", "rules", "equation", "move"]
)
def test_compare_is_given_the_same_two_runs(key):
    setup = setup_of(
        {"formula": "x^2 + abs(y)", "bounds": [[-3, 3], [-1, 4]]}, rules={"repair": "reflect"}
    )
    choice = Choice.usual(key, setup)
    plan = link.plan_of(link.unpack(links.token_of(experiment(setup, choice))))
    assert [solve(cell).f.tolist() for cell in plan.cells.values()] == [
        solve(run).f.tolist() for run in runs_of(setup, choice)
    ]


@pytest.mark.parametrize(
    ("choice", "words"),
    [
        (
            Choice("limit", "5", "many"),
            "Second run: Limit must be a whole number, 0 or more, not 'many'",
        ),
        (
            Choice("limit", "", "3"),
            "First run: Limit must be a whole number, 0 or more, and is empty",
        ),
        (Choice("limit", "2.5", "3"), "not '2.5'"),
        (Choice("sources", "1", "3"), "One source has no partner"),
        (Choice("sources", "5", "201"), "past the limit of 200"),
        (Choice("sources", "5", "50", "50"), "The start alone takes 50 evaluations"),
        (Choice(budget="20,001"), "past the limit of 20,000"),
        (Choice("algorithm", "abc", "psi"), "Did you mean 'pso'"),
        (Choice("equation", "x +", "x"), "First run: In the search equation"),
        (Choice("equation", "x + phi", " "), "Second run: The search equation is empty"),
    ],
)
def test_a_bad_value_is_named(choice, words):
    found = form(setup_of(), choice)
    assert words in found["trouble"]
    assert found["sides"] == []


@pytest.mark.parametrize("data", [[], ["limit", 5, 100, ""], ["colour", "1", "2", ""], {"a": 1}])
def test_a_damaged_pair_is_refused(data):
    with pytest.raises(SetupError, match="damaged"):
        Choice.unpack(links.token_of(data))


def test_a_long_setup_is_cut_to_the_limit_and_says_so():
    long = setup_of(max_evaluations=None, cycles=5000)
    assert "the limit is 20,000" in form(long, Choice())["notes"][-1]
    assert runs_of(long, Choice())[0].evaluations == limits.PAIR_EVALUATIONS
    with pytest.raises(SetupError, match="Evaluations side by side"):
        curves_of(long)


def test_it_says_where_runs_part_or_why_they_never_do():
    low, high, higher = (setup_of(limit=limit) for limit in (2, 500, 900))
    found = curves_of(low, high)
    assert found["parting"] == found["sides"][0]["scouts"][0]
    assert "no source reaches either limit" in curves_of(high, higher)["remark"]
    idle = form(setup_of(), Choice("maximise", "negate", "lower-fitness"))
    assert "makes no difference" in idle["point"]


@pytest.mark.parametrize(
    "formula",
    ["0*x + 3", "sqrt(-1 - x^2)", "1e300*x", "1e9 + 1e-6*x", "floor(abs(x))*1e5", "1e-320*x^2"],
)
def test_the_axis_holds_any_values(formula):
    setup = setup_of({"formula": formula, "bounds": [[-5, 5]]})
    found = curves_of(setup, setup.changed(algorithm="aco"))
    assert all(0 <= side["gains"][-1][1] <= 1 for side in found["sides"] if side["gains"])
    assert all(-0.01 <= height <= 1.01 for height, _ in found["ticks"])
    assert len({text for _, text in found["ticks"]}) == len(found["ticks"])


@pytest.mark.parametrize(
    ("name", "winner", "least"),
    [
        ("Limit 5 against 100", 1, 10),
        ("5 sources against 50", 0, 10),
        ("ABC against GABC", 1, 10),
        ("ABC against PSO", 0, 4),
        ("ABC against ACO", 1, 9),
    ],
)
def test_a_ready_pair_makes_its_point_in_its_own_seed_and_in_others(name, winner, least):
    setup, choice, _ = READY[name]
    wins = []
    for seed in range(10):
        ends = [result_of(solve(run)).fun for run in runs_of(setup.changed(seed=seed), choice)]
        wins.append(ends[winner] < ends[1 - winner] / 10)
    assert wins[setup.seed]
    assert sum(wins) >= least
