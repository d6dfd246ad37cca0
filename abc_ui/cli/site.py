"""abc-lab site."""

import hashlib
import json
from argparse import Namespace
from contextlib import suppress
from pathlib import Path

from abc_core.errors import SetupError
from abc_ui.cli.writing import require_writable, write
from abc_ui.static_site import build

_RECORD = "abc-lab-site.json"  # each file's hash, so that a later build can tell ours from yours


def command(options: Namespace) -> None:
    folder = Path(options.output)
    require_writable([folder / "index.html"])
    earlier = _earlier_build(folder)
    _require_ours([folder / "index.html"], earlier)
    files = build.site()
    new = {folder / name: content for name, content in files.items()}
    _require_ours(list(new), earlier)
    if not (folder / ".nojekyll").exists():  # or GitHub Pages would take the files for a blog's
        new[folder / ".nojekyll"] = b""
    record = {name: _hash(content) for name, content in files.items()}
    stale = earlier - {folder / name for name in files}
    write(dict.fromkeys(stale) | new | {folder / _RECORD: json.dumps(record, indent=0).encode()})
    for emptied in sorted({place for path in stale for place in path.parents}, reverse=True):
        if folder in emptied.parents:
            with suppress(OSError):  # it holds something
                emptied.rmdir()
    print(
        f"Wrote the site to {folder}: {len(files)} files, "
        f"{sum(map(len, files.values())) / 1e6:.1f} MB. Put all of it on any web host.\n"
        "To try it here, run this, and open http://127.0.0.1:8000:\n"
        f'  python -m http.server --bind 127.0.0.1 -d "{folder}"'
    )


def _hash(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _earlier_build(folder: Path) -> set[Path]:
    """Its files that nobody has changed."""
    try:
        record = dict(json.loads((folder / _RECORD).read_bytes()))
    except (OSError, ValueError, TypeError):
        return set()
    listed = {folder / str(name): wanted for name, wanted in record.items()}
    return {
        path
        for path, wanted in listed.items()
        if path.is_file()
        and path.resolve().is_relative_to(folder.resolve())
        # Git on Windows may have changed the ends of its lines.
        and wanted in map(_hash, (text := path.read_bytes(), text.replace(b"\r\n", b"\n")))
    }


def _require_ours(paths: list[Path], earlier: set[Path]) -> None:
    for path in paths:
        if path.exists() and path not in earlier:
            raise SetupError(
                f"The site would replace {path}, which may be your own work. "
                "Move it away, or give -o a folder of its own."
            )
