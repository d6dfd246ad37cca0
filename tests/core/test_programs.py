import math
import random
import tomllib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from abc_core import Problem, SetupError, minimize
from abc_core.problem import make_problem, stated_in
from abc_ui import describe
from tests.core.random_programs import LANGUAGES, D, random_function
from tests.programs import ROOT

CASES = tomllib.loads((ROOT / "tests/data/functions.toml").read_text("utf-8"))
READ, REFUSALS = ([tuple(case.values()) for case in CASES[kind]] for kind in ("read", "refused"))


def read(text, variables=2):
    return Problem.from_formula(text, [(-9, 9)] * variables)


@pytest.mark.parametrize(("text", "x", "f"), READ)
def test_the_value_and_the_number_of_variables(text, x, f):
    problem = read(text, len(x))
    assert problem(x) == pytest.approx(f)
    assert stated_in(text).variables in (None, len(x))
    latex = problem.reading.latex[0]
    assert "<math" in describe.mathml(latex) if latex else "far" in text  # too long to typeset


@pytest.mark.parametrize(("text", "message"), REFUSALS)
def test_a_refusal_names_the_line_and_the_cause(text, message):
    with pytest.raises(SetupError, match=message) as caught:
        make_problem(text, "0, 1", variables=2)
    assert caught.value.field == "formula"


@pytest.mark.parametrize("language", LANGUAGES)
def test_random_functions_agree_with_a_direct_evaluation(language):
    for seed in range(60):
        dice = random.Random(seed)
        texts, function = random_function(dice)
        problem = read(texts[language], D)
        for x in ([dice.uniform(-1.5, 1.5) for _ in range(D)] for _ in range(3)):
            assert problem(x) == pytest.approx(function(x), rel=1e-7, abs=1e-7), texts[language]


@pytest.mark.parametrize(
    ("text", "variables", "names"),
    [
        ("def f(x):\n    return sum(x**2)", None, "x1 x2"),
        ("def f(x):\n    return x**2", 1, "x"),
        ("def f(x):\n    return sum(x[i] for i in range(30))", 30, None),
        ("def f(x):\n    assert len(x) == 3\n    return sum(x)", 3, "x1 x2 x3"),
        ("def f(sol):\n    r, h = sol\n    return r*h", 2, "r h"),
        (
            "function y = f(xx)\nc = [1 2 3; 4 5 6; 7 8 9];\ny = sum(sum((xx - c).^2));",
            3,
            "x1 x2 x3",
        ),
        ("f <- function(b, a) a - b", 2, "b a"),
        ("lambda v: v[0] + v[1]", 2, "v1 v2"),
    ],
)
def test_the_variables_of_a_function(text, variables, names):
    stated = stated_in(text)
    assert stated.variables == variables
    assert names in (None, " ".join(stated.names))


@pytest.mark.parametrize("items", [3, 12, 15, 24, 40])
@pytest.mark.parametrize(
    "text",
    [
        "w = {}\ndef f(x):\n    return sum(w[i]*x[i] for i in range(len(x)))",
        "function y = f(x)\nw = {};\ny = 0;\nfor i = 1:numel(x), y = y + w(i)*x(i); end",
        "w = {}\nsum(w_i x_i, i=1..n)",
    ],
)
def test_a_list_of_data_gives_the_number_of_variables(text, items):
    assert stated_in(text.format(list(range(2, items + 2)))).variables == items


def test_what_is_typeset_is_what_is_computed():
    text = "def f(x):\n  A = 10\n  return sum(v**2 - A*np.cos(2*np.pi*v) for v in x)"
    assert read(text, 1).reading.latex[0] == r"x_{1}^{2} - 10 \cos(2 \pi  x_{1})"
    assert read(read(text, 3).reading.latex[0], 3)([1, 2, 0.5]) == read(text, 3)([1, 2, 0.5])
    assert r"\cdots" in read(text, 100).reading.latex[0]


def test_lines_that_are_left_out_are_named():
    text = "def f(x):\n    print(x)\n    return x[0]\n\nbest = f([1])\nplot(best)"
    assert read(text, 1).reading.notes == ("Left out, since f does not need it: lines 2, 5–6.",)


def test_one_variable_beside_a_longer_list_gets_a_note():
    text = "def f(x):\n  return np.sum(np.array([1, 2, 3])*x)"
    assert read(text, 1).reading.notes == ("The function may be meant for 3 variables.",)


def test_a_point_that_the_function_refuses_is_undefined():
    problem = read("def f(x):\n  if x[0] < 0:\n    raise ValueError()\n  return x[0]", 1)
    assert math.isnan(problem([-1]))
    assert problem([2]) == 2


def test_a_loops_sum_runs_as_a_typed_one_does():
    typed = "sum(x_i^2 - 10*cos(2*pi*x_i))"
    looped = (
        "function s = f(x)\ns = 0;\nfor i = 1:numel(x)\ns = s + (x(i)^2 - 10*cos(2*pi*x(i)));\nend"
    )
    tapes = [read(text, 30).reading.tape for text in (typed, looped)]
    assert (tapes[0].first, tapes[0].last) == (tapes[1].first, tapes[1].last)
    results = [minimize(text, [(-5, 5)] * 30, cycles=5) for text in (typed, looped)]
    assert results[0].fun == results[1].fun


def test_noise_comes_from_the_runs_seed():
    text = "function y = f(x)\ny = x^2 + rand + 0.1*randn;"
    assert len({minimize(text, "0, 1", cycles=2, seed=seed).fun for seed in (1, 1, 2)}) == 2


_WORDS = [*"()[]{},;:'\n=-@.", "end", "x", "0", "None", "[]", "''", "1e999", " if ", "return", "f("]


@settings(max_examples=600)
@given(
    st.sampled_from([case[0] for case in READ]),
    st.integers(0, 400),
    st.integers(0, 6),
    st.sampled_from(["", *_WORDS]),
)
def test_any_damaged_function_gives_a_value_or_a_refusal(text, at, cut, word):
    at %= len(text)
    try:
        problem = make_problem(text[:at] + word + text[at + cut :], "0, 1", variables=2)
    except SetupError as error:
        outcome = str(error)
    else:
        describe.mathml(describe.typeset(problem)[0])
        outcome = problem([0.5] * problem.dimensions)
    assert isinstance(outcome, float | str)
