"""Several files as one."""

import io
import zipfile
from collections.abc import Mapping

from abc_core import headway


def zipped(files: Mapping[str, bytes]) -> bytes:
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in headway.through("packing", files.items()):
            archive.writestr(name, content)
    return file.getvalue()


def unzipped(content: bytes, name: str) -> bytes:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return archive.read(name)
