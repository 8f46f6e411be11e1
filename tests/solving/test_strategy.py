"""Strategies must hand work on without losing what they found, and without looping."""

from dataclasses import replace

import pytest

from featherweight.core.clock import Clock
from featherweight.core.session import Session, Stopped
from featherweight.mip.state import SearchState
from featherweight.problems import Knapsack
from featherweight.solving.driver import STRATEGIES
from featherweight.solving.result import result_of
from featherweight.solving.strategy import Strategy, Task, attempt, attempt_instead

TIED = Knapsack([1, 2, 3], [1, 1, 2], 2)


def always(solve):
    return Strategy(lambda _: True, solve)


def run(*strategies, optima=None):
    known = SearchState(TIED)
    attempt(Task(TIED, strategies, optima), Session(Clock(), workers=1), known)
    return result_of(known, False)


def never(*_):
    raise AssertionError("this strategy must not run")


def guess(task, session, known):
    known.offer([1])
    known.note = "only a guess"


def prove(task, session, known):
    known.offer([2])
    known.limit(3)


def test_a_strategy_that_gives_up_leaves_its_work_to_the_next():
    seen = []
    result = run(always(guess), always(lambda task, session, known: seen.append(known.value)), *STRATEGIES)
    assert (seen, result.status, result.value, result.note) == ([2], "optimal", 3, "")


def test_the_last_to_give_up_says_why():
    result = run(Strategy(lambda _: False, never), always(guess))
    assert (result.status, result.value, result.note) == ("feasible", 2, "only a guess")


def test_a_proof_ends_the_list_and_a_later_strategy_lists_the_ties():
    assert run(always(prove), always(never)).status == "optimal"
    result = run(always(prove), *STRATEGIES, optima=5)
    assert (result.optima, result.all_optima) == (([2], [0, 1]), True)
    assert not run(always(prove), optima=5).all_optima


def test_a_transforming_strategy_does_not_meet_its_own_output():
    def doubled(task, session, known):
        twin = Knapsack([2 * value for value in task.instance.values], [1, 1, 2], 2)
        attempt_instead(replace(task, instance=twin), session, known, list, offset=None)

    result = run(always(doubled), *STRATEGIES, optima=5)
    assert (result.value, result.bound, sorted(result.optima)) == (3, 3, [[0, 1], [2]])


def test_a_stop_inside_another_instance_keeps_its_solution_and_bound():
    def stopped(task, session, known):
        known.offer([])
        known.limit(5)
        raise Stopped

    known, rest = SearchState(TIED), Task(Knapsack([2], [1], 1), (always(stopped),))
    with pytest.raises(Stopped):
        attempt_instead(rest, Session(Clock()), known, lambda items: [0, *(1 for _ in items)], offset=1)
    assert (known.best, known.bound) == ((1, [0]), 6)
