"""Who is waiting for which task. A claim lapses unless it is renewed, and a task with none ends.

Those who ask for the very same work, as a class does, share one task.
"""

import hashlib
import secrets
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

from abc_ui.server import queue

_claims: dict[str, "Claim"] = {}  # by ticket


@dataclass(eq=False)
class Claim:
    task: queue.Task
    digest: bytes
    owner: object
    patience: float  # seconds for which it lasts
    ticket: str = field(default_factory=lambda: secrets.token_hex(16))
    renewed: float = field(default_factory=time.monotonic)

    def renew(self) -> "Claim":
        self.renewed = time.monotonic()
        return self

    def release(self) -> None:
        _claims.pop(self.ticket, None)

    def _watch(self) -> None:
        while self.ticket in _claims and time.monotonic() < self.renewed + self.patience:
            time.sleep(min(1, self.patience))
        self.release()


def claim(work: Callable[[], object], patience: float, owner: object = None) -> Claim:
    """Asking again gives the same claim, so whoever was interrupted keeps their place."""
    call = queue.packed(work)
    digest = hashlib.sha256(call).digest()
    with queue.lock:
        same = [old for old in list(_claims.values()) if old.digest == digest]
        for old in same:
            if old.owner == owner:
                return old.renew()
        sound = [old.task for old in same if not old.task.has_failed]
        task = sound[0] if sound else queue.Task(call, partial(_is_claimed, digest), owner)
        new = Claim(task, digest, owner, patience)
        _claims[new.ticket] = new
    threading.Thread(target=new._watch, daemon=True).start()
    return new


def find(ticket: str) -> Claim | None:
    return _claims.get(ticket)


def _is_claimed(digest: bytes) -> bool:
    return any(claim.digest == digest for claim in list(_claims.values()))
