"""The player in a real browser, at 1280×720 with no graphics card."""

import statistics
import time
from collections.abc import Callable

from playwright.sync_api import Browser, Page, sync_playwright

from abc_core import links
from abc_core.recording.replay import Replay
from abc_core.setup import Setup
from benchmarks.report import against, row, table
from tests import programs
from tests.serving import Server

# From the key's own time stamp to the first task after the frame that shows the new step.
_WATCH = """() => {
  window.delays = [];
  addEventListener("keydown", ({ timeStamp }) => {
    const player = document.querySelector(".player"), before = player.dataset.step;
    const painted = () => delays.push(performance.now() - timeStamp);
    const look = () =>
      player.dataset.step === before ? requestAnimationFrame(look) : setTimeout(painted);
    requestAnimationFrame(look);
  }, true);
}"""
_REDRAW = """async () => {
  const plot = document.querySelector(".backdrop"), began = performance.now();
  await Plotly.redraw(plot);
  await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  return performance.now() - began;
}"""


def setup_of(cycles: int, seed: int = 0) -> Setup:
    return Setup.from_dict(
        {"problem": {"name": "rastrigin"}, "sources": 20, "cycles": cycles, "seed": seed}
    )


def key_to_paint(page: Page, url: str, cycle: int) -> float:
    replay = Replay(setup_of(1010))
    replay.run_ahead(600)
    page.goto(f"{links.link(replay.setup, url, int(replay.history[cycle - 1, 1]))}&view=working")
    page.wait_for_selector(".backdrop .contourlevel", state="attached")
    return delay_of(page, "ArrowRight", 300)  # far enough to need the next window


def delay_of(page: Page, key: str, presses: int) -> float:
    page.evaluate(_WATCH)
    for n in range(presses):
        page.keyboard.press(key)
        page.wait_for_function(f"delays.length > {n}", polling=5)
        page.wait_for_timeout(23)
    return float(statistics.median(page.evaluate("delays")))


def first_picture(page: Page, url: str, setup: Setup) -> float:
    began = time.perf_counter()
    page.goto(f"{links.link(setup, url)}&view=working")
    page.wait_for_selector(".backdrop .contourlevel", state="attached")
    return 1000 * (time.perf_counter() - began)


def changed_setting(page: Page, seed: int) -> float:
    """Until the table and the contour are both drawn afresh."""
    page.evaluate("document.querySelector('.player').classList.add('old')")
    field = page.get_by_label("Seed", exact=True)
    field.fill(str(seed))
    began = time.perf_counter()
    field.press("Enter")
    page.wait_for_function("document.querySelector('.player:not(.old) .contourlevel')")
    return 1000 * (time.perf_counter() - began)


def measure(browser: Browser, url: str) -> None:
    page = browser.new_page(viewport={"width": 1280, "height": 720})
    table("What", "Median", "Peer", "Ratio", "Must reach")
    early = key_to_paint(page, url, 1)
    redraw = statistics.median(page.evaluate(_REDRAW) for _ in range(9))
    row(
        "Key to paint; the peer is a redraw of the contour",
        f"{early:.0f} ms",
        f"{redraw:.0f} ms",
        f"{early / redraw:.2f}×",
        against(early <= 33, "33 ms"),
    )
    late = key_to_paint(page, url, 1000)
    row(
        "Key to paint at cycle 1,000; the peer is cycle 1",
        f"{late:.0f} ms",
        f"{early:.0f} ms",
        f"{late / early:.2f}×",
        against(late <= 1.1 * early, "no slower, within 10%"),
    )
    pairs = [
        [first_picture(page, url, setup_of(cycles, seed)) for cycles in (1000, 100)]
        for seed in range(1, 8)
    ]
    long, short = map(statistics.median, zip(*pairs, strict=True))
    row(
        "First picture of 1,000 cycles; the peer has 100",
        f"{long:.0f} ms",
        f"{short:.0f} ms",
        f"{long / short:.2f}×",
        against(long <= 2 * short, "2×"),
    )
    page.get_by_test_id("stExpandSidebarButton").click()
    page.wait_for_timeout(1500)
    change = statistics.median(changed_setting(page, seed) for seed in range(100, 111))
    row(
        "A changed setting; the peer is a page load",
        f"{change:.0f} ms",
        f"{short:.0f} ms",
        f"{change / short:.2f}×",
        against(change <= 1000, "1 s"),
    )


def run(measure: Callable[[Browser, str], None]) -> None:
    with Server() as server, sync_playwright() as playwright:
        measure(programs.chromium(playwright), server.url)


if __name__ == "__main__":
    run(measure)
