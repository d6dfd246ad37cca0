import re
from dataclasses import replace
from itertools import pairwise

import pytest

from abc_core import SetupError
from abc_core.numbers import show, sub
from abc_core.practice.exercises import drill, whole_cycle
from abc_core.practice.questions import SKILLS, mark
from abc_core.variants import VARIANTS
from abc_core.wording.board import plain
from abc_core.wording.working import working
from abc_ui.site import example
from tests.helpers import events, named, value_of

QUESTIONS = [exercise.question for exercise in whole_cycle(example("quadratic"))]


def first(skill):
    return next(question for question in QUESTIONS if question.skill == skill)


def test_answers_as_people_type_them():
    assert all(
        mark(first("move"), typed)[0] for typed in ("2.4467", "2,4467", " 2.45", "2.4", "2.446")
    )
    assert mark(first("fitness"), "1/24.8259")[0]
    assert mark(first("probabilities"), "24%")[0]
    assert not any(mark(first("move"), typed)[0] for typed in ("2.4477", "2.46", "-2.4467", "0"))
    assert not mark(first("counters"), "1.2")[0]
    with pytest.raises(SetupError, match="two significant digits"):
        mark(first("move"), "2")
    with pytest.raises(SetupError, match="not a number"):
        mark(first("move"), "two")


def test_too_few_digits_do_not_excuse_a_wrong_answer():
    beyond = next(q for q in QUESTIONS if q.skill == "move" and show(q.answer) == "5.8040")
    repaired = (False, "This is already repaired. Give the value before that.")
    assert mark(beyond, "5") == mark(beyond, "5.0") == repaired
    assert mark(replace(beyond, answer=5.04), "5") == repaired
    assert mark(replace(beyond, answer=5.04), "5.04") == (True, "")
    right, cause = mark(replace(beyond, slips=[]), "5")
    assert (right, "cut short" in cause) == (False, True)
    with pytest.raises(SetupError, match="two significant digits"):
        mark(beyond, "6")


def test_no_working_gives_the_next_answer_away():
    setup, skills = named("himmelblau", sources=8, rules={"move": "own-phi"}, seed=3), set()
    asked = [e.question for cycle in (1, 2, 3) for e in whole_cycle(setup, cycle)]
    for one, following in pairwise(asked):
        if (one.step, one.line) == (following.step, following.line):
            skills.add(one.skill)
            own, other = (re.search("[pv][₀-₉]+", q.prompt)[0] for q in (one, following))
            assert (f"{own} =" in one.working, f"{other} =" in one.working) == (True, False)
    assert skills == {"move", "clipping", "probabilities"}


@pytest.mark.parametrize(
    ("skill", "typed", "cause"),
    [
        ("move", "3.8477", "sign of φ"),
        ("clipping", "5.804", "No clipping"),
        ("fitness", "24.8259", "wrong fitness branch"),
        ("probabilities", "1", "0.9·fit/max"),
        ("choice", "pass over", "r < p"),
        ("greedy", "accepted", "maximising"),
        ("counters", "0", "not counted"),
        ("scout", "none", "scout is due"),
    ],
)
def test_a_wrong_answer_gets_its_likely_cause(skill, typed, cause):
    right, said = mark(first(skill), typed)
    assert (right, cause in said) == (False, True)


@pytest.mark.parametrize("algorithm", [name for name, v in VARIANTS.items() if v.has_bees])
def test_the_number_on_the_screen_is_accepted_in_any_cycle_of_any_variant(algorithm):
    exercises = whole_cycle(named("g06", algorithm=algorithm, sources=4, limit=1), cycle=3)
    assert len(exercises) > 20
    for question in (exercise.question for exercise in exercises):
        answer = question.answer
        assert mark(question, answer if isinstance(answer, str) else show(answer)) == (True, "")


@pytest.mark.parametrize("skill", SKILLS)
@pytest.mark.parametrize("setup", [example("quadratic"), named("sphere", 30, algorithm="sm-abc")])
def test_every_skill_can_be_drilled_on_fresh_numbers(setup, skill):
    exercises = drill(setup, [skill], seed=1)
    assert {exercise.question.skill for exercise in exercises} == {skill}
    assert (
        len({exercise.setup.start for exercise in exercises + drill(setup, [skill], seed=2)}) == 12
    )
    for exercise in exercises:  # the player, replaying the setup, shows that very question
        asked = [
            e.question
            for cycle in range(1, exercise.setup.cycles + 1)
            for e in whole_cycle(exercise.setup, cycle)
        ]
        assert (exercise.question.step, exercise.question.answer) in [
            (q.step, q.answer) for q in asked
        ]


OWN = [
    {"equations": {"move": "mean + (1 - t/T)*rand*(x_r1 - x_r3) + phi*(high - low)/50"}},
    {"equations": {"onlooker_move": "best + phi*(x - x_k)", "fitness": "1/(2 + abs(f))"}},
    {"rules": "Yarpiz's MATLAB code"},
]
COLONIES = [{"algorithm": name} for name, variant in VARIANTS.items() if variant.has_bees] + OWN


def on_screen(setup, question):
    """The numbers that a learner can read, by their symbols, and the board's last line."""
    run = events(setup)
    *lines, last = working(setup, run[question.step])[: question.line + 1]
    text = ", ".join([*map(str, lines), question.prompt, question.givens])
    numbers = dict(re.findall(r"(\S+) = (−?[\d.]*\d(?:e−?\d+)?)", text.replace("(", " (")))
    if setup.problem.dimensions <= 2:  # the table has room for two variables
        for i, source in enumerate(run[question.step - 1].colony):
            numbers |= {f"x{sub(i)},{sub(j)}": show(x) for j, x in enumerate(source.x)}
    return numbers, plain(last.pieces[0][0])


def filled_in(formula, numbers):
    symbol = r"x[₀-₉]+,[₀-₉]+|(?:best|mean|low|high|φ)[₀-₉]*|rand|\b[ψrtTf]\b"
    return value_of(re.sub(symbol, lambda found: f"({numbers[found[0]]})", formula))


@pytest.mark.parametrize("settings", COLONIES, ids=str)
@pytest.mark.parametrize("problem", ["himmelblau", "g04"])
def test_every_move_and_typed_fit_can_be_worked_from_the_screen(problem, settings):
    setup = named(problem, sources=4, limit=1, cycles=4, **settings)
    asked = [e.question for cycle in (2, 3) for e in whole_cycle(setup, cycle)]
    moves = [question for question in asked if question.skill == "move"]
    assert len(moves) >= 8
    for question in moves:
        numbers, formula = on_screen(setup, question)
        j = re.search("v([₀-₉]+)", question.prompt)[1]
        value = filled_in(formula.partition("=")[2].replace("ⱼ", j), numbers)
        assert mark(question, f"{value:.4f}")[0], (formula, numbers)
    fits = [question for question in asked if question.skill == "fitness"]
    assert fits
    for question in fits if setup.fitness else ():
        formula = question.givens.removeprefix("fit =").partition(",")[0]
        assert mark(question, f"{filled_in(formula, on_screen(setup, question)[0]):.4e}")[0]


@pytest.mark.parametrize(
    ("settings", "skill", "stated"),
    [
        ({"algorithm": "sm-abc"}, "counters", "a failure is not counted"),
        ({"algorithm": "sm-abc"}, "choice", " against "),
        ({"rules": {"counter": "kept"}}, "counters", "leaves the counter as it is"),
        ({"rules": {"accept": "better-or-equal"}}, "greedy", "A tie is a success"),
        ({"rules": "Yarpiz's MATLAB code"}, "probabilities", "The fits are"),
        ({"sources": 12}, "probabilities", "Σfit ="),
    ],
)
def test_a_question_states_the_rule_that_decides_it(settings, skill, stated):
    asked = [e.question for e in whole_cycle(named(**{"sources": 4, **settings}))]
    assert stated in [question for question in asked if question.skill == skill][-1].givens
