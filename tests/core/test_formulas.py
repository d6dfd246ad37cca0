import math
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from abc_core import Problem, SetupError, limits
from abc_core.catalogue import CATALOGUE
from abc_core.formula import tape
from abc_core.formula.functions import NAMES
from abc_core.formula.spellings import KEYWORDS, SYMBOLS
from abc_ui import describe
from tests.core.spellings import AT, SPELLINGS


def read(text, variables=2, **options):
    return Problem.from_formula(text, [(-5, 5)] * variables, **options)


@pytest.mark.parametrize(("text", "variables", "value"), SPELLINGS)
def test_spelling(text, variables, value):
    problem = read(text, variables)
    assert problem(AT[:variables]) == pytest.approx(value, abs=1e-9)
    assert tape.run_on_arrays(problem.reading.tape, AT[:variables])[0] == pytest.approx(
        value, abs=1e-9
    )
    assert "<math" in describe.mathml(problem.reading.latex[0])


@pytest.mark.parametrize(
    ("text", "message", "column"),
    [
        ("", "Type a formula", None),
        ("x +", "ends too soon", 3),
        ("sin(x + y", r"bracket '\(' is opened", 3),
        ("x + y)", "closing bracket", 5),
        ("sinn(x) + y", "'sinn'.*Did you mean sin", 0),
        ("x1 + x3", "x3 has no bounds", 5),
        ("x + z", "z has no bounds", 4),
        ("a*x^2 + y", "a has no value", 0),
        ("n*x + y", "n has no value", 0),
        ("x1 + y", "do not mix", 5),
        ("x^2 + y^2 <= 4", "is a constraint", 13),
        ("x + y = 4", "is a constraint", 8),
        ("__import__('os').getcwd()", "'__import__' is not allowed", 0),
        ("x.__class__", "__class__' is not allowed", 1),
        ("9^9^9^9 + x", "too large", 2),
        ("1/0 + x", "undefined", 0),
        ("2 3x", "sign is missing", 2),
        ("1,000x", "two ways", 0),
        ("=A1*10%+B1", "percentage", 6),
        ("10% + x", "percentage", 2),
        ("norm(x, 1)", "Write this norm out", 8),
        ("x!", "'!' is not allowed", 1),
        ("g(x) + y", "g has no value", 0),
        ("sin(x, y)", "takes 1", 0),
        ("sum(x_(i+1))", r"i=1\.\.D-1", 4),
        (r"\sum_i x_i - \cos(x_i)", "i has no value", 20),
        ("x1 + ... + x5", "Write a sum", 5),
        ("x(1) + x", "list of values", 0),
        ("sum(sum(sum(x1, k=1..999), j=1..999), i=1..999)", "limit of 100,000", None),
        ("sum(x1, i=1..1e18)", "limit of 100,000", None),
    ],
)
def test_refusal_names_the_cause_and_points_at_it(text, message, column):
    with pytest.raises(SetupError, match=message) as caught:
        read(text)
    if column is not None:
        assert caught.value.excerpt.splitlines()[1] == " " * (2 + column) + "^"


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("1/2x", "(a/b)·c"),
        ("log(x)", "natural logarithm"),
        ("=LOG(x1)", "base 10"),
        ("0,5x", "0.5"),
        ("max(0,5x)", "two arguments"),
        ("e^2x", "e^(ax)"),
        ("cos 2*pi*x", "next written sign"),
        ("|2|x|-y|", "pair up from the left"),
        ("=B10-B9", "order B9, B10"),
        ("√2x", "root covers"),
        ("=-x1^2", "Excel itself"),
        ("x[0] + x[1]", "count from 0"),
        ("x", "uses 1 of the 2"),
    ],
)
def test_a_second_reading_is_never_passed_over_in_silence(text, note):
    assert note in " ".join(read(text).reading.notes)


def test_formulas_read_at_the_same_time_keep_their_own_notes():
    # Long enough for the threads to change places before the doubtful term.
    texts = ["x+y-" * 600 + f"{n}+{last}" for n in range(4) for last in ("e^2x", "x")]
    with ThreadPoolExecutor(len(texts)) as threads:
        notes = [problem.reading.notes for problem in threads.map(read, texts)]
    assert [len(own) for own in notes] == [1, 0] * 4


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("1/2x", r"\frac{1}{2} x"),
        ("(-x)^2 - x^2", "(-x)^{2} - x^{2}"),
        ("x - (y - 1)", "x - (y - 1)"),
        ("2*3*x", r"2 \cdot 3 x"),
        ("(x^2)^y", "(x^{2})^{y}"),
        ("(x/y)^2", r"\left(\frac{x}{y}\right)^{2}"),
        ("sum(x_i)^2", r"\left(\sum_{i} x_{i}\right)^{2}"),
    ],
)
def test_the_typeset_formula_keeps_the_meaning(text, latex):
    assert read(text).reading.latex[0] == latex
    assert read(latex)(AT[:2]) == read(text)(AT[:2])


def test_the_size_limits_are_where_they_are_stated():
    longest = "x+" * (limits.FORMULA_CHARACTERS // 2 - 1) + "10"
    assert read(longest, 1)([1]) == 5009
    with pytest.raises(SetupError, match="limit of 10,000"):
        read(longest + "0", 1)
    assert read("1-2*-(" * 100 + "x1" + ")^1" * 100, 1)([-1]) == -1
    assert read("sin(" * 100 + "x" + ")" * 100, 1)([0]) == 0
    for deep in (
        "(" * 102 + "x" + ")" * 102,
        "-" * 5000 + "x",
        "x^" * 4000 + "1",
        "sin " * 999 + "x",
    ):
        with pytest.raises(SetupError, match="100"):
            read(deep, 1)


def test_a_goal_in_the_text_is_obeyed_and_never_contradicted():
    assert read("Maximize f(x, y) = xy").goal == "max"
    with pytest.raises(SetupError, match="says max, but the goal is min"):
        read("max x + y", goal="min")


def test_constraints_become_g_and_h():
    reading = read("x + y", constraints=["0 <= x <= 1", "x = y^2", "x + y ≥ 1"]).reading
    assert tape.run_on_arrays(reading.tape, [2.0, 3.0])[1:] == [-2, 1, -4, -7]
    reading = read(
        "x1", constraints=["x_i >= 1", "g1(x) = x1 + x2 - 1 <= 0", "sum(x_i) = 2"]
    ).reading
    assert tape.run_on_arrays(reading.tape, [2.0, 3.0])[1:] == [-1, -2, 4, 3]
    with pytest.raises(SetupError, match="needs <=, >= or ="):
        read("x + y", constraints=["x - y"])


def test_undefined_points_are_nan():
    for text, x in (
        ("sqrt(x)", -1),
        ("1/x", 0),
        ("ln(x)", 0),
        ("exp(1000x)", 5),
        ("max(sqrt(x), 1)", -1),
    ):
        assert math.isnan(read(text, 1)([x]))


@pytest.mark.parametrize("name", [name for name in CATALOGUE if name != "noisy-quartic"])
def test_recomputing_one_variable_gives_the_same_bits_as_recomputing_all(name):
    problem = Problem.from_name(name, 7 if CATALOGUE[name].range else None)
    program, dice, d = problem.reading.tape, np.random.default_rng(0), problem.dimensions
    whole = [*dice.uniform(*np.transpose(problem.bounds)).tolist(), *program.registers[d:]]
    tape.run(program, whole, tape.ALL)
    for j in range(d):
        # Only what a source keeps is carried over.
        partial = whole[: program.kept] + list(program.registers[program.kept :])
        partial[j] = whole[j] = dice.uniform(*problem.bounds[j])
        tape.run(program, partial, j)
        tape.run(program, whole, tape.ALL)
        assert partial[: program.kept] == whole[: program.kept]


_WORDS = [
    *SYMBOLS,
    *KEYWORDS,
    *NAMES,
    *"xyijD e12 ",
    "x_i",
    "x1",
    "0,5",
    "1e999",
    "i=1..D",
    "f(x)=",
]
_WORDS += ["()", "(x)", "{x}", "[0]", "²", "ᵢ", "½"] * 3


def outcome(text):
    try:
        problem = read(text)
    except SetupError as error:
        return str(error)
    describe.mathml(describe.typeset(problem)[0])
    return problem([1.5, -2])


@settings(max_examples=1500)
@given(st.lists(st.sampled_from(_WORDS), max_size=9).map("".join) | st.text(max_size=20))
def test_any_text_gives_a_value_or_a_refusal(text):
    assert isinstance(outcome(text), float | str)


@settings(max_examples=1500)
@given(
    st.sampled_from(SPELLINGS),
    st.integers(0, 70),
    st.integers(0, 3),
    st.sampled_from(["", *_WORDS]),
)
def test_any_damaged_formula_gives_a_value_or_a_refusal(spelling, at, cut, word):
    text = spelling[0]
    at %= len(text)
    assert isinstance(outcome(text[:at] + word + text[at + cut :]), float | str)
