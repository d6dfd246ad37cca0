"""The adapters are made up, and the only sockets are the tests' own, on loopback."""

import socket
from types import SimpleNamespace as Facts

import psutil
import pytest

from abc_ui.cli import app
from abc_ui.server import sharing

WIFI = ("Wi-Fi", "192.168.178.23")


@pytest.fixture
def plug(monkeypatch):
    def entries(address, netmask="255.255.255.0", hardware="A4-83-E7-00-00-01"):
        return [
            Facts(family=psutil.AF_LINK, address=hardware, netmask=None),
            Facts(family=socket.AF_INET6, address="fe80::1", netmask=None),
            Facts(family=socket.AF_INET, address=address, netmask=netmask),
        ]

    def plug_in(*adapters):
        found = {name: entries(*rest) for name, *rest in [("lo", "127.0.0.1"), *adapters]}
        monkeypatch.setattr(psutil, "net_if_addrs", lambda: found)
        states = {name: Facts(isup=name != "unplugged") for name in found}
        monkeypatch.setattr(psutil, "net_if_stats", lambda: states)

    monkeypatch.setattr(sharing, "chosen", "")
    return plug_in


@pytest.mark.parametrize(
    "other",
    [
        ("Tailscale", "100.101.102.103"),
        ("tailscale0", "100.101.102.103", "255.255.255.255"),
        ("utun4", "10.8.0.6"),
        ("VMware Network Adapter VMnet8", "192.168.146.1"),
        ("VirtualBox Host-Only Network", "192.168.56.1"),
        ("Ethernet 2", "192.168.156.7", "255.255.255.0", "0A-00-27-00-00-0C"),
        ("Ethernet 3", "10.20.30.40", "255.255.255.255"),
        ("Ethernet 4", "169.254.3.4"),
        ("bridge100", "192.168.64.1"),
        ("vEthernet (WSL)", "172.20.16.1"),
        ("Local Area Connection* 10", "192.168.137.1"),
        ("virbr0", "192.168.122.1"),
        ("docker0", "172.17.0.1"),
        ("ztabcdef12", "10.147.17.5"),
    ],
)
@pytest.mark.parametrize("real", [WIFI, ("en0", "203.0.113.9"), ("wlp2s0", "100.70.1.9")])
def test_the_rooms_address_comes_first(plug, real, other):
    plug(other, real, ("unplugged", "10.0.0.5"))
    assert sharing.classroom_addresses() == [real[1], other[1]]


@pytest.fixture
def announce(cli, capsys, monkeypatch):
    """What the command prints and encodes, with no server behind it."""
    codes, qr_code = [], sharing.qr_code
    monkeypatch.setattr(sharing, "qr_code", lambda url: codes.append(url) or qr_code(url))
    monkeypatch.setattr(app, "_choose_port", lambda *_: 8501)
    monkeypatch.setattr(app, "_announce", lambda *_: None)
    monkeypatch.setattr("streamlit.web.cli.main", lambda *_, **__: app._announce_to_the_room(8501))
    return lambda *words: (*cli(*words), codes)


@pytest.mark.parametrize(
    ("choice", "host", "adapter"),
    [
        ([], WIFI[1], "Wi-Fi"),
        (["100.64.0.9"], "100.64.0.9", "Tailscale"),
        (["Lectern.local"], "lectern.local", "not one of"),
    ],
)
def test_the_lecturer_may_choose(plug, announce, choice, host, adapter):
    plug(WIFI, ("Tailscale", "100.64.0.9"))
    _, out, _, codes = announce("--share", *choice)
    assert codes == [f"http://{host}:8501"]
    assert f"For the room: {codes[0]} ({adapter}" in out
    assert out.count(":8501 (Wi-Fi)") == out.count(":8501 (Tailscale)") == 1
    assert sharing.for_the_room("http://localhost:8501/?a", "0.0.0.0") == f"{codes[0]}/?a"


@pytest.mark.parametrize("choice", ["192.168.1", "192.168.1.256", "http://a.org", "Wi-Fi"])
def test_what_is_no_address(plug, announce, choice):
    plug(WIFI)
    status, _, err, _ = announce("--share", choice)
    assert (status, "has 192.168.178.23 (Wi-Fi)" in err) == (2, True)


@pytest.mark.parametrize("address", ["0.0.0.0", "127.0.0.1"])
def test_a_port_that_can_be_bound_twice_is_still_taken(monkeypatch, address):
    with socket.create_server(("127.0.0.1", 0)) as running:
        port = running.getsockname()[1]
        monkeypatch.setattr(socket, "create_server", lambda _: socket.socket())
        assert app._why_not(address, port) == "is already in use"
    assert app._why_not(address, port) == ""


def test_links_and_codes_need_no_psutil(python):
    program = (
        "import sys; sys.modules['psutil'] = None; from abc_ui.server import sharing as s;"
        "s.qr_code(s.for_the_room('http://localhost:8501', '127.0.0.1'))"
    )
    assert python("-c", program).stderr == b""
