import io
import json
import re
import zipfile

from playwright.sync_api import expect

from abc_core import compare, links
from abc_core.numbers import show
from abc_ui.examples import opening
from abc_ui.exports.results import figure
from tests.browser.driving import (
    at_step,
    choose,
    click,
    download,
    field,
    fill,
    go_to,
    press,
    unfold,
)
from tests.helpers import events

MINE = {"title": "<b>$a$</b> *b*", "equations": {"move": "best + phi*(x_r1 - x_r2)"}}
SMALL = {"runs": 5, "evaluations": 400, "dimensions": 3}
SLOW = 180_000  # a compile, on a busy machine


def says(page, text, timeout=None):
    expect(page.get_by_test_id("stMain")).to_contain_text(text, timeout=timeout)


def open_experiment(page, server, **experiment):
    page.goto(f"{server.url}/compare?experiment={links.token_of(experiment)}")
    expect(field(page, "Runs")).to_have_value(str(experiment["runs"]))
    expect(page.get_by_test_id("stSkeleton")).to_have_count(0)


def test_from_ones_own_algorithm_to_a_report_a_run_and_a_link(new_page, server):
    page, expected = new_page(), compare(["abc", "pso", MINE], ["ackley", "g06"], **SMALL)
    open_experiment(page, server, algorithms=["abc", "pso"], problems=["ackley", "g06"], **SMALL)
    unfold(page, "Your own algorithms")
    file = {"name": "a.json", "mimeType": "application/json", "buffer": json.dumps(MINE).encode()}
    page.locator(".st-key-mine-file input").set_input_files(file)
    click(page, "Start 30 runs")
    says(page, expected.verdict(), SLOW)
    expect(page.locator(".lab-legend")).to_contain_text(MINE["title"])
    expect(page.locator(".st-key-boxes .xtick").last).to_have_text(MINE["title"])
    archive = zipfile.ZipFile(io.BytesIO(download(page, "Download the report")))
    assert repr(expected.cells["g06", "pso"][4].f) in archive.read("runs.csv").decode()

    point = page.locator(".st-key-boxes .scatterlayer .trace").nth(1).locator(".point").nth(3)
    point.scroll_into_view_if_needed()
    point.hover(force=True)
    expect(page.locator(".hovertext")).to_contain_text("seed 3")
    point.click(force=True)
    says(page, "cannot open in the stepper. pso has no bees")
    expect(page.get_by_role("button", name="Open in the stepper")).to_have_count(0)
    choose(page, "Problem to draw", "g06")
    choose(page, "Algorithm", MINE["title"])
    run = expected.cells["g06", MINE["title"]][3]
    says(page, f"{MINE['title']} on g06, seed 3: f = {figure(run.f)}")
    fill(page, f"At cycle, up to {run.cycles}", "4")
    click(page, "Open in the stepper", exact=False)
    expect(page.get_by_test_id("cycle")).to_have_text("Cycle 4")
    expect(page.locator(".header .seed")).to_have_text("seed 3")
    page.keyboard.press("End")
    page.keyboard.press("v")
    expect(page.get_by_test_id("best")).to_contain_text(show(run.f))

    page.go_back()
    says(page, expected.verdict())
    page.reload()
    says(page, f"on g06, seed 3: f = {figure(run.f)}")
    other = new_page()
    other.goto(page.url)
    says(other, "Start 30 runs")
    expect(field(other, "Title of algorithm 1")).to_have_value(MINE["title"])


def test_four_algorithms_fit_a_phone(new_page, server):
    page = new_page(viewport={"width": 375, "height": 667})
    algorithms = ["abc", "gabc", "abc-best-1", MINE | {"title": "mine"}]
    problems = ["styblinski-tang-mean", "elliptic"]
    open_experiment(page, server, algorithms=algorithms, problems=problems, **SMALL)
    click(page, "Start 40 runs")
    table = page.get_by_role("group", name="Final f")
    expect(table.get_by_text(problems[0]).filter(visible=True)).to_have_count(1, timeout=SLOW)
    assert table.evaluate("box => box.scrollWidth - box.clientWidth") == 0


def test_a_heavy_comparison_blocks_nobody_outlives_a_reload_and_spares_the_last(new_page, server):
    heavy, waiting = new_page(), new_page()
    for page in (heavy, waiting):
        open_experiment(page, server, algorithms=["abc"], problems=["ackley"], **SMALL)
    click(heavy, "Start 5 runs")
    says(heavy, "400 evaluations each", SLOW)
    fill(heavy, "Evaluations", "1000000")
    fill(heavy, "Runs", "1000")
    click(heavy, "Start 1,000 runs")
    says(heavy, re.compile(r"\d+ of 1,000 runs"), SLOW)
    click(waiting, "Start 5 runs")
    says(waiting, "In the queue, behind 1")
    go_to(waiting, "Step through")
    at_step(waiting, 0)
    press(waiting, "End", len(events(opening())) - 1)

    heavy.reload()
    click(heavy, "Cancel, and keep the finished runs")
    says(heavy, re.compile(r"You cancelled this comparison after \d+ of its 1,000 runs"))
    says(heavy, "400 evaluations each")
    heavy.get_by_role("combobox", name="Results to show").click()
    heavy.get_by_role("option", name="Partial").click()
    says(heavy, re.compile(r"Final f\. Only \d+ of 1,000 runs finished"))
    says(heavy, "cannot open in the stepper. Cycles in the stepper: 25,000 is past the limit")
    go_to(waiting, "Compare")
    says(waiting, "400 evaluations each", SLOW)


def test_a_click_before_the_widgets_have_loaded_blanks_none_of_them(new_page, server):
    page, held = new_page(), []
    page.route(re.compile("(NumberInput|Multiselect)[^/]*js"), lambda route: held.append(route))
    token = links.token_of({"algorithms": ["abc", "pso"], "problems": ["g06"], **SMALL})
    page.goto(f"{server.url}/compare?experiment={token}")
    says(page, "Start 10 runs")
    stamp = field(page, "Stamp").input_value()
    unfold(page, "Your own algorithms")
    expect(field(page, "Stamp")).not_to_have_value(stamp)
    assert held
    for route in held:
        route.continue_()
    expect(field(page, "Runs")).to_have_value("5")
    fill(page, "Runs", "6")
    says(page, "Start 12 runs")
