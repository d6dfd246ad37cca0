"""Where other people can reach this app."""

import json
from urllib.parse import urlsplit

import segno

from abc_core.errors import SetupError

EVERYWHERE = "0.0.0.0"

chosen = ""  # by --share ADDRESS


def classroom_addresses() -> list[str]:
    """The chosen one, or else the likeliest, is first."""
    from abc_ui.server import adapters  # only a shared app needs psutil

    found = [address.host for address in adapters.addresses()]
    return list(dict.fromkeys(filter(None, [chosen, *found])))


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


def offer(link: bytes, listening_on: str | None, if_local: str) -> str:
    """For the player's Share, as JSON: the link as a room would reach it, its code, and a note."""
    try:
        url = for_the_room(link.decode(), listening_on)
    except ValueError:
        raise SetupError("This is not a link. Reload the page.") from None
    answer = {"url": url, "qr": "", "note": if_local * is_local(url)}
    try:
        answer["qr"] = qr_code(url).svg_data_uri(light="white", omitsize=True)
    except SetupError as error:
        answer["note"] = str(error)
    return json.dumps(answer)
