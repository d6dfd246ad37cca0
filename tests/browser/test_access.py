import pytest
from playwright.sync_api import expect

from tests.browser.driving import PAGES, at_step, click, open_run, visit
from tests.helpers import named
from tests.programs import ROOT

AXE = """async () => {
  const ours = [...document.querySelectorAll(".abc-lab, .lab-scroll, .st-key-phi")];
  const { violations } = await axe.run(ours);
  return violations
    .filter(({ impact }) => ["serious", "critical"].includes(impact))
    .map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`);
}"""


def serious(page):
    page.add_script_tag(path=ROOT / "node_modules" / "axe-core" / "axe.min.js")
    return page.evaluate(AXE)


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_axe_finds_nothing_serious_in_our_markup(new_page, server, theme):
    page = new_page(color_scheme=theme)
    for setup in (
        named("quadratic", sources=5, rules="Quadratic slides"),
        named("g04", algorithm="eabc"),
    ):
        open_run(page, server.url, setup, setup.sources + 3)
        expect(page.locator(".backdrop .main-svg").first).to_be_attached()
        assert serious(page) == []
    page.keyboard.press("v")
    click(page, "More")
    assert serious(page) == []
    ink = page.evaluate("getComputedStyle(document.querySelector('.sentence')).color")
    assert ink == ("rgb(242, 243, 245)" if theme == "dark" else "rgb(29, 36, 51)")
    for key in "ewq?":
        page.keyboard.press(key)
        expect(page.get_by_role("dialog")).to_be_visible()
        assert serious(page) == []
        page.keyboard.press("Escape")
        expect(page.locator("dialog")).to_have_count(0)
    visit(page, server.url, "worked_examples")
    assert serious(page) == []
    visit(page, server.url, "practice")
    click(page, "Start the cycle")
    at_step(page, 1)
    assert serious(page) == []


def test_keyboard_announcements_and_reduced_motion(new_page, server):
    page = new_page(reduced_motion="reduce")
    visit(page, server.url)
    reached = set()
    for _ in range(45):
        page.keyboard.press("Tab")
        reached.add(page.evaluate("document.activeElement.title"))
    titles = page.locator(".player button:enabled:visible").evaluate_all(
        "all => all.map(b => b.title)"
    )
    assert reached >= set(titles)
    page.get_by_role("button", name="Forward").press("Enter")
    expect(page.locator(".sentence[aria-live=polite]")).to_contain_text("Employed bee 1 tries")
    assert (
        page.evaluate("getComputedStyle(document.querySelector('.backdrop')).transitionDuration")
        == "0s"
    )


def test_on_a_phone(new_page, server):
    page = new_page(viewport={"width": 360, "height": 740}, has_touch=True, is_mobile=True)
    for path in reversed(PAGES):
        visit(page, server.url, path)
        assert page.get_by_test_id("stMain").evaluate(
            "main => main.scrollWidth <= main.clientWidth"
        )
    forward = page.get_by_role("button", name="Forward")
    expect(forward).to_be_in_viewport(ratio=1)
    assert forward.bounding_box()["height"] >= 40
    forward.tap()
    at_step(page, 1)
    for part in (".meadow", ".sentence"):
        expect(page.locator(part)).to_be_in_viewport(ratio=1)
