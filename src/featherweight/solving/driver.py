"""Solve any instance exactly: kernel, formulation, stages, lifting and the exact recheck."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from featherweight.core.clock import Clock
from featherweight.core.errors import InputError
from featherweight.core.inputs import whole
from featherweight.core.instance import Instance
from featherweight.core.numbers import bits
from featherweight.engine.search import Search
from featherweight.models import LinearModel
from featherweight.problems import EdgeProblem, Scheduling, kernels
from featherweight.shrinking import shrink_block
from featherweight.solving import open_ranges
from featherweight.solving.best_known import BestKnown
from featherweight.solving.formulation import Formulation
from featherweight.solving.formulations import FORMULATIONS
from featherweight.solving.formulations.linear_model import refuse_continuous
from featherweight.solving.optimising import list_optima, optimise
from featherweight.solving.program import QUICK_TO_SHRINK, Program
from featherweight.solving.result import Progress, Result
from featherweight.solving.session import Session, Stopped

_FEW = 24
_LONG = range(60, QUICK_TO_SHRINK.bit_length())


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
    CP-SAT's, on rows below 2^31. At `time_limit` (seconds) or Ctrl-C, the result holds the best solution and
    a valid bound. `optima=n` lists up to n tied optima. `workers` is the number of CP-SAT's threads; with 1,
    a run is repeatable. `progress` is called a few times a second. The time can be exponential.

    >>> from featherweight.problems import Knapsack
    >>> solve(Knapsack(values=[30.55, 30.45, 61.01], weights=[1, 1, 2], capacity=2))
    status    optimal
    value     61.01
    solution  [2]
    """
    problem = getattr(instance, "problem", None)
    if not isinstance(problem, str):
        raise InputError(f"expected an instance, such as `read` returns, found {type(instance).__name__}")
    if problem not in FORMULATIONS:
        raise InputError(f"there is nothing to solve in {problem!r}: name a problem with --problem")
    if isinstance(instance, LinearModel):
        refuse_continuous(instance)
    limit = None if optima is None else whole(optima, "optima", 1)
    return supervise(partial(_search, instance, limit), BestKnown(instance, progress), time_limit, workers)


def supervise(
    search: Callable[[Session, BestKnown], None],
    known: BestKnown,
    time_limit: float | None,
    workers: int | None,
) -> Result:
    """Run `search` until it ends, time runs out or the user presses Ctrl-C, and say what is known then."""
    threads = None if workers is None else min(whole(workers, "workers", 1), 1024)
    session = Session(Clock(time_limit), threads, watched=known.progress is not None)
    try:
        known.announce("building the model")
        search(session, known)
    except (Stopped, KeyboardInterrupt) as stop:
        session.interrupted |= isinstance(stop, KeyboardInterrupt)
        known.note = "interrupted" if session.interrupted else "stopped at the time limit"
    return known.result(session.interrupted)


def _search(instance: Instance, limit: int | None, session: Session, known: BestKnown) -> None:
    if not _worth_shrinking(instance):
        return _prove(instance, limit, session, known)
    search = Search(clock=session.clock)
    twin = instance.with_numbers([shrink_block(block, search).numbers for block in instance.blocks()])
    # The twin ranks all schedules as the instance does, but a bound in its units says nothing in ours.
    known.limit(0)

    def relay(progress: Progress) -> None:
        if inner.best:
            known.offer(inner.best[1])
        known.announce(progress.activity)

    inner = BestKnown(twin, relay)
    try:
        return _prove(twin, limit, session, inner)
    finally:
        result = inner.result(session.interrupted)
        if result.status == "optimal":
            known.offer(result.solution)
            known.limit(instance.value(result.solution))
            known.optima, known.all_optima = inner.optima, inner.all_optima


def _worth_shrinking(instance: Instance) -> bool:
    """Precedence across machines puts a long row on each pair of jobs, which costs more than a search."""
    if not (isinstance(instance, Scheduling) and instance.precedence and instance.machine_count > 1):
        return False
    return any(len(block.numbers) <= _FEW and bits(block.numbers) in _LONG for block in instance.blocks())


def _prove(instance: Instance, limit: int | None, session: Session, known: BestKnown) -> None:
    complete = True
    if isinstance(instance, LinearModel) and open_ranges.open_variables(instance):
        open_ranges.solve_open(instance, session, known)
        instance, complete = open_ranges.around_optima(instance, known)
    elif not limit and isinstance(instance, EdgeProblem) and kernels.has_kernel(instance):
        _solve_kernel(instance, session, known)
    else:
        optimise(_formulate(instance, session), known)
    if limit and known.best and known.optimal:
        known.optima.append(known.best[1])
        # Kernels and dominance rules keep one optimum only, so ties need a formulation of their own.
        known.all_optima = list_optima(_formulate(instance, session, every=True), known, limit) and complete


def _solve_kernel(instance: EdgeProblem, session: Session, known: BestKnown) -> None:
    kernel = kernels.kernelize(instance)
    if kernel.decided and kernel.decided.value is None:
        known.verdict = "infeasible"
    elif kernel.decided and kernel.decided.value is not None:
        known.offer(kernel.decided.solution)
        known.limit(kernel.decided.value)
    elif len(kernel.instance.edges) > len(instance.edges):
        # The postman's kernel trades vertices for shortest-path edges, and a solver pays by the edge.
        optimise(_formulate(instance, session), known)
    else:
        inner = _formulate(kernel.instance, session)
        lifted = replace(
            inner,
            objective=inner.objective + kernel.offset,
            decode=lambda values: kernel.lift(inner.decode(values)),
            start=None if inner.start is None else kernel.lift(inner.start),
        )
        optimise(lifted, known)


def _formulate(instance: Instance, session: Session, every: bool = False) -> Formulation:
    return FORMULATIONS[instance.problem](instance, Program(session), every)
