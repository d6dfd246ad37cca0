"""Where other people can reach this app."""

import ipaddress
import socket
from urllib.parse import urlsplit

import psutil
import segno

from abc_core.errors import SetupError

EVERYWHERE = "0.0.0.0"


def classroom_addresses() -> list[str]:
    """Read from this computer's own interfaces: no other host is asked. The likeliest is first."""
    up = {name for name, state in psutil.net_if_stats().items() if state.isup}
    found = []
    for name, entries in psutil.net_if_addrs().items():
        virtual = name.lower().startswith(("docker", "br-", "veth", "vbox", "vmnet", "tun", "utun"))
        for entry in entries:
            if name in up and entry.family == socket.AF_INET:
                address = ipaddress.ip_address(entry.address)
                if not address.is_loopback:
                    found.append((virtual, address.is_link_local, entry.address))
    return [address for *_, address in sorted(found)]


def is_local(url: str) -> bool:
    return urlsplit(url).hostname in ("localhost", "127.0.0.1", "::1")


def for_the_room(url: str, listening_on: str | None) -> str:
    """The lecturer sees localhost, which means nothing to a student's phone."""
    parts = urlsplit(url)
    if is_local(url) and listening_on == EVERYWHERE and (addresses := classroom_addresses()):
        return parts._replace(netloc=f"{addresses[0]}:{parts.port or 80}").geturl()
    return url


def qr_code(url: str) -> segno.QRCode:
    try:
        return segno.make_qr(url, error="l")
    except (segno.DataOverflowError, UnicodeError):
        raise SetupError("This link is too long for a QR code. Copy it, or save a file.") from None
