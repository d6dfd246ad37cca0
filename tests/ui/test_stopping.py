"""Commands that something outside them stops."""

import os
import subprocess
import sys

import pytest

from abc_ui.site import EXAMPLES
from tests.programs import ROOT

RUN = ["run", str(EXAMPLES / "quadratic.json")]


def abc_lab(*words, **streams):
    command = [sys.executable, "-m", "abc_ui", *words]
    done = subprocess.run(command, cwd=ROOT, **{"stderr": subprocess.PIPE} | streams, text=True)
    return done.returncode, done.stderr


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
@pytest.mark.parametrize("words", [RUN, [*RUN, "--cycles=99", "--format=json"], ["--help"]])
def test_output_to_a_full_disk(words, monkeypatch):
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)
    with open("/dev/full", "w") as full:
        status, err = abc_lab(*words, stdout=full)
        assert (status, err.count("\n"), "Cannot write the output: No space" in err) == (2, 1, True)
        assert abc_lab(*words, stdout=full, stderr=full)[0] == 2


def test_output_that_nobody_reads():
    reader, writer = os.pipe()
    os.close(reader)
    assert abc_lab(*RUN, stdout=writer) == (0, "")
    os.close(writer)


@pytest.mark.skipif(os.name == "nt", reason="needs fork")
def test_no_output_at_all():
    assert abc_lab(*RUN, preexec_fn=lambda: os.close(1)) == (0, "")


PRESSES = {
    "plainly": "press()",
    "as another error": "try: press()\n  except KeyboardInterrupt: raise ImportError from None",
    "in a callback": "ctypes.CFUNCTYPE(None)(press)(); [time.sleep(0.01) for _ in range(999)]",
}


@pytest.mark.parametrize("how", PRESSES)
def test_ctrl_c_while_numpy_loads(python, how):
    program = f"""
import ctypes, runpy, signal, sys, time
signal.signal(signal.SIGINT, signal.default_int_handler)
press = lambda: signal.raise_signal(signal.SIGINT)
class Finder:
 def find_spec(name, *_):
  if name != "numpy": return
  {PRESSES[how]}
sys.meta_path.insert(0, Finder)
runpy.run_module("abc_ui")
"""
    done = python("-c", program, *RUN)
    assert (done.returncode, done.stderr.strip()) == (130, b"abc-lab: Stopped.")
