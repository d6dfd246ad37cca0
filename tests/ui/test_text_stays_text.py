import json
import sys
from pathlib import Path

import pytest

from abc_core import Problem, SetupError, check, links
from abc_core.reading.files import read_json
from abc_ui.exports.text import escape_markdown
from abc_ui.server import runs
from abc_ui.site import EXAMPLES

HALF = "\udcff"  # of a surrogate pair
QUADRATIC = EXAMPLES / "quadratic.json"
COMMENTED = {"formula": f"x^2 # {HALF}", "bounds": [[-1, 1]], "constraints": [f"x < 1 # {HALF}"]}


def test_json_keeps_whole_pairs_and_replaces_halves():
    text = r'{"\uD83D": ["\ud83d\udc1d", "\udc1d\ud83d", "\\ud83d", 1e999, 0.1]}'
    assert read_json(text) == {"�": ["🐝", "��", r"\ud83d", float("inf"), 0.1]}


def test_half_a_pair_in_a_comment_is_text_by_every_way_in(cli, tmp_path):
    setup = {"problem": COMMENTED, "cycles": 1}
    for problem in (Problem.from_formula(**COMMENTED), links.unpack(links.token_of(setup)).problem):
        assert (problem.formula, problem.constraints) == ("x^2 # �", ("x < 1 # �",))
    assert runs.opening(json.dumps(setup).encode(), 0).encode()
    (tmp_path / "s.json").write_text(json.dumps(setup))
    for ending in ("html", "xlsx", "csv", "tex", "md"):
        assert cli("export", tmp_path / "s.json", "-o", tmp_path / f"run.{ending}")[0] == 0


@pytest.mark.parametrize(
    "attempt",
    [
        lambda: Problem.from_formula(f"x + {HALF}", [(0, 1)]),
        lambda: Problem.from_formula("x", f"0 < x < {HALF}"),
        lambda: runs.opening(json.dumps({"problem": {"formula": HALF}}).encode(), 0),
        lambda: check({"problem": {"name": "sphere"}, "equations": {"move": HALF}}, ""),
        lambda: check(QUADRATIC, f"source,j,k,phi\n{HALF},1,2,0.5"),
        lambda: check("\ud800\0.json", ""),
    ],
)
def test_half_a_pair_elsewhere_gets_a_message_that_can_be_sent(attempt):
    with pytest.raises(SetupError) as refusal:
        attempt()
    assert str(refusal.value).encode()


@pytest.mark.skipif(sys.platform != "linux", reason="needs a file whose name is not UTF-8")
def test_half_a_pair_on_the_command_line(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    path = Path(f"{HALF}.json")
    path.write_bytes(QUADRATIC.read_bytes())
    words = [f"--algorithms={path}", f"--problems={path}", "--runs=2", "--evaluations=50"]
    status, out, _ = cli("compare", *words, "--format=json", "-o", tmp_path / "report.zip")
    assert (status, json.loads(out)[0]["problem"]) == (0, "�")
    status, _, err = cli("worksheet", path, "-o", tmp_path, "--address", f"http://a{HALF}")
    assert (status, "The address must be" in err) == (2, True)


@pytest.mark.parametrize(
    ("text", "escaped"),
    [
        ("not 'WWW.example.org/a_b'", "not '`WWW.example.org/a_b`'"),
        ("a@example.org|https://example.org", "`a@example.org`\\|`https://example.org`"),
        (":bee: and :red[x]", r"`:bee:` and \:red\[x\]"),
        ("Row 2: x_1 = -3 @ 4.", r"Row 2: x\_1 = -3 @ 4."),
        ("- a\n12. b\n= <c>", "\\- a\n12\\. b\n\\= &lt;c&gt;"),
    ],
)
def test_markdown(text, escaped):
    assert escape_markdown(text) == escaped
