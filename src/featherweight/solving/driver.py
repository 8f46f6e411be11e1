"""Solve any instance exactly: hand it to the strategies, and say what is known when they end."""

from collections.abc import Callable
from functools import partial

from featherweight.core.clock import Clock
from featherweight.core.errors import InputError
from featherweight.core.inputs import whole
from featherweight.core.instance import Instance, require_instance
from featherweight.core.spelling import option
from featherweight.solving.best_known import BestKnown
from featherweight.solving.result import Progress, Result
from featherweight.solving.session import Session, Stopped
from featherweight.solving.strategies import STRATEGIES
from featherweight.solving.strategy import Task, attempt

_MAX_WORKERS = 1024


def solve(
    instance: Instance,
    *,
    time_limit: float | None = None,
    optima: int | None = None,
    workers: int | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Result:
    """The true optimum of `instance`, in its own units, however long its numbers are.

    Each solution is rechecked against `instance` in exact arithmetic; the proof that none is better is
    CP-SAT's, on rows below 2^31. The time can be exponential.

    Parameters
    ----------
    instance : Instance
        A problem or a model, such as `read` returns.
    time_limit : float, optional
        Seconds. At the limit, as at Ctrl-C, the result holds the best solution so far and a valid bound.
    optima : int, optional
        List up to this many tied optima.
    workers : int, optional
        The number of threads; by default one a core, from 2 to 8. With 1, a run is repeatable.
    progress : callable, optional
        Called with a `Progress` a few times a second.

    Returns
    -------
    Result
        The `status`, the exact `value` of the best `solution`, and a `bound` that no solution beats.

    Raises
    ------
    InputError
        If `instance` is not one that can be solved, or an option is out of range.
    CheckError
        If an exact check contradicts the solver.

    Examples
    --------
    >>> from featherweight.problems import Knapsack
    >>> solve(Knapsack(values=[30.55, 30.45, 61.01], weights=[1, 1, 2], capacity=2))
    status    optimal
    value     61.01
    solution  [2]
    """
    task = Task(
        require_instance(instance), STRATEGIES, None if optima is None else whole(optima, "optima", 1)
    )
    if not any(strategy.accepts(task) for strategy in task.strategies):
        advice = f"name a problem with {option('problem')}"
        raise InputError(f"there is nothing to solve in {instance.problem!r}: {advice}")
    return supervise(partial(attempt, task), BestKnown(instance, progress), time_limit, workers)


def supervise(
    search: Callable[[Session, BestKnown], None],
    known: BestKnown,
    time_limit: float | None,
    workers: int | None,
) -> Result:
    """Run `search` until it ends, time runs out or the user presses Ctrl-C, and say what is known then."""
    threads = None if workers is None else min(whole(workers, "workers", 1), _MAX_WORKERS)
    session = Session(Clock(time_limit), threads, watched=known.progress is not None)
    try:
        known.announce("building the model")
        search(session, known)
    except (Stopped, KeyboardInterrupt) as stop:
        if isinstance(stop, KeyboardInterrupt):
            session.interrupt()
        known.note = "interrupted" if session.interrupted else "stopped at the time limit"
    return known.result(session.interrupted)
