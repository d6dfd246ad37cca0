"""Runs a command, and turns whatever stops it into one message and an exit status.

Nothing slow is imported up here, where Ctrl+C would give a traceback.
"""

import errno
import sys
from collections.abc import Sequence
from importlib import import_module

from abc_ui.cli import console, interruption

_NOBODY_READS = (errno.EPIPE, errno.EINVAL) if sys.platform == "win32" else (errno.EPIPE,)
_NO_ROOM = (errno.ENOSPC, errno.EFBIG, errno.EDQUOT)


def main(arguments: Sequence[str] | None = None) -> int:
    try:
        with interruption.surely_raised():
            console.prepare()
            return _run(sys.argv[1:] if arguments is None else arguments)
    except KeyboardInterrupt:
        console.say("Stopped.")
        return 130
    finally:
        console.settle()


def _run(words: Sequence[str]) -> int:
    from abc_core.errors import SetupError
    from abc_ui.cli.arguments import read

    status, notes = 0, []
    try:
        try:
            options = read(words)
        except SystemExit:  # after --help or --version
            pass
        else:
            notes = options.notes
            # Each loads only what it needs, so that a refusal is quick.
            status = import_module(f"abc_ui.cli.{options.command}").command(options) or 0
        sys.stdout.flush()
    except SetupError as error:
        status, notes = 2, [error]
    except OSError as error:
        if error.errno not in _NOBODY_READS:  # as after `| head`, which is no fault
            status, notes = 2, [_in_words(error)]
    for note in notes:  # last, so that a long run does not scroll them away
        console.say(note)
    return status


def _in_words(error: OSError) -> str:
    if error.errno in _NO_ROOM and not error.filename:
        return f"Cannot write the output: {error.strerror}. Make room, or send it elsewhere."
    where = f" ({error.filename})" if error.filename else ""
    return f"The system stopped this command: {error.strerror or error}{where}."
