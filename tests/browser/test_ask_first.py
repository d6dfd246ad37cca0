"""Ask first gives nothing away, and What if can always be undone."""

import re

import pytest
from playwright.sync_api import expect

from abc_core.recording import events as e
from abc_ui.examples import opening
from abc_ui.site import example
from tests.browser.driving import at_step, click, open_run, press, use
from tests.helpers import events, typed
from tests.serving import Server

# All that is drawn, and how each row and cell is marked. The numbers that are given may differ.
SHOWN = """() => JSON.stringify([
  document.querySelector(".colony").toDataURL(),
  [...document.querySelectorAll(".stage > .marks, .wheel")].map((part) => part.innerHTML),
  [...document.querySelectorAll(".player :is(tr, td, .pseudocode li)")].map((part) =>
    [part.className, part.ariaCurrent, part.localName === "td" && part.textContent]),
])"""
# The pixels of a dead flower's petals.
DEAD = """() => {
  const canvas = document.querySelector(".colony");
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  return new Uint32Array(data.buffer).filter((pixel) => pixel === 0xff737c85).length;
}"""
STILL = [{"j": 1, "k": 2, "phi": 0}, {"j": 1, "k": 1, "phi": 0}]


def two(*draws, **settings):
    return typed("x^2 + y^2", start=[[1, 2], [-2, -1.5]], cycles=1, draws=list(draws), **settings)


def ask(page, server, setup, step, view, line):
    open_run(page, server.url, setup, step - 1, view)
    page.keyboard.press("h")
    player = page.get_by_test_id("player")
    for _ in range(20):
        page.keyboard.press("ArrowRight")
        at_step(page, step)
        if player.get_attribute("data-line") == line:
            return
    pytest.fail(f"Step {step} never asks line {line}")


@pytest.mark.parametrize("view", ["meadow", "working"])
@pytest.mark.parametrize(
    ("twins", "step", "line"),
    [
        ([two(*STILL, {"r": r}, rules={"onlookers": "roulette"}) for r in (0.1, 0.9)], 4, "0?"),
        ([two(*STILL, {"r": r}) for r in (0.1, 0.9)], 4, "0?"),
        ([two(*STILL, rules={"accept": rule}) for rule in ("better", "better-or-equal")], 1, "5?"),
    ],
    ids=["wheel", "sweep", "verdict"],
)
def test_two_runs_look_alike_until_their_answers_differ(new_page, server, twins, step, line, view):
    asked, answered = [], []
    for setup in twins:
        page = new_page(reduced_motion="reduce")
        ask(page, server, setup, step, view, line)
        asked.append(page.evaluate(SHOWN))
        page.keyboard.press("ArrowRight")
        expect(page.get_by_test_id("player")).not_to_have_attribute("data-line", line)
        answered.append(page.evaluate(SHOWN))
    assert asked[0] == asked[1]
    assert answered[0] != answered[1]


def test_no_source_looks_exhausted_until_the_scouts_question_is_answered(new_page, server):
    step = events(opening(), e.Scout)[0].step
    page = new_page(reduced_motion="reduce")
    ask(page, server, opening(), step, "meadow", "0?")
    expect(page.get_by_test_id("sentence")).to_contain_text("limit 4 → ?")
    for spent in (0, 1):
        assert bool(page.evaluate(DEAD)) == bool(spent)
        page.keyboard.press("v")
        expect(page.locator("td.spent")).to_have_count(spent)
        for key in ("v", "ArrowRight"):
            page.keyboard.press(key)


@pytest.mark.parametrize("keys", [1, 3, 13])
def test_ask_first_outlives_a_reload(page, server, keys):
    open_run(page, server.url, example("quadratic"))
    page.keyboard.press("h")
    press(page, "ArrowRight", 1, times=keys)
    line = page.get_by_test_id("player").get_attribute("data-line")
    place = "step=1" if line == "all" else f"step=1&line={int(line) + 1}"
    expect(page).to_have_url(re.compile(f"{place}$"))
    page.reload()
    expect(page.get_by_test_id("player")).to_have_attribute("data-line", line)
    expect(page.get_by_role("button", name="Ask first")).to_have_attribute("aria-pressed", "true")


def what_if(page, phi):
    use(page, "What if…")
    page.get_by_label("φ, from").fill(phi)
    page.keyboard.press("Enter")


def test_what_if_is_undone_or_says_why_not(page):
    working, undo = page.get_by_test_id("working"), page.get_by_text("Undo what if")
    with Server() as server:
        open_run(page, server.url, example("quadratic"), 1)
        for phi, shown in (("-0.5", "3.6405"), ("0.71", "2.4467")):
            what_if(page, phi)
            expect(working).to_contain_text(shown)
            expect(page.locator("dialog")).to_have_count(0)
        expect(undo).to_have_count(0)  # the draws are the first ones again

        what_if(page, "-0.5")
        expect(working).to_contain_text("3.6405")
        page.wait_for_function("sessionStorage['abc-lab.work'].includes('before_what_if')")
        server.stop()
        app = page.get_by_test_id("stApp")
        expect(app).not_to_have_attribute("data-test-connection-state", "CONNECTED")
        undo.click()
        expect(page.locator(".notice:visible")).to_contain_text("needs the server")
        what_if(page, "0.2")
        expect(page.locator(".player dialog")).to_contain_text(re.compile("needs the server"))
        click(page, "Close")

        server.start()
        expect(app).to_have_attribute("data-test-connection-state", "CONNECTED", timeout=90_000)
        page.wait_for_timeout(2000)
        undo.click()
        expect(working).to_contain_text("2.4467")
        expect(undo).to_have_count(0)
