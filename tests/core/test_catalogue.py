import hashlib
import json

import numpy as np
import pytest

from abc_core import Problem, SetupError
from abc_core.catalogue import CATALOGUE
from abc_core.formula.tape import run_on_arrays


@pytest.mark.parametrize("entry", CATALOGUE.values(), ids=CATALOGUE)
def test_the_optimum_is_right_and_feasible_and_no_sample_beats_it(entry):
    problem = Problem.from_name(entry.name, 3 if entry.range else None)
    tape, noise = problem.reading.tape, 0.5 * (entry.name == "noisy-quartic")
    for x in entry.optima(problem.dimensions):
        f, *limits = run_on_arrays(tape, np.array(x, dtype=float))
        assert f - noise == pytest.approx(entry.best_f, rel=1e-6, abs=1e-6)
        assert all(g <= 1e-3 for g in limits[: tape.inequalities])
        assert all(abs(h) <= 1.001e-4 for h in limits[tape.inequalities :])
    samples = np.random.default_rng(0).uniform(
        *np.transpose(problem.bounds), (5000, problem.dimensions)
    )
    f, *limits = run_on_arrays(tape, samples.T)
    if not tape.equalities:
        feasible = np.all([np.ones(5000, bool), *(g <= 0 for g in limits)], axis=0)
        sign = -1 if entry.goal == "max" else 1
        assert np.all(sign * f[feasible] >= sign * entry.best_f - 1e-6)


def test_released_problems_never_change():
    """Setups and links name them. Add new ones at the end."""
    released = [
        (e.name, e.formula, e.goal, e.bounds, e.range, e.constraints, e.integers)
        for e in list(CATALOGUE.values())[:43]
    ]
    assert hashlib.sha256(json.dumps(released).encode()).hexdigest()[:16] == "558d7c9fc416f0f8"


def test_a_wrong_name_or_size_is_explained():
    with pytest.raises(SetupError, match="Did you mean 'rastrigin'"):
        Problem.from_name("rastrigen")
    with pytest.raises(SetupError, match="booth has 2 variables"):
        Problem.from_name("booth", 3)
