from playwright.sync_api import expect

from tests.browser.driving import click, field, fill, use, visit_with_the_slides


def test_an_address_in_a_cell_is_no_link(server, page):
    visit_with_the_slides(page, server.url, "check")
    for cell in ("www.example.org/a_b", "a@example.org", "https://example.org", ":bee: *a*"):
        fill(page, "Your working", f"source\tj\tk\tphi\n1\t{cell}\t2\t0.5")
        click(page, "Check")
        expect(page.get_by_test_id("stAlert")).to_contain_text(f"'{cell}'")
        expect(page.get_by_test_id("stAlert").locator("a")).to_have_count(0)


def type_units(page, *texts):
    """Each is JavaScript's spelling, since Playwright cannot send half a surrogate pair."""
    for text in texts:
        page.evaluate(f"document.execCommand('insertText', false, '{text}')")


def test_half_an_emoji_in_a_field(server, page):
    visit_with_the_slides(page, server.url, "check")
    field(page, "Your working").focus()
    type_units(page, r"source,j,k,phi\n1,a\ud83db", r"\ud83d", r"\udc1d", ",2,0.5")
    field(page, "Your working").press("Tab")
    click(page, "Check")
    expect(page.get_by_test_id("stAlert")).to_contain_text("'a�b🐝'")
    expect(field(page, "Your working")).to_have_value("source,j,k,phi\n1,a�b🐝,2,0.5")


def test_half_an_emoji_in_a_formula(server, page):
    visit_with_the_slides(page, server.url)
    use(page, "Setup")
    field(page, "Formula").select_text()
    type_units(page, r"x^2 + \udc1d")
    expect(page.get_by_test_id("stSidebar").get_by_test_id("stAlert")).to_contain_text("�")
