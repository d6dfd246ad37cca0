"""Learn's tour, as a lecturer and a newcomer use it."""

import json
from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import expect

from abc_core import links
from abc_ui.tour import syllabus
from tests.browser.driving import at_step, click, go_to, visit


def at_scene(page, name):
    tour = page.get_by_test_id("tour")
    expect(tour).to_have_attribute("data-scene", name, timeout=60_000)
    expect(tour).to_have_attribute("aria-busy", "false", timeout=60_000)
    return tour


def open_scene(page, server, name, values=""):
    page.goto(f"{server.url}/learn#scene={name}{values}")
    return at_scene(page, name)


def stepped_setup(page):
    page.wait_for_url(lambda url: "learn" not in url and "step=" in url)
    return links.unpack(parse_qs(urlsplit(page.url).query)["setup"][0])


def test_a_clicker_gives_the_whole_tour_with_no_rerun(page, server):
    sent = []
    page.on("websocket", lambda socket: socket.on("framesent", lambda frame: sent.append(frame)))
    visit(page, server.url, "learn")
    tour = at_scene(page, "hive")
    page.keyboard.press("f")
    expect(page.locator(".abc-lab.presenting")).to_be_visible()
    page.keyboard.press("PageDown")
    expect(tour).to_contain_text("Cycle 2:")
    sent.clear()
    seen, said = {}, ""
    while page.locator(".tour-bar .main").is_enabled():
        seen[tour.get_attribute("data-scene")] = True
        said += tour.inner_text()
        assert page.locator(".tour .words").evaluate("it => it.scrollHeight <= it.clientHeight + 1")
        page.keyboard.press("PageDown")
        expect(tour).to_have_attribute("aria-busy", "false", timeout=60_000)
    assert [*seen, tour.get_attribute("data-scene")] == list(syllabus.SCENES)
    for words in ("a scout starts afresh", "clipped to the bound", "The flower moves there"):
        assert words in said
    assert sent == []
    expect(page.locator(".abc-lab.presenting")).to_be_visible()
    page.keyboard.press("PageUp")
    at_scene(page, "code")


def test_step_through_opens_the_run_on_show_and_back_returns_to_it(page, server):
    tour = open_scene(page, server, "move")
    page.get_by_role("slider", name="φ").fill("10")
    expect(tour).to_contain_text("✓ accepted")
    click(page, "Step through this run")
    at_step(page, 1)
    assert stepped_setup(page).draws[0]["phi"] == -0.5
    for come_back in (page.go_back, page.reload):
        come_back()
        expect(at_scene(page, "move")).to_contain_text("✓ accepted")
    go_to(page, "Practice")
    go_to(page, "Learn")
    expect(at_scene(page, "move")).to_contain_text("✓ accepted")

    click(page, "Scenes")
    click(page, "Three kinds of bee")
    at_scene(page, "bees")
    for _ in range(2):
        page.keyboard.press("ArrowRight")
    expect(tour).to_contain_text("They dance")
    step = tour.get_attribute("data-step")
    click(page, "Step through this run")
    at_step(page, int(step))
    expect(page.get_by_test_id("player")).to_contain_text("dance")


def test_a_flower_is_dragged_on_the_meadow(page, server):
    tour = open_scene(page, server, "flower")
    box = page.locator(".tour .field").bounding_box()
    page.mouse.move(box["x"] + box["width"] / 3, box["y"] + box["height"] / 2)
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] - 2, box["y"] + box["height"] / 2, steps=8)
    page.mouse.up()
    expect(tour).to_contain_text("f(4, 0) = 9")
    page.keyboard.press("ArrowRight")
    at_scene(page, "bees")


def test_a_link_beats_the_tab_and_a_kept_lesson_opens_its_scene(page, server):
    visit(page, server.url, "practice")
    page.wait_for_function("sessionStorage['abc-lab.work']")
    work = json.loads(page.evaluate("sessionStorage['abc-lab.work']"))
    work["fields"]["lesson"] = "Share or scaled"
    page.goto(f"{server.url}/_stcore/health")
    page.evaluate("text => sessionStorage['abc-lab.work'] = text", json.dumps(work))
    page.goto(f"{server.url}/learn")
    at_scene(page, "scaled")
    page.goto("about:blank")
    expect(open_scene(page, server, "notation", "&swarm=40")).to_contain_text("20 food sources")
    expect(open_scene(page, server, "wheel", "&r=nonsense")).to_contain_text("r = 0.2 →")


def test_a_pair_plays_on_a_steady_ground_and_opens_on_its_own_page(page, server):
    tour = open_scene(page, server, "race")
    grounds = "all => all.map((canvas) => canvas.toDataURL())"
    expect(page.locator(".tour .ground[width]")).to_have_count(3)  # sized when first drawn
    page.keyboard.press(" ")
    expect(page.locator(".tour .pair")).to_have_attribute("data-clock", "40")
    before = page.locator(".tour .ground").evaluate_all(grounds)
    page.wait_for_function("document.querySelector('.tour .pair').dataset.clock > 100")
    assert page.locator(".tour .ground").evaluate_all(grounds) == before
    assert min(map(len, before)) > 5000  # a blank one is far smaller
    open_scene(page, server, "limit", "&limit=64")
    expect(tour).to_contain_text("Limit 64")
    click(page, "Open side by side")
    page.wait_for_url("**/side_by_side*")
    expect(page.get_by_role("region", name="Limit 64")).to_be_visible()


@pytest.mark.parametrize("size", [(390, 844), (667, 325), (768, 950)], ids=str)
def test_next_opens_a_scene_at_its_heading_on_a_small_screen(new_page, server, size):
    page = new_page(viewport={"width": size[0], "height": size[1]}, reduced_motion="reduce")
    open_scene(page, server, "scaled", "&x=1.0")
    page.locator(".tour .says").scroll_into_view_if_needed()
    click(page, "Next →")
    at_scene(page, "wheel")
    expect(page.get_by_role("heading", name="Spin the wheel")).to_be_in_viewport(ratio=1)
    assert page.locator(".tour .lines").bounding_box()["width"] > 280
    for name in ("Scenes", "Step through this run", "Back", "Go on ▸"):
        expect(page.get_by_role("button", name=name, exact=True)).to_be_in_viewport(ratio=1)


def test_space_plays_after_the_list_and_the_clock_goes_along(page, server):
    tour = open_scene(page, server, "hive")
    click(page, "Scenes")
    click(page, "The limit")
    at_scene(page, "limit")
    page.keyboard.press(" ")
    clock = page.locator(".pair")
    page.wait_for_function("document.querySelector('.pair').dataset.clock > 20")
    page.keyboard.press(" ")
    page.wait_for_timeout(600)
    n, step = clock.get_attribute("data-clock"), tour.get_attribute("data-step")
    click(page, "Open side by side")
    expect(page.locator(".pair-page .pair")).to_have_attribute("data-clock", n)
    page.go_back()
    expect(at_scene(page, "limit")).to_have_attribute("data-step", step)
