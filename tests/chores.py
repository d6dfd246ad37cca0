"""Work for the queue's tests. A worker imports it by name."""

import os
import select
import tempfile
import threading
import time

from abc_core import SetupError, headway


def priority():
    return os.getpid(), os.nice(0)


def echo(value):
    print("A library may print.")
    return value


def refuse():
    raise SetupError("Ask for less.")


def die():
    os._exit(1)


def toil(name=""):
    """Without end. It tells where its temporary file is."""
    headway.tell(tempfile.mkstemp(name)[1], 1, 4)
    while True:
        time.sleep(0.01)


def threads():
    return threading.active_count()


def leaves_stdin_unread():
    """Whether what comes in during a call is still there a little later."""
    came = select.select([0], [], [], 60)[0]
    time.sleep(0.3)
    return bool(came and select.select([0], [], [], 0)[0])
