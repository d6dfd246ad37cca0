"""The site's build, and its stand-in for Streamlit. tests/browser/test_site.py visits it."""

import ast
import hashlib
import html
import json
import re

import pytest

from abc_core import links
from abc_core.errors import SetupError
from abc_ui.exports.text import escape_markdown
from abc_ui.static_site import build, packages
from abc_ui.static_site.worker import streamlit as stand_in
from abc_ui.static_site.worker.blocks import Block
from abc_ui.static_site.worker.markup import line, paragraphs
from tests.helpers import named
from tests.programs import ROOT

FILES = {"index.html": b"one\n", "check/index.html": b"two", "abc-lab-1/site/main.js": b"three"}


@pytest.fixture
def site(monkeypatch, cli, tmp_path):
    def run(files):
        monkeypatch.setattr(build, "site", lambda: files)
        return cli("site", "-o", tmp_path)

    return run


def names(folder):
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}


def test_a_new_build_replaces_the_old_and_spares_the_users_files(site, tmp_path):
    (tmp_path / "CNAME").write_text("lab.example.edu")
    assert site(FILES)[0] == 0
    (tmp_path / "index.html").write_bytes(b"one\r\n")  # as Git on Windows leaves it
    (tmp_path / "check/notes.txt").write_text("mine")
    assert site({"index.html": b"new", "abc-lab-2/site/main.js": b""})[0] == 0
    ours = {"index.html", "abc-lab-2/site/main.js", "abc-lab-site.json", ".nojekyll"}
    assert names(tmp_path) == ours | {"CNAME", "check/notes.txt"}
    assert not (tmp_path / "abc-lab-1").exists()


@pytest.mark.parametrize("name", ["index.html", "check/index.html"])
def test_a_page_of_the_users_own_is_never_replaced(site, tmp_path, name):
    site(FILES)
    (tmp_path / name).write_text("my course")
    status, _, said = site(FILES)
    assert (status, (tmp_path / name).read_text()) == (2, "my course")
    assert "may be your own work" in said


def test_a_record_cannot_remove_a_file_outside_the_folder(site, tmp_path, tmp_path_factory):
    outside = tmp_path_factory.mktemp("beside") / "thesis.txt"
    outside.write_bytes(b"x")
    record = {f"../{outside.parent.name}/thesis.txt": hashlib.sha256(b"x").hexdigest()}
    (tmp_path / "abc-lab-site.json").write_text(json.dumps(record))
    assert site(FILES)[0] == 0
    assert outside.exists()


def test_a_package_is_fetched_once_and_known_by_its_hash(monkeypatch, tmp_path):
    package = packages.Package("bee", "1.0", hashlib.sha256(b"right").hexdigest())
    offered = [b"wrong", b"right", b"right"]
    monkeypatch.setattr(packages, "cache", lambda: tmp_path)
    monkeypatch.setattr(packages, "_fetch", lambda _: offered.pop(0))
    with pytest.raises(SetupError, match="not the file"):
        packages.content(package)
    assert names(tmp_path) == set()
    assert packages.content(package) == packages.content(package) == b"right"
    assert len(offered) == 1
    (tmp_path / "bee-1.0").write_bytes(b"rig")
    assert packages.content(package) == b"right"


def test_the_site_has_the_apps_own_versions():
    pins = "".join(
        path.read_text() for path in (ROOT / "requirements.txt", ROOT / "constraints.txt")
    )
    pinned = {name.replace("-", "_"): v for name, v in re.findall(r"^(\S+)==([^\s;]+)", pins, re.M)}
    differing = {
        name
        for name, version, _ in packages.WHEELS
        if pinned.get(name.replace("-", "_"), version) != version
    }
    assert differing == {"numpy"}


# It draws each of the site's pages, with every panel open and nothing that a browser lacks.
DRAW = """
import json, sys
absent = "anyio matplotlib numba pandas PIL plotly psutil scipy starlette tqdm xlsxwriter"
sys.modules.update(dict.fromkeys(absent.split()))
from abc_ui.static_site.worker import entry
entry.screen({"page": ""})
entry.screen({"values": {"open-numbers": True, "open-log": True, "open-files": True}})
for page in sys.argv[1:]:
    entry.screen({"page": page})
views = [vars(it) for name, it in sys.modules.items() if name.startswith("abc_ui.views.")]
print(json.dumps([view["__file__"] for view in views if "__file__" in view]))
"""
ELSEWHERE = {"widgets.py": {"plotly_chart"}}  # for Compare alone


def test_the_stand_in_has_all_that_the_sites_views_call(python):
    done = python("-c", DRAW, *build.PAGES)
    assert done.returncode == 0, done.stderr.decode()
    files = [*json.loads(done.stdout), *(f"pages/{page}.py" for page in build.PAGES)]
    known = {*vars(stand_in), *dir(Block), "sidebar"}
    missing = {}
    for path in (ROOT / file for file in files):
        nodes = ast.walk(ast.parse(path.read_text("utf-8")))
        used = {
            n.attr for n in nodes if isinstance(n, ast.Attribute) and ast.unparse(n.value) == "st"
        }
        if used - known:
            missing[path.name] = used - known
    assert missing == ELSEWHERE


@pytest.mark.parametrize(
    "text",
    [
        "<img src=x>",
        "[a](http://b)",
        "![a](b)",
        "$x$",
        ":red[a]",
        "www.b.org",
        "**a** `b`",
        "a & b",
    ],
)
def test_users_text_stays_text(text):
    shown = re.sub("</?code>", "", line(escape_markdown(text)))
    assert "<" not in shown
    assert html.unescape(shown) == text


def test_formulas_and_colours():
    assert "<msup>" in paragraphs("Minimise $x^2$")
    assert line(":red[<b>]") == '<span class="site-red">&lt;b&gt;</span>'


@pytest.mark.parametrize(
    ("address", "front"),
    [
        ("https://a.example/lab", "https://a.example/lab/"),
        ("https://a.example/lab/?setup=2.abc&step=3#top", "https://a.example/lab/"),
        (
            "https://a.example/file.php/7/index.html?setup=2.abc",
            "https://a.example/file.php/7/index.html",
        ),
    ],
)
def test_a_link_to_the_site_as_its_address_bar_names_it(address, front):
    assert links.link(named(), address, 2) == f"{front}?setup={links.pack(named())}&step=2"
