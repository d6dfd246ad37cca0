import re

import numpy as np
import pytest

from abc_core import compare, minimize, speed
from abc_core.compiled import engine
from abc_core.engine import progress
from abc_core.engine.dice import as_given, draw_number, draw_partner, draw_variables
from abc_core.engine.variant import Search, Variant
from abc_core.equations.symbols import BASIC_MOVE, PHI, Draw
from abc_core.formula.functions import ELEMENTWISE
from abc_core.formula.tape import ALL
from abc_core.founding import new_hive
from abc_core.recording import events as e
from abc_core.recording.recorder import Recorder
from abc_core.recording.script import Script
from abc_core.rules import RULES
from abc_core.variants import VARIANTS
from abc_core.wording.working import working
from tests.core.plain_abc import FITNESSES, MOVES
from tests.helpers import events, named, typed, value_of
from tests.programs import ROOT

OTHER_RULES = {rule: list(values)[-1] for rule, values in RULES.items()}


def assert_same_run(setup):
    plain, fast = new_hive(setup, 8), new_hive(setup, 8)
    script = Script(setup, plain)
    plain.hook(script, Recorder(script))
    with np.errstate(all="ignore"):
        progress.advance(plain, setup.cycles)
    engine.advance(fast, 3)  # it can be stopped and taken up again
    engine.advance(fast, setup.cycles)
    for name in ("x", "f", "fit", "violation", "trials", "memory", "history"):
        np.testing.assert_array_equal(getattr(plain, name), getattr(fast, name), err_msg=name)
    for name in (
        "step",
        "evaluations",
        "undefined",
        "undefined_moves",
        "unsound_fits",
        "upside_down",
        "scouts",
        "epsilon",
        "stopped",
    ):
        assert getattr(plain, name) == getattr(fast, name)


@pytest.mark.slow
@pytest.mark.parametrize("algorithm", VARIANTS)
def test_compiled_and_recorded_runs_are_bit_for_bit_the_same(algorithm):
    settings = {"algorithm": algorithm, "sources": 6, "limit": 4, "cycles": 40, "seed": 7}
    assert_same_run(named("ackley", 6, **settings))
    assert_same_run(named("noisy-quartic", 5, max_evaluations=333, **settings))
    assert_same_run(named("g05", **settings))
    assert_same_run(named("pressure-vessel", tolerance=1e3, patience=9, **settings))
    assert_same_run(named("sphere", target=1, **settings))
    assert_same_run(typed("ln(x) + y/x", goal="max", rules=OTHER_RULES, **settings))


@pytest.mark.slow
@pytest.mark.parametrize("name", ELEMENTWISE)
def test_every_function_is_the_same_compiled(name):
    arguments = ", ".join(["x", "y", "1"][: ELEMENTWISE[name][0][-1]])
    assert_same_run(typed(f"{name}({arguments}) + 0*y", (-800, 800), sources=8, cycles=9, limit=1))
    assert_same_run(typed(f"{name}({arguments}) + 0*y", (-2, 2), sources=8, cycles=9, limit=1))


@pytest.mark.parametrize("algorithm", [name for name, v in VARIANTS.items() if v.has_bees])
def test_the_equation_on_show_is_the_one_that_ran(algorithm):
    flights = events(named("g04", algorithm=algorithm, sources=5, limit=2, cycles=12), e.Flight)
    assert sum(map(len, (flight.terms for flight in flights))) >= 90
    for flight in flights:
        for j, value in enumerate(flight.unrepaired):
            if j in flight.terms:
                numbers = {name: f"({term!r})" for name, term in flight.terms[j].items()}
                shown = flight.search.equation.written(numbers.get)
                assert value == pytest.approx(value_of(shown))
            elif isinstance(flight, e.Move):
                assert value == flight.old.x[j]


def test_gabc_is_pulled_to_the_memorised_best():
    moves = events(named(algorithm="gabc", cycles=10), e.Move)
    assert all(move.guide == move.best.x for move in moves)
    assert 1.4 < max(move.draws["psi"] for move in moves) <= 1.5


def test_coabc_onlookers_all_go_to_the_best():
    for move in events(named(algorithm="coabc", sources=5, cycles=10), e.Move):
        assert move.phase == "employed" or move.old.f == min(source.f for source in move.before)


def test_eabc_learns_from_employed_bees_alone():
    tries, wins = np.zeros((2, 5, 3))
    for move in events(named("sphere", 3, algorithm="eabc", sources=5, limit=3, cycles=20), e.Move):
        i = move.source
        if move.phase == "employed":
            tries[i, move.draws["j"]] += 1
            wins[i, move.draws["j"]] += move.accepted
        else:
            assert all(wins[i, j] > 0 for j in move.terms)
            assert move.partners[0].source.f >= move.old.f or all(
                t["rho"] >= 0 for t in move.terms.values()
            )
            assert move.evaluated == bool(move.terms)
        assert move.colony[i].heat == pytest.approx(wins[i] / (tries[i] + 0.01))


def test_constrained_abc_moves_most_variables_and_scouts_seldom():
    setup = named("g04", algorithm="constrained-abc", sources=4, limit=1, cycles=60)
    assert np.mean([len(move.terms) for move in events(setup, e.Move)]) == pytest.approx(
        4, abs=0.15
    )
    assert [scout.cycle for scout in events(setup, e.Scout)] == [20, 40, 60]


def test_sm_abc_tightens_in_time_and_judges_the_best_again():
    run = events(named("g11", algorithm="sm-abc", sources=4, cycles=50))
    tightenings = [event for event in run if isinstance(event, e.Tightened)]
    assert (run[0].epsilon, tightenings[-1].epsilon) == (1, 1e-4)
    assert tightenings[-1].cycle in (40, 41)
    for event in tightenings:
        x, y = event.best.x
        assert event.best.violation == pytest.approx(max(0, abs(y - x * x) - event.epsilon))
    early = events(named("g11", algorithm="sm-abc", cycles=5800, tolerance=9, patience=1))
    assert [event.epsilon for event in early[-2:]] == [pytest.approx(1 / 1.002), 1e-4]


@pytest.mark.parametrize("algorithm", ["pso", "aco"])
def test_the_rivals_converge(algorithm):
    assert minimize("sum((x_i - 1)^2)", [(-9, 9)] * 5, algorithm=algorithm, cycles=300).fun < 1e-10


@pytest.mark.slow
def test_the_papers_results_are_reached_on_a_few_seeds():
    """docs/papers.md has all 30 runs."""
    rows = compare(["sm-abc"], ["g01", "g06", "g09", "g11"], protocol="sm-abc-paper", runs=3).rows()
    assert [row["mean"] for row in rows] == pytest.approx(
        [-15, -6961.8139, 680.632, 0.7499], abs=5e-3
    )
    rows = compare(["eabc"], ["f1", "f4", "f12"], protocol="eabc-paper", runs=3).rows()
    assert [row["median"] for row in rows] == [
        pytest.approx(-1.0316285),
        pytest.approx(0, abs=1e-33),
        0,
    ]
    assert speed.is_ready("eabc")


def test_a_given_phi_applies_whichever_variables_move():
    runs = (
        named(algorithm="sm-abc", sources=2, cycles=1, seed=s, draws=[{"phi": 0.5}])
        for s in range(40)
    )
    moves = [events(setup, e.Move)[0] for setup in runs]
    assert {len(move.terms) for move in moves} == {0, 1, 2}
    assert {terms["phi"] for move in moves for terms in move.terms.values()} == {0.5}


@pytest.mark.slow
@pytest.mark.parametrize("move", MOVES)
def test_a_typed_equation_is_the_same_compiled_and_needs_no_compile_of_its_own(move):
    speed.prepare("abc")
    compiled = len(engine._entry().signatures)
    for seed, fitness in enumerate(FITNESSES):
        rules = OTHER_RULES | {"greedy": "objective", "onlookers": "sweep"} if seed else {}
        equations = {"move" if seed else "onlooker_move": move, "fitness": fitness}
        settings = {"sources": 5, "onlooker_count": 7, "limit": 4, "cycles": 30, "seed": seed}
        assert_same_run(named("rastrigin", 5, rules=rules, equations=equations, **settings))
    assert len(engine._entry().signatures) == compiled


def two_variables(hive, i):
    """It draws one variable, and writes the next one too."""
    first, _ = draw_variables(hive)
    k, phi = draw_partner(hive, i), draw_number(hive, PHI, ALL)
    for j in (first, (first + 1) % hive.d):
        hive.v[j] = hive.x[i, j] + phi * (hive.x[i, j] - hive.x[k, j])


def with_slices(hive, i):
    k, phi, d = draw_partner(hive, i), draw_number(hive, PHI, ALL), hive.d
    hive.v[:d] = hive.x[i, :d] + phi * (hive.x[i, :d] - hive.x[k, :d])


def register(monkeypatch, body):
    move = Search(BASIC_MOVE, body=body)
    variant = Variant("mine", "Mine", "", "", employed_move=move, onlooker_move=move)
    monkeypatch.setitem(VARIANTS, "mine", variant)


@pytest.mark.parametrize("body", [two_variables, with_slices])
def test_f_is_true_whichever_variables_a_move_writes(monkeypatch, body):
    register(monkeypatch, body)
    setup = named("rastrigin", 8, algorithm="mine", sources=5, cycles=20)
    moves = events(setup, e.Move)
    assert all(move.evaluated and move.new.f == setup.problem(move.new.x) for move in moves)


@pytest.mark.slow
def test_a_move_that_cannot_be_compiled_warns_once_and_still_runs(monkeypatch):
    register(monkeypatch, with_slices)
    settings = {"algorithm": "mine", "sources": 20, "cycles": 510}
    with pytest.warns(
        RuntimeWarning, match=r"mine cannot .* with_slices in test_variants"
    ) as caught:
        first, second = (minimize("x^2 + y^2", (-5, 5), **settings) for _ in range(2))
    assert len(caught) == 1
    assert "\n" not in str(caught[0].message)
    assert first.fun == second.fun < 1e-3


def test_no_code_outside_a_variants_file_asks_for_its_name():
    names = "|".join(name for name in VARIANTS if name != "abc")
    asks = re.compile(rf"""(==|!=| in) [(\[{{]?["']({names})["']|["']({names})["'] (==|!=|in) """)
    files = [f for folder in ("abc_core", "abc_ui", "pages") for f in (ROOT / folder).rglob("*.py")]
    assert asks.search('setup.algorithm in ("sm-abc", "eabc")')
    assert [file.name for file in files if asks.search(file.read_text("utf-8"))] == []


WORST = Draw("worst", "worst", "number")


def away_from_the_worst(hive, i):
    j, _ = draw_variables(hive)
    worst = as_given(hive, WORST, hive.x[np.argmax(hive.f[: hive.n]), j], j)
    hive.v[j] = hive.x[i, j] + draw_number(hive, PHI, ALL) * (hive.x[i, j] - worst)


def test_a_body_can_show_a_number_of_its_own(monkeypatch):
    move = Search("x + phi*(x - worst)", body=away_from_the_worst, own_draws=(WORST,))
    monkeypatch.setitem(VARIANTS, "mine", Variant("mine", "Mine", "", "", employed_move=move))
    setup = named(algorithm="mine", start=[[1, 1], [2, 2], [4, 4]], draws=[{"j": 1, "phi": 0.5}])
    assert "1 + 0.5 (1 − 4) = −0.5" in str(working(setup, events(setup, e.Move)[0])[1])


def test_a_declaration_that_cannot_be_true_is_refused(monkeypatch):
    with pytest.raises(ValueError, match="tell of a body"):
        Search("x + worst", own_draws=(WORST,))
    with pytest.raises(ValueError, match="tell of a body"):
        Search(BASIC_MOVE, where="R < 0.5")
    with pytest.raises(ValueError, match="no rule onlookers: roulete"):
        Variant("mine", "Mine", "", "", rules={"onlookers": "roulete"})
    register(monkeypatch, lambda hive, i: hive.v.put(0, hive.rng.random()))
    with pytest.raises(ValueError, match="must draw that through"):
        events(named(algorithm="mine"))
