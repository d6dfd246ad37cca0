"""The static site from a plain file server on loopback, beside the same run's exported page."""

import statistics
import tempfile
import time
from pathlib import Path

from playwright.sync_api import Browser, Page, sync_playwright

from abc_core import links
from abc_core.setup import Setup
from abc_ui.cli.main import main
from abc_ui.site import EXAMPLES
from benchmarks.player import changed_setting, setup_of
from benchmarks.report import against, row, table
from tests import programs
from tests.browser.plain_host import hosting

_SLOW = {"formula": "sum(sin(k*x)*cos(k*y)/k, k=1..2000)", "bounds": [-5, 5]}
_PICTURE = ".player[data-step] canvas, .tour[aria-busy=false] canvas"
_LONGEST_FRAME = """(seconds) => new Promise((done) => {
  let [longest, last] = [0, performance.now()];
  const end = last + 1000 * seconds;
  requestAnimationFrame(function frame(now) {
    [longest, last] = [Math.max(longest, now - last), now];
    now < end ? requestAnimationFrame(frame) : done(longest);
  });
})"""


def fresh(browser: Browser) -> Page:
    """With nothing in its cache."""
    return browser.new_page(viewport={"width": 1280, "height": 720})


def time_until(browser: Browser, url: str, selector: str) -> float:
    with fresh(browser) as page:
        page.goto(url, wait_until="commit")
        found = page.wait_for_function(
            "(it) => document.querySelector(it) && performance.now()", arg=selector, timeout=120_000
        )
        return float(found.json_value())


def compared(what: str, ours: float, peer: float, target: str = "") -> None:
    row(what, f"{ours:,.0f} ms", f"{peer:,.0f} ms", f"{ours / peer:.2f}×", target)


def measure(browser: Browser, url: str) -> None:
    table("What", "Median", "Peer", "Ratio", "Target")
    visits = [
        [time_until(browser, f"{url}/{path}", _PICTURE) for path in paths]
        for paths in [("exported.html", "lab/", "lab/learn/")] * 7
    ]
    exported, stepper, tour = map(statistics.median, zip(*visits, strict=True))
    for what, ours in (("First picture", stepper), ("The tour's first picture", tour)):
        met = against(ours <= 2 * exported, "2×")
        compared(f"{what}; the peer is the exported page", ours, exported, met)
    loaded = statistics.median(time_until(browser, f"{url}/lab/", ".site-ready") for _ in range(3))
    compared("Python has loaded; the same peer", loaded, exported)

    page = fresh(browser)
    page.goto(f"{links.link(setup_of(100), f'{url}/lab')}&view=working")
    page.wait_for_selector(".contourlevel", state="attached", timeout=120_000)
    page.get_by_test_id("stExpandSidebarButton").click()
    page.wait_for_timeout(1500)
    change = statistics.median(changed_setting(page, seed) for seed in range(100, 111))
    met = against(change <= 1000, "1 s")
    compared("A changed setting; the peer is Python's loading", change, loaded, met)

    page.goto(
        links.link(Setup.from_dict({"problem": _SLOW, "sources": 5, "cycles": 500}), f"{url}/lab")
    )
    page.wait_for_selector(".player[data-step]", timeout=120_000)
    time.sleep(3)
    page.keyboard.press("End")
    busy = page.evaluate(_LONGEST_FRAME, 5)
    page.goto(f"{url}/exported.html")
    time.sleep(3)
    compared(
        "Longest frame during a slow run; the peer is idle", busy, page.evaluate(_LONGEST_FRAME, 5)
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(["site", "-o", f"{folder}/lab"])
        size = sum(path.stat().st_size for path in Path(folder).rglob("*") if path.is_file())
        print(f"\n{size / 1e6:.1f} MB ({against(size < 30e6, '30 MB')})")
        main(["export", str(EXAMPLES / "himmelblau.json"), "-o", f"{folder}/exported.html"])
        with hosting(Path(folder)) as host, sync_playwright() as playwright:
            measure(programs.chromium(playwright), host.url)
