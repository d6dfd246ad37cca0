"""The meadow in Present, at 1280×720 with no graphics card."""

import statistics

from playwright.sync_api import Browser, Page

from abc_core import links
from abc_core.setup import Setup
from abc_ui.examples import opening
from benchmarks.player import delay_of, run
from benchmarks.report import against, row, table

SCREEN = (1280, 720)
# The time between frames, for two seconds or for as long as bees are flying.
_FRAMES = """async (flying) => {
  const next = () => new Promise(requestAnimationFrame), times = [await next()];
  const goes = () =>
    flying ? document.querySelector(".meadow.flying") : times.at(-1) < times[0] + 2000;
  while (goes()) times.push(await next());
  return times.slice(1).map((time, n) => time - times[n]);
}"""


def present(page: Page, url: str, setup: Setup) -> None:
    page.goto(f"{links.link(setup, url)}&view=meadow")
    page.wait_for_function("window.Plotly && document.querySelector('.ticks rect')")
    page.keyboard.press("f")
    page.wait_for_timeout(1500)


def colony(variables: int) -> Setup:
    problem = {"name": "rastrigin", "dimensions": variables}
    return Setup.from_dict({"problem": problem, "sources": 50, "cycles": 100, "limit": 25})


def frames_in_flight(page: Page, key: str) -> list[float]:
    frames: list[float] = []
    for _ in range(8):
        page.keyboard.press(key)
        frames += page.evaluate(_FRAMES, True)
    return frames


def measure(browser: Browser, url: str) -> None:
    page = browser.new_page(viewport={"width": SCREEN[0], "height": SCREEN[1]})
    table("What", "Measured", "Peer", "Ratio", "Must reach")
    present(page, url, opening())
    box = page.get_by_test_id("picture").bounding_box()
    assert box
    share = box["width"] * box["height"] / (SCREEN[0] * SCREEN[1])
    size = f"{box['width']:.0f}×{box['height']:.0f}"
    row(
        "The picture; the peer is the screen",
        size,
        "1280×720",
        f"{share:.0%}",
        against(share >= 0.6, "60%"),
    )

    for variables, unit, key in (
        (2, "phase", "Shift+ArrowRight"),
        (2, "cycle", "]"),
        (10, "cycle", "]"),
    ):
        present(page, url, colony(variables))
        idle = statistics.mean(page.evaluate(_FRAMES, False))
        flying = statistics.mean(frames_in_flight(page, key))
        row(
            f"A frame, 50 sources in flight by {unit}, {variables} variables; the peer is idle",
            f"{flying:.1f} ms",
            f"{idle:.1f} ms",
            f"{flying / idle:.2f}×",
            against(flying <= 1.3 * idle, "1.3×"),
        )

    # Each key comes while the last one's bees are still flying.
    for unit, key, presses in (("bee", "ArrowRight", 200), ("cycle", "]", 40)):
        delays = []
        for view in ("meadow", "working"):
            present(page, url, colony(2))
            if view == "working":
                page.keyboard.press("v")
                page.wait_for_selector(".backdrop .contourlevel", state="attached")
            delays.append(delay_of(page, key, presses))
        row(
            f"Key to paint in mid-flight, 50 sources, by {unit}; the peer is the working view",
            *(f"{delay:.0f} ms" for delay in delays),
            f"{delays[0] / delays[1]:.2f}×",
            against(delays[0] <= 33, "33 ms"),
        )


if __name__ == "__main__":
    run(measure)
