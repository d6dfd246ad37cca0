"""The static site, from a plain file server and under a path, in two browsers."""

import inspect
import re

import openpyxl
import pytest
from playwright.sync_api import expect, sync_playwright

from abc_core import limits, links
from abc_core.numbers import show
from abc_ui.cli.main import main
from abc_ui.exports.worksheets import Worksheets
from abc_ui.site import EXAMPLES, example
from tests import programs
from tests.browser import site_sample
from tests.browser.driving import (
    PAGES,
    answer,
    at_step,
    click,
    field,
    go_to,
    holds,
    open_run,
    press,
    table,
    use,
)
from tests.browser.plain_host import hosting
from tests.helpers import events, named, typed

PATH = "/a%20course/lab"


@pytest.fixture(scope="module", params=["chromium", "firefox"])
def browser(request, program):
    with sync_playwright() as playwright:
        if request.param == "firefox":
            yield programs.firefox(playwright, program("firefox"))
        else:
            yield programs.chromium(playwright)


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    root = tmp_path_factory.mktemp("www")
    assert main(["site", "-o", str(root / "a course" / "lab")]) == 0
    return root


@pytest.fixture
def host(built):
    with hosting(built) as running:
        yield running
    assert [path for path in running.unfound if not path.endswith(running.missing or "?")] == []


@pytest.fixture
def site(host):
    return host.url + PATH


def fill(page, label, text):
    """Firefox's driver would add to what a number's field holds."""
    field(page, label).press("ControlOrMeta+a")
    field(page, label).press("Delete")
    field(page, label).fill(text)
    field(page, label).press("Tab")


def loaded(page):
    expect(page.locator(".site-ready")).to_be_attached(timeout=120_000)


def shows(page, setup):
    """The table holds the engine's own start for it."""
    for row, source in enumerate(events(setup.changed(cycles=0))[0].colony):
        expect(page.locator(".player tbody tr").nth(row)).to_contain_text(show(source.f))


def test_the_opening_run_and_the_tour_step_before_python_has_come(page, host, site):
    host.python.clear()
    page.goto(f"{site}/")
    at_step(page, 0)
    press(page, "End", events(example("himmelblau"))[-1].step)
    press(page, "Home", 0)
    expect(page.get_by_role("progressbar", name="Loading Python")).to_be_visible()
    click(page, "Take the tour", exact=False)
    expect(page.get_by_text(PAGES["learn"]).first).to_be_visible()
    for _ in range(6):
        before = page.locator(".tour .words").inner_text()
        page.keyboard.press("ArrowRight")
        expect(page.locator(".tour .words")).not_to_have_text(before, use_inner_text=True)
    go_to(page, "Step through")
    use(page, "Setup")
    fill(page, "Sources", "7")  # it waits for Python
    click(page, "Working")
    host.python.set()
    loaded(page)
    holds(page, Sources="7")
    expect(page.locator(".player tbody tr")).to_have_count(7)
    expect(page.get_by_role("progressbar", name="Loading Python")).to_have_count(0)


def test_what_is_typed_before_python_has_come_outlasts_a_reload(page, host, site):
    host.python.clear()
    page.goto(f"{site}/")
    use(page, "Setup")
    fill(page, "Formula", "x^4 + y^4")
    expect(page.get_by_text("Variables: x1, x2")).to_be_hidden()
    field(page, "Bounds").fill("-3, 4")  # and it is not left
    for _ in range(2):
        page.reload(wait_until="commit")
        expect(page.get_by_text("Your change will show")).to_be_visible()
    host.python.set()
    loaded(page)
    use(page, "Setup")
    holds(page, Formula="x^4 + y^4", Bounds="-3, 4")

    go_to(page, "Check my working")
    page.get_by_role("checkbox", name="Type my working into a grid").check()
    page.get_by_label("f, row 2", exact=True).fill("12.5")
    page.reload()
    loaded(page)
    expect(page.get_by_label("f, row 2", exact=True)).to_have_value("12.5")


def test_back_leads_to_work_that_was_left_before_python_had_come(page, host, site):
    host.python.clear()
    page.goto(f"{site}/")
    use(page, "Setup")
    fill(page, "Formula", "x^4 + y^4")
    click(page, "Examples")
    page.get_by_role("dialog").get_by_text("quadratic").first.click()
    host.python.set()
    expect(page.get_by_test_id("player")).to_contain_text("Maximise", timeout=120_000)
    page.wait_for_url(re.compile("setup="))
    page.go_back()
    holds(page, Formula="x^4 + y^4")


def test_a_problem_of_ones_own_from_start_to_reload(page, site):
    open_run(page, site, named("sphere", 2, sources=4, cycles=5))
    use(page, "Setup")
    panel = page.get_by_test_id("stSidebar")
    fill(page, "Formula", "sinn(x) + <img src=x>")
    expect(panel.get_by_role("alert").first).to_be_visible()
    expect(panel.locator("img")).to_have_count(0)
    deep = "(" * 400 + "x" + ")" * 400
    fill(page, "Formula", deep)
    expect(panel).to_contain_text("Brackets nest past the limit")
    fill(page, "Formula", "def f(x):\n    return (x[0] - 1)**2 + x[1]**2")
    fill(page, "Bounds", "-5, 5")
    fill(page, "Sources", str(limits.SOURCES + 1))
    expect(panel).to_contain_text(f"past the limit of {limits.SOURCES:,}")
    fill(page, "Sources", "3")
    fill(page, "Seed", "8")
    shows(page, typed("(x - 1)^2 + y^2", sources=3, seed=8))

    page.get_by_text("Your own numbers").click()
    fill(page, "Starting sources", "x1;x2\n1,5;2\n3;−4")
    fill(page, "Draws", "j k φ\n1 2 0,5")
    click(page, "Use these numbers")
    expect(page.locator(".player tbody tr")).to_have_count(2)
    click(page, "Forward", exact=False)
    expect(page.get_by_test_id("player")).to_contain_text("0.75")
    page.keyboard.press("w")
    page.get_by_label("φ, from").fill("−0,5")
    page.keyboard.press("Enter")
    expect(page.get_by_test_id("player")).to_contain_text("2.25")
    click(page, "Undo what if")
    expect(page.get_by_test_id("player")).to_contain_text("0.75")

    field(page, "Bounds").fill("-5, 5; 0 to")  # not yet sent
    page.reload()
    loaded(page)
    use(page, "Setup")
    holds(page, Bounds="-5, 5; 0 to", Seed="8")


def test_links_open_both_ways(page, new_page, site, server):
    setup = named("booth", sources=4, equations={"move": "v = best + phi*(x_r1 - x_r2)"})
    open_run(page, server.url, setup)
    press(page, "ArrowRight", 3, times=3)
    page.wait_for_url(re.compile("step=3"))
    link, seen = page.url, table(page)
    other = new_page()
    other.goto(link.replace(server.url, site))
    at_step(other, 3)
    assert table(other) == seen
    other.keyboard.press("ArrowRight")
    at_step(other, 4)
    other.keyboard.press("q")
    expect(other.get_by_role("dialog").locator("img")).to_be_visible()
    shared = other.get_by_role("dialog").get_by_role("textbox").input_value()
    assert shared.startswith(f"{site}/?setup=")
    other.keyboard.press("Escape")
    page.goto(shared.replace(site, server.url))
    at_step(page, 4)
    assert table(page) == table(other)

    # Pasted as it was made, by somebody who cannot reach that computer.
    other.get_by_text("Save, open and export").click()
    expect(other.get_by_text("need the full app")).to_be_visible()
    fill(other, "Open a link", f"<{links.link(example('quadratic'), links.LOCAL, 2)}>")
    at_step(other, 2)
    expect(other.get_by_test_id("player")).to_contain_text("Maximise")
    go_to(other, "Side by side")
    other.wait_for_url(re.compile(r"side_by_side/\?pair=.*clock="))
    best = other.get_by_text(re.compile(r"^best f")).first.inner_text()
    page.goto(other.url.replace(site, server.url))
    expect(page.get_by_text(PAGES["side_by_side"])).to_be_visible(timeout=60_000)
    expect(page.locator(".pair")).to_contain_text(best)


def test_a_worksheets_key_leads_to_its_run(page, site):
    keys = Worksheets(example("quadratic"), 1, f"{site}/").files()["keys.html"].decode()
    link = re.search(r'href="(http[^"]+)"', keys)[1]
    page.goto(link)
    loaded(page)
    at_step(page, 0)
    shows(page, links.unpack(re.search(r"setup=([^&]+)", link)[1]))


def test_check_my_working_practice_and_what_needs_the_app(page, site, tmp_path):
    page.goto(f"{site}/check/index.html")  # as a course system names it
    loaded(page)
    click(page, "Fill in the quadratic slides")
    click(page, "Check")
    verdict = page.locator(".st-key-verdict")
    expect(verdict).to_contain_text("Values checked: 78. Slips: 1.")
    said = verdict.inner_text()
    book = openpyxl.Workbook()
    for line in (EXAMPLES / "quadratic-working.csv").read_text("utf-8").splitlines():
        book.active.append(line.split(","))
    book.save(tmp_path / "mine.xlsx")
    fill(page, "Your working", "")
    page.get_by_label("Your working: or a file").set_input_files(tmp_path / "mine.xlsx")
    expect(page.get_by_text("is used, not the text above")).to_be_visible()
    click(page, "Check")
    expect(verdict).to_have_text(said, use_inner_text=True)

    go_to(page, "Practice")
    click(page, "Start the cycle")
    answer(page, "2.4467")
    expect(page.get_by_text("Right: 2.4467")).to_be_visible()
    page.go_back()
    expect(verdict).to_have_text(said, use_inner_text=True)
    for title in ("Worksheets", "Mark", "Compare"):
        go_to(page, title)
        expect(page.get_by_text(f"{title} needs the full app")).to_be_visible()
    assert "/compare/index.html" in page.url


def test_a_long_run_leaves_the_page_and_the_form_working(page, site):
    slow = typed("sum(sin(k*x)*cos(k*y)/k, k=1..2000)", sources=5, cycles=500)
    open_run(page, site, slow)
    press(page, "ArrowRight", 1)
    page.keyboard.press("End")
    headway = page.get_by_text(re.compile(r"Running ahead: cycle \d+ of 500"))
    expect(headway).to_be_visible()
    click(page, "Stop waiting")
    expect(headway).to_have_count(0)
    press(page, "ArrowRight", 2)
    page.keyboard.press("End")
    use(page, "Setup")
    fill(page, "Formula", "x^2 + y^2")
    shows(page, slow.changed(problem=typed("x^2 + y^2").problem))


def test_in_a_course_pages_frame(page, host, site, built):
    frame = f'<iframe src="{site}/index.html" width="1250" height="700"></iframe>'
    (built / "course.html").write_text(f'<!doctype html><link rel="icon" href="data:,">{frame}')
    page.goto(f"{host.url}/course.html")
    lab = page.frames[-1]
    loaded(lab)
    click(lab, "Forward", exact=False)
    at_step(lab, 1)
    page.keyboard.press("q")
    expect(field(lab, "Link to this step")).to_have_value(
        links.link(example("himmelblau"), f"{site}/index.html", 1)
    )


def test_a_file_that_the_host_lacks_is_named(page, host, site):
    host.missing = "packages.zip"
    page.goto(f"{site}/")
    expect(page.get_by_text("packages.zip did not load (404)")).to_be_visible()
    press(page, "ArrowRight", 1)


def test_a_python_that_this_browser_cannot_run_is_said(page, host, site):
    host.spoilt = ".wasm"
    page.goto(f"{site}/")
    expect(page.get_by_text("this browser may be too old")).to_be_visible()
    press(page, "ArrowRight", 1)


RECORD = """async ([source, setups]) => {
  const main = document.querySelector("script[type=module]").src;
  const { startPython } = await import(new URL("python.js", main));
  const folder = new URL("../python/", main).href;
  const python = await startPython(folder, (await fetch(`${folder}packages.zip`)).arrayBuffer());
  const record = python.runPython(`${source}\\nrecord`);
  return setups.map((setup) => record(setup));
}"""


def test_the_same_events_as_the_app(page, site):
    """Every draw, choice and verdict is the same. sin and its like may differ in the last bit."""
    setups = list(site_sample.sample())
    page.goto(f"{site}/mark/")
    order = [inspect.getsource(site_sample.record), [setup.to_json() for setup in setups]]
    gaps = site_sample.gaps(setups, page.evaluate(RECORD, order))
    print(f"{gaps.count(0)} of {len(gaps)} agree to the last bit, and all within {max(gaps):.0e}")
    assert max(gaps) < 1e-11
    assert gaps.count(0) > len(gaps) / 2
