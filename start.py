"""Sets ABC Lab up and starts it. It needs nothing but Python.

python start.py                serve the app
python start.py test           run every check
python start.py test --quick   the same without the slow tests
python start.py run SETUP ...  any other abc-lab command
"""

import hashlib
import os
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

HERE = Path(__file__).resolve().parent


def environment_folder() -> Path:
    """Beside this file, or in the user's own cache if this folder is read-only."""
    try:
        tempfile.TemporaryFile(dir=HERE).close()
    except OSError:
        cache = os.environ.get("LOCALAPPDATA") or os.environ.get("XDG_CACHE_HOME")
        return Path(cache or Path.home() / ".cache") / "abc-lab" / "venv"
    return HERE / ".venv"


def has_pip(python: Path) -> bool:
    try:
        return not subprocess.run(
            [python, "-m", "pip", "--version"], capture_output=True
        ).returncode
    except OSError:
        return False


def install(folder: Path, requirements: str) -> Path:
    """The environment's Python. The stamp comes last, so an interrupted install is redone."""
    python = folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    pins = b"".join(
        (HERE / name).read_bytes() for name in ("constraints.txt", "requirements.txt", requirements)
    )
    stamp = folder / f"installed-{hashlib.sha256(pins).hexdigest()[:16]}"
    if stamp.exists() and python.exists():
        return python
    print("Installing what ABC Lab needs. This takes a few minutes, once.", file=sys.stderr)
    unfinished = folder / "installing"
    if unfinished.exists() or not has_pip(python):  # pip may have stopped halfway through a package
        try:
            venv.create(folder, clear=True, with_pip=True, symlinks=os.name != "nt")
        except (OSError, subprocess.CalledProcessError) as error:
            sys.exit(
                f"Cannot make an environment in {folder}: {error}\nOn Debian or Ubuntu, install "
                "python3-venv."
            )
    unfinished.touch()
    pip = [str(python), "-m", "pip", "install", "--disable-pip-version-check", "-q"]
    if subprocess.run([*pip, "-r", requirements], cwd=HERE, stdout=sys.stderr).returncode:
        sys.exit("The install failed: see above. It needs the internet once. Then run this again.")
    unfinished.replace(stamp)
    return python


def main(arguments: "list[str]") -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"ABC Lab needs Python 3.11 to 3.13, and this is {sys.version.split()[0]}.")
    testing = arguments[:1] == ["test"]
    python = install(
        environment_folder(), "requirements-dev.txt" if testing else "requirements.txt"
    )
    words = ["tests.run_checks", *arguments[1:]] if testing else ["abc_ui", *arguments]
    command = [str(python), "-P", "-m", *words]
    os.environ["PYTHONPATH"] = os.pathsep.join(
        filter(None, [str(HERE), os.environ.get("PYTHONPATH")])
    )
    if os.name != "nt":
        os.execv(command[0], command)  # so that a signal reaches the app itself
    return subprocess.run(command).returncode


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit("Stopped. Run the same command to go on.")
