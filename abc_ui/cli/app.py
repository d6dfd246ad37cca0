"""abc-lab app."""

import errno
import os
import socket
import sys
import threading
import time
import webbrowser
from argparse import Namespace

from abc_core import checks
from abc_core.errors import SetupError
from abc_ui.server import sharing
from abc_ui.site import SITE

FIRST_PORT = 8501
LOOPBACK = "127.0.0.1"


def command(options: Namespace) -> None:
    address = sharing.EVERYWHERE if options.share else LOOPBACK
    port = _choose_port(address, options.port)
    threading.Thread(target=_announce, args=(port, options.share), daemon=True).start()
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


def _choose_port(address: str, wanted: int | None) -> int:
    if wanted is not None:
        checks.whole(wanted, "The port", 1, 65_535)
    for port in [wanted] if wanted else range(FIRST_PORT, FIRST_PORT + 50):
        try:
            socket.create_server((address, port)).close()
        except OSError as error:
            reason = "is already in use" if error.errno == errno.EADDRINUSE else "cannot be opened"
        else:
            return port
    raise SetupError(f"Port {port} {reason}. Choose another with --port, or close what uses it.")


def _announce(port: int, share: bool) -> None:
    """Once the server answers, say where it is."""
    while True:
        try:
            socket.create_connection((LOOPBACK, port), timeout=1).close()
            break
        except OSError:
            time.sleep(0.1)
    url = f"http://localhost:{port}"
    print(f"ABC Lab is at {url}. Press Ctrl+C to stop it.")
    if share:
        _announce_to_the_room(
            [f"http://{host}:{port}" for host in sharing.classroom_addresses()], url
        )
    sys.stdout.flush()
    has_screen = sys.platform != "linux" or {"DISPLAY", "WAYLAND_DISPLAY"} & set(os.environ)
    if has_screen and sys.stdout.isatty():
        webbrowser.open(url)


def _announce_to_the_room(urls: list[str], local: str) -> None:
    if not urls:
        print("This computer is on no network. Join the room's, then start again.")
    for url in urls:
        print(f"For the room: {url}")
    blocks = sys.stdout.encoding.lower().startswith("utf")
    sharing.qr_code((urls or [local])[0]).terminal(compact=blocks, border=2)
    print("Anyone on this network can use it. The Share button shows a code for the projector.")
