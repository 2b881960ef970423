import multiprocessing
import os

import pytest

from stack import workers
from stack.steps import SetupError
from stack.tally import Tally


@pytest.fixture(autouse=True)
def many_cores(monkeypatch):
    monkeypatch.setattr(os, "cpu_count", lambda: 8)


def test_two_parts_run_at_once_and_no_more(capfd):
    both = multiprocessing.get_context("fork").Barrier(2)

    def part():
        both.wait(timeout=60)
        return Tally(passed=1, timings=((3.0, "test_slow"),))

    assert workers.run([("part", part)] * 4) == Tally(4, 0)
    printed = capfd.readouterr().out
    assert "3.0 s  test_slow" in printed
    assert "Worker 2" in printed and "Worker 3" not in printed


def test_a_part_that_cannot_be_set_up_fails_alone(capfd):
    def broken():
        raise SetupError("No browser")

    parts = [("broken", broken)] * 2 + [("sound", lambda: Tally(passed=5))]
    assert workers.run(parts) == Tally(5, 2)
    assert "No browser" in capfd.readouterr().out


def test_a_worker_that_dies_fails():
    assert workers.run([("dying", lambda: os._exit(0))]) == Tally(0, 1)
