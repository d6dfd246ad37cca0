"""Sets ABC Lab up and starts it. It needs nothing but Python.

python start.py                serve the app
python start.py test           run every check
python start.py test --quick   the same without the slow tests
python start.py run SETUP ...  any other abc-lab command
"""

import hashlib
import os
import re
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
OLDEST, NEWEST = (3, 11), (3, 14)  # the Pythons that every pinned package has a wheel for
SYSTEMS = (
    "They are built for 64-bit Windows on Intel or AMD, macOS 12 or later, and Linux with glibc "
    "2.28 or later. On Windows on ARM, try the x64 build of Python."
)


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


def require_a_known_python() -> None:
    if not OLDEST <= sys.version_info[:2] <= NEWEST:
        this, oldest, newest = (f"{v[0]}.{v[1]}" for v in (sys.version_info, OLDEST, NEWEST))
        why = "Its packages have no wheels for that yet. " * (sys.version_info[:2] > NEWEST)
        command = f"py -{newest}" if os.name == "nt" else f"python{newest}"
        sys.exit(
            f"ABC Lab needs Python {oldest} to {newest}, and this is {this}. {why}"
            f"Install Python {newest}, and run: {command} start.py"
        )


def why_it_failed(output: str) -> str:
    """pip finds "no matching distribution" without a network too, so that is asked first."""
    if re.search("No space left|not enough space|quota exceeded", output):
        return "The disk is full. Free about 1 GB, then run this again."
    if re.search("CERTIFICATE_VERIFY_FAILED|SSLError", output):
        return (
            "pip does not trust this network's certificate. Log in to the network, or use "
            "another, then run this again."
        )
    if re.search("Retrying|(Connection|Proxy|Timeout)Error|[Cc]onnection|timed out", output):
        return "pip could not fetch the packages. It needs the internet once. Then run this again."
    if re.search("No matching distribution|ResolutionImpossible", output):
        return (
            f"A package has no wheel for Python {sys.version.split()[0]} on "
            f"{sysconfig.get_platform()}, or pip's package index lacks it. {SYSTEMS}"
        )
    return "Put right what pip says above, then run this again."


def install(folder: Path, requirements: str) -> Path:
    """The environment's Python. The stamp comes last, so an interrupted install is redone."""
    python = folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    pins = b"".join(
        (HERE / name).read_bytes() for name in ("constraints.txt", "requirements.txt", requirements)
    )
    version = repr(sys.version_info[:2]).encode()  # an upgrade leaves the packages behind
    stamp = folder / f"installed-{hashlib.sha256(pins + version).hexdigest()[:16]}"
    if stamp.exists() and python.exists():
        return python
    import venv  # slow to load, and up at the top Ctrl+C would give a traceback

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
    pip += ["--only-binary", ":all:", "-r", requirements]  # building would need compilers
    done = subprocess.run(pip, cwd=HERE, capture_output=True, text=True, errors="replace")
    if done.returncode:
        output = done.stdout + done.stderr
        sys.exit(f"{output}\nThe install failed. {why_it_failed(output)}")
    unfinished.replace(stamp)
    return python


def main(arguments: "list[str]") -> int:
    require_a_known_python()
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
