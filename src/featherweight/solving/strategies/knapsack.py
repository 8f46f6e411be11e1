"""Knapsack by dynamic programming."""

from functools import partial

from featherweight.core.numbers import bits, clear_denominators, common_step, primitive
from featherweight.problems import Knapsack
from featherweight.solving.algorithms.finding import MACHINE_LIMIT
from featherweight.solving.best_known import BestKnown
from featherweight.solving.program import QUICK_TO_SHRINK
from featherweight.solving.session import Session
from featherweight.solving.strategies.following import Reading, Run, follow_shrunk, with_rivals
from featherweight.solving.strategy import Strategy, Task


def _accepts(task: Task) -> bool:
    """Sorting by efficiency divides by each weight, which takes quadratic time and cannot be stopped."""
    return isinstance(task.instance, Knapsack) and bits(task.instance.weights) < QUICK_TO_SHRINK.bit_length()


def _solve(task: Task, session: Session, known: BestKnown) -> None:
    work = partial(follow_shrunk, start, fits, task.instance, Reading(), known)
    with_rivals(work, len(task.instance.values), task, session, known)


def start(problem: Knapsack) -> Run:
    """The algorithm, on whole numbers."""
    from featherweight.solving.algorithms.knapsack import pack

    *weights, capacity = clear_denominators([*problem.weights, problem.capacity])[0]
    return Run(
        "packing", pack(primitive(problem.values), weights, capacity), Reading(common_step(problem.values))
    )


def fits(problem: Knapsack) -> bool:
    """Whether the algorithm can keep its sums in machine integers."""
    sums = (sum(map(abs, primitive(numbers))) for numbers in (problem.values, problem.weights))
    return 2 * max(sums) < MACHINE_LIMIT


STRATEGY = Strategy(_accepts, _solve)
