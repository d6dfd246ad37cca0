import math

import numpy as np
import pytest

from abc_core import Problem, SetupError, minimize, record, speed
from abc_core.variants import VARIANTS

SQUARE = [(-5, 5)] * 2


@pytest.fixture(params=["plain", pytest.param("compiled", marks=pytest.mark.slow)], autouse=True)
def mode(request, monkeypatch):
    if request.param == "plain":
        monkeypatch.setattr(speed, "_ready", set())
        monkeypatch.setattr(speed, "prepare", lambda _algorithm: None)
    else:
        monkeypatch.setattr(speed, "WORTH_COMPILING", 0)


def watched(function):
    calls = []
    return calls, lambda x: calls.append(x) or function(x)


def test_a_maximum_keeps_its_own_sign():
    result = minimize("-x^2 - 5", [(-5, 5)], goal="max")
    assert (result.fun, result.x[0]) == (pytest.approx(-5), pytest.approx(0, abs=1e-6))


def test_a_constant_ends():
    result = minimize("7", SQUARE)
    assert (result.fun, result.nit, result.stopped_by) == (7, 100, "cycles")


@pytest.mark.parametrize("algorithm", VARIANTS)
def test_the_budget_is_exact_even_inside_a_phase(algorithm):
    for budget in (10, 17, 105, 113):
        calls, f = watched(lambda x: x @ x)
        result = minimize(
            f, SQUARE, algorithm=algorithm, sources=10, limit=1, max_evaluations=budget
        )
        assert (len(calls), result.nfev, result.stopped_by) == (budget, budget, "max_evaluations")
        assert result.fun == min(x @ x for x in calls)
        assert np.abs(calls).max() <= 5


def test_the_tolerance_stops_a_settled_run():
    assert minimize("7", SQUARE, tolerance=1e-9, patience=12).nit == 12
    result = minimize("x^2 + y^2", SQUARE, tolerance=1e-6, patience=10, cycles=1000)
    assert (result.stopped_by, result.nit < 100) == ("tolerance", True)
    assert "tolerance" in result.message


def test_an_integer_is_whole_wherever_it_is_seen():
    calls, f = watched(lambda x: (3 * x[0] - 2) ** 2)
    result = minimize(f, [(-5.6, 5.6)], integers=["x1"], cycles=20)
    assert (list(result.x), result.fun) == ([1], 1)
    assert {x[0] for x in calls} <= set(range(-5, 6))
    assert minimize("(3x - 2)^2", [(-5, 5)], integers=["x"]).fun == 1


def test_an_optimum_on_the_bounds_is_reached():
    assert minimize("x + y", [(1, 2)] * 2).fun == 2


def test_constraints():
    result = minimize("x^2 + y^2", SQUARE, constraints=["x + y >= 1"], algorithm="sm-abc")
    assert (result.fun, result.feasible) == (pytest.approx(0.5, abs=1e-3), True)
    result = minimize(
        lambda x: x @ x, SQUARE, constraints=[lambda x: 1 - x.sum(), "x1 <= 4"], cycles=300
    )
    assert (result.fun, result.feasible) == (pytest.approx(0.5, abs=0.02), True)


def test_the_least_violating_point_is_plainly_infeasible():
    result = minimize("x^2 + y^2", SQUARE, constraints=["x + y >= 100"])
    assert (list(result.x), result.violation, result.success) == ([5, 5], 90, False)
    assert "infeasible" in result.message


def test_undefined_points_are_counted_and_lose():
    result = minimize("sqrt(x) + y^2", SQUARE)
    assert 0 <= result.fun < 0.01
    assert f"undefined on part of the region ({result.undefined:,} of" in result.message
    nowhere = minimize("sqrt(x - 9)", [(-5, 5)], cycles=5)
    assert (math.isnan(nowhere.fun), nowhere.success) == (True, False)
    assert "every point" in nowhere.message
    assert minimize(lambda x: -math.inf if x[0] < 0 else x[0], [(-5, 5)]).fun >= 0


def test_the_best_survives_the_scouts():
    calls, f = watched(lambda x: np.sin(5 * x).sum())
    assert minimize(f, SQUARE, limit=1, sources=4).fun == min(np.sin(5 * x).sum() for x in calls)


def test_an_exception_reaches_the_user_with_its_point():
    calls, f = watched(lambda x: {}["key"] if len(calls) == 50 else 0.0)
    with pytest.raises(KeyError) as caught:
        minimize(f, SQUARE)
    assert len(calls) == 50
    assert str(calls[-1].tolist()) in caught.value.__notes__[0]


def test_a_function_may_spoil_its_argument_but_must_give_a_number():
    def spoiler(x):
        value, x[:] = x @ x, 99
        return value

    assert np.abs(minimize(spoiler, SQUARE).x).max() < 1e-3
    for wrong in (None, "3", [1, 2], [1, [2]], True):
        with pytest.raises(SetupError, match=r"Return (one|a) number"):
            minimize(lambda _, wrong=wrong: wrong, SQUARE)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"bounds": [(5, -5)]}, "low must be below high"),
        ({"bounds": [(0, math.inf)]}, "finite"),
        ({"bounds": None}, "Give bounds"),
        ({"sources": 1}, "no partner"),
        ({"sources": 10_001}, "limit of 10,000"),
        ({"bounds": [(0, 1)] * 1001}, "limit of 1,000"),
        ({"sources": 10_000, "cycles": 10**9}, "Evaluations × operations"),
        ({"cycels": 3}, "Did you mean 'cycles'"),
        ({"rules": {"repair": "clamp"}}, "clip"),
        ({"max_evaluations": 3}, "start alone"),
        ({"integers": ["q"]}, "integer variable 'q'"),
        ({"bounds": [(0.2, 0.8)], "integers": ["x"]}, "No whole x"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(SetupError, match=message):
        minimize("x", **{"bounds": [(0, 1)], **arguments})


def test_a_recorded_run_is_the_same_run_and_makes_a_table():
    problem = Problem.from_formula("x^2 + y^2", SQUARE)
    assert problem([1, 2]) == 5.0
    trace = record({"problem": problem, "cycles": 5, "seed": 3})
    assert trace.result.fun == minimize(problem, cycles=5, seed=3).fun
    table = trace.table()
    assert (table.kind == "move").sum() == 200
    assert table.f.min() == trace.result.fun


def test_args_follow_x():
    def f(x, a, b=0):
        return (x[0] - a) ** 2 + b

    for args, least in [((2,), 0), (2, 0), ((2, 7), 7)]:
        result = minimize(f, [(-5, 5)], args=args, cycles=40)
        assert (result.x[0], result.fun) == pytest.approx((2, least), abs=1e-4)
    data = np.array([1.0, 3.0])
    result = minimize(lambda x, y: ((x - y) ** 2).sum(), SQUARE, args=data, cycles=60)
    assert result.x == pytest.approx(data, abs=1e-4)


@pytest.mark.parametrize("algorithm", ["abc", "pso"])
def test_x0_is_the_first_source_and_the_seed_gives_the_others(algorithm):
    (seeded, f), (given, g) = watched(np.sum), watched(np.sum)
    minimize(f, [(-5, 5)] * 3, algorithm=algorithm, cycles=0)
    minimize(g, (-5, 5), algorithm=algorithm, cycles=0, x0=np.array([1, 2, 3]))
    assert np.array_equal(given, [[1, 2, 3], *seeded[1:]])
    assert minimize("(x - 1)^2", (-5, 5), x0=1, cycles=0).fun == 0


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"args": (2,)}, "args are for a Python function"),
        ({"x0": [1, 9]}, "x0, column 2: y = 9 is outside its bounds"),
        ({"x0": [1, 2, 3]}, "x0 has 3 values"),
        ({"x0": [[1, 2], [3, 4]]}, "x0, column 1, must be a finite number"),
        ({"x0": "1, 2"}, "x0 must be a list"),
        ({"x0": [1, 2], "start": [[1, 2], [3, 4]]}, "Leave one out"),
        ({"target": math.nan}, "target must be a finite number"),
    ],
)
def test_bad_args_x0_and_target(keywords, message):
    with pytest.raises(SetupError, match=message):
        minimize("x + y", SQUARE, **keywords)


@pytest.mark.parametrize("algorithm", VARIANTS)
@pytest.mark.parametrize(("goal", "sign"), [("min", 1), ("max", -1)])
def test_a_target_stops_the_first_cycle_that_reaches_it(algorithm, goal, sign):
    def run(**settings):
        formula = f"{sign}*(x^2 + y^2 + 3)"
        return minimize(formula, SQUARE, goal=goal, algorithm=algorithm, **settings)

    result = run(target=sign * 3.001)
    assert (result.stopped_by, "target" in result.message) == ("target", True)
    assert sign * result.fun <= 3.001 < sign * run(cycles=result.nit - 1).fun
    assert run(cycles=result.nit, target=sign * 3.001).stopped_by == "target"
    assert run(cycles=3, target=0).stopped_by == "cycles"
    assert run(target=sign * 99).nit == 0


def test_only_a_feasible_point_reaches_a_target():
    never = minimize("x + y", SQUARE, constraints="x + y >= 100", target=50, cycles=5)
    assert never.stopped_by == "cycles"
    # While ε is loose, points far from the line pass for feasible.
    result = minimize("x^2 + y^2", SQUARE, constraints="x + y = 1", algorithm="sm-abc", target=0.6)
    assert (result.stopped_by, result.feasible, result.fun <= 0.6) == ("target", True, True)
    assert sum(result.x) == pytest.approx(1, abs=1e-4)


@pytest.mark.parametrize("algorithm", VARIANTS)
@pytest.mark.parametrize("repair", ["clip", "reflect"])
def test_equal_bounds_fix_a_variable(algorithm, repair):
    settings = {"algorithm": algorithm, "rules": {"repair": repair}, "limit": 3, "cycles": 30}
    calls, f = watched(lambda x: x @ x)
    assert minimize(f, [(0.1, 0.1), (-1, 1)], **settings).fun == pytest.approx(0.01, abs=1e-3)
    assert {x[0] for x in calls} == {0.1}
    assert list(minimize("x + y", [(2, 2), (0.3, 0.3)], **settings).x) == [2, 0.3]
