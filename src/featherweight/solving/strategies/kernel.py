"""Solve a graph problem's structural kernel, and lift the solution."""

from dataclasses import replace

from featherweight.problems import kernels
from featherweight.reductions.chain import run_chain
from featherweight.reductions.kernel import KERNEL
from featherweight.reductions.options import ShrinkOptions
from featherweight.solving.best_known import BestKnown
from featherweight.solving.session import Session
from featherweight.solving.strategy import Strategy, Task, attempt_instead


def _accepts(task: Task) -> bool:
    """A kernel keeps one optimum only, so it is of no use for ties."""
    return not task.optima and kernels.has_kernel(task.instance)


def _solve(task: Task, session: Session, known: BestKnown) -> None:
    chain = run_chain(task.instance, [KERNEL], ShrinkOptions(kernel=True), session.clock)
    smaller, decided = replace(task, instance=chain.result.instance), chain.decided
    if decided and decided.value is None:
        known.conclude("infeasible")
    elif decided and decided.value is not None:
        known.offer(decided.solution)
        known.limit(decided.value)
    # The postman's kernel trades vertices for shortest-path edges, and a solver pays by the edge.
    elif len(smaller.instance.edges) <= len(task.instance.edges):
        attempt_instead(smaller, session, known, chain.lift, chain.offset)


STRATEGY = Strategy(_accepts, _solve)
