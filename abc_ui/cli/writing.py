"""Writes a command's files: all of them whole, or else none, and never over an input."""

import errno
import os
import secrets
import shutil
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from abc_core.errors import SetupError

_WAYS_OUT = {
    errno.ENOSPC: "Make room, or choose another place.",
    errno.EACCES: "Close it if it is open, or choose another place.",
}


def write(files: Mapping[Path, bytes | None], inputs: Iterable[str | Path] = ()) -> None:
    """None removes a file. After a failure or Ctrl+C, every earlier file is as it was."""
    require_writable(files, inputs)
    with ExitStack() as spares, ExitStack() as undo:
        drafts: dict[Path, Path | None] = {}
        for path, content in files.items():
            with _blaming(path):
                if content is None:
                    drafts[path] = None
                elif path.exists() and not path.is_file():  # a device or a pipe
                    path.write_bytes(content)
                else:
                    target = Path(os.path.realpath(path))  # a link stays a link
                    drafts[target] = _draft(target, content, spares)
        for place, (path, draft) in enumerate(drafts.items(), 1):
            with _blaming(path):
                if place < len(drafts):  # a later one may yet fail
                    _set_aside(path, spares, undo)
                if draft:
                    draft.replace(path)
                else:
                    path.unlink(missing_ok=True)
        undo.pop_all()


def require_writable(paths: Iterable[Path], inputs: Iterable[str | Path] = ()) -> None:
    """What can be told beforehand, so that a long command need not run in vain."""
    read = {_identity(Path(name)) for name in inputs} - {None}
    for path in paths:
        if _identity(path) in read:
            raise SetupError(f"{path} is one of the files to be read. Give -o another name.")
        with _blaming(path):
            nearest = next(place for place in (path, *path.absolute().parents) if place.exists())
            if nearest.is_dir() == (nearest == path):
                raise _failure(errno.EISDIR if nearest == path else errno.ENOTDIR)
            if not os.access(nearest, os.W_OK):
                raise _failure(errno.EACCES)


def _identity(path: Path) -> tuple[int, int | str] | None:
    """The same through any link or spelling. Some network drives give their files no number."""
    real = os.path.realpath(path)
    if not os.path.isfile(real):
        return None
    facts = os.stat(real)
    return facts.st_dev, facts.st_ino or os.path.normcase(real)


def _failure(code: int) -> OSError:
    return OSError(code, os.strerror(code))


@contextmanager
def _blaming(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        way_out = _WAYS_OUT.get(error.errno or 0, "Choose another place.")
        raise SetupError(f"Cannot write {path}: {error.strerror}. {way_out}") from None


def _spare(beside: Path, spares: ExitStack) -> Path:
    """A name in the same folder, since only there is a renaming sure to be one step."""
    path = beside.with_name(f".abc-lab-{secrets.token_hex(8)}")
    spares.callback(_discard, path)
    return path


def _discard(path: Path) -> None:
    with suppress(OSError):
        path.unlink()


def _draft(target: Path, content: bytes, spares: ExitStack) -> Path:
    target.parent.mkdir(parents=True, exist_ok=True)
    draft = _spare(target, spares)
    with draft.open("xb") as file:
        with suppress(OSError):  # there is no earlier file, or this disk keeps no modes
            shutil.copymode(target, draft)
        file.write(content)
        file.flush()
        os.fsync(file.fileno())  # some disks say only now that they are full
    return draft


def _set_aside(path: Path, spares: ExitStack, undo: ExitStack) -> None:
    if not os.path.lexists(path):
        undo.callback(_discard, path)
        return
    earlier = _spare(path, spares)
    undo.callback(_put_back, earlier, path, spares)
    path.replace(earlier)


def _put_back(earlier: Path, path: Path, spares: ExitStack) -> None:
    try:
        if os.path.lexists(earlier):
            earlier.replace(path)
    except OSError:
        spares.pop_all()  # it is the only copy
        raise SetupError(f"Cannot put {path} back. Rename {earlier} to it.") from None
