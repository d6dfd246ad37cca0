import os
import sys
import time
from functools import partial
from pathlib import Path
from unittest.mock import patch

import psutil
import pytest
from streamlit.runtime.scriptrunner import StopException
from streamlit.testing.v1 import AppTest

from abc_core import SetupError, headway, limits, speed
from abc_core.setup import Setup
from abc_ui.exports.event_rows import table_from
from abc_ui.server import claims, queue, slow_runs, waiting
from abc_ui.server.answers import ANSWERS
from abc_ui.server.runs import NotYetError, as_json
from abc_ui.server.spool import PIECE
from abc_ui.server.workers import Worker
from abc_ui.site import example
from tests import chores
from tests.helpers import typed
from tests.programs import ROOT

SLOW = typed("sum(sin(k*x)*cos(k*y)/k, k=1..2000)", sources=5, cycles=8)
posix = pytest.mark.skipif(sys.platform == "win32", reason="It needs nice or select.")


def until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


@pytest.fixture
def claim(monkeypatch):
    """Whatever a test has claimed ends with it, and so do the workers."""
    made = []

    def make(work, owner=None, patience=300):
        made.append(claims.claim(work, patience, owner))
        return made[-1]

    yield make
    for one in made:
        one.release()
    monkeypatch.setattr(queue, "IDLE", 0)
    until(lambda: not (queue._tasks or queue._idle))


def result(claim):
    assert claim.task.over.wait(120)
    return claim.task.result()


def toiling(claim, *names):
    made = [claim(partial(chores.toil, name), name) for name in names]
    until(lambda: all(one.task.share for one in made))
    return made


@posix
def test_work_is_done_by_another_process_of_low_priority(claim):
    process, niceness = result(claim(chores.priority))
    assert process != os.getpid()
    assert niceness == min(19, os.nice(0) + 10)


@pytest.mark.parametrize("size", [0, PIECE, 9 * PIECE + 1])
def test_a_file_arrives_whole_for_each_who_reads_it(claim, size):
    content = os.urandom(size)
    spool = result(claim(partial(chores.echo, content)))
    first, second = zip(*zip(spool.pieces(), spool.pieces(), strict=True), (b"", b""), strict=True)
    assert (spool.size, b"".join(first), b"".join(second)) == (size, content, content)


def test_a_refusal_or_a_death_is_a_message_and_the_queue_goes_on(claim):
    with pytest.raises(SetupError, match="Ask for less"):
        result(claim(chores.refuse))
    with pytest.raises(SetupError, match="stopped unexpectedly"):
        result(claim(chores.die))
    assert result(claim(partial(chores.echo, 7))) == 7


def test_the_same_work_is_shared_and_ends_with_its_files_when_the_last_owner_leaves(claim):
    (ada,) = toiling(claim, "ada")
    bob = claim(partial(chores.toil, "ada"), "bob")
    task, file, process = ada.task, Path(ada.task.status()), ada.task.worker.process
    assert (bob.task, task.share, file.exists()) == (task, 0.25, True)
    ada.release()
    assert not task.over.wait(0.5)
    bob.patience = 0.1  # and he does not come back
    assert task.over.wait(60)
    assert (process.poll() is None, file.exists(), claims.find(bob.ticket)) == (False, False, None)


def test_a_newcomer_goes_before_anothers_second_task_and_the_queue_is_bounded(claim, monkeypatch):
    monkeypatch.setattr(limits, "OWN_TASKS", 3)
    monkeypatch.setattr(limits, "TASKS", 6)
    toiling(claim, "one", "two")
    greedy = [claim(partial(chores.echo, n), "greedy") for n in range(3)]
    with pytest.raises(SetupError, match="You have 3 things"):
        claim(partial(chores.echo, 3), "greedy")
    newcomer = claim(partial(chores.echo, 4), "newcomer")
    assert [one.task.ahead for one in (*greedy, newcomer)] == [2, 4, 5, 3]
    assert newcomer.task.status() == "in the queue, behind 3"
    with pytest.raises(SetupError, match="limit of 6"):
        claim(partial(chores.echo, 5), "late")


def test_long_work_makes_way_for_short_and_then_starts_again(claim, monkeypatch):
    monkeypatch.setattr(queue, "LONG", 0)
    long = toiling(claim, "one", "two")
    until(lambda: all(one.task.long for one in long))
    assert result(claim(partial(chores.echo, 7))) == 7
    going, halted = sorted(long, key=lambda one: not one.task.worker)
    assert (halted.task.worker, halted.task.over.is_set()) == (None, False)
    going.release()
    until(lambda: halted.task.share)


@posix
def test_nothing_reads_a_workers_stdin_during_a_call():
    """On Windows, a thread that did would block the loading of SciPy."""
    worker = Worker()
    news = worker.ask(queue.packed(chores.leaves_stdin_unread))
    assert next(news)[0] == "headway"
    worker.process.stdin.write(queue.packed(chores.threads))
    worker.process.stdin.flush()
    assert next(value for kind, value in news if kind == "result") is True
    worker.close()


@pytest.mark.parametrize("work", [chores.toil, chores.threads])
def test_a_worker_ends_by_itself_once_the_server_has_gone(work):
    worker = Worker()
    next(worker.ask(queue.packed(work)))
    worker.process.stdin.close()
    worker.process.stdout.close()
    assert psutil.Process(worker.process.pid).wait(60) == 0
    assert not Path(worker.folder.name).exists()
    worker.close()


@posix
def test_a_terminated_worker_leaves_no_file():
    worker = Worker()
    news = worker.ask(queue.packed(chores.toil))
    file = Path(next(doing for _, (doing, *_) in news if doing))
    assert file.exists()
    worker.process.terminate()
    worker.process.wait(60)
    assert not file.parent.exists()
    worker.close()


def test_failed_work_is_tried_anew(claim):
    first = claim(chores.die, "ada")
    assert first.task.over.wait(120)
    assert claim(chores.die, "bob").task is not first.task
    answer = waiting.Queued(first, "text/plain")._answer()
    assert (answer.status_code, claims.find(first.ticket)) == (400, None)


def test_a_pages_new_question_ends_its_last(claim):
    """Each run of the page is cut short at its first progress bar, as by a click."""

    def page():
        from functools import partial

        import streamlit as st

        from abc_ui.views import heavy
        from tests import chores

        heavy.run("Toil", partial(chores.toil, st.session_state.name))

    app, tickets = AppTest.from_function(page, default_timeout=60), []
    with patch("streamlit.empty") as place:
        place().progress.side_effect = StopException
        for app.session_state.name in ("one", "one", "two"):
            tickets.append(app.run().session_state["Toil.ticket"])
    assert (tickets[0], claims.find(tickets[0])) == (tickets[1], None)
    claims.find(tickets[2]).release()


def test_hand_ins_outlast_a_full_queue(claim, monkeypatch):
    app = AppTest.from_file(ROOT / "pages/mark.py", default_timeout=120)
    app.session_state["mark-hand-ins"] = [("ada.csv", b"x,y\n1,2\n")]
    with monkeypatch.context() as full:
        full.setattr(limits, "TASKS", 0)
        assert "The server is busy" in app.run().error[0].value
    app.button("mark-hand-ins-again").click().run()
    assert (len(app.error), len(app.session_state["mark-pile"].sent)) == (0, 1)


def test_only_slow_runs_leave_the_server(monkeypatch):
    def slow(setup):
        text = setup.to_json()
        found = {slow_runs.is_slow(n, text.encode()) for n in ("open", "window", "overview")}
        assert len(found) == 1
        return found.pop()

    def curves(setup):
        return slow_runs.is_slow("curves", as_json([setup.to_json()]).encode())

    usual, long = typed("x^2 + y^2", sources=20, cycles=100), typed("x^2 + y^2", cycles=5000)
    monkeypatch.setattr(speed, "is_ready", lambda _: True)
    assert not any(map(slow, (example("quadratic"), usual, long)))
    assert all(map(slow, (SLOW, typed("x^2 + y^2", sources=200))))
    assert (curves(example("quadratic")), curves(SLOW)) == (False, True)
    monkeypatch.setattr(speed, "is_ready", lambda _: False)
    assert (slow(usual), slow(long)) == (False, True)


@pytest.mark.slow
def test_a_worker_answers_as_the_server_would_and_leaves_no_thread_loading(claim):
    def here(name, body, query):
        while True:
            try:
                answer = ANSWERS[name](body, query)
            except NotYetError:
                continue
            if '"finished":false' not in answer:
                return answer.encode()

    long = Setup.from_dict({"problem": {"name": "sphere"}, "sources": 10, "cycles": 1500})
    speed.prepare("abc")
    for question in (
        ("open", SLOW.to_json().encode(), {"step": "70"}),
        ("curves", as_json([SLOW.to_json()]).encode(), {}),
        ("overview", long.to_json().encode(), {}),
        ("window", long.to_json().encode(), {"number": "700"}),
    ):
        spool = result(claim(partial(slow_runs.answer, *question)))
        assert b"".join(spool.pieces()) == here(*question)
    assert result(claim(chores.threads)) == 2  # the main one, and the one that sends news


def test_progress_stays_between_0_and_1():
    shares = []
    with headway.told_to(lambda _doing, share: shares.append(share)):
        table_from(typed("x^2 + y^2", sources=3, cycles=9), 9)
    assert (min(shares), 0 < max(shares) <= 1) == (0, True)
