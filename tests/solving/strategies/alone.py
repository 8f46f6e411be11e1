"""Solve with chosen strategies only, so that no other can cover for them."""

from functools import partial

from featherweight.solving.best_known import BestKnown
from featherweight.solving.driver import supervise
from featherweight.solving.strategy import Task, attempt


def solve_with(problem, *modules, progress=None, workers=1):
    task = Task(problem, tuple(module.STRATEGY for module in modules))
    return supervise(partial(attempt, task), BestKnown(problem, progress), None, workers)
