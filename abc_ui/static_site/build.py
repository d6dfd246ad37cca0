"""Gathers the site's files."""

import hashlib
import io
import json
import re
import subprocess
import sys
import tarfile
import tempfile
import zipfile
from collections.abc import Mapping
from pathlib import Path

import abc_core
import abc_ui
from abc_core.errors import SetupError
from abc_ui.exports.page import modules_of
from abc_ui.exports.zips import zipped
from abc_ui.player import assets
from abc_ui.site import EXAMPLES, SITE
from abc_ui.static_site import packages
from abc_ui.static_site.page import index

Files = dict[str, bytes]

# The pages that work in a browser, each with the script that draws its picture.
PAGES = {
    "step_through": "app.js",
    "side_by_side": "pair/host.js",
    "worked_examples": "",
    "check": "",
    "learn": "tour/host.js",
    "practice": "",
}
# Many hosts do not know .mjs, and a browser runs no script of an unknown type.
_PYODIDE = {
    "pyodide.mjs": "pyodide.js",
    "pyodide.asm.mjs": "pyodide.asm.js",
    "pyodide.asm.wasm": "pyodide.asm.wasm",
    "pyodide-lock.json": "pyodide-lock.json",
    "python_stdlib.zip": "python_stdlib.zip",
}
_UNUSED = re.compile(
    r"/(tests|testing|f2py|fft|polynomial|include|_examples|__pycache__)/|\.(pyi|pxd|a|c|h)$|/RECORD$"
)
_LICENCE = re.compile(r"\.dist-info/.*(LICEN[CS]E|COPYING)", re.IGNORECASE)


def site() -> Files:
    """All but the pages lie in a folder named for its content, so no browser mixes two builds."""
    pyodide, others = _from_npm(packages.PYODIDE), _wheels()
    files = {name: assets.content(name) for name in (*assets.OWN, assets.PLOTLY, "site/site.css")}
    files |= {f"python/{ours}": pyodide[theirs] for theirs, ours in _PYODIDE.items()}
    python = others | _own_python()
    folder = f"abc-lab-{_digest(files | python)}"
    files = _rehearsed(files | {"python/packages.zip": zipped(python)})
    pages = json.loads(files.pop("pages.json"))
    fetched = (name for name in files if name.startswith("python/") and not name.endswith(".js"))
    about = {"pages": pages, "bytes": sum(len(files[name]) for name in fetched)}
    whole = {f"{folder}/{name}": content for name, content in files.items()}
    for page in pages:
        scripts = filter(None, ["site/main.js", PAGES.get(page["path"] or "step_through")])
        modules = {name: None for script in scripts for name in modules_of(script, {})}
        whole[f"{page['path']}/index.html".lstrip("/")] = index(
            page, about, folder, modules
        ).encode()
    return whole | {f"{folder}/credits.txt": _credits(others)}


def _from_npm(package: packages.Package) -> Files:
    with tarfile.open(fileobj=io.BytesIO(packages.content(package))) as archive:
        found = {member.name: archive.extractfile(member) for member in archive}
        return {name.removeprefix("package/"): file.read() for name, file in found.items() if file}


def _wheels() -> Files:
    files: Files = {}
    for package in packages.WHEELS:
        with zipfile.ZipFile(io.BytesIO(packages.content(package))) as wheel:
            names = (name for name in wheel.namelist() if not name.endswith("/"))
            used = (name for name in names if _LICENCE.search(name) or not _UNUSED.search(name))
            files |= {name: wheel.read(name) for name in used}
    return files


def _own_python() -> Files:
    files: Files = {}
    for package in (abc_core, abc_ui):
        folder = Path(str(package.__file__)).parent
        for path in sorted(folder.rglob("*")):
            name = path.relative_to(folder.parent).as_posix()
            wanted = path.suffix in (".py", ".lark", ".css", ".json", ".csv", ".toml")
            if wanted and not name.startswith(("abc_ui/installed/", "abc_ui/player/web/")):
                files[name] = path.read_bytes()
    beside = [SITE / "app.py", *(SITE / "pages" / f"{page}.py" for page in PAGES)]
    beside += sorted(path for path in EXAMPLES.iterdir() if path.is_file())
    return files | {path.relative_to(SITE).as_posix(): path.read_bytes() for path in beside}


def _digest(files: Mapping[str, bytes]) -> str:
    digest = hashlib.sha256()
    for name, content in files.items():
        digest.update(name.encode() + content)
    return digest.hexdigest()[:10]


def _rehearsed(files: Files) -> Files:
    """The same after one start of the site's own Python. See worker/rehearsal.py."""
    tools = {f"node_modules/ws/{name}": it for name, it in _from_npm(packages.WS).items()}
    tools["package.json"] = b'{"type": "module"}'
    node = packages.node_and_npm()[0]
    print("Starting the site once, to make its first visit quick.", file=sys.stderr)
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        for name, content in (files | tools).items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(content)
        done = subprocess.run([*node, "site/rehearse.js"], cwd=folder, capture_output=True)
        if done.returncode:
            said = done.stderr.decode(errors="replace").strip()[-1500:]
            raise SetupError(f"The site does not start, so nothing was built. It said:\n{said}")
        found = {it.relative_to(folder).as_posix(): it for it in folder.rglob("*") if it.is_file()}
        return {name: found[name].read_bytes() for name in sorted(found.keys() - tools.keys())}


def _credits(others: Files) -> bytes:
    opening = (
        "Beside ABC Lab, this site holds:\n\n"
        f"Pyodide {packages.PYODIDE.version}, unchanged but for two files' names. It is under the "
        "Mozilla Public License 2.0,\nand its source is at https://github.com/pyodide/pyodide. "
        "It holds Python, under the PSF License.\n"
        "plotly.js, under the MIT License, as its file says.\n"
        + "".join(f"{name} {version}\n" for name, version, _ in packages.WHEELS)
    )
    licences = (
        f"\n\n==== {name}\n\n".encode() + others[name] for name in others if _LICENCE.search(name)
    )
    return opening.encode() + b"".join(licences)
