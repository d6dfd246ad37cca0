"""Every connection here is made on loopback, to a server that the test started."""

import json
import sys
import urllib.error
import urllib.request
from pathlib import Path

import psutil
import pytest
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from abc_ui.server import sharing
from tests.browser.driving import PAGES, visit
from tests.helpers import named
from tests.programs import ROOT
from tests.serving import COMMAND, Server

SPY = {
    "PYTHONPATH": f"{Path(__file__).parent / 'spy'}{';' if sys.platform == 'win32' else ':'}{ROOT}",
    "PYTHONUTF8": "1",
}
STREAMLIT = (sys.executable, "-m", "streamlit", "run", ROOT / "app.py", "--server.headless=true")
WAYS = {
    "abc-lab": (COMMAND, "--port", "127.0.0.1"),
    "streamlit run": (STREAMLIT, "--server.port", "127.0.0.1"),
    "abc-lab --share": ((*COMMAND, "--share"), "--port", "0.0.0.0"),
}


def test_the_spy_would_notice(python):
    pretend = "import sys; sys.audit('socket.getaddrinfo', 'elsewhere.invalid')"  # opens no socket
    assert b"OUTSIDE elsewhere.invalid" in python("-c", pretend, **SPY).stderr


@pytest.mark.parametrize("way", WAYS)
def test_where_it_listens_and_that_nothing_goes_out(way, page, tmp_path):
    command, port_flag, address = WAYS[way]
    with Server(command, port_flag, cwd=tmp_path, env=SPY) as server:
        sockets = psutil.Process(server.process.pid).net_connections()
        assert {s.laddr.ip for s in sockets if s.status == psutil.CONN_LISTEN} == {address}
        for path in reversed(PAGES):  # a deep link is the very first visit
            visit(page, server.url, path)
        stream = f"ws://127.0.0.1:{server.port}/_stcore/stream"
        with pytest.raises(InvalidStatus):
            connect(stream, origin="http://elsewhere.invalid", proxy=None)
        assert "OUTSIDE" not in server.output
        assert ("█" in server.output) == (address == "0.0.0.0")  # the QR code
        if address == "0.0.0.0":
            assert all(
                f"http://{host}:{server.port}" in server.output
                for host in sharing.classroom_addresses()
            )


def test_a_shared_link_names_this_computer_to_the_room(monkeypatch):
    monkeypatch.setattr(sharing, "classroom_addresses", lambda: ["192.0.2.7"])
    link = "http://localhost:8501/?setup=1.a&step=3"
    assert sharing.for_the_room(link, "0.0.0.0") == "http://192.0.2.7:8501/?setup=1.a&step=3"
    assert sharing.for_the_room(link, "127.0.0.1") == link


def test_the_players_routes_hold_the_limits(server):
    def post(path, body):
        for _ in range(120):  # 202 means that the work goes on, and the player asks again
            try:
                with urllib.request.urlopen(f"{server.url}/lab/{path}", body) as response:
                    if response.status != 202:
                        return response.status, response.read().decode()
            except urllib.error.HTTPError as error:
                return error.code, error.read().decode()
        pytest.fail(f"{path} was never answered")

    good = named(cycles=3).to_json().encode()
    assert json.loads(post("open?step=99999", good)[1])["window"]["frames"][-1]["phase"] == "stop"
    assert json.loads(post("window?number=99999", good)[1])["frames"] == []
    for path, body, message in (
        ("open", named(sources=201).to_json().encode(), "limit of 200"),
        ("open", b"{", "not valid JSON"),
        ("open?step=-1", good, "step must be"),
        ("overview", b" " * (2**21 + 1), "limit of 2 MB"),
        ("picture?kind=png&view=[1]", good, "view key"),
    ):
        status, text = post(path, body)
        assert (status, message in text) == (400, True)
