import threading
import time

import psutil
import pytest

from abc_core import SetupError, compare
from abc_core.experiments.comparison import Comparison
from abc_core.experiments.plan import make_plan
from abc_ui.server import jobs

SMALL = {"runs": 3, "evaluations": 300}
LONG = make_plan(["abc"], ["ackley"], runs=1000, evaluations=500_000)


def workers():
    return [
        child for child in psutil.Process().children() if "abc_ui.server.worker" in child.cmdline()
    ]


def wait_for_a_run(job):
    while not job.runs and not job.over.is_set():
        time.sleep(0.05)


@pytest.mark.slow
def test_jobs_take_turns_and_a_cancelled_one_keeps_its_runs():
    first, second = (
        jobs.Job(LONG, lambda: True),
        jobs.Job(make_plan(["abc"], ["sphere"], **SMALL), lambda: True),
    )
    wait_for_a_run(first)
    assert (first.ahead, second.ahead, second.runs, len(workers())) == (0, 1, [], 1)
    first.cancel()
    assert second.over.wait(120)
    assert (0 < len(first.runs) < 1000, first.failed, workers()) == (True, False, [])
    assert (
        Comparison(second.plan, second.runs).rows() == compare(["abc"], ["sphere"], **SMALL).rows()
    )


@pytest.mark.slow
def test_a_job_ends_when_its_user_has_gone(monkeypatch):
    monkeypatch.setattr(jobs, "GRACE", 0.3)
    gone = threading.Event()
    job = jobs.Job(LONG, lambda: not gone.is_set())
    wait_for_a_run(job)
    gone.set()
    assert job.over.wait(60)
    assert (len(job.runs) < 1000, workers()) == (True, [])


def test_the_page_takes_both_papers_but_not_much_more():
    for protocol in ("eabc-paper", "sm-abc-paper"):
        job = jobs.Job(make_plan(protocol=protocol), lambda: True)
        job.cancel()
        assert job.over.wait(60)
    with pytest.raises(SetupError, match="abc-lab compare"):
        jobs.Job(make_plan(["abc"], ["ackley"], evaluations=10**9), lambda: True)
