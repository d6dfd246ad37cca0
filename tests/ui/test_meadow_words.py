"""What the meadow is told: its sentences, its sums, and the runs that it opens on."""

import pytest

from abc_core.numbers import show
from abc_core.recording import events as e
from abc_core.wording.story import story
from abc_ui import describe
from abc_ui.examples import examples, opening
from abc_ui.lessons import kotecha
from abc_ui.player.frames import window
from abc_ui.player.heading import heading, usual_view
from abc_ui.site import example
from tests.helpers import events, named, typed


def frames(setup):
    run = events(setup)
    return run, window(setup, run[0].colony, run[0].best, run)["frames"]


def test_the_opening_run_is_sound_and_soon_shows_every_kind_of_move():
    setup = opening()
    assert not any((describe.traps(setup), setup.draws, setup.start))
    early = [event for event in events(setup) if event.cycle <= 2]
    moves = [event for event in early if isinstance(event, e.Move)][:5]
    assert {move.accepted for move in moves} == {True, False}
    assert any(move.repaired for move in moves)
    assert any(isinstance(event, e.Scout) for event in early)


def test_a_lectures_run_opens_in_the_working_view_and_a_colony_in_the_meadow():
    views = {(it.group, usual_view(it.setup)) for it in examples().values()}
    assert views == {("The lectures' runs", "working"), ("Colonies to watch", "meadow")}


@pytest.mark.parametrize(
    "setup",
    [
        opening(),
        example("rastrigin"),
        named(
            "booth",
            sources=6,
            limit=0,
            cycles=5,
            rules={"scouts": "all", "scouting": "before-onlookers"},
        ),
        named("sphere", algorithm="coabc", sources=4, max_evaluations=34),
    ],
)
def test_the_sums_count_what_the_record_holds(setup):
    run, shown = frames(setup)
    cycles = 0
    for frame in shown:
        for span, words in frame.get("sums", {}).items():
            stretch = run[words["since"] : frame["step"] + 1]
            moves = [event for event in stretch if isinstance(event, e.Move)]
            scouts = sum(isinstance(event, e.Scout) for event in stretch)
            accepted = f"{sum(move.accepted for move in moves)} of {len(moves)} move"
            assert (accepted in words["say"]) == bool(moves)
            assert (f"{scouts} scout" in words["say"]) == bool(scouts)
            assert words["story"] == words["say"].replace("source", "flower")
            if span == "cycle":
                cycles += 1
                assert stretch == [x for x in run[1:-1] if x.cycle == frame["cycle"]]
                assert show(stretch[-1].best.f) in words["say"]
    assert cycles == run[-2].cycle


@pytest.mark.parametrize(
    "setup",
    [
        example("quadratic"),
        named("g06", sources=4, cycles=3),
        typed("x^2", sources=4, cycles=3, equations={"fitness": "f"}),
    ],
)
def test_richer_is_said_only_where_the_better_flower_is_the_larger(setup):
    assert not any("richer" in frame["story"] for frame in frames(setup)[1])
    assert any("richer" in frame["story"] for frame in frames(opening())[1])


def test_a_scouts_source_has_no_p():
    run, shown = frames(example("quadratic"))
    scout = next(event for event in run if isinstance(event, e.Scout))
    cells = shown[scout.step]["changes"][scout.source]
    assert (cells["p"], cells["sound"]) == (None, None)


def test_every_column_is_explained():
    for setup in (example("quadratic"), named("g06", rules="Yarpiz's MATLAB code")):
        told = heading(setup)
        assert [*told["explained"]] == ["source", "variable", *told["columns"]]
        assert f"limit of {setup.limit} " in told["explained"]["trials"]["meaning"]


def test_kotechas_sweep_opens_at_its_first_onlooker():
    sweep = kotecha.steps()[1]
    first = events(sweep.setup)[sweep.step]
    assert (first.kind, first.bee, first.given_r) == ("passed", 0, 0.6)


def test_an_onlooker_who_watches_more_dances_than_there_are_goes_round_again():
    setup = opening()
    passed = {event.count: event for event in events(setup) if isinstance(event, e.Passed)}
    assert "watches 5 dances" in story(setup, passed[5])
    assert "watches the 5 dances round again, 6 in all" in story(setup, passed[6])
