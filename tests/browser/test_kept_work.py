"""Nothing that a visitor entered is lost, or changed behind them."""

import json
import re

from playwright.sync_api import expect

from abc_core import links
from abc_ui.site import EXAMPLES, example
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
    open_run,
    press,
    unfold,
    use,
    visit,
    visit_with_the_slides,
)
from tests.helpers import named
from tests.serving import Server

HIMMELBLAU = "(x^2 + y - 11)^2 + (x + y^2 - 7)^2"
QUADRATIC = example("quadratic")
RIGHT = (EXAMPLES / "quadratic-working.csv").read_text("utf-8").replace("25.4710", "25.4704")
SLIPPED = RIGHT.replace("2.4467,-4.0246,23.8259,0.0403", "3.8477,-4.0246,,")


def says(page, text):
    expect(page.get_by_test_id("stApp")).to_contain_text(text)


def saved(page):
    return json.loads(download(page, "Save this setup"))


def with_panels(page, server, *panels):
    visit_with_the_slides(page, server.url)
    use(page, "Setup")
    for title in ("Save, open and export", *panels):
        page.get_by_text(title).click()


def is_kept(page, text):
    page.wait_for_function("text => sessionStorage['abc-lab.work']?.includes(text)", arg=text)


def test_own_values_stay_and_the_examples_go_with_it(page, server):
    with_panels(page, server, "Title and stopping rules", "Your own numbers")
    fill(page, "Title", "Mine")
    fill(page, "Limit", "3")
    fill(page, "Starting sources", "1, 2\n3, 4\n0, 1\nBest, 0, 1")
    fill(page, "Draws", "j k phi\n1 2 0.5")
    click(page, "Use these numbers")
    says(page, "a given start and 1 given draws")
    says(page, "In the start: Left out row 4")
    before = saved(page)
    assert (before["problem"]["goal"], before["rules"]["maximise"]) == ("max", "lower-fitness")

    for stray, effect in (("(", "never closed"), ("1", "Put aside")):
        field(page, "Formula").press("End")
        field(page, "Formula").press(stray)
        says(page, effect)
        field(page, "Formula").press("Backspace")
        assert saved(page) == before

    field(page, "Formula").fill(HIMMELBLAU)
    after = saved(page)
    assert (after["problem"]["goal"], after["rules"]["maximise"]) == ("min", "negate")
    assert (after["title"], after["limit"], after["cycles"]) == ("Mine", 3, 100)
    assert (after["start"], after["draws"]) == (before["start"], before["draws"])
    click(page, "Keep the example's settings")
    holds(page, Cycles="20", Limit="3")


def test_a_value_sent_before_ours_arrived_is_no_edit(page, server):
    held, slow = [], []

    def route(socket):
        far = socket.connect_to_server()
        far.on_message(
            lambda message: held.append((socket, message)) if slow else socket.send(message)
        )

    page.route_web_socket("**/stream", route)
    with_panels(page, server)
    expect(page.get_by_text("The files hold the whole run")).to_be_attached()
    slow.append(True)
    fill(page, "Formula", HIMMELBLAU)
    while not any(b"Put aside" in message for _, message in held):
        page.wait_for_timeout(50)
    fill(page, "Limit", "3")  # it goes with the example's 20 cycles, which are still on show
    slow.clear()
    for socket, message in held:
        socket.send(message)
    setup = saved(page)
    assert (setup["limit"], setup["cycles"], setup["problem"]["goal"]) == (3, 100, "min")
    holds(page, Limit="3", Cycles="100")


def test_back_and_undo_return_from_whatever_is_opened(page, server):
    with_panels(page, server)
    fill(page, "Formula", HIMMELBLAU)
    go_to(page, "Learn")
    click(page, "Scenes")
    click(page, "Why memorise the best")
    says(page, "The memory holds")
    click(page, "Step through this run", exact=False)
    holds(page, Sources="4")
    fill(page, "Seed", "77")
    is_kept(page, '"setup-seed":77')
    page.go_back()
    says(page, "The memory holds")
    for press_without_waiting in (page.go_forward, page.go_back, page.go_forward):
        press_without_waiting()
    holds(page, Seed="77")
    page.reload()
    click(page, "Undo: back to your own work", exact=False)
    holds(page, Formula=HIMMELBLAU, Seed="0")

    go_to(page, "Check my working")
    fill(page, "Your working", "my own")
    entries = page.evaluate("history.length")
    click(page, "Fill in Métwalli's notes")
    holds(page, Sources="2")
    page.wait_for_function("before => history.length > before", arg=entries)  # at the run's end
    page.go_back()
    holds(page, Formula=HIMMELBLAU, **{"Your working": "my own"})

    page.goto(links.link(named("booth", sources=3), server.url, 2))
    at_step(page, 2)
    click(page, "Undo: back to your own work", exact=False)
    holds(page, Formula=HIMMELBLAU)
    choose(page, "Problem", "g06")
    says(page, "The problem is now g06")
    choose(page, "Problem", "Your own function")
    holds(page, Formula=HIMMELBLAU, Bounds="-5, 5")
    unfold(page, "Your other work in this tab")
    click(page, "seed 77", exact=False)
    holds(page, Seed="77")


def test_an_upload_and_its_verdict_outlive_the_stepper_and_a_reload(page, server):
    visit_with_the_slides(page, server.url, "check")
    fill(page, "Your working", RIGHT)
    file = {"name": "mine.csv", "mimeType": "text/csv", "buffer": SLIPPED.encode()}
    page.locator(".st-key-check-working-upload input").set_input_files(file)
    says(page, "mine.csv is used")
    click(page, "Check")
    click(page, "See this step in the stepper", exact=False)
    at_step(page, 1)
    page.go_back()
    says(page, "The sign of φ is reversed")
    page.reload()
    says(page, "The sign of φ is reversed")
    click(page, "Remove it")
    click(page, "Check")
    says(page, "values checked are right")
    field(page, "Your starting sources").fill("1, 2 and not yet sent")
    page.reload()
    holds(page, **{"Your starting sources": "1, 2 and not yet sent"})


def test_every_page_keeps_its_place_over_a_reload(page, server):
    visit(page, server.url, "worked_examples")
    page.get_by_role("tab", name="Two traps").click()
    click(page, "See a run stall", exact=False)
    at_step(page, 9000)
    page.go_back()
    expect(page.get_by_text("The lower fitness wins")).to_be_visible()
    go_to(page, "Worksheets")
    fill(page, "Versions", "2")
    go_to(page, "Compare")
    fill(page, "Runs", "7")
    says(page, "Start 42 runs")
    page.get_by_test_id("stRadio").locator("label").last.click()
    expect(field(page, "Evaluations")).to_have_count(0)
    page.reload()
    page.get_by_text("Your own experiment").click()
    says(page, "Start 42 runs")
    go_to(page, "Worksheets")
    holds(page, Versions="2")
    go_to(page, "Worked examples")
    expect(page.get_by_text("The lower fitness wins")).to_be_visible()


def test_a_round_and_unsent_text_outlive_the_session(page):
    with Server() as server:
        visit_with_the_slides(page, server.url, "check")
        fill(page, "Your working", SLIPPED)
        go_to(page, "Practice")
        click(page, "Start the cycle")
        answer(page, "2.4467")
        click(page, "Next")
        says(page, "Question 2 of")
        answer(page, "7")
        says(page, "7 is not right")
        page.reload()
        says(page, "7 is not right")
        go_to(page, "Check my working")
        field(page, "Your working").fill(RIGHT)
        server.stop()
        expect(field(page, "Your working")).to_be_disabled()
        server.start()
        expect(field(page, "Your working")).to_be_enabled(timeout=90_000)
        click(page, "Check")
        says(page, "values checked are right")
        go_to(page, "Practice")
        says(page, "7 is not right")
        assert "Traceback" not in server.output


def test_a_download_is_of_the_value_in_the_field(page, server):
    with_panels(page, server)
    field(page, "Seed").fill("41")
    assert saved(page)["seed"] == 41
    field(page, "Cycles").fill("150")
    assert b"Cycle 150" in download(page, "Markdown")
    fill(page, "Cycles", "5000")
    says(page, "The files stop after cycle 2,000 of 5,000")
    fill(page, "Cycles", "20")
    go_to(page, "Worksheets")
    fill(page, "Versions", "1")
    click(page, "Make them")
    first = download(page, "Keys to print")
    field(page, "Seed").fill("42")
    assert download(page, "Keys to print") != first


def test_the_number_of_variables(page, server):
    visit_with_the_slides(page, server.url, "check")
    page.get_by_text("Type my working into a grid").click()
    page.get_by_test_id("stExpandSidebarButton").click()
    fill(page, "Formula", "sum(x_i^2)")
    fill(page, "Bounds", "-1, 1; 0, 2")
    fill(page, "Variables", "5")
    says(page, "Bounds has ranges for 2 variables")
    fill(page, "Bounds", "-1, 1")
    expect(page.get_by_test_id("stDataFrame").last).to_contain_text("x3")
    choose(page, "Problem", "ackley")
    says(page, "The problem is now ackley")
    holds(page, Variables="5")
    expect(page.get_by_role("combobox", name="Problem", exact=True)).to_have_value("ackley")


def test_tabs_are_apart_and_damaged_work_is_explained(page, server):
    with_panels(page, server)
    fill(page, "Formula", "x^2 + (")
    other = page.context.new_page()
    open_run(other, server.url, QUADRATIC.changed(seed=9))
    press(other, "ArrowRight", 1)
    page.reload()
    holds(page, Formula="x^2 + (", Seed="0")
    other.add_init_script("sessionStorage['abc-lab.work'] = '{\"format\": 1, \"desks\": 7'")
    other.wait_for_url(re.compile("step=1"))
    other.reload()
    says(other, "is damaged")
    at_step(other, 1)
    holds(other, Seed="9")
