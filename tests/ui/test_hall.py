"""The scribe, and small answers that are sent at once."""

import socket
import time
from functools import partial
from unittest.mock import Mock

import pytest
from uvicorn.protocols.http.auto import AutoHTTPProtocol

from abc_ui.server import no_delay, routes
from abc_ui.server.answers import ANSWERS
from abc_ui.server.scribe import Scribe
from tests import chores
from tests.helpers import typed


@pytest.fixture
def scribe():
    scribe = Scribe()
    yield scribe
    if scribe._worker:
        scribe._worker.close()


def test_a_crowded_server_answers_as_a_quiet_one(scribe, monkeypatch):
    body, query = typed("x^2 + y^2", sources=20).to_json().encode(), {"number": "1"}
    alone = ANSWERS["window"](body, query).encode()
    monkeypatch.setattr(routes, "_SCRIBE", scribe)
    monkeypatch.setattr(scribe, "is_needed", lambda: True)
    with scribe._free:  # it is writing for another
        assert routes._here_or_queued("window", body, query).body == alone
    assert scribe._worker is None
    monkeypatch.setitem(ANSWERS, "window", None)  # so only the scribe can answer
    assert routes._here_or_queued("window", body, query).body == alone


def test_the_scribe_outlives_a_refusal_and_a_death(scribe):
    work = (chores.refuse, chores.die, partial(chores.echo, b"frames"))
    assert [scribe.write(one) for one in work] == [None, None, b"frames"]


def test_the_scribe_is_needed_only_while_the_server_is_crowded(monkeypatch):
    clocks = Mock(spec=time, monotonic=lambda: now, process_time=lambda: spent)
    monkeypatch.setattr("abc_ui.server.scribe.time", clocks)
    now = spent = 0
    scribe = Scribe()
    for now, spent, needed in ((2, 0.1, False), (4, 1.5, True), (4.5, 1.5, True), (60, 3, False)):
        assert scribe.is_needed() == needed, (now, spent)


def test_a_connection_sends_at_once(monkeypatch):
    plain = Mock()
    monkeypatch.setattr(AutoHTTPProtocol, "connection_made", plain)
    no_delay.answer_at_once.__wrapped__()
    with socket.socket() as own:
        AutoHTTPProtocol.connection_made(None, Mock(get_extra_info=lambda _: own))
        assert own.getsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY)
    plain.assert_called_once()
