import base64
import io
import zipfile

from playwright.sync_api import expect

from abc_core import links
from abc_ui.exports.worksheets import Worksheets
from abc_ui.exports.zips import zipped
from tests.browser.driving import click, download, fill, go_to, unfold, visit
from tests.hand_ins import hand_in, moodle_class, wrong_fit
from tests.helpers import typed

SETUP = typed("x^2 + y^2", sources=4, limit=1, title="Week 3")


def drop(page, field, files):
    page.locator(f".st-key-mark-{field}-field input").set_input_files(
        [{"name": name, "mimeType": "", "buffer": content} for name, content in files.items()]
    )


def test_from_worksheets_to_marks(page, server):
    page.goto(links.link(SETUP, server.url).replace("/?", "/worksheets?"))
    click(page, "Make them")
    made = zipfile.ZipFile(io.BytesIO(download(page, "Everything (zip)")))
    files = {name: made.read(name) for name in made.namelist()}
    page.get_by_test_id("stPageLink-NavLink").click()
    expect(page.get_by_text("30 versions, as made on the Worksheets page")).to_be_visible()
    drop(page, "hand-ins", {"class.zip": zipped(moodle_class(files, 5)), "scan.pdf": b"%PDF"})
    summary = page.get_by_text("Hand-ins: 6. Counted: 5. Not readable: 1.")
    expect(summary).to_be_visible()

    with page.context.expect_page() as opened:
        page.get_by_role("link", name="See the step").first.click()
    expect(opened.value.get_by_test_id("player")).to_have_attribute("data-view", "working")
    opened.value.close()
    go_to(page, "Practice")
    expect(summary).to_have_count(0)
    go_to(page, "Mark")
    expect(summary).to_be_visible()
    everything = zipfile.ZipFile(io.BytesIO(download(page, "Everything, with feedback (zip)")))
    assert "feedback/Student-5-v5.html" in everything.namelist()
    kept = page.evaluate("JSON.stringify([sessionStorage, localStorage, location.href])")
    assert "desks" in kept
    assert "Student" not in kept
    assert base64.b64encode(b"student,St").decode()[:12] not in kept


def test_hand_ins_wait_for_an_uploaded_set(page, server):
    files = Worksheets(SETUP, 2).files()
    visit(page, server.url, "mark")
    handed_in = {f"{n}.csv": hand_in(files, f"*Student* {n}", 2, wrong_fit) for n in range(40)}
    drop(page, "hand-ins", handed_in)
    expect(page.get_by_text("40 so far. They wait for the set.")).to_be_visible()
    drop(page, "set", {"class.zip": zipped(handed_in)})
    expect(page.get_by_test_id("stAlert")).to_contain_text("class.zip holds no versions")
    drop(page, "set", {"kept.zip": zipped(files)})
    expect(page.get_by_text("2 versions, from kept.zip")).to_be_visible()
    expect(page.locator(".lab-slips .bar")).to_have_text("40")
    page.get_by_role("tab", name="Marks").click()
    expect(page.get_by_role("cell", name="*Student* 39")).to_be_visible()
    page.get_by_role("tab", name="Feedback").click()
    expect(page.get_by_role("combobox", name="Student")).to_have_value("*Student* 0")
    expect(page.locator(".st-key-mark-set-field")).to_be_hidden()
    unfold(page, "Add or change files")
    click(page, "Remove them")
    expect(page.get_by_role("tab")).to_have_count(0)


def test_the_navigation_fits_beside_the_way_back_and_the_setup(page, server):
    visit(page, server.url, "check")
    fill(page, "Your working", "k,phi\n2,0.5")
    click(page, "Check")
    expect(page.get_by_test_id("stAlert").first).to_be_visible()
    click(page, "Fill in the quadratic slides")
    last, undo = page.get_by_role("link", name="Compare"), page.locator(".st-key-undo")
    expect(undo).to_be_visible()
    box = last.bounding_box()
    assert box["x"] + box["width"] <= undo.bounding_box()["x"]
    page.get_by_test_id("stExpandSidebarButton").click()
    expect(page.get_by_label("Problem", exact=True)).to_be_in_viewport(ratio=1)
    expect(last).to_be_in_viewport(ratio=1)
