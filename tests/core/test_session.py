"""In a race, the winner stops the loser, and both write into one record."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from featherweight.core.clock import Clock
from featherweight.core.session import Session, Stopped
from featherweight.mip.state import SearchState
from featherweight.solving.driver import STRATEGIES
from featherweight.solving.result import result_of
from featherweight.solving.strategy import Task, attempt
from tests.solving.oracle import instance, optimum
from tests.solving.test_driver import hard_knapsack


def test_cancelling_reaches_forks_and_not_parents():
    parent = Session(Clock())
    first, second = parent.fork(1), parent.fork(1)
    first.cancel()
    first.cancel()
    parent.check()
    second.check()
    parent.cancel()
    for session in (first, second, parent.fork(1)):
        with pytest.raises(Stopped):
            session.check()
    assert not parent.interrupted


def test_ctrl_c_in_a_fork_stops_its_parent():
    parent = Session(Clock())
    parent.fork(1).interrupt()
    assert parent.interrupted
    with pytest.raises(Stopped):
        parent.check()


def test_another_thread_stops_a_search_that_would_not_end():
    (problem, best), searching = hard_knapsack(), threading.Event()
    reports = []

    def watch(report):
        reports.append(report)
        if len(reports) == 2:
            searching.set()

    session, known = Session(Clock(), workers=1, watched=True), SearchState(problem, watch)
    with ThreadPoolExecutor(1) as pool:
        search = pool.submit(attempt, Task(problem, STRATEGIES), session, known)
        searching.wait(60)
        session.cancel()
        with pytest.raises(Stopped):
            search.result()
    assert known.value < best <= known.bound


@pytest.mark.parametrize("name", ["knapsack", "small-set-expansion", "min-power", "lp"])
@pytest.mark.parametrize("seed", range(3))
def test_two_searches_share_one_record(name, seed):
    problem = instance(name, seed, 120)
    session, known = Session(Clock()), SearchState(problem)
    with ThreadPoolExecutor(2) as pool:
        for side in [pool.submit(attempt, Task(problem, STRATEGIES), session.fork(1), known) for _ in "ab"]:
            side.result()
    assert known.settled and result_of(known, False).value == optimum(problem)[0]
