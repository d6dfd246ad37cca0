"""abc-lab app."""

import errno
import os
import re
import socket
import sys
import threading
import time
import webbrowser
from argparse import Namespace

from abc_core import checks
from abc_core.errors import SetupError, quoted
from abc_ui.server import adapters, sharing
from abc_ui.site import SITE

FIRST_PORT = 8501
LOOPBACK = "127.0.0.1"
_BYTE = r"(25[0-5]|(2[0-4]|1[0-9]|[1-9])?[0-9])"
_HOST = re.compile(rf"({_BYTE}\.){{3}}{_BYTE}|([a-z0-9-]{{1,63}}\.){{1,5}}[a-z]{{2,63}}")


def command(options: Namespace) -> None:
    share = options.share is not None
    sharing.chosen = _host(options.share) if options.share else ""
    address = sharing.EVERYWHERE if share else LOOPBACK
    port = _choose_port(address, options.port)
    threading.Thread(target=_announce, args=(port, share), daemon=True).start()
    # The rest is in .streamlit/config.toml, beside app.py. Flags outrank the user's own settings.
    flags = {
        "server.address": address,
        "server.port": port,
        "server.headless": "true",
        "browser.gatherUsageStats": "false",
        "logger.hideWelcomeMessage": "true",  # writing it would look up this computer's addresses
    }
    from streamlit.web.cli import main as streamlit

    arguments = [f"--{name}={value}" for name, value in flags.items()]
    streamlit(["run", str(SITE / "app.py"), *arguments], standalone_mode=False)


def _host(text: str) -> str:
    """It need not be this computer's own: a virtual machine is reached through its host's."""
    if _HOST.fullmatch(text.lower()):
        return text.lower()
    own = ", ".join(f"{host} ({adapter})" for host, adapter in adapters.addresses()) or "none"
    raise SetupError(
        f"--share takes an address alone, or a full host name, not {quoted(text)}. "
        f"This computer has {own}."
    )


def _choose_port(address: str, wanted: int | None) -> int:
    if wanted is not None:
        checks.whole(wanted, "The port", 1, 65_535)
    for port in [wanted] if wanted else range(FIRST_PORT, FIRST_PORT + 50):
        if not (reason := _why_not(address, port)):
            return port
    raise SetupError(f"Port {port} {reason}. Choose another with --port, or close what uses it.")


def _why_not(address: str, port: int) -> str:
    try:
        socket.create_server((address, port)).close()
    except OSError as error:
        if error.errno != errno.EADDRINUSE:
            return "cannot be opened"
    else:
        # macOS and Windows let 0.0.0.0 and 127.0.0.1 have a port each, and localhost is also ::1.
        if not (_answers(LOOPBACK, port) or _answers("::1", port)):
            return ""
    return "is already in use"


def _answers(host: str, port: int) -> bool:
    try:
        socket.create_connection((host, port), timeout=0.25).close()  # Windows is slow to refuse
    except OSError:
        return False
    return True


def _announce(port: int, share: bool) -> None:
    """Once the server answers, say where it is."""
    while not _answers(LOOPBACK, port):
        time.sleep(0.1)
    url = f"http://localhost:{port}"
    print(f"ABC Lab is at {url}. Press Ctrl+C to stop it.")
    if share:
        _announce_to_the_room(port)
    sys.stdout.flush()
    has_screen = sys.platform != "linux" or {"DISPLAY", "WAYLAND_DISPLAY"} & set(os.environ)
    if has_screen and sys.stdout.isatty():
        webbrowser.open(url)


def _announce_to_the_room(port: int) -> None:
    names = dict(adapters.addresses()) | {LOOPBACK: "this computer alone"}
    hosts = sharing.classroom_addresses()
    if not hosts:
        print("This computer is on no network. Join the room's, then start again.")
        hosts = [LOOPBACK]
    blocks = sys.stdout.encoding.lower().startswith("utf")
    sharing.qr_code(f"http://{hosts[0]}:{port}").terminal(compact=blocks, border=2)
    first, *others = (
        f"http://{host}:{port} ({names.get(host, 'not one of the addresses of this computer')})"
        for host in hosts
    )
    print(f"For the room: {first}")
    print("Anyone on this network can use it. The Share button shows a code for the projector.")
    if others:
        print("If the room cannot reach it, try", *others, sep="\n  ")
        print(f"To put one of these in the codes and links, start again with --share {hosts[1]}")
