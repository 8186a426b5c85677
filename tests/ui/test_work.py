import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from monocore import MonocoreError, analyze
from monocore.core import budget
from monocore.ui import work
from monocore.ui.pool import Pool


def until(condition):
    for _ in range(1200):
        if found := condition():
            return found
        time.sleep(0.1)
    raise AssertionError("It never happened.")


@pytest.fixture
def pool(monkeypatch):
    monkeypatch.setattr(work, "POOL", pool := Pool(2))
    monkeypatch.setattr(work, "allow_interruption", lambda: None)
    pool.start()
    until(lambda: len(pool._ready) == 2)
    yield pool
    for worker in list(pool._ready):
        worker.shutdown(cancel_futures=True)


def test_a_killed_worker_costs_its_task_one_retry_and_others_nothing(pool, tmp_path):
    script = (
        "import os, pathlib, sys; mark = pathlib.Path(sys.argv[1]); first = not mark.exists(); "
        "mark.touch(); first and os.kill(os.getppid(), 9); print('done')"
    )
    fatal = work.Task(subprocess.check_output, [sys.executable, "-c", script, tmp_path / "tried"])
    other = work.Task(subprocess.check_output, [sys.executable, "-c", "import time; time.sleep(1)"])
    with ThreadPoolExecutor() as viewers:
        answers = list(viewers.map(lambda task: task.result(urgent=True), (other, fatal)))
    assert [answer.strip() for answer in answers] == [b"", b"done"]
    until(lambda: len(pool._ready) == 2)


def test_a_task_that_always_kills_is_refused(pool):
    with pytest.raises(MonocoreError, match="was stopped"):
        work.Task(os._exit, 1).result(urgent=True)


def test_work_that_its_viewer_has_replaced_never_starts(pool, monkeypatch, tmp_path):
    def replaced():
        raise InterruptedError

    monkeypatch.setattr(work, "allow_interruption", replaced)
    with pytest.raises(InterruptedError):
        work.Task((tmp_path / "started").touch).result()
    assert not (tmp_path / "started").exists()


def test_long_work_leaves_the_server_and_its_answer_is_shared(pool, monkeypatch):
    with pytest.raises(budget.OverBudget), budget.within(0):
        analyze("sin(9t)")
    monkeypatch.setattr(work, "_ALONE_SECONDS", 0)
    answer = work.first_result(analyze, "1 - 3t")
    assert answer.I == pytest.approx(1.5)
    assert answer._function is None  # it has been pickled
    assert work.first_result(analyze, "1 - 3t") is answer
