import os
import subprocess
import sys
from urllib.parse import urlsplit

import pytest
from hypothesis import HealthCheck, settings
from playwright.sync_api import expect, sync_playwright

from abc_core import speed
from tests import programs
from tests.serving import Server

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Tests that need a browser, a server, LaTeX or LibreOffice are slow. One browser runs at a
    time, and begins first, since the other tests fit beside it.
    """
    for item in items:
        needs = set(item.fixturenames)
        if needs & {"browser", "server", "program"} or item.path.parent.name == "install":
            item.add_marker(pytest.mark.slow)
        if needs & {"browser", "server"}:
            item.add_marker(pytest.mark.xdist_group("browser"))
    items.sort(key=lambda item: not item.get_closest_marker("xdist_group"))


@pytest.fixture(autouse=True)
def no_compiling_when_quick(request, monkeypatch):
    """A compile takes ten seconds for each variant, and the runs are the same without."""
    if request.config.option.markexpr == "not slow":
        monkeypatch.setattr(speed, "prepare", lambda _algorithm: None)


@pytest.fixture(scope="session")
def program():
    """The path of an outside program. In CI, a missing one is a failure."""

    def find(name):
        path = programs.find(name)
        if path is None:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not installed")
        return path

    return find


@pytest.fixture
def cli(capsys):
    """Run abc-lab in this process: its exit status, output and errors."""
    from abc_ui.cli.main import main

    def run(*words):
        status = main([str(word) for word in words])
        return status, *capsys.readouterr()

    return run


@pytest.fixture(scope="session")
def python():
    """Run a new interpreter in the checkout."""

    def run(*words, **env):
        command = [sys.executable, *map(str, words)]
        return subprocess.run(command, cwd=programs.ROOT, env=os.environ | env, capture_output=True)

    return run


@pytest.fixture(scope="session")
def server():
    with Server() as running:
        yield running
        assert "Traceback" not in running.output


@pytest.fixture(scope="module")
def browser():
    """Its event loop must be gone again before the tests that start loops of their own."""
    with sync_playwright() as playwright:
        yield programs.chromium(playwright)


@pytest.fixture
def new_page(browser):
    """Any page fails its test if a script throws, or if it asks for anything from another host."""
    faults, contexts = [], []

    def watch(request):
        if urlsplit(request.url).hostname not in (None, "127.0.0.1"):
            faults.append(request.url)

    def make(**options):
        contexts.append(
            browser.new_context(**{"viewport": {"width": 1280, "height": 720}, **options})
        )
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: faults.append(error.stack))
        page.on("request", watch)
        return page

    expect.set_options(timeout=30_000)
    yield make
    for context in contexts:
        context.close()
    assert faults == []


@pytest.fixture
def page(new_page):
    return new_page()
