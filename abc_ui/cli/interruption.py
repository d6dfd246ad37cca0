"""Ctrl+C, wherever it lands."""

import signal
import sys
import threading
from _thread import interrupt_main
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def surely_raised() -> Iterator[None]:
    """A library that is loading may turn KeyboardInterrupt into an error of its own. In a
    callback, of which a compile has many, Python prints it and carries on.
    """
    ours = signal.getsignal(signal.SIGINT) is signal.default_int_handler
    if not ours or threading.current_thread() is not threading.main_thread():
        yield
        return
    pressed, usual_hook = False, sys.unraisablehook
    retries: list[threading.Timer] = []

    def press(*_: object) -> None:
        nonlocal pressed
        pressed = True
        raise KeyboardInterrupt

    def press_again(lost: "sys.UnraisableHookArgs") -> None:
        if lost.exc_type is KeyboardInterrupt:
            retries.append(threading.Timer(0.01, interrupt_main))
            retries[-1].start()
        elif not pressed:
            usual_hook(lost)

    signal.signal(signal.SIGINT, press)
    sys.unraisablehook = press_again
    try:
        yield
    except Exception:
        if pressed:
            raise KeyboardInterrupt from None
        raise
    finally:
        for retry in retries:
            retry.cancel()
        sys.unraisablehook = usual_hook
        signal.signal(signal.SIGINT, signal.default_int_handler)
