import math
import re

import pytest
from playwright.sync_api import expect

from abc_core import links, record
from abc_core.formula.functions import ELEMENTWISE
from abc_core.formula.tape import run_on_arrays
from abc_core.numbers import show
from abc_core.recording import events as e
from abc_ui.exports.formats import export
from abc_ui.player import assets
from abc_ui.player.heading import heading
from abc_ui.site import example
from tests.browser.driving import (
    at_step,
    click,
    download,
    field,
    fill,
    open_run,
    press,
    table,
    use,
    visit_with_the_slides,
)
from tests.helpers import events, named, typed
from tests.serving import Server
from tests.ui.readers import TITLES

BOXES = (
    "[...document.querySelectorAll('.player > :not(.notice), .stage, .player th')].map(e => "
    "JSON.stringify(e.getBoundingClientRect()))"
)


def working(page):
    return page.get_by_test_id("working")


def picture(page):
    return [page.inner_text(".player"), page.inner_html(".stage > .marks")]


def test_the_quadratic_example_shows_the_slides_numbers(page, server):
    visit_with_the_slides(page, server.url)
    assert [row[3] for row in table(page)] == [
        "31.9645",
        "32.6168",
        "13.2971",
        "48.6753",
        "41.4537",
    ]
    expect(page.locator(".backdrop .contourlevel").first).to_be_attached()
    boxes = page.evaluate(BOXES)
    shown = [
        "23.8259",
        "37.0428",
        "38.4119",
        "48.5848",
        "41.5487",
        "= 0.1256",
        "20.1914",
        "5.8040 → clipped to 5",
    ]
    shown += ["50.4639", "pass over", "45.7676", "28.9921", "a new best", "25.4704"]
    for step, text in enumerate(shown, 1):
        press(page, "ArrowRight", step)
        expect(working(page)).to_contain_text(text)
        assert page.evaluate(BOXES) == boxes  # nothing moves
        if step == 6:
            assert [row[5] for row in table(page)] == [
                "0.2415",
                "0.2092",
                "0.2020",
                "0.1602",
                "0.1871",
            ]
        if step == 8:
            assert page.locator("td.changed").all_inner_texts() == ["5.0000", "50.3311", "0.0195"]
            expect(page.locator(".stage .source.partner")).to_have_text("5")
            expect(page.locator(".stage .unrepaired")).to_have_count(1)
            working(page).get_by_text("1.6327").hover()
            assert page.locator("td.lit").all_inner_texts() == ["1.6327"]
            expect(page.locator(".stage .source.lit")).to_have_text("5")
    box = page.get_by_test_id("player").bounding_box()
    assert box["y"] + box["height"] <= 720


def test_keys_units_and_the_timeline(page, server):
    visit_with_the_slides(page, server.url)
    for key, step in [
        ("PageDown", 1),
        ("PageUp", 0),
        ("PageUp", 0),
        ("Shift+ArrowRight", 5),
        ("Shift+ArrowRight", 12),
        ("]", 14),
        ("Shift+ArrowLeft", 13),
        ("[", 0),
    ]:
        press(page, key, step)
    page.get_by_label("Step by").select_option("cycle")
    press(page, "ArrowRight", 14)
    press(page, "End", len(events(example("quadratic"))) - 1)
    expect(page.get_by_test_id("best")).to_have_text("88.0000")
    page.get_by_label("Timeline").fill("40")
    at_step(page, 40)
    assert page.locator(".ticks .scout").count() == len(events(example("quadratic"), e.Scout))
    for key in ("+", "+", "+", "+", " "):
        page.keyboard.press(key)
    expect(page.get_by_test_id("cycle")).to_have_text("End")


@pytest.mark.parametrize(
    ("setup", "step"),
    [
        (named("rosenbrock", sources=50, cycles=1000), 150_000),
        (named("ackley", 10, algorithm="eabc", sources=30), 110),
        (named("g11", algorithm="sm-abc", sources=6, limit=1), 180),
        (named("forrester", algorithm="gabc", sources=3), 0),
        (typed("sqrt(x - 9) + y", algorithm="coabc", sources=3), 0),
    ],
    ids=["long", "eabc", "sm-abc", "curve", "undefined"],
)
def test_back_then_forward_shows_the_same(page, server, setup, step):
    open_run(page, server.url, setup, step)
    expect(page.locator(".chart .line")).to_be_attached()
    expect(page.locator(".backdrop .main-svg").first).to_be_attached()
    seen = []
    for n in range(1, 31):
        press(page, "ArrowRight", step + n)
        seen.append([table(page), working(page).inner_text(), page.inner_html(".stage > .marks")])
    for n in range(29, 0, -1):
        press(page, "ArrowLeft", step + n)
        assert [
            table(page),
            working(page).inner_text(),
            page.inner_html(".stage > .marks"),
        ] == seen[n - 1]


def test_the_table_follows_the_record_across_windows(page, server):
    setup = named("g06", sources=40, cycles=6, limit=1)
    run = events(setup)
    open_run(page, server.url, setup)
    for last in {event.cycle: event for event in run[1:-1]}.values():
        press(page, "]", last.step)
        assert [row[1:5] for row in table(page)] == [
            list(map(show, (*s.x, s.f, s.violation))) for s in last.colony
        ]
    step = next(x.step for x in reversed(run) if isinstance(x, e.Move) and x.source > 25)
    open_run(page, server.url, setup, step)
    expect(page.locator("tr.bee")).to_be_in_viewport(ratio=0.9)


def test_nothing_gives_a_hidden_result_away(page, server):
    open_run(page, server.url, example("quadratic"), 7)
    page.keyboard.press("h")
    results = [
        "r < p: stop",
        "φ = 0.72",
        "5.8040",
        "clipped",
        "50.3311",
        "0.0195",
        "accepted",
        "trials2: 0 → 0",
    ]
    marks = {".source.bee": 0, ".unrepaired": 3, ".candidate": 2, ".accepted": 6}
    beats = ["0?", "0", "1", "2?", "2", "3?", "3", "4?", "4", "5?", "5", "6?", "6", "7?", "all"]
    for beat in beats:
        page.keyboard.press("ArrowRight")
        expect(page.get_by_test_id("player")).to_have_attribute("data-line", beat)
        known = 8 if beat == "all" else int(beat[0]) + (not beat.endswith("?"))
        text = " ".join(page.get_by_test_id("player").inner_text().split())
        assert [result in text for result in results] == [n < known for n in range(8)]
        assert [bool(page.locator(f".stage {mark}").count()) for mark in marks] == [
            n < known for n in marks.values()
        ]
        assert (page.locator("td.changed").count() > 0) == (known > 6)
        expect(page.locator(".chart")).to_be_hidden()
        expect(page.locator(".timeline .ticks")).to_be_hidden()


def test_slices_following_and_the_surface(page, server):
    open_run(page, server.url, named("sphere", 5, sources=8, cycles=60))
    expect(page.locator(".caption")).to_have_text("slice through the best point")
    page.get_by_label("Up axis").select_option("3")
    expect(page.locator("thead")).to_contain_text("x₄")
    page.mouse.click(900, 400)
    page.keyboard.press("End")
    use(page, "Follow the colony")
    page.wait_for_function("document.querySelector('.backdrop').layout?.xaxis.range[1] < 30")
    use(page, "3-D")
    expect(page.locator(".backdrop canvas").first).to_be_visible()


def test_the_backdrop_computes_what_python_does(page, server):
    visit_with_the_slides(page, server.url)
    calls = [
        f"{name}({', '.join(['x', 'y', '1'][: arities[-1]])})"
        for name, (arities, _) in ELEMENTWISE.items()
    ]
    script = """async ([url, tape, x]) =>
      [...(await import(url)).slice(tape, [0, 0], [0, 1]).at(x)].map(String)"""
    for formula in [*calls, "min(x, y) + max(x, y) + (x = y) - x^y", "prod([x, y, x + 1, y + 2])"]:
        setup = typed(f"{formula} + 0*x*y", constraints=["x + y >= 1"])
        for x in ([0.3, 1.7], [-0.6, 2.0]):
            arguments = [f"{server.url}/lab/{assets.edition()}/tape.js", heading(setup)["tape"], x]
            expected = [float(value) for value in run_on_arrays(setup.problem.reading.tape, x)]
            assert list(map(float, page.evaluate(script, arguments))) == pytest.approx(
                expected, nan_ok=True
            ), formula


def test_what_if_and_undo(page, server):
    open_run(page, server.url, example("quadratic"), 1)
    page.keyboard.press("w")
    page.get_by_label("Partner k").fill("1")
    click(page, "Go on from here")
    expect(page.get_by_role("dialog")).to_contain_text("k = 1 is the source itself")
    page.get_by_label("Partner k").fill("4")
    page.get_by_label("φ, from").fill("−0,5")
    page.keyboard.press("Enter")
    expect(working(page)).to_contain_text("3.6405")
    press(page, "ArrowRight", 2)
    click(page, "Undo what if")
    expect(page.get_by_text("Undo what if")).to_have_count(0)
    press(page, "ArrowLeft", 1)
    expect(working(page)).to_contain_text("2.4467")


def test_placing_the_start_by_clicking(page, server):
    visit_with_the_slides(page, server.url)
    expect(page.locator(".stage .source")).to_have_count(5)
    # Found and measured at once, since the marks are made afresh when Plotly arrives.
    wanted = page.evaluate(
        "[0, 2, 3].map(i => document.querySelectorAll('.stage .source')[i].getBoundingClientRect())"
    )
    use(page, "Place sources")
    for box in wanted:
        page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    click(page, "Start from these")
    expect(page.locator(".player tbody tr")).to_have_count(3)
    for row, i in zip(table(page), (0, 2, 3), strict=True):
        assert (
            math.dist([float(v.replace("−", "-")) for v in row[1:3]], example("quadratic").start[i])
            < 0.15
        )


def test_the_address_is_the_picture_here_and_on_another_installation(page, new_page, server):
    open_run(page, server.url, named("himmelblau", sources=6, seed=5))
    press(page, "ArrowRight", 9, times=9)
    page.wait_for_url(re.compile("step=9"))
    shown = table(page), working(page).inner_text()
    page.reload()
    at_step(page, 9)
    page.keyboard.press("q")
    expect(page.get_by_alt_text("QR code")).to_be_visible()
    link = page.get_by_label("Link to this step").input_value()
    assert download(page, "Picture as PNG").startswith(b"\x89PNG")
    assert b"<svg" in download(page, "Picture as SVG")
    with Server() as other:
        second = new_page()
        second.goto(link.replace(server.url, other.url))
        at_step(second, 9)
        assert (table(second), working(second).inner_text()) == shown


def test_a_damaged_link_is_explained(page, server):
    page.goto(links.link(named(), server.url)[:-12])
    expect(page.get_by_test_id("stAlert")).to_contain_text("This link is damaged")
    at_step(page, 0)


def test_a_loaded_run_outlives_the_server_and_a_reload_returns_to_its_step(page):
    setup = example("quadratic").changed(title="Mine", cycles=40, seed=4)
    last = len(events(setup)) - 1
    with Server() as server:
        with page.expect_response(re.compile("window.number=8")) as loaded:
            open_run(page, server.url, setup)
        loaded.value.finished()
        server.stop()
        page.wait_for_timeout(3000)  # long enough for Streamlit to notice
        press(page, "End", last)
        press(page, "ArrowLeft", last - 3, times=3)
        page.wait_for_url(re.compile(f"step={last - 3}"))
        shown = table(page)
        with page.expect_websocket(timeout=90_000):
            server.start()
        page.wait_for_timeout(2000)
        at_step(page, last - 3)
        page.reload()
        at_step(page, last - 3)
        assert table(page) == shown


def test_presenting_shows_nothing_but_a_larger_player(page, server):
    visit_with_the_slides(page, server.url)
    size = "parseFloat(getComputedStyle(document.querySelector('.player')).fontSize)"
    usual = page.evaluate(size)
    page.keyboard.press("f")
    assert page.locator(".abc-lab").bounding_box() == {"x": 0, "y": 0, "width": 1280, "height": 720}
    assert page.evaluate(size) > usual >= 19
    press(page, "ArrowDown", 1)


@pytest.mark.parametrize("title", TITLES[:1])
def test_the_exported_page_works_offline(new_page, tmp_path, title):
    (tmp_path / "run.html").write_bytes(export(example("quadratic").changed(title=title), "html"))
    page = new_page(offline=True)
    page.goto((tmp_path / "run.html").as_uri())
    at_step(page, 0)
    press(page, "ArrowRight", 8, times=8)
    expect(working(page)).to_contain_text("50.3311")
    expect(page.locator(".backdrop .contourlevel").first).to_be_attached()
    press(page, "End", len(events(example("quadratic"))) - 1)
    use(page, "Help and keys")
    assert page.title() == page.locator("dialog h2").inner_text() == title


@pytest.mark.parametrize("formula", ["x^2 + y^2", lambda x: x @ x], ids=["formula", "function"])
def test_a_trace_displays_as_the_player(page, formula):
    trace = record(
        {"problem": {"formula": formula, "bounds": [[-5, 5]] * 2}, "sources": 4, "cycles": 2}
    )
    page.set_content(trace._repr_html_())
    notebook = page.frame_locator("iframe")
    for name in ("Working", "More", "To the end"):
        notebook.get_by_role("button", name=name, exact=True).click()
    expect(notebook.get_by_test_id("best")).to_have_text(show(trace.result.fun))


def test_a_changed_run_loads_its_cycles_only_once_they_are_wanted(page, server):
    open_run(page, server.url, named(sources=5, cycles=12))
    page.get_by_test_id("stExpandSidebarButton").click()
    field(page, "Seed").click()
    asked = []
    page.on("request", lambda request: asked.append((request.url, request.post_data or "")))
    for seed in ("71", "72"):
        with page.expect_response(lambda r, seed=seed: is_for(r.request, "overview", seed)):
            fill(page, "Seed", seed)
    with page.expect_response(lambda r: is_for(r.request, "window", "72")):
        page.get_by_test_id("player").hover()
    assert {url.rpartition("/")[2] for url, body in asked if '"seed": 71' in body} == {
        "open?step=0",
        "overview",
    }


def is_for(request, question, seed):
    return f"lab/{question}" in request.url and f'"seed": {seed}' in request.post_data
