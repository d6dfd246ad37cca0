"""A landscape as a small picture. Pillow has no wheel for the browser, and a BMP needs none."""

import struct
from base64 import b64encode

import numpy as np

from abc_ui.landscape import BANDS, COLOURS, Landscape

SIDE = 64  # pixels; a BMP's rows must fill whole words


def thumbnail(land: Landscape) -> str:
    """As an address, which holds the picture itself."""
    bands = np.floor(np.nan_to_num(land.rank) * BANDS).astype(np.uint8)
    bands[np.isnan(land.rank)] = BANDS + 1
    if land.outside is not None:
        bands[land.outside > 0] += BANDS + 2
    rows, columns = (np.arange(SIDE) * count // SIDE for count in bands.shape)
    return (
        f"data:image/bmp;base64,{b64encode(_bmp(bands[np.ix_(rows, columns)].tobytes())).decode()}"
    )


def _palette() -> bytes:
    """Each band, then grey for undefined; and all again, darker, for where a constraint fails."""
    colours = np.array([list(bytes.fromhex(colour[1:])) for colour in COLOURS])
    at, stops = np.linspace(0, 1, BANDS + 1), np.linspace(0, 1, len(COLOURS))
    red, green, blue = (np.append(np.interp(at, stops, channel), 241) for channel in colours.T)
    light = np.column_stack([blue, green, red, np.zeros_like(red)])
    return np.vstack([light, 0.6 * light]).astype(np.uint8).tobytes()


_PALETTE = _palette()


def _bmp(pixels: bytes) -> bytes:
    """One byte for each pixel, from the bottom row up."""
    start = 54 + len(_PALETTE)
    file = struct.pack("<2sI4xI", b"BM", start + len(pixels), start)
    picture = struct.pack("<IiiHH16xI4x", 40, SIDE, SIDE, 1, 8, len(_PALETTE) // 4)
    return file + picture + _PALETTE + pixels
