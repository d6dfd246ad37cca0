"""Two runs on one clock, as a visitor meets them."""

import re

import pytest
from playwright.sync_api import expect

from abc_core import links
from abc_core.numbers import show
from abc_core.recording.recorder import events_of
from abc_core.result import result_of
from abc_core.setup import Setup
from abc_core.solve import solve
from abc_ui.pair.choice import Choice, runs_of
from tests.browser.driving import at_step, click, field, fill, go_to, visit

SETUP = Setup.from_dict({"problem": {"name": "himmelblau"}, "sources": 6, "max_evaluations": 600})


def at_clock(page, n):
    expect(page.locator(".pair")).to_have_attribute("data-clock", str(n), timeout=60_000)
    expect(page.locator(".pair-side[aria-busy]")).to_have_count(0)


def open_pair(page, url, choice, n, setup=SETUP):
    page.goto(f"{url}/side_by_side?pair={choice.pack()}&setup={links.pack(setup)}&clock={n}")
    at_clock(page, n)


def named(page, *labels):
    expect(page.locator(".pair-side h2")).to_have_text(list(labels))


def shows_the_best_after(page, choice, n):
    at_clock(page, n)
    ends = (solve(run.changed(max_evaluations=n)) for run in runs_of(SETUP, choice))
    expect(page.locator(".pair-best b")).to_have_text([show(result_of(end).fun) for end in ends])


def pictures(page):
    expect(page.locator(".meadow.flying")).to_have_count(0)
    return page.locator("canvas.colony").evaluate_all("all => all.map((c) => c.toDataURL())")


@pytest.mark.parametrize("choice", [Choice("limit", "2", "50"), Choice("algorithm", "pso", "aco")])
def test_the_keys_move_one_clock_and_the_link_restores_it(server, page, new_page, choice):
    open_pair(page, server.url, choice, 30)
    start = pictures(page)
    for key in ("ArrowRight", "ArrowRight", "ArrowLeft"):
        page.keyboard.press(key)
    n = 42 if choice.setting == "limit" else 36
    shows_the_best_after(page, choice, n)
    expect(page).to_have_url(re.compile(f"clock={n}$"))
    drawn = pictures(page)
    assert all(now != before for now, before in zip(drawn, start, strict=True))

    fresh = new_page()
    fresh.goto(page.url)
    shows_the_best_after(fresh, choice, n)
    assert pictures(fresh) == drawn

    for key, then in [("Shift+ArrowRight", n + 1), ("End", 600), ("Home", 6)]:
        page.keyboard.press(key)
        shows_the_best_after(page, choice, then)
    page.keyboard.press("Space")
    expect(page.locator(".pair-state").first).to_contain_text(re.compile(r"Cycle ([3-9]|\d\d)"))
    page.keyboard.press("q")
    expect(page.get_by_alt_text("QR code of the link")).to_be_visible()
    clock = page.locator(".pair").get_attribute("data-clock")
    expect(field(page, "Link to this pair")).to_have_value(re.compile(f"pair=.*clock={clock}$"))


def test_a_choice_is_corrected_kept_and_returned_to(server, page):
    visit(page, server.url, "side_by_side")
    field(page, "The setting that differs").select_option("Sources")
    fill(page, "Second run: Sources", "1")
    expect(page.locator(".pair-trouble")).to_contain_text("Second run: One source has no partner")
    expect(page.locator(".pair")).to_have_count(0)
    field(page, "Second run: Sources").fill("12")
    page.keyboard.press("Enter")
    named(page, "5 sources", "12 sources")
    expect(page.locator(".pair-state").last).to_have_text("Start: 5 of 12 placed")
    page.keyboard.press("ArrowRight")
    expect(page).to_have_url(re.compile("clock=12$"))

    page.reload()
    at_clock(page, 12)
    go_to(page, "Practice")
    expect(page.get_by_text("Drill one skill")).to_be_visible()
    go_to(page, "Side by side")
    at_clock(page, 12)
    named(page, "5 sources", "12 sources")

    field(page, "Ready pairs").select_option("ABC against PSO")
    named(page, "Basic ABC", "PSO")
    expect(page.locator(".pair-state").last).to_contain_text("Cycle")  # it plays by itself
    last_page, undo = page.get_by_role("link", name="Compare"), page.locator(".st-key-undo")
    assert (
        last_page.bounding_box()["x"] + last_page.bounding_box()["width"] < undo.bounding_box()["x"]
    )
    click(page, "Undo: back to your own work", exact=False)
    named(page, "5 sources", "12 sources")
    at_clock(page, 12)


def test_a_side_opens_in_the_stepper_and_the_pair_in_compare(server, page):
    choice = Choice("limit", "50", "2")
    open_pair(page, server.url, choice, 200)
    run = runs_of(SETUP, choice)[1]
    page.get_by_role("button", name="Step through").last.click()
    at_step(page, next(event.step for event in events_of(run) if event.evaluations == 200))
    expect(page).to_have_url(re.compile(re.escape(links.pack(run))))
    page.go_back()
    shows_the_best_after(page, choice, 200)
    click(page, "Compare over many seeds")
    expect(page.get_by_text("Start 60 runs")).to_be_visible()


def test_a_damaged_link_says_so(server, page):
    page.goto(f"{server.url}/side_by_side?pair={Choice('seed', '1', '2').pack()[:-6]}")
    expect(page.get_by_text("This link is damaged")).to_be_visible(timeout=60_000)
    named(page, "Limit 5", "Limit 100")


def test_a_picture_that_cannot_follow_the_clock_says_so(server, page):
    long = SETUP.changed(cycles=300, max_evaluations=3000)  # so that its end is not fetched ahead
    open_pair(page, server.url, Choice("algorithm", "abc", "pso"), 12, long)
    page.route("**/lab/swarm?*", lambda route: route.abort())
    page.keyboard.press("End")
    expect(page.locator(".pair-notice")).to_contain_text("The server cannot be reached")
    expect(page.get_by_role("region", name="PSO")).to_have_attribute("aria-busy", "true")
    page.unroute("**/lab/swarm?*")
    page.keyboard.press("End")
    at_clock(page, 3000)
    expect(page.locator(".pair-notice")).to_be_hidden()


@pytest.mark.parametrize(("width", "height"), [(390, 844), (667, 325), (768, 950), (1280, 720)])
def test_both_pictures_the_curves_and_the_clock_fit_the_screen(server, new_page, width, height):
    page = new_page(viewport={"width": width, "height": height})
    open_pair(page, server.url, Choice("algorithm", "abc", "aco"), 60)
    controls = page.locator(".pair-transport").bounding_box()
    assert controls["y"] + controls["height"] <= height
    for part in page.locator(".pair-picture, .pair-chart").all():
        box = part.bounding_box()
        assert box["height"] >= 60
        assert box["x"] + box["width"] <= width
        assert box["y"] + box["height"] <= controls["y"]


def test_typed_values_outlive_another_setting_and_a_quick_click(server, page):
    open_pair(page, server.url, Choice(), 30)
    setting, second = field(page, "The setting that differs"), page.locator(".pair-values > *").last
    second.fill("77")
    setting.select_option("seed")
    named(page, "Seed 0", "Seed 1")
    setting.select_option("limit")
    named(page, "Limit 5", "Limit 77")
    second.fill("78")
    click(page, "Compare over many seeds")
    expect(page.locator("input[value='5, 78']")).to_be_visible()
