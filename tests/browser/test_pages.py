import io
import json
import random
import re
import zipfile

import pytest
from playwright.sync_api import expect

from abc_core.numbers import show
from abc_ui.site import EXAMPLES
from tests.browser.driving import (
    answer,
    at_step,
    choose,
    click,
    download,
    field,
    fill,
    go_to,
    holds,
    press,
    table,
    unfold,
    use,
    visit,
    visit_with_the_slides,
)
from tests.helpers import events, named
from tests.ui.readers import TITLES


def test_a_function_of_ones_own(page, server):
    visit_with_the_slides(page, server.url)
    use(page, "Setup")
    formula, sidebar = page.get_by_label("Formula", exact=True), page.get_by_test_id("stSidebar")
    formula.fill("sinn(x) + y")  # no Enter: it is read as you type
    expect(sidebar).to_contain_text("Did you mean sin?")
    formula.press("ArrowRight")
    at_step(page, 0)
    go_to(page, "Learn")
    go_to(page, "Step through")
    expect(formula).to_have_value("sinn(x) + y")
    formula.fill("x² + 2xy + 0,5z")
    expect(sidebar).to_contain_text("Variables: x, y, z in [−5, 5]. 0,5 is read as 0.5.")
    expect(sidebar).to_contain_text("Put aside with the example: its goal, sources, limit")
    expect(sidebar.locator(".katex")).to_be_visible()
    expect(sidebar.locator("img")).to_be_visible()
    expect(page.locator("thead")).to_contain_text("z")
    fill(page, "Sources", "201")
    expect(sidebar).to_contain_text("past the limit of 200")
    fill(page, "Sources", "7")
    expect(page.locator(".player tbody tr")).to_have_count(7)
    sidebar.get_by_text("Constraints and whole numbers").click()
    fill(page, "Constraints, one a line", "x + y >= 1")
    expect(page.locator("thead")).to_contain_text("violation")
    page.get_by_role("button", name="Forward").click()
    expect(page.get_by_test_id("sentence")).to_contain_text("by Deb's rules")


def test_a_whole_problem_fills_the_other_fields(page, server):
    visit_with_the_slides(page, server.url)
    use(page, "Setup")
    fill(page, "Bounds", "-1, 1")
    whole = "max 3x + y\nsubject to x + y <= 4\n\n  0 <= x <= 3, 0 <= y <= 2"
    fill(page, "Formula", whole)
    holds(page, Bounds="0, 3; 0, 2", Variables="2")
    expect(field(page, "Bounds")).to_be_disabled()
    expect(page.get_by_role("radio", name="Maximise")).to_be_checked()
    expect(page.locator("thead")).to_contain_text("violation")
    link = page.url
    fill(
        page, "Formula", "function y = f(x)\n  y = 0;\n  for i = 1:3\n    y = y + x(i);\n  end\nend"
    )
    holds(page, Bounds="-1, 1", Variables="3")
    expect(page.get_by_role("radio", name="Minimise")).to_be_checked()
    fill(page, "Bounds", "1 to")
    alert = page.get_by_test_id("stSidebar").get_by_test_id("stAlert")
    assert 0 < alert.bounding_box()["y"] - field(page, "Bounds").bounding_box()["y"] < 80
    other = page.context.new_page()
    other.goto(link)
    holds(other, Formula=whole, Bounds="0, 3; 0, 2")


def test_draws_that_no_longer_apply_step_aside_and_come_back(page, server):
    visit_with_the_slides(page, server.url)
    use(page, "Setup")
    fill(page, "Limit", "10")
    expect(page.get_by_test_id("stSidebar")).to_contain_text("From row 12 on")
    fill(page, "Limit", "1")
    expect(page.get_by_test_id("stSidebar")).to_contain_text("12 given draws")
    choose(page, "Problem", "booth")
    choose(page, "Rule set", "Métwalli's notes")
    expect(page.locator(".wheel")).to_be_attached()
    expected = events(named("booth", cycles=0))[0]
    assert [row[3] for row in table(page)] == [show(source.f) for source in expected.colony]


def test_the_setup_and_the_step_survive_a_change_of_page_and_a_reload(page, server):
    visit(page, server.url, "worked_examples")
    page.get_by_role("tab", name="Métwalli's notes").click()
    expect(page.locator(".slip:visible").first).to_contain_text("30.863")
    page.get_by_role("button", name="Step through from here").locator("visible=true").nth(1).click()
    at_step(page, 1)
    press(page, "ArrowRight", 2)
    go_to(page, "Compare")
    expect(page.get_by_text("Start 180 runs")).to_be_visible()
    go_to(page, "Step through")
    at_step(page, 2)
    press(page, "ArrowRight", 3)
    go_to(page, "Practice")
    page.wait_for_url(re.compile("practice.setup="))
    page.reload()
    expect(page.get_by_test_id("stMain")).to_contain_text("2 food sources")


def test_own_tables_the_log_and_files(page, server):
    visit_with_the_slides(page, server.url)
    unfold(page, "Your own numbers")
    fill(page, "Starting sources", "x1;x2\n1,5;2\n3;9")
    click(page, "Use these numbers")
    expect(page.get_by_test_id("stAlert")).to_contain_text("Row 3, column 2")
    fill(page, "Starting sources", "x1;x2\n1,5;2\n3;−4")
    fill(page, "Draws", "j k φ\n1 2 0,5")
    click(page, "Use these numbers")
    expect(page.locator(".player tbody tr")).to_have_count(2)
    unfold(page, "Event log")
    assert b"1,1,employed,move,1,,,1,2,0.5,0.75,2.0" in download(page, "Download these rows")

    unfold(page, "Save, open and export")
    assert json.loads(download(page, "Save this setup"))["start"] == [[1.5, 2], [3, -4]]
    assert zipfile.is_zipfile(io.BytesIO(download(page, "Excel, with formulas")))
    opener = page.locator(".st-key-setup_file input")
    opener.set_input_files(
        {"name": "s.json", "mimeType": "application/json", "buffer": b'{"limt": 1}'}
    )
    expect(page.get_by_test_id("stAlert")).to_contain_text("Did you mean 'limit'?")
    dice = random.Random(0)
    large = named(
        sources=30, limit=9999, draws=[{"phi": dice.random()} for _ in range(1500)], title=TITLES[0]
    )
    opener.set_input_files(
        {
            "name": "t.json",
            "mimeType": "application/json",
            "buffer": large.to_json().encode("utf-16"),
        }
    )
    expect(page.locator(".player tbody tr")).to_have_count(30)
    use(page, "Share")
    expect(page.get_by_role("dialog")).to_contain_text("too large for a link")
    assert download(page, "Setup file").decode() == large.to_json()
    assert "setup=" not in page.url


def test_checking_homework_with_one_slip(page, server):
    visit_with_the_slides(page, server.url, "check")
    right = (EXAMPLES / "quadratic-working.csv").read_text("utf-8").replace("25.4710", "25.4704")
    fill(page, "Your working", right.replace("2.4467,-4.0246,23.8259,0.0403", "3.8477,-4.0246,,"))
    click(page, "Check")
    expect(page.get_by_test_id("stMain")).to_contain_text("The sign of φ is reversed")
    expect(page.get_by_text("employed bee 1, cycle 1, row 8").first).to_be_in_viewport()
    click(page, "See this step in the stepper", exact=False)
    at_step(page, 1)
    page.go_back()
    expect(page.get_by_label("Cycles", exact=True)).to_have_value("20")
    expect(page.get_by_label("Your working", exact=True)).to_have_value(re.compile("3.8477"))
    fill(page, "Your working", right)
    click(page, "Check")
    expect(page.get_by_test_id("stAlert")).to_contain_text("values checked are right")


@pytest.mark.parametrize("width", [1280, 390])
def test_practice_gives_the_cause_then_a_hint_then_the_working(new_page, server, width):
    page = new_page(viewport={"width": width, "height": 720})
    visit_with_the_slides(page, server.url, "practice")
    click(page, "Start the cycle")
    main = page.get_by_test_id("stMain")
    at_step(page, 1)
    answer(page, "3,85")
    expect(main).to_contain_text("The sign of φ")
    assert not re.search(r"Hint|2\.4467", main.inner_text())
    answer(page, "7")
    expect(main).to_contain_text("Hint:")
    answer(page, "8")
    expect(page.get_by_test_id("working")).to_contain_text("2.4467")
    click(page, "Next")
    answer(page, "23,83")
    expect(main).to_contain_text("Right")
    click(page, "Finish")
    assert b"The move,0,1\nThe objective,1,1" in download(page, "Download the score")
    click(page, "Fresh questions on these")
    expect(main).to_contain_text("Question 1 of 6 · The move")


def test_worksheets(page, server):
    visit_with_the_slides(page, server.url, "worksheets")
    fill(page, "Versions", "4")
    click(page, "Make them")
    archive = zipfile.ZipFile(io.BytesIO(download(page, "Everything (zip)")))
    sheets = download(page, "Sheets to print")
    assert sheets == archive.read("worksheets.html")
    link = re.findall(r'href="([^"]+)"', archive.read("keys.html").decode())[3]
    page.set_content(sheets.decode())
    assert len(re.findall(rb"/Type /Page\b(?!s)", page.pdf(prefer_css_page_size=True))) == 4
    page.goto(link)
    at_step(page, 0)
    assert table(page)[0][1] == show(json.loads(archive.read("versions/004.json"))["start"][0][0])


def test_typing_the_working_into_the_grid(page, server):
    visit_with_the_slides(page, server.url, "check")
    page.get_by_text("Type my working into a grid").click()
    grid = page.get_by_test_id("stDataFrame")
    grid.scroll_into_view_if_needed()
    grid.hover(position={"x": 230, "y": 52})
    grid.click(position={"x": 230, "y": 52}, delay=200)
    for text in ("1", "4", "0.71", "2.5"):  # the grid opens each cell's editor in its own time
        page.wait_for_timeout(500)
        page.keyboard.press("Enter")
        editor = page.locator("#portal textarea")
        editor.fill(text)
        editor.press("Tab")
    expect(grid).to_contain_text("2.5")
    page.wait_for_timeout(500)  # the grid sends its changes after a pause
    go_to(page, "Learn")
    expect(page.get_by_text("Nobody is in charge")).to_be_visible()
    go_to(page, "Check my working")
    click(page, "Check")
    expect(page.get_by_text("employed bee 1, cycle 1, row 2")).to_be_in_viewport()
