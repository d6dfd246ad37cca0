import csv
import html
import io
import math
import re
from collections import defaultdict
from itertools import accumulate
from xml.etree import ElementTree

import pytest
import segno

from abc_core import SetupError, links
from abc_core.checking.checker import check_tables
from abc_core.draws import draw_columns
from abc_core.reading.files import read_setup
from abc_ui.exports.working_table import as_printed, working_table
from abc_ui.exports.worksheets import Worksheets
from abc_ui.site import example
from tests.helpers import events, named, typed
from tests.ui.paper import tables
from tests.ui.readers import TITLES, compile_latex

SETUPS = {
    "quadratic": example("quadratic"),
    "rastrigin": example("rastrigin"),
    "kotecha": typed("x^2 + y^2 - 9", sources=3, limit=2, rules="Kotecha's lecture"),
    "constrained": typed(
        "x^2 + y^2", constraints=["x + y >= 1"], sources=4, limit=1, algorithm="gabc"
    ),
    "mirrors": typed(
        "(x - 4)^2 + y", sources=3, limit=1, rules={"repair": "reflect", "scouts": "all"}
    ),
}


@pytest.mark.parametrize("name", SETUPS)
def test_every_version_is_complete_and_its_key_passes_the_checker(name):
    files = Worksheets(SETUPS[name], 12).files()
    tokens = re.findall(
        r'href="http://localhost:8501/\?setup=([^"]+)"', files["keys.html"].decode()
    )
    assert len(set(tokens)) == 12
    for n, token in enumerate(tokens, 1):
        setup, key = links.unpack(token), files[f"versions/{n:03}-key.csv"].decode()
        assert setup == read_setup(files[f"versions/{n:03}.json"])
        run = events(setup)
        assert as_printed(working_table(setup, run)) == key
        assert {"accepted", "rejected", "replaced"} <= {
            row["verdict"] for row in csv.DictReader(io.StringIO(key))
        }
        assert any(getattr(event, "repaired", None) for event in run)
        report = check_tables(SETUPS[name], "", key)
        assert (report.slips, report.stuck, report.checked > 20) == ([], "", True)


def course(formula="x^2 + y^2", **settings):
    return typed(formula, **{"sources": 4, "limit": 1} | settings)


COURSES = {
    "best-1": (course(algorithm="abc-best-1"), "best is the point last memorised"),
    "yarpiz": (course(rules="Yarpiz's MATLAB code", limit=None), "a tie is a success"),
    "two moves": (
        course(
            equations={
                "move": "x + (1 - t/T)*phi*(x - x_k)",
                "onlooker_move": "x + rand*(x_r1 - x_r2)",
            },
            rules={"partner": "any", "move": "own-phi"},
            cycles=7,
        ),
        "T = 7",
    ),
    "inward": (
        course(sources=3, equations={"move": "(x + mean + x_k)/3", "fitness": "10/(1 + f)"}),
        "over the sources as they then stand",
    ),
    "scouts first": (
        course(rules={"scouting": "before-onlookers", "counter": "kept"}, onlooker_count=2),
        "limit 1 and 2 onlookers",
    ),
    "no onlookers": (course(onlooker_count=0), "and no onlookers"),
}


@pytest.mark.parametrize("name", COURSES)
def test_any_course_has_sheets_that_give_every_draw(name):
    setup, words = COURSES[name]
    dealt = Worksheets(setup, 3)
    files = dealt.files()
    page = files["worksheets.html"].decode()
    assert (words in page, words in files["moodle.xml"].decode()) == (True, True)
    assert ("a tie is a failure" in page) != setup.switches.ties_succeed
    assert ("fit is 1/(1 + z)" in page) == (setup.fitness is None)
    assert "undefined<" not in files["keys.html"].decode()
    moves = [(caption, rows) for caption, rows in tables(page) if "phase" in caption]
    assert len(moves) == sum(v.cycles for v in dealt.versions) * (1 + bool(setup.onlookers))
    for caption, rows in moves:
        search = setup.variant.search_of(caption.split()[2])
        due = len(draw_columns(search.draws(setup.switches), 2 * setup.switches.own_phi)) + 1
        assert {sum(map(bool, row.values())) for row in rows} == {due}  # and the source, or r
    for version in dealt.versions:
        key = files[f"versions/{version.number:03}-key.csv"].decode()
        report = check_tables(setup, "", key)
        assert (report.slips, report.stuck) == ([], "")
        assert events(version.setup)[1].terms == version.events[1].terms
    if setup.switches.scouts_first:
        order = [caption.replace(",", "").split()[:3][-1] for caption, _ in tables(page)][1:6]
        assert order == ["employed", "scout", "Probabilities", "onlooker", "again"]


def test_moodle_allows_for_candidates_that_must_be_rounded():
    text = ElementTree.fromstring(Worksheets(COURSES["inward"][0], 1).files()["moodle.xml"])
    (_, start), (_, employed), *_ = tables(text.findtext("question/questiontext/text"))
    xs = [[float(row["x"]), float(row["y"])] for row in start]
    for i, row in enumerate(employed):
        j, v = int(row["j"]) - 1, list(xs[i])
        mean = round(sum(x[j] for x in xs) / 3, 4)
        v[j] = round((v[j] + mean + xs[int(row["k"]) - 1][j]) / 3, 4)
        right, tolerance = map(float, row["f"].strip("{}").split("=")[1].split(":"))
        assert abs(v[0] ** 2 + v[1] ** 2 - right) < tolerance < 0.01
        xs[i] = v if "=accepted" in row["verdict"] else xs[i]


def test_moodle_marks_the_keys_numbers_right():
    files = Worksheets(SETUPS["quadratic"].changed(title="{1:SHORTANSWER:=a} <b>"), 2).files()
    questions = ElementTree.fromstring(files["moodle.xml"]).findall("question[@type='cloze']")
    text = "".join(question.findtext("questiontext/text") for question in questions)
    assert (len(questions), "SHORTANSWER:=a}" in text, "<b>" in text) == (2, False, False)
    marked = 0
    for (_, asked), (_, key) in zip(tables(text), tables(files["keys.html"].decode()), strict=True):
        for row, answers in zip(asked, key, strict=True):
            for column, cell in row.items():
                if number := re.fullmatch(r"\{1:NUMERICAL:=(.+):(.+)\}", cell):
                    assert math.isclose(
                        float(answers[column] or 0), float(number[1]), abs_tol=float(number[2])
                    )
                    assert float(number[2]) < 0.01
                    marked += 1
                elif "MULTICHOICE" in cell:
                    assert re.findall(r"=([^~}]+)", cell) == [answers[column]]
    assert marked > 100


def moodle(setup, count=4):
    return ElementTree.fromstring(Worksheets(setup, count).files()["moodle.xml"])


def test_moodle_needs_no_stylesheet_and_has_only_the_ascii_minus():
    for question in moodle(SETUPS["quadratic"]).findall("question[@type='cloze']"):
        text, feedback = (
            question.findtext(f"{x}/text") for x in ("questiontext", "generalfeedback")
        )
        assert "−" not in html.unescape(text + feedback)
        assert all("padding:" in tag for tag in re.findall(r"<t[dh]\b[^>]*>", text + feedback))
        assert all("caption-side:top" in tag for tag in re.findall("<caption[^>]*>", text))
        *_, (_, (scout,)) = tables(feedback)
        assert f"abandon source {scout['source abandoned']}" in feedback
        assert "Σfit =" in feedback


@pytest.mark.parametrize("setup", [SETUPS["mirrors"], course(limit=6)])
def test_moodles_fields_look_alike_whatever_the_answer(setup):
    def look(cell):
        number = re.fullmatch(r"\{1:NUMERICAL:=(.+):.+\}", cell)
        return len(number[1]) if number else cell.replace("=", "") if "{" in cell else "given"

    texts = "".join(text.text for text in moodle(setup, 8).findall("*/questiontext/text"))
    assert "=passed over" in texts
    assert "=none" in texts
    looks = defaultdict(set)
    for caption, rows in tables(texts):
        for row in rows:
            for column, cell in row.items():
                looks[caption, column] |= {look(cell)} if cell else set()
    assert {len(seen) for seen in looks.values()} == {1}


def test_each_set_has_a_category_of_its_own_in_moodle():
    def category(count=1, **changes):
        return moodle(course(title="Week 1/2").changed(**changes), count).findtext(
            "*/category/text"
        )

    assert category().startswith("$course$/top/ABC Lab/Week 1 2 (")
    assert category(seed=99) != category() == category(count=2)


@pytest.mark.parametrize("page", ["/", "/index.html"])
def test_an_address_bar_is_pasted_without_its_run(page):
    home = f"https://example.edu/lab{page}"
    dealt = Worksheets(SETUPS["quadratic"], 1, f" {home}?setup=1.abc&step=4#top ")
    assert f'href="{home}?setup={links.pack(dealt.versions[0].setup)}"' in dealt.first_key()


def test_a_keys_link_is_whole_on_paper():
    address = "http://[::1]:8501/~abc/a_b%20c"
    dealt = Worksheets(SETUPS["quadratic"], 1, address)
    files, link = dealt.files(), links.link(dealt.versions[0].setup, address)
    assert f"\\href{{{link}}}".replace("%", "\\%") in files["keys.tex"].decode()
    assert f"open versions/001.json in ABC Lab at {address}," in files["keys.html"].decode()
    printed = set()
    for y, row in enumerate(re.findall(r"\\hbox\{(\\qr.*)\}", files["keys.tex"].decode())):
        edges = list(accumulate(map(int, re.findall(r"\d+", row))))
        printed |= {
            (x, y) for run in zip(edges[::2], edges[1::2], strict=True) for x in range(*run)
        }
    code = segno.make_qr(link, error="l", mask=2).matrix
    assert printed == {(x, y) for y, row in enumerate(code) for x, dot in enumerate(row) if dot}


def test_a_link_too_long_for_a_code_leaves_the_address():
    key = Worksheets(SETUPS["quadratic"], 1, "http://localhost/" + "a" * 2500).first_key()
    assert ("<svg" in key, "scan" in key, "at http://localhost/aaa" in key) == (False, False, True)


def test_wide_latex_stays_on_a4(program, tmp_path):
    setup = course("x1^2 + x2^2 + x3^2 + x4^2 + x5^2", rules={"move": "own-phi"})
    files = Worksheets(setup, 1, "https://example.org/~abc/a_b%20c").files()
    for name in ("worksheets.tex", "keys.tex"):
        assert b"a4paper" in files[name]
        assert "Overfull" not in compile_latex(program, files[name], tmp_path)


def test_the_latex_compiles_with_a_page_for_each_version(program, tmp_path):
    files = Worksheets(SETUPS["quadratic"].changed(title=" ".join(TITLES)), 3).files()
    for name in ("worksheets.tex", "keys.tex"):
        log = compile_latex(program, files[name], tmp_path)
        assert "(3 pages" in log
        assert "Overfull \\hbox" not in log
    assert b"<script>" not in files["worksheets.html"]


@pytest.mark.parametrize(
    ("setup", "advice"),
    [
        (named(sources=5, limit=50), "Lower the limit"),
        (typed("7 + 0*x", sources=3, limit=1), "not flat|steeper"),
        (course(cycles=1, limit=3, equations={"move": "x + phi*x/T"}), "Raise the cycles"),
        (course(equations={"fitness": "exp(-1000 - f)"}), "Use a fitness with values"),
        (course(equations={"move": "x + phi*sqrt(x - x_k)"}), "Keep the equation defined"),
        (named(sources=20), "Sources on a sheet"),
        (named(sources=4, algorithm="sm-abc"), "Use abc or gabc"),
        (named("noisy-quartic", sources=4), "noise"),
    ],
)
def test_a_setup_that_cannot_make_a_sheet_says_what_to_change(setup, advice):
    with pytest.raises(SetupError, match=advice):
        Worksheets(setup, 2).files()


def test_the_command_writes_the_same_versions_each_time(cli, tmp_path):
    (tmp_path / "s.json").write_text(SETUPS["rastrigin"].to_json())
    assert cli("worksheet", tmp_path / "s.json", "--versions", 2, "-o", tmp_path / "a b")[0] == 0
    assert (tmp_path / "a b" / "homework.html").is_file()
    assert (tmp_path / "a b" / "keys.html").read_bytes() == Worksheets(
        SETUPS["rastrigin"], 2
    ).files()["keys.html"]
