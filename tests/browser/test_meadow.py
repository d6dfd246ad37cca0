"""The meadow, the first screen, and the ways between the two views."""

import math
import re

import pytest
from playwright.sync_api import expect

from abc_core.recording import events as e
from abc_ui.examples import examples, opening
from abc_ui.exports.formats import export
from abc_ui.player import assets
from abc_ui.site import example
from tests.browser.driving import at_step, click, field, open_run, press, table, use, visit
from tests.helpers import events, named, typed

PIXELS = "[...document.querySelectorAll('.meadow > canvas')].map(c => c.toDataURL()).join()"
# A step's pose and tracks in a field of 1,000 pixels a side, from the player's own modules.
STAGE = """async ([folder, setup, step, span]) => {
  const names = "run suppliers scene view meadow/pose meadow/flights meadow/crowds".split(" ");
  const m = {};
  for (const name of names) Object.assign(m, await import(`${folder}/${name}.js`));
  const run = await m.Run.open(m.fromServer(setup), step), { heading } = run;
  const box = (left, top, width, height) => ({ left, top, width, height });
  const view = m.viewOf(heading, [0, 1], null, 0);
  const field = Object.assign(new m.Projection(heading, view, [], box(0, 0, 1000, 1000), 20), {
    em: 20, hive: { floor: box(1100, 0, 240, 600), bench: box(1100, 700, 240, 100) },
  });
  const scene = m.sceneAt(run.at(step), { step }, { span }), poser = new m.Poser(heading, field);
  const [start, end] = [m.sceneBefore(scene), scene].map((one) => poser.pose(one));
  const { waves } = m.wavesOf(scene.past.filter(({ frame }) => frame.step >= scene.since));
  const tracks = m.tracksOf(poser, scene, start, end, waves);
  const film = (track) => Array.from({ length: 201 }, (_, n) => track.at(n / 200));
  return { ...end, crowds: m.crowdsOf(end.flowers, 34), bees: tracks.bees.map(film),
    growing: tracks.flowers.map(film), dancing: tracks.dances.map(film) };
}"""


def stage(page, server, setup, step, span=None):
    return page.evaluate(
        STAGE, [f"{server.url}/lab/{assets.edition()}", setup.to_json(), step, span]
    )


def pixel(x):
    """Of a point in [−5, 5]²."""
    return (100 * (x[0] + 5), 100 * (5 - x[1]))


def spot(mark):
    return (mark["x"], mark["y"])


def player(page):
    return page.get_by_test_id("player")


def landed(page):
    expect(page.locator(".meadow.flying")).to_have_count(0)
    page.wait_for_timeout(400)  # a slice's ground comes after the flight
    return page.evaluate(PIXELS)


def test_the_first_screen(page, server):
    visit(page, server.url)
    expect(page.get_by_role("heading", name="Artificial Bee Colony")).to_be_in_viewport()
    expect(player(page)).to_have_attribute("data-view", "meadow")
    assert player(page).locator(".controls :is(button, select, input):visible").count() == 10
    expect(player(page)).not_to_contain_text("⚠")
    press(page, "ArrowRight", 1)
    expect(page.get_by_test_id("sentence")).to_contain_text("richer, so the flower moves")
    for view, picture in (("working", "stage"), ("meadow", "meadow")):
        page.keyboard.press("v")
        expect(player(page)).to_have_attribute("data-view", view)
        expect(page.get_by_test_id("picture")).to_have_class(re.compile(picture))
        at_step(page, 1)
    press(page, "ArrowLeft", 0)
    click(page, "Your own function")
    expect(field(page, "Formula")).to_be_focused()
    page.keyboard.insert_text("abs(a) + b^2")
    expect(page.get_by_test_id("sentence")).to_contain_text("starts with 20 flowers")
    page.goto("about:blank")
    page = page.context.new_page()
    visit(page, server.url)
    click(page, "Take the tour")
    page.wait_for_url(re.compile("/learn"))


def test_every_mark_is_a_number(page, server):
    visit(page, server.url)
    setup = opening()
    run = events(setup)
    dance = next(x for x in run if isinstance(x, e.Probabilities) and x.cycle == 2)
    shown = stage(page, server, setup, dance.step)
    for flower, source in zip(shown["flowers"], dance.colony, strict=True):
        assert spot(flower) == pytest.approx(pixel(source.x))
        assert flower["wilt"] == pytest.approx(min(1, source.trials / (setup.limit + 1)))
    by_size = sorted(range(5), key=lambda i: shown["flowers"][i]["size"])
    assert by_size == sorted(range(5), key=lambda i: dance.colony[i].fit)
    assert [length / sum(shown["dances"]) for length in shown["dances"]] == pytest.approx(dance.p)
    lasts = [len({frame["x"] for frame in film}) for film in shown["dancing"]]
    assert [frames / sum(lasts) for frames in lasts] == pytest.approx(dance.p, abs=0.01)
    assert all(bee["x"] > 1100 for bee in shown["employed"] + shown["onlookers"])

    for flight in (x for x in run[: dance.step + 14] if isinstance(x, e.Flight)):
        shown = stage(page, server, setup, flight.step)
        role = flight.phase
        film = shown["bees"][5 + flight.bee if role == "onlooker" else flight.source]
        assert film[-1]["role"] == role
        assert (film[0]["x"] > 1000) == (role == "onlooker")
        assert min(math.dist(spot(frame), pixel(flight.new.x)) for frame in film) < 1
        flower = shown["growing"][flight.source]
        assert spot(flower[100]) == pytest.approx(pixel(flight.old.x))  # it waits for the verdict
        assert spot(flower[-1]) == pytest.approx(pixel(flight.colony[flight.source].x))
        assert math.dist(spot(film[-1]), spot(flower[-1])) > 10
    assert any(isinstance(x, e.Scout) for x in run[: flight.step])


def test_a_cycles_bees_fly_together_and_a_crowd_is_counted(page, server):
    visit(page, server.url)
    setup = typed("x^2 + y^2", sources=30, cycles=40, limit=1000)
    ends = {event.cycle: event.step for event in events(setup)[:-1]}
    first = stage(page, server, setup, ends[1], "cycle")
    assert sum(film[20].get("moving", False) for film in first["bees"][:30]) >= 25
    assert sum(film[150].get("moving", False) for film in first["bees"][30:]) >= 25
    gathered = sum(source.f < 0.1 for source in events(setup)[-1].colony)
    crowds = stage(page, server, setup, ends[40])["crowds"]
    assert [crowd["count"] for crowd in crowds] == [gathered] == [29]


@pytest.mark.parametrize(
    "setup",
    [
        opening(),
        named("forrester", algorithm="gabc", sources=3, limit=1),
        named("ackley", 10, algorithm="eabc", sources=14, onlooker_count=3),
        named("g11", algorithm="sm-abc", sources=4, limit=1),
        typed("sqrt(x*y)", algorithm="coabc", sources=3, onlooker_count=0),
        named(
            "booth",
            sources=3,
            limit=0,
            rules={"onlookers": "tournament", "scouting": "before-onlookers"},
        ),
    ],
    ids=["opening", "curve", "slice", "equality", "undefined", "tournament"],
)
def test_a_flight_ends_on_the_still_and_no_key_waits_for_it(new_page, server, setup):
    moving, still = new_page(), new_page(reduced_motion="reduce")
    for page in (moving, still):
        open_run(page, server.url, setup.changed(cycles=4), view="meadow")
    for keys in (
        ["ArrowRight"] * 7,
        ["Shift+ArrowRight"] * 3,
        ["]", "]"],
        ["h", *["ArrowRight"] * 9],
    ):
        for key in keys:
            still.keyboard.press(key)
            assert still.locator(".meadow.flying").count() == 0
            moving.keyboard.press(key)
        assert moving.locator(".meadow.flying").count() == 1
        at_step(moving, int(player(still).get_attribute("data-step")))
        assert landed(moving) == landed(still)


def test_a_phase_or_a_cycle_is_summed_up_in_both_views(page, server):
    open_run(page, server.url, opening(), view="meadow")
    sentence = page.get_by_test_id("sentence")
    press(page, "Shift+ArrowRight", 5)
    expect(sentence).to_contain_text("from its flower: 4 of 5 moves accepted")
    page.keyboard.press("v")
    press(page, "]", 33, times=2)
    expect(sentence).to_contain_text("1 scout replaces source 4")
    page.keyboard.press("2")
    expect(sentence).to_contain_text("Source 4 is exhausted")


def test_an_example_opens_without_leaving_present(page, server):
    visit(page, server.url)
    page.keyboard.press("f")
    box = page.get_by_test_id("picture").bounding_box()
    assert box["width"] * box["height"] >= 0.6 * 1280 * 720
    for name, view in (
        ("quadratic", "working"),
        ("egg-box", "meadow"),
        ("kotecha-sweep", "working"),
    ):
        use(page, "Examples")
        click(page, examples()[name].title, exact=False)
        expect(page.get_by_test_id("sentence")).to_contain_text(
            f"with {examples()[name].setup.sources} f"
        )
        expect(player(page)).to_have_attribute("data-view", view)
        expect(page.locator(".abc-lab.presenting dialog")).to_have_count(0)
        expect(page.locator(".abc-lab.presenting")).to_have_count(1)


def test_the_view_outlives_a_changed_setting_and_a_reload(page, server):
    visit(page, server.url)
    page.keyboard.press("v")
    use(page, "Setup")
    field(page, "Sources").fill("4")
    field(page, "Sources").press("Enter")
    expect(page.locator(".player tbody tr:visible")).to_have_count(4)
    page.wait_for_url(re.compile("view=working"))
    page.reload()
    expect(page.locator(".player tbody tr:visible")).to_have_count(4)


def test_the_theme_reaches_the_canvas_in_an_exported_page(new_page, tmp_path):
    (tmp_path / "run.html").write_bytes(export(opening().changed(cycles=2), "html"))
    page = new_page(offline=True, color_scheme="light")
    page.goto((tmp_path / "run.html").as_uri())
    at_step(page, 0)
    press(page, "ArrowRight", 1)
    light = landed(page)
    page.emulate_media(color_scheme="dark")
    assert landed(page) != light
    page.keyboard.press("?")
    expect(page.locator("dialog")).to_have_css("background-color", "rgb(14, 17, 23)")


def test_no_source_is_under_the_surface(page, server):
    open_run(page, server.url, named("rastrigin", 4, sources=8), view="meadow")
    page.keyboard.press("s")
    page.wait_for_function("document.querySelector('.backdrop').data?.length === 3")
    surface, _, sources = page.evaluate("document.querySelector('.backdrop').data.map(t => t.z)")
    assert len(sources) == 8
    assert min(sources) > max(map(max, surface))


@pytest.mark.parametrize("view", ["meadow", "working"])
@pytest.mark.parametrize(("width", "height"), [(320, 640), (390, 844), (667, 325), (768, 950)])
def test_a_small_screen_is_comfortable(new_page, server, width, height, view):
    page = new_page(viewport={"width": width, "height": height}, has_touch=True)
    open_run(page, server.url, example("quadratic"), 8, view)
    picture, controls = page.get_by_test_id("picture"), page.locator(".controls")
    for control in controls.locator(":is(button, select):visible").all():
        expect(control).to_be_in_viewport(ratio=1)
    assert controls.bounding_box()["height"] <= 0.17 * height
    box = picture.bounding_box()
    assert box["height"] >= max(0.45 * min(width, height), 0.35 * box["width"])
    use(page, "Help and keys")
    page.locator("dialog dd").last.scroll_into_view_if_needed()
    expect(page.get_by_role("button", name="Close")).to_be_in_viewport(ratio=1)
    click(page, "Close")

    page.locator(".notes").scroll_into_view_if_needed()
    use(page, "Place sources")
    for part in (picture, page.get_by_text("Place sources:")):
        expect(part).to_be_in_viewport(ratio=0.95)
    box = page.locator(".field" if view == "meadow" else ".stage").bounding_box()
    for share in (0.35, 0.6):
        page.touchscreen.tap(box["x"] + share * box["width"], box["y"] + share * box["height"])
    click(page, "Start from these")
    expect(page.locator(".player tbody tr")).to_have_count(2)
    click(page, "Working")
    (x1, y1), (x2, y2) = ([float(v.replace("−", "-")) for v in row[1:3]] for row in table(page))
    assert x1 < 0 < x2
    assert y2 < 0 < y1
