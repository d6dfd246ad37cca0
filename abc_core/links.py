"""A whole setup as a token for the address bar: the format, a dot, then compressed JSON."""

import base64
import binascii
import json
import re
import zlib

from abc_core import limits
from abc_core.errors import SetupError
from abc_core.reading.files import read_setup
from abc_core.setup import FORMAT, Setup, require_format

_DAMAGED = "This link is damaged, perhaps cut short when it was copied. Ask for it again."

LOCAL = "http://localhost:8501"  # where the app usually listens


def pack(setup: Setup) -> str:
    """The token, however long."""
    return token_of(setup.to_dict())


def token_of(data: object) -> str:
    text = json.dumps(data, separators=(",", ":"))
    return f"{FORMAT}.{base64.urlsafe_b64encode(zlib.compress(text.encode())).decode().rstrip('=')}"


def unpack(token: str) -> Setup:
    return read_setup(text_of(token))


def text_of(token: str) -> bytes:
    match = re.fullmatch(r"([1-9][0-9]{0,5})\.([\w-]*)", token.strip(), re.ASCII)
    if match is None:
        raise SetupError(_DAMAGED)
    require_format(int(match[1]), "link")
    unpacker = zlib.decompressobj()
    try:
        packed = base64.urlsafe_b64decode(match[2] + "==")
        text = unpacker.decompress(packed, limits.FILE_BYTES + 1)
    except (binascii.Error, zlib.error):
        raise SetupError(_DAMAGED) from None
    if len(text) > limits.FILE_BYTES:
        raise SetupError("This link unpacks past the limit of 2 MB. Ask for a smaller setup.")
    if not unpacker.eof:
        raise SetupError(_DAMAGED)
    return text


def fits(token: str) -> bool:
    return len(token) <= limits.LINK_CHARACTERS


def bare(address: str) -> str:
    """It may come from an address bar, with a run of its own."""
    return re.split("[?#]", address.strip())[0].rstrip("/")


def link(setup: Setup, address: str, step: int = 0) -> str:
    token = pack(setup)
    limits.require(len(token), limits.LINK_CHARACTERS, "Characters in the link", "Save a file.")
    front = bare(address)
    front += "/" * (not front.endswith(".html"))  # a course system names the site's file
    return f"{front}?setup={token}" + (f"&step={step}" if step else "")
