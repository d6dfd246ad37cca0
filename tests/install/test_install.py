import os
import shutil
import subprocess
import sys
import sysconfig
import venv
import zipfile
from types import SimpleNamespace

import pytest

import start
from abc_ui.site import example
from tests.browser.driving import PAGES, open_run, press, visit
from tests.programs import ROOT
from tests.serving import Server

BIN = "Scripts" if os.name == "nt" else "bin"
CLEAN = {"PYTHONPATH": ""}


def run(*command, **options):
    done = subprocess.run(
        list(map(str, command)), env=os.environ | CLEAN, capture_output=True, text=True, **options
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    folder = tmp_path_factory.mktemp("source") / "abc-lab"
    shutil.copytree(
        ROOT,
        folder,
        ignore=shutil.ignore_patterns(".git", ".venv", "node_modules", "__pycache__", ".*_cache"),
    )
    return folder


def wheel(source, _program):
    run(sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", source.parent, source)
    (path,) = source.parent.glob("*.whl")
    assert {name.split("/")[0].split("-")[0] for name in zipfile.ZipFile(path).namelist()} == {
        "abc_core",
        "abc_ui",
        "abc_lab",
    }
    return path


def git_url(source, program):
    git = [program("git"), "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for words in (["init"], ["add", "."], ["commit", "-m", "test"]):
        run(*git, *words, cwd=source)
    return f"git+{source.as_uri()}"


@pytest.mark.parametrize("package", [wheel, git_url])
def test_an_install_outside_the_checkout_serves_every_page(
    package, source, program, page, tmp_path
):
    home = tmp_path / "thé élève"
    venv.create(home, with_pip=True)
    python = home / BIN / "python"
    packages = (
        home
        / run(
            python,
            "-c",
            "import os, sys, sysconfig; print(os.path.relpath(sysconfig.get_path('purelib'), "
            "sys.prefix))",
        ).strip()
    )
    (packages / "dependencies.pth").write_text(
        sysconfig.get_path("purelib")
    )  # saves downloading them
    run(
        python,
        "-m",
        "pip",
        "install",
        "--no-build-isolation",
        "--no-index",
        package(source, program),
    )
    with Server([home / BIN / "abc-lab"], cwd=tmp_path, env=CLEAN) as server:
        for path in reversed(PAGES):
            visit(page, server.url, path)
        press(page, "ArrowRight", 1)
        open_run(page, server.url, example("quadratic"), 1)
        assert "23.8259" in page.get_by_test_id("working").inner_text()
    assert str(packages) in run(
        python,
        "-X",
        "utf8",
        "-c",
        "import abc_ui.site as s; print(s.SITE)",
        cwd=tmp_path,
        encoding="utf-8",
    )


def test_with_nowhere_to_keep_compiled_code_it_still_runs(python):
    nowhere = (
        "from numba.core import caching; caching.CacheImpl._locator_classes = []\n"
        "from abc_core import minimize, speed\n"
        "print(minimize('x^2', [(-1, 1)], cycles=600).fun < 1e-9, speed.is_ready('abc'))"
    )
    assert python("-c", nowhere).stdout.split() == [b"True", b"True"]


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    folder = tmp_path / "cours d'été"
    folder.mkdir()
    for name in ("constraints.txt", "requirements.txt"):
        (folder / name).write_text("")
    monkeypatch.setattr(start, "HERE", folder)
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    return folder


def test_a_failed_or_interrupted_install_is_done_again(checkout):
    (checkout / "requirements.txt").write_text("./no-such-package")
    with pytest.raises(SystemExit, match="run this again"):
        start.install(checkout / ".venv", "requirements.txt")
    half_written = checkout / ".venv" / "half-written"
    half_written.touch()
    (checkout / "requirements.txt").write_text("")
    python = start.install(checkout / ".venv", "requirements.txt")
    assert (start.has_pip(python), half_written.exists()) == (True, False)
    half_written.touch()
    assert (start.install(checkout / ".venv", "requirements.txt"), half_written.exists()) == (
        python,
        True,
    )


def test_a_read_only_checkout_keeps_its_environment_elsewhere(checkout, tmp_path, monkeypatch):
    def refuse(**_):
        raise PermissionError

    assert start.environment_folder() == checkout / ".venv"
    monkeypatch.setattr(start.tempfile, "TemporaryFile", refuse)  # root can write anywhere
    monkeypatch.setenv("LOCALAPPDATA", str(tmp_path))
    assert start.environment_folder() == tmp_path / "abc-lab" / "venv"


@pytest.mark.parametrize("version", [(3, 10, 9), (3, 15, 0)])
def test_a_python_without_wheels_is_told_so_at_once(checkout, monkeypatch, version):
    monkeypatch.setattr(start, "sys", SimpleNamespace(version_info=version, exit=sys.exit))
    with pytest.raises(SystemExit, match=r"3\.11 to 3\.14, and"):
        start.main([])
    assert not (checkout / ".venv").exists()


def test_a_package_with_no_wheel_is_not_built_and_the_network_not_blamed(checkout):
    (checkout / "only_source-1.0.tar.gz").touch()
    (checkout / "requirements.txt").write_text("--find-links .\nonly_source==1.0")
    with pytest.raises(SystemExit, match="has no wheel for Python") as refusal:
        start.install(checkout / ".venv", "requirements.txt")
    assert "internet" not in str(refusal.value)


@pytest.mark.parametrize(
    ("output", "cause"),
    [
        (
            "Retrying (Retry(total=0)) after NewConnectionError\nNo matching distribution",
            "internet",
        ),
        ("Retrying after SSLError(SSLCertVerificationError)", "certificate"),
        ("OSError: [Errno 28] No space left on device", "disk is full"),
        ("ERROR: ResolutionImpossible: for help visit", "no wheel"),
    ],
)
def test_the_cause_of_a_failed_install(output, cause):
    assert cause in start.why_it_failed(output)
