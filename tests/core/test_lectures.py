"""The expected values come from an independent run of the two examples."""

import pytest

from abc_core.recording import events as e
from abc_ui.lessons import kotecha, printed
from abc_ui.site import example
from tests.helpers import events


def near(values):
    return pytest.approx(values, abs=5.1e-5)


def rows(flights):
    return [(x.source + 1, [*x.new.x, x.new.f], getattr(x, "accepted", None)) for x in flights]


def test_the_quadratic_slides():
    run = events(example("quadratic").changed(cycles=1))
    assert [source.f for source in run[0].colony] == near(
        [31.9645, 32.6168, 13.2971, 48.6753, 41.4537]
    )
    assert rows(x for x in run if isinstance(x, e.Flight)) == [
        (1, near([2.4467, -4.0246, 23.8259]), False),
        (2, near([4.0579, -3.0470, 37.0428]), True),
        (3, near([-3.7301, 2.7604, 38.4119]), True),
        (4, near([4.1179, 4.5751, 48.5848]), False),
        (5, near([1.6327, 4.6489, 41.5487]), True),
        (1, near([3.1472, 0.6571, 20.1914]), False),
        (2, near([5, -3.0470, 50.3311]), True),
        (3, near([-5, 2.7604, 50.4639]), True),
        (5, near([1.6327, 5, 45.7676]), True),
        (1, near([3.1472, -3.5847, 28.9921]), False),
        (1, near([3.6045, -1.7170, 25.4704]), None),
    ]
    assert run[6].p == near([0.2415, 0.2092, 0.2020, 0.1602, 0.1871])
    assert [run[8].unrepaired[0], run[9].unrepaired[0], run[11].unrepaired[1]] == near(
        [5.8040, -7.8332, 5.6687]
    )
    assert run[10].looks == [(3, 0.35)]
    assert [source.trials for source in run[13].colony] == [3, 0, 0, 1, 0]
    assert (run[13].source, run[-1].best.f, run[-1].evaluations) == (2, near(50.4639), 16)


def test_the_quadratic_reaches_its_maximum_and_negating_gives_sound_probabilities():
    setup = example("quadratic")
    assert events(setup)[-1].best.f == 88
    sound = events(setup.changed(rules={}, draws=setup.draws[:5]), e.Probabilities)[0]
    assert sound.p == near([0.1627, 0.1877, 0.1945, 0.2451, 0.2100])


def test_metwallis_notes():
    run = events(example("rastrigin").changed(cycles=2))
    assert rows(x for x in run if isinstance(x, e.Flight)) == [
        (1, near([1.25, 1.10, 14.6823]), True),
        (2, near([-2.35, 5.12, 50.3251]), False),
        (1, near([2.15, -0.14, 12.3900]), True),
        (1, near([1.205, 1.162, 14.7606]), False),
        (2, near([0.575, 2.03, 23.5387]), True),
        (1, near([2.78, -1.008, 16.8833]), False),
        (1, near([1.205, 1.162, 14.7606]), False),
        (1, near([-4.10, 4.60, 57.9700]), None),
    ]
    assert [x.p[0] for x in run if isinstance(x, e.Probabilities)] == near([0.6287, 0.6470])
    assert run[-1].best.f == near(12.39)  # though the scout dropped it


def test_kotechas_single_steps():
    steps = kotecha.steps()
    assert [step.given for step in steps[2:]] == [
        f"trials = {counters}"
        for counters in ((4, 0, 2, 6, 5), (6, 0, 7, 2, 6), (2, 8, 8, 8, 0), (2, 8, 7, 9, 3))
    ]
    computed = [step.computed for step in steps]
    assert computed.pop(4) in ("source 2", "source 3", "source 4")
    assert computed == ["(2, 1.3, 6, 9)", "sources (2, 5, 1, 3, 5)", "source 4", "source 3", "none"]
    assert events(steps[1].setup)[steps[1].step].p == near([0.3, 0.7, 0.6, 0.1, 1])


def test_the_worked_examples_mark_just_the_printed_slips():
    def marked(name):
        parts = printed.lecture(name)[1].values()
        return [p.table.rows[r][c].text.split(",")[0] for p in parts for r, c in sorted(p.slips)]

    assert marked("quadratic") == ["25.4710"]
    assert marked("rastrigin") == [
        *("30.863", "0.630", "0.370", "12.404", "28.179", "24.522", "0.655", "20.494"),
        *("printed (0.26", "36.251", "78.288"),
    ]
