import errno
import os
import shutil
from pathlib import Path

import pytest

from abc_core import SetupError
from abc_ui.cli.writing import write
from abc_ui.site import EXAMPLES

QUADRATIC = EXAMPLES / "quadratic.json"
posix = pytest.mark.skipif(os.name == "nt", reason="needs links, modes and devices")


def held(folder):
    return {str(p.relative_to(folder)): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


@pytest.fixture
def sheets(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert cli("worksheet", QUADRATIC, "--versions", 3, "-o", "set")[0] == 0
    return tmp_path / "set"


@pytest.mark.parametrize(
    "words",
    [
        ["export", QUADRATIC, "--cycles", 1, "-o", "old.md"],
        ["worksheet", QUADRATIC, "--seed", 9, "-o", "set"],
        ["mark", "set", "ada.csv", "-o", "old.zip"],
        ["compare", "--algorithms=abc", "--problems=sphere", "--evaluations=50", "-o", "old.zip"],
    ],
)
def test_a_full_disk_keeps_the_earlier_files(cli, sheets, tmp_path, monkeypatch, words):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    for name in ("old.md", "old.zip"):
        (tmp_path / name).write_text("good")
    shutil.copy(sheets / "versions/001-key.csv", "ada.csv")
    before = held(tmp_path)
    monkeypatch.setattr(os, "fsync", full)
    status, _, err = cli(*words)
    assert (status, "No space left on device. Make room" in err) == (2, True)
    assert held(tmp_path) == before


@pytest.mark.parametrize("failure", [PermissionError(errno.EACCES, "In use"), KeyboardInterrupt()])
@pytest.mark.parametrize("at", range(5))
def test_a_set_of_files_is_replaced_whole_or_not_at_all(tmp_path, monkeypatch, failure, at):
    for name in "abd":
        (tmp_path / name).write_text(name)
    before, calls, replace = held(tmp_path), iter(range(99)), Path.replace

    def fail_once(self, target):
        if next(calls) == at:
            raise failure
        return replace(self, target)

    monkeypatch.setattr(Path, "replace", fail_once)
    files = {tmp_path / "a": None} | {tmp_path / name: b"new" for name in "bcd"}
    with pytest.raises((SetupError, KeyboardInterrupt)):
        write(files)
    assert held(tmp_path) == before
    write(files)
    assert held(tmp_path) == dict.fromkeys("bcd", b"new")


@posix
def test_a_link_a_mode_and_a_pipe_stay_what_they_are(tmp_path):
    real, link, pipe = (tmp_path / name for name in ("real", "link", "pipe"))
    real.touch(0o600)
    link.symlink_to(real)
    os.mkfifo(pipe)
    reader = os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)
    write({link: b"new", pipe: b"piped"})
    assert (link.is_symlink(), real.read_bytes(), real.stat().st_mode & 0o777) == (
        True,
        b"new",
        0o600,
    )
    assert (pipe.is_fifo(), os.read(reader, 9)) == (True, b"piped")
    os.close(reader)


def test_fewer_versions_leave_no_stale_keys(cli, sheets, tmp_path):
    assert "Removed 4 files" in cli("worksheet", QUADRATIC, "--seed", 5, "-o", sheets)[2]
    cli("worksheet", QUADRATIC, "--seed", 5, "-o", "fresh")
    assert held(sheets) == held(tmp_path / "fresh")


def test_no_file_of_the_users_is_removed(cli, sheets):
    versions = sheets / "versions"
    shutil.copy(versions / "003.json", versions / "004.json")
    for name in ("002-key.csv", "003.json", "002-notes.txt"):
        with (versions / name).open("a") as file:
            file.write("my remark")
    before = held(versions)
    status, _, err = cli("worksheet", QUADRATIC, "-o", sheets)
    assert (status, err.count("Kept")) == (0, 3)
    assert held(versions) == {
        n: c for n, c in before.items() if n not in ("002.json", "003-key.csv")
    }


@posix
@pytest.mark.parametrize(
    "words",
    [
        ["export", QUADRATIC, "--start", "s.csv", "-o", "s.csv"],
        ["export", QUADRATIC, "--start", "s.csv", "-o", "new/../s.csv"],
        ["export", QUADRATIC, "--start", "soft.csv", "-o", "hard.csv"],
        ["export", QUADRATIC, "--draws", "s.csv", "-o", "soft.csv"],
        ["export", "setup.zip", "-o", "setup.zip"],
        ["worksheet", "set/versions/001.json", "-o", "set"],
        ["worksheet", "set/versions/003.json", "-o", "set"],
        ["mark", "set", "s.csv", "-o", "hard.csv"],
        ["compare", "--algorithms=abc", "--problems=set/versions/001.json", "-o", "setup.zip"],
    ],
)
def test_an_input_is_never_an_output(cli, sheets, tmp_path, words):
    Path("s.csv").write_text("1,2\n3,4\n-1,0")
    Path("soft.csv").symlink_to("s.csv")
    Path("hard.csv").hardlink_to("s.csv")
    Path("setup.zip").symlink_to("set/versions/001.json")
    before = held(tmp_path)
    status, _, err = cli(*words)
    assert (status, "is one of the files to be read" in err) == (2, True)
    assert held(tmp_path) == before


def test_a_report_with_nowhere_to_go_is_refused_before_the_runs(cli):
    words = ["--algorithms=abc", "--problems=sphere", "-o", QUADRATIC / "report.zip"]
    status, out, err = cli("compare", *words)
    assert (status, out, err.count("\n"), "Cannot write" in err) == (2, "", 1, True)
