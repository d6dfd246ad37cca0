"""A visitor's own rules and equations: in the form, the player and Learn."""

import json
from urllib.parse import parse_qs, urlsplit

from playwright.sync_api import expect

from abc_core import links
from abc_core.numbers import show
from abc_core.recording import events as e
from tests.browser.driving import (
    at_step,
    choose,
    click,
    field,
    fill,
    go_to,
    open_run,
    press,
    table,
    unfold,
    use,
    visit_with_the_slides,
)
from tests.helpers import events, named

YARPIZ = "Yarpiz's MATLAB code"
BEST_1 = "best + phi*(x_r1 - x_r2)"


def box(page, label="Search equation"):
    return page.get_by_role("textbox", name=label, exact=True)


def test_an_equation_is_typed_kept_and_compared(page, server):
    open_run(page, server.url, named("booth", sources=5, cycles=3))
    use(page, "Setup")
    unfold(page, "Your own equations")
    reading, mine = page.locator(".st-key-reading-move"), r"v_{ij} = x_{r_1,j} + \phi x_{kj}"
    box(page).fill(mine)
    expect(reading.locator(".katex")).to_be_visible()
    expect(page.locator(".equations math")).to_be_visible()
    box(page).fill(f"{mine} + foo")
    expect(reading).to_contain_text("foo")
    page.reload()
    expect(page.locator(".equations math")).to_be_visible()
    expect(box(page)).to_have_value(f"{mine} + foo")

    entries = page.evaluate("history.length")
    click(page, "Start from", exact=False)
    page.get_by_role("menuitem", name="ABC/best/1").click()
    expect(box(page)).to_have_value(BEST_1)
    page.wait_for_function("before => history.length > before", arg=entries)
    page.go_back()
    expect(box(page)).to_have_value(f"{mine} + foo")
    box(page).fill(mine)
    fill(page, "Sources", "2")
    expect(reading).to_contain_text("That takes 3 sources")
    fill(page, "Sources", "4")
    choose(page, "Algorithm", "GABC")
    expect(page.get_by_text("GABC has its own equations. Yours are kept")).to_be_visible()
    choose(page, "Problem", "beale")
    choose(page, "Algorithm", "Basic ABC")
    expect(box(page)).to_have_value(mine)
    click(page, "Compare with ABC and GABC", exact=False)
    expect(field(page, "Title of algorithm 1")).to_have_value("mine")
    expect(page.locator('[data-testid="stSidebar"][data-collapsed="false"]')).to_have_count(0)


def test_a_lectures_trap_stays_behind(page, server):
    visit_with_the_slides(page, server.url)
    use(page, "Setup")
    unfold(page, "Your own equations")
    box(page).fill(BEST_1)
    expect(page.locator(".equations math")).to_be_visible()
    click(page, "Compare with ABC and GABC", exact=False)
    main = page.get_by_test_id("stMain")
    expect(main).to_contain_text("Basic ABC with its own equations")
    expect(main).to_contain_text("unsound rule for maximising is left out")
    expect(page.locator(".st-key-start-runs")).to_be_in_viewport()


def test_an_earlier_releases_token_is_the_setup_in_hand(page, server):
    setup = named("booth", sources=5, cycles=3)
    data = {k: v for k, v in setup.to_dict().items() if k not in ("equations", "onlooker_count")}
    data["rules"] = dict(list(setup.rules.items())[:9])
    for step in (2, 3):
        page.goto(f"{server.url}/?setup={links.token_of(data)}&step={step}")
        at_step(page, step)
        page.wait_for_url(links.link(setup, server.url, step))
        page.wait_for_function("sessionStorage['abc-lab.work']")
    desks = json.loads(page.evaluate("sessionStorage['abc-lab.work']"))["desks"]
    assert [desk["run"] for desk in desks.values()].count(links.pack(setup)) == 1


def test_what_if_changes_only_what_was_typed(page, server):
    setup = named("booth", sources=5, rules={"move": "own-phi"}, equations={"move": BEST_1})
    drawn = events(setup.changed(cycles=1), e.Move)[0].as_row
    open_run(page, server.url, setup, 1)
    assert page.locator(".stage .symbol").count() == 2
    for name, symbol in (("r1", "r₁"), ("r2", "r₂")):
        expect(page.locator(f'th[data-partner="{symbol}"]')).to_have_text(str(drawn[name]))
    page.keyboard.press("w")
    field(page, "Partner r₁").fill(str(drawn["r2"]))
    click(page, "Go on from here")
    expect(page.get_by_role("dialog")).to_contain_text("partners must differ")
    field(page, "Partner r₁").fill(str(drawn["r1"]))
    page.get_by_label("φ₂, from −1 to 1").fill("0.5")
    click(page, "Go on from here")
    page.wait_for_url(lambda url: "setup=" in url and links.pack(setup) not in url)
    changed = links.unpack(parse_qs(urlsplit(page.url).query)["setup"][0])
    assert changed.draws == ({"phi": (drawn["phi"][0], 0.5)},)


def test_a_fit_belongs_to_its_dance_and_the_phases_follow_the_rules(page, server):
    setup = named("booth", sources=3, cycles=2, rules=YARPIZ)
    setup = setup.changed(rules={**setup.rules, "scouting": "before-onlookers"})
    open_run(page, server.url, setup)
    strip = page.locator(".phases li")
    expect(strip).to_have_text(["Employed", "Memorise", "Scout", "Onlooker", "Memorise"])
    for n, step in enumerate((3, 4, 5, 9, 10)):
        press(page, "Shift+ArrowRight", step)
        expect(strip.nth(n)).to_have_attribute("aria-current", "step")
    expect(page.locator(".pseudocode li").nth(-2)).to_have_attribute("aria-current", "step")

    dance, fits = events(setup, e.Probabilities)[1], page.locator("td.is-fit")
    press(page, "ArrowRight", dance.step - 1, times=dance.step - 11)
    page.keyboard.press("h")
    for line, known in (("0?", 0), ("0", 1), ("1?", 1), ("all", 2)):
        page.keyboard.press("ArrowRight")
        expect(page.get_by_test_id("player")).to_have_attribute("data-line", line)
        assert fits.all_inner_texts() == [show(s.fit) * bool(known) for s in dance.colony]
        assert {len(row) for row in table(page)} == {5 + known}


def test_learn_shows_the_code_of_the_rules_in_force(page, server):
    open_run(page, server.url, named("booth", sources=5, equations={"onlooker_move": BEST_1}))
    go_to(page, "Learn")
    for name in ("Scenes", "The three phases, in code", "Onlooker"):
        click(page, name)
    reading = page.get_by_test_id("tour")
    for words in ("sweep until r < p", "def sweep(", "def by_equation("):
        expect(reading).to_contain_text(words)
    reading.get_by_role("combobox", name="Rules").select_option(YARPIZ)
    for words in ("spin the wheel", "def roulette(", "def neighbour(", "def fit_the_colony("):
        expect(reading).to_contain_text(words)
    expect(reading).not_to_contain_text("def sweep(")
