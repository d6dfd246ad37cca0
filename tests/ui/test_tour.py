"""The tour's scenes, as data: each can be shown, and its words are true of its runs."""

import itertools
import json
import re

import numpy as np
import pytest

from abc_core.errors import SetupError
from abc_core.reading.files import read_setup
from abc_core.recording import events as e
from abc_core.rules import RULE_SETS
from abc_core.solve import check_draws
from abc_core.variants import VARIANTS
from abc_ui.pair.choice import Choice, runs_of
from abc_ui.server.runs import NotYetError
from abc_ui.server.tour import view_of
from abc_ui.site import example
from abc_ui.tour import lessons, runs, syllabus
from tests.helpers import named
from tests.programs import ROOT

YOURS = example("quadratic").to_json().encode()


@pytest.fixture(autouse=True)
def unhurried(monkeypatch):
    monkeypatch.setattr(runs, "SLICE", 600)


def view(scene, **values):
    return syllabus.view({"scene": scene} | {k: str(v) for k, v in values.items()}, YOURS)


def shown(seen, stop=-1):
    """The event at a stop."""
    clip = seen["clip"]
    return runs.events(read_setup(clip["setup"]))[clip["stops"][stop]["step"]]


@pytest.mark.parametrize("entry", syllabus.outline(), ids=lambda entry: entry["name"])
def test_a_scene_can_be_shown_and_stepped_at_its_cues_and_extremes(entry):
    controls = {control["name"]: control for control in entry["controls"]}
    for name, value in (pair for cue in entry["cues"] for pair in cue.items()):
        assert value in controls[name]["values"]
    tried = [{}, *entry["cues"]]
    for name, control in controls.items():
        assert control["start"] in control["values"]
        values = control["values"]
        tried += [{name: v} for v in ([values[0], values[-1]] if control["slides"] else values)]
    for values in tried:
        seen = view(entry["name"], **values)
        json.dumps(seen, allow_nan=False)
        clip, setup = seen["clip"], read_setup(seen["clip"]["setup"])
        check_draws(setup)
        steps = [stop["step"] for stop in clip["stops"]]
        assert steps == sorted(steps)
        assert steps[-1] < len(runs.events(setup))
        assert len(" ".join(seen["lines"]).split()) <= 48, "a few lines, for the back row"
        if clip["sides"]:
            assert shown(seen).evaluations == clip["stops"][-1]["evaluations"]
        if clip["choice"]:
            again = runs_of(setup, Choice.read(clip["choice"]))
            assert again == [read_setup(text) for _, text in clip["sides"]]


@pytest.mark.parametrize(
    ("phi", "x", "words"),
    [
        (0.5, 4.5, "away from the partner. New f 16.25 ≥ old f 6.25: **✗ rejected"),
        (-0.5, 0.5, "towards the partner. New f 4.25 < old f 6.25: **✓ accepted"),
        (-0.75, -0.5, "6.25 ≥ old f 6.25: **✗"),
        (1.0, 5, "**clipped** to the bound, 5."),
    ],
)
def test_the_move_on_show_is_the_one_in_the_words(phi, x, words):
    seen = view("move", phi=phi)
    assert words in " ".join(seen["says"])
    assert shown(seen).new.x[0] == x


def test_the_worst_probability_is_the_one_in_the_bars():
    for x in runs.FLOWER.values:
        seen = view("scaled", x=x)
        share, scaled = (min(column) for column in zip(*seen["figure"]["rows"], strict=True))
        assert re.findall(r"\*\*(.+?)\*\*", " ".join(seen["says"])) == [share[0], scaled[0]]
        assert scaled[1] == min(shown(seen).p) >= 0.1


def test_the_small_run_shows_what_each_kind_of_bee_is_for():
    _, events = runs.eventful()
    flown = [x for x in events if isinstance(x, e.Move) and x.cycle == events[-1].cycle]
    followed = [x.p[x.source] == max(x.p) for x in flown if x.phase == "onlooker"]
    assert 0.5 < np.mean(followed) < 1
    assert {x.accepted for x in flown if x.phase == "employed"} == {True, False}
    assert isinstance(shown(view("bees")), e.Scout)


def heights(seen, at=-1):
    return {name: places[at][1] for name, places in seen["figure"]["curves"]}


def test_the_charts_bear_out_their_words():
    assert heights(view("steps"))[""] < heights(view("steps"), 0)[""] / 10
    memory = heights(view("memory"))
    assert memory["memorised"] < memory["in the colony"]
    for limit in (8, 64):
        ends = heights(view("limits", limit=limit))
        assert min(ends, key=ends.get) == f"limit {limit}"
    _, never = runs.over_seeds(named("rastrigin", sources=4, max_evaluations=1600, limit=10_000))
    assert np.any(never[:, -1] > 0.9)  # stuck
    assert f"limit 10,000: **{never[:, -1].mean():.2g}**" in view("limits")["says"]
    bowl, rugged = (heights(view("sizes", field=f)) for f in ("One bowl", "A rugged field"))
    assert bowl["3 sources"] < bowl["80 sources"] > bowl["10 sources"]
    assert rugged["3 sources"] > rugged["10 sources"] < rugged["80 sources"]


def test_the_code_follows_the_rules():
    def source(rules):
        return " ".join(
            b[2] for b in view("code", part="Onlooker", rules=rules)["figure"]["blocks"]
        )

    for name, rule_set in RULE_SETS.items():
        spins = rule_set.rules.get("onlookers") == "roulette"
        assert ("def roulette(" in source(name), "def sweep(" in source(name)) == (spins, not spins)


def test_every_variant_is_credited():
    words = str([view(name) for name in ("variants", "pso", "aco")])
    assert [name for name, variant in VARIANTS.items() if variant.credit not in words] == []


def test_old_lessons_and_the_docs_name_scenes_that_exist():
    assert set(lessons.SCENES.values()) <= set(syllabus.SCENES)
    table = (ROOT / "docs/tour.md").read_text("utf-8").split("in a link |")[1].split("\n\n")[0]
    assert re.findall(r"`(.+?)`", table) == list(syllabus.SCENES)


def test_the_old_lessons_controls_keep_their_values():
    kept = {
        "limit-limit": (64, "limits", "64"),
        "memory-limit": (30, "memory", "30"),
        "balance-problem": ("schwefel", "sizes", "A rugged field"),
        "balance-sources": (40, "sizes", "40"),
        "variant": ("eabc", "variant", VARIANTS["eabc"].title),
        "race-problem": ("ackley", "race", "Ackley"),
        "race-seed": (999, "race", "999"),
        "phases-rules": ("The usual rules", "code", "The usual rules"),
        "phases-part": ("Scout", "code", "Scout"),
        "notation-swarm": (66, "notation", "66"),
    }
    for key, (value, scene, start) in kept.items():
        entry = next(
            e for e in syllabus.outline(lessons.starts({key: value})) if e["name"] == scene
        )
        assert start in [control["start"] for control in entry["controls"]], key
    assert syllabus.outline(lessons.starts(dict.fromkeys(kept, ()))) == syllabus.outline()


def test_many_seeds_are_run_a_slice_at_a_time(monkeypatch):
    clock = itertools.count(step=0.01)
    monkeypatch.setattr(runs, "SLICE", 0.05)
    monkeypatch.setattr(runs.time, "monotonic", lambda: next(clock))
    with pytest.raises(NotYetError):
        runs.over_seeds(named("sphere", max_evaluations=100))


def test_a_wrong_value_gives_way_and_a_wrong_scene_is_refused():
    assert view_of("scene=move&phi=7&other=1", b"") == view_of("scene=move", b"")
    for query in ("", "scene=nowhere", "scene=code"):
        with pytest.raises(SetupError):
            view_of(query, b"")
