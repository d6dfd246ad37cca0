"""What a user does in the browser."""

from playwright.sync_api import Locator, Page, expect

from abc_core import links
from abc_core.setup import Setup
from abc_ui.site import example

# Each page's path, and some words that show once it has loaded.
PAGES = {
    "": "Take the tour",
    "side_by_side": "One seed proves little",
    "worked_examples": "Cycle 1, scout phase",
    "check": "Fill in Métwalli's notes",
    "learn": "Nobody is in charge",
    "practice": "Deb's rules",
    "worksheets": "Make them",
    "mark": "No set yet",
    "compare": "Start 180 runs",
}


def visit(page: Page, url: str, path: str = "") -> None:
    page.goto(f"{url}/{path}")
    expect(page.get_by_text(PAGES[path]).first).to_be_visible(timeout=60_000)
    expect(page.get_by_test_id("stException")).to_have_count(0)


def visit_with_the_slides(page: Page, url: str, path: str = "") -> None:
    """A page, with the quadratic lecture's setup in hand."""
    page.goto(f"{url}/{path}?setup={links.pack(example('quadratic'))}")
    words = PAGES[path] if path else "The colony starts with"
    expect(page.get_by_text(words).first).to_be_visible(timeout=60_000)


def open_run(page: Page, url: str, setup: Setup, step: int = 0, view: str = "working") -> None:
    page.goto(f"{links.link(setup, url, step)}&view={view}")
    at_step(page, step)


def at_step(page: Page, step: int) -> None:
    expect(page.get_by_test_id("player")).to_have_attribute("data-step", str(step), timeout=60_000)


def press(page: Page, key: str, step: int, times: int = 1) -> None:
    for _ in range(times):
        page.keyboard.press(key)
    at_step(page, step)


def click(page: Page, name: str, exact: bool = True) -> None:
    page.get_by_role("button", name=name, exact=exact).first.click()


def unfold(page: Page, title: str) -> None:
    """Waits until it is open, since a button that is still moving can slip from under a click."""
    summary = page.locator("summary").get_by_text(title)
    summary.click()
    summary.evaluate("""async (it) => {
        const fold = it.closest("details");
        while (fold.getAnimations().length) await new Promise(requestAnimationFrame);
    }""")


def use(page: Page, tool: str) -> None:
    """One of the player's, in its bar or folded away."""
    expect(page.locator(".player .folded button").first).to_be_attached(timeout=60_000)
    button = page.get_by_test_id("player").get_by_role("button", name=tool, exact=True)
    if not button.is_visible():
        click(page, "More")
    button.click()


def go_to(page: Page, title: str) -> None:
    page.get_by_role("link", name=title).click()


def field(page: Page, label: str) -> Locator:
    return page.get_by_label(label, exact=True)


def holds(page: Page, **values: str) -> None:
    for label, value in values.items():
        expect(field(page, label)).to_have_value(value)


def answer(page: Page, text: str) -> None:
    field(page, "Your answer").fill(text)
    field(page, "Your answer").press("Enter")


def fill(page: Page, label: str, text: str) -> None:
    field(page, label).fill(text)
    field(page, label).press("Tab")


def choose(page: Page, label: str, option: str) -> None:
    box = page.get_by_role("combobox", name=label, exact=True)
    box.click()
    box.fill(option)
    page.get_by_role("option", name=option, exact=True).click()


def table(page: Page) -> list[list[str]]:
    return [row.split() for row in page.locator(".player tbody tr").all_inner_texts()]


def download(page: Page, name: str) -> bytes:
    with page.expect_download() as coming:
        click(page, name)
    return coming.value.path().read_bytes()
