import csv
import io
import json
import re
import socket

import pytest

from abc_ui.site import EXAMPLES, example

QUADRATIC = EXAMPLES / "quadratic.json"


def test_run_prints_the_lectures_tables(cli):
    status, out, err = cli("run", QUADRATIC, "--cycles", 1)
    assert (status, err) == (0, "")
    rows = [" ".join(line.split()) for line in out.splitlines()]
    assert (
        "2 0.15 0.2092 1 5 0.72 5.0000 -3.0470 50.3311 0.0195 accepted 0 clipped from 5.8040"
        in rows
    )
    assert "4 0.35 0.1602 passed over" in rows
    assert "Best f = 50.4639 at (-5, 2.7604), after 16 evaluations. Stopped after 1 cycle." in rows


def test_run_as_json(cli):
    data = json.loads(cli("run", QUADRATIC, "--cycles", 1, "--format", "json")[1])
    assert data["best"] == {
        "x": pytest.approx([-5, 2.7604], abs=1e-4),
        "f": pytest.approx(50.4639, abs=1e-4),
        "violation": 0,
    }
    assert (data["evaluations"], data["cycles"], data["sources"][0]["trials"]) == (16, 1, 0)
    move = data["events"][1]
    assert [move[key] for key in ("kind", "cycle", "phase", "source", "accepted")] == [
        "move",
        1,
        "employed",
        1,
        False,
    ]
    assert [event["kind"] for event in data["events"][-4:]] == ["move", "memorise", "scout", "stop"]


def test_run_as_csv(cli):
    rows = list(
        csv.DictReader(io.StringIO(cli("run", QUADRATIC, "--cycles", 1, "--format", "csv")[1]))
    )
    assert [(row["source"], row["r"]) for row in rows if row["kind"] == "passed"] == [("4", "0.35")]


def test_an_undefined_number_is_null(cli, tmp_path):
    path = tmp_path / "s.json"
    problem = {"formula": "ln(x)", "bounds": [[-2, -1]], "constraints": ["sqrt(x) < 1"]}
    path.write_text(json.dumps({"problem": problem, "cycles": 2}))
    out = cli("run", path, "--format", "json")[1]
    assert json.loads(out)["best"]["f"] is None
    assert "NaN" not in out
    assert "Infinity" not in out


def test_a_start_and_draws_from_tables(cli, tmp_path):
    bare = json.loads(QUADRATIC.read_text()) | {"start": None, "draws": None, "sources": 9}
    (tmp_path / "s.json").write_text(json.dumps(bare))
    rows = [";".join(map(str, x)).replace(".", ",") for x in example("quadratic").start]
    (tmp_path / "start.csv").write_text("\n".join(["x1;x2", *rows]), "utf-16")
    flags = ["--start", tmp_path / "start.csv", "--draws", EXAMPLES / "quadratic-working.csv"]
    status, out, err = cli("run", tmp_path / "s.json", *flags)
    assert (status, out, "") == cli("run", QUADRATIC)
    assert "quadratic-working.csv: Left out rows 3, 4, 5, 6, 7: no bee's draws." in err


def test_compare(cli, tmp_path):
    words = [
        "--algorithms",
        "abc,pso",
        "--problems",
        f"sphere,{QUADRATIC}",
        "--runs",
        3,
        "--evaluations",
        200,
    ]
    status, out, err = cli("compare", *words, "--dimensions", 2, "--format", "json")
    rows = json.loads(out)
    assert (status, len(rows), "12/12" in err) == (0, 4, True)
    assert list(rows[0])[:8] == [
        "problem",
        "algorithm",
        "runs",
        "feasible",
        "best",
        "median",
        "mean",
        "sd",
    ]
    assert rows[2]["best"] > 50  # the file's own goal is to maximise
    assert cli("compare", *words, "--format", "csv")[1].startswith("problem,algorithm,runs")
    assert "Mann–Whitney" in cli("compare", *words, "--sweep", "sources=4,8")[1]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["run", "missing.json"], "Cannot open missing.json"),
        (["run", EXAMPLES], "Cannot open"),
        (["run", EXAMPLES / "quadratic-working.csv"], "not valid JSON at line 1"),
        (["run", QUADRATIC, "--cycles", "many"], "invalid int value"),
        (["run", QUADRATIC, "--cycles", 10_001], "limit of 10,000"),
        (
            ["run", EXAMPLES / "rastrigin.json", "--draws", EXAMPLES / "quadratic-working.csv"],
            "Row 5, column 2",
        ),
        (["export", QUADRATIC, "-o", "run.pdf"], "html"),
        (["export", QUADRATIC, "--cycles", 9000, "-o", "run.html"], "Cycles in an export"),
        (["export", QUADRATIC, "-o", QUADRATIC / "run.md"], "Cannot write"),
        (["worksheet", QUADRATIC, "--versions", 501, "-o", "sheets"], "limit of 500"),
        (["compare", "--algorithms", "gbac", "--problems", "sphere"], "Did you mean 'gabc'"),
        (["compare", "--algorithms=x+phi*x_k", "--problems=sphere"], "name a .json file"),
        (["compare"], "at least one algorithm"),
        (["fly"], "invalid choice"),
        (["--port", 99_999], "65,535"),
    ],
)
def test_bad_input_gets_one_message_and_status_2(cli, words, message):
    status, out, err = cli(*words)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err


def test_the_project_as_the_help_describes_it(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    setup, command = re.findall(r"^  (\{\".*|abc-lab .*)", cli("compare", "--help")[1], re.M)
    (tmp_path / "mine.json").write_text(setup)
    status, out, err = cli(*command.split()[1:], "--runs=2", "--evaluations=100")
    assert (status, "mine is Basic ABC with its own equations" in out) == (0, True)
    assert err.endswith("Wrote report.zip.\n")


def test_the_version_is_known_without_an_install(cli):
    assert re.fullmatch(r"abc-lab \d+\.\d+\.\d+\n", cli("--version")[1])


def test_a_taken_port(cli):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        status, _, err = cli("--port", taken.getsockname()[1])
    assert (status, "already in use" in err) == (2, True)


@pytest.mark.parametrize("encoding", ["cp1252", "cp850", "ascii"])
def test_a_console_with_no_phi(python, encoding):
    done = python("-m", "abc_ui", "run", QUADRATIC, "--cycles", 1, PYTHONIOENCODING=encoding)
    assert (done.returncode, done.stderr) == (0, b"")
    assert b"phi" in done.stdout
    assert b"?" not in done.stdout


def test_without_numba_the_numbers_are_the_same_and_it_says_so(python, cli):
    words = [
        "compare",
        "--algorithms",
        "abc",
        "--problems",
        "ackley",
        "--runs",
        "2",
        "--evaluations",
        "11000",
        "--format",
        "json",
    ]
    without = (
        f"import sys; sys.modules['numba'] = None; from abc_ui.cli.main import main; main({words})"
    )
    done = python("-c", without)
    assert b"slower" in done.stderr
    assert json.loads(done.stdout) == json.loads(cli(*words)[1])


def test_the_core_loads_nothing_heavy(python):
    check = (
        "import abc_core, sys; print({'numba', 'pandas', 'scipy', 'streamlit', 'plotly'} & "
        "set(sys.modules))"
    )
    assert python("-c", check).stdout.strip() == b"set()"


def test_defaults_follow_the_start_table(cli, tmp_path):
    (tmp_path / "s.json").write_text('{"problem": {"name": "sphere"}, "max_evaluations": 1000}')
    (tmp_path / "start.csv").write_text("1.5,2\n3.5,4\n5.5,6")
    out = cli("run", tmp_path / "s.json", "--start", tmp_path / "start.csv", "--format", "json")[1]
    assert json.loads(out)["evaluations"] == 1000
