"""Heavy work shows its progress, and ends when its owner leaves."""

import time

import psutil
from playwright.sync_api import expect

from abc_core import links
from abc_core.setup import Setup
from tests.browser.driving import at_step, click, download, fill, open_run, unfold
from tests.helpers import typed

SLOW = typed("sum(sin(k*x)*cos(k*y)/k, k=1..2000)", sources=5, cycles=500)
LARGE = Setup.from_dict(
    {"problem": {"name": "sphere", "dimensions": 100}, "sources": 200, "cycles": 20}
)


def goes_quiet(server):
    """Within seconds, where the work itself would take a minute."""

    def spent():
        workers = psutil.Process(server.process.pid).children()
        return {worker.pid: worker.cpu_times().user for worker in workers}

    for _ in range(12):
        try:
            before = spent()
            time.sleep(1)
            if spent() == before:
                return True
        except psutil.NoSuchProcess:
            continue
    return False


def test_a_slow_run_and_its_event_log(page, server):
    page.goto(f"{links.link(SLOW, server.url)}&view=working")
    at_step(page, 0)
    page.keyboard.press("End")
    expect(page.get_by_test_id("player")).to_contain_text("Stopped after 500", timeout=90_000)
    page.get_by_text("Event log", exact=True).click()
    expect(page.get_by_text("The event log: ")).to_be_visible()
    fill(page, "From cycle", "500")
    expect(page.get_by_text("from cycles 500 to 500")).to_be_visible(timeout=90_000)
    fill(page, "From cycle", "100")
    expect(page.get_by_text("The event log: ")).to_be_visible()
    page.close()
    assert goes_quiet(server)


def test_a_wait_for_a_slow_run_is_explained(page, server):
    waiting = {"status": 202, "json": {"doing": "running ahead", "share": 0.4}}
    page.route("**/lab/open?*", lambda route: route.fulfill(**waiting))
    page.route("**/lab/overview", lambda route: route.fulfill(**waiting))
    words = page.get_by_text("A slow run: running ahead, 40%…")
    page.goto(links.link(typed("x^2 + y^2"), server.url))
    expect(words).to_be_visible()
    page.unroute("**/lab/open?*")
    at_step(page, 0)
    expect(words).to_have_count(0)
    page.keyboard.press("End")
    expect(words).to_be_visible()
    page.unroute("**/lab/overview")
    expect(words).to_have_count(0)


def test_a_large_export_can_be_cancelled_or_left_and_a_small_one_passes_it(page, server):
    open_run(page, server.url, LARGE)
    unfold(page, "Save, open and export")
    card = page.locator(".lab-waiting > div")
    click(page, "Excel, with formulas")
    expect(card).to_contain_text("abc-lab.xlsx: going through the run")
    fill(page, "Cycles to export, up to 20", "1")
    assert b"After cycle 1" in download(page, "CSV")
    expect(card).to_have_count(1)
    card.get_by_role("button", name="Cancel").click()
    assert goes_quiet(server)

    fill(page, "Cycles to export, up to 20", "20")
    click(page, "Excel, with formulas")
    expect(card).to_contain_text("abc-lab.xlsx: going through the run")
    page.goto("about:blank")
    assert goes_quiet(server)


def test_a_file_can_be_asked_for_again_after_a_lost_connection(page, server):
    open_run(page, server.url, typed("x^2 + y^2", cycles=2))
    unfold(page, "Save, open and export")
    page.route("**/lab/file*", lambda route: route.abort())
    click(page, "CSV")
    expect(page.locator(".lab-waiting")).to_contain_text("The server cannot be reached")
    page.unroute("**/lab/file*")
    assert b"After cycle 1" in download(page, "CSV")
