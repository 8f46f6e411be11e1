"""Solve a graph problem's structural kernel, and lift the solution."""

from dataclasses import replace

from featherweight.problems import kernels
from featherweight.solving.best_known import BestKnown
from featherweight.solving.session import Session
from featherweight.solving.strategy import Strategy, Task, attempt_instead


def _accepts(task: Task) -> bool:
    """A kernel keeps one optimum only, so it is of no use for ties."""
    return not task.optima and kernels.has_kernel(task.instance)


def _solve(task: Task, session: Session, known: BestKnown) -> None:
    kernel = kernels.kernelize(task.instance)
    if kernel.decided and kernel.decided.value is None:
        known.verdict = "infeasible"
    elif kernel.decided and kernel.decided.value is not None:
        known.offer(kernel.decided.solution)
        known.limit(kernel.decided.value)
    # The postman's kernel trades vertices for shortest-path edges, and a solver pays by the edge.
    elif len(kernel.instance.edges) <= len(task.instance.edges):
        attempt_instead(replace(task, instance=kernel.instance), session, known, kernel.lift, kernel.offset)


STRATEGY = Strategy(_accepts, _solve)
