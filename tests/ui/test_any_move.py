"""What the player and Learn derive from a move's declaration."""

import sys

import pytest

from abc_core.recording import events as e
from abc_core.recording.what_if import what_if
from abc_core.rules import RULE_SETS
from abc_core.wording.pseudocode import pseudocode
from abc_ui.player.frames import marks, window
from abc_ui.player.heading import heading
from abc_ui.player.what_if import row_from
from abc_ui.tour.source import PARTS, functions_of
from abc_ui.views.setup_values import BEES
from tests.helpers import events, named

SMALL = {"sources": 5, "cycles": 4, "limit": 0}
EVERY_DRAW = "x_r3 + phi*(x_r1 - x_r2) + psi*rand*(x_k - x)"
SETUPS = [
    *(named("g11", algorithm=name, **SMALL | {"cycles": 10}) for name in BEES),
    *(named(rules=name, **SMALL) for name in RULE_SETS),
    named("g11", algorithm="sm-abc", rules={"scouting": "before-onlookers"}, **SMALL),
    named(onlooker_count=0, **SMALL),
    named(onlooker_count=0, rules={"onlookers": "tournament"}, **SMALL),
    named(equations={"move": EVERY_DRAW, "fitness": "1/f"}, rules={"move": "own-phi"}, **SMALL),
]


def frames(setup):
    run = events(setup)
    return window(setup, run[0].colony, run[0].best, run)["frames"]


def test_a_cycle_goes_through_the_strip_of_phases_in_order():
    for setup in SETUPS:
        phases = [frame["phase"] for frame in frames(setup) if frame["cycle"] == 1]
        assert list(dict.fromkeys(phases)) == [name for name, _ in heading(setup)["phases"]]
        assert phases == sorted(phases, key=phases.index)


def test_what_if_has_a_field_for_every_draw_and_sends_it_back_unchanged():
    for setup in SETUPS:
        asked = next(frame["whatIf"] for frame in frames(setup) if "whatIf" in frame)
        assert asked["draws"].keys() <= heading(setup)["draws"].keys()
        same = what_if(setup, asked["row"], row_from(setup, asked["draws"]))
        assert frames(same) == frames(setup)


@pytest.mark.parametrize(
    ("move", "legend", "ends"),
    [
        ("best + phi*x_r1", (["r₁"], True), lambda t: [t["best"] + s * t["x_r1"] for s in (-1, 1)]),
        ("x + phi^2", ([], True), lambda t: [t["x"], t["x"] + 1]),
        ("x + sqrt(phi)", ([], True), lambda t: [t["x"], t["x"] + 1]),
        ("x + rand*(x_k - x_r2)", (["k", "r₂"], False), None),
    ],
)
def test_the_legend_and_the_reach_follow_the_equation(move, legend, ends):
    setup = named(equations={"move": move}, **SMALL)
    assert (heading(setup)["partners"], heading(setup)["reach"]) == legend
    for bee in events(setup, e.Move):
        wanted = ends and {j: pytest.approx(ends(terms)) for j, terms in bee.terms.items()}
        assert marks(setup, bee).get("reach") == wanted


def test_learn_shows_only_functions_that_run():
    for setup in SETUPS:
        if not setup.onlookers:
            continue
        if setup.sweeps:  # with the seed's numbers it takes its shortcut
            setup = setup.changed(draws=[*[{}] * 5, {"r": 0}])
        ran = set()
        sys.setprofile(lambda frame, *_, ran=ran: ran.add(frame.f_code))
        try:
            events(setup)
        finally:
            sys.setprofile(None)
        by_line = functions_of(setup)
        lines = [name for name, _ in pseudocode(setup) if name in by_line]
        shown = [f for name in lines for f in by_line[name][1]]
        shown += [part.outline for part in PARTS.values()]
        assert [f.__name__ for f in shown if f.__code__ not in ran] == []
