"""Solve with chosen strategies only, so that no other can cover for them."""

from functools import partial

from featherweight.mip.state import SearchState
from featherweight.solving.driver import supervise
from featherweight.solving.strategy import Task, attempt


def solve_with(problem, *strategies, progress=None, workers=1):
    task = Task(problem, strategies)
    return supervise(partial(attempt, task), SearchState(problem, progress), None, workers)
