import math

import numpy as np
import pytest

from abc_core import Problem, SetupError, minimize, record, speed
from abc_core.variants import VARIANTS

SQUARE = [(-5, 5)] * 2


@pytest.fixture(params=["plain", "compiled"], autouse=True)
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
