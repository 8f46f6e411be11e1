"""Solve any instance exactly: hand it to the strategies, and say what is known when they end."""

import os
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from featherweight.core.clock import Clock
from featherweight.core.errors import InputError
from featherweight.core.inputs import whole
from featherweight.core.instance import Instance, require_instance
from featherweight.core.session import Session, Stopped
from featherweight.core.wording import on_command_line, option, option_place
from featherweight.formats.destinations import check_destinations
from featherweight.formats.text.files import PathLike
from featherweight.mip.state import Progress, SearchState
from featherweight.models import LinearModel
from featherweight.models.widening import read_tolerance, widen
from featherweight.solving.cpsat.strategy import STAGES
from featherweight.solving.cpsat.unbounded import OPEN_RANGES
from featherweight.solving.dedicated.strategies import (
    EQUATIONS,
    KNAPSACK,
    ONE_POSTMAN,
    ONE_ROW,
    TOTAL_TARDINESS,
    WEIGHTED_TARDINESS,
)
from featherweight.solving.linear_models import BRANCH_AND_CUT, LINEAR_PROGRAM
from featherweight.solving.reformulations import FACILITY_TREE, KERNEL_STRATEGY, LINEARISED, SHRUNK_TWIN
from featherweight.solving.result import Result, result_of
from featherweight.solving.strategy import Task, attempt, watch

STRATEGIES = (
    SHRUNK_TWIN,
    KERNEL_STRATEGY,
    ONE_POSTMAN,
    KNAPSACK,
    TOTAL_TARDINESS,
    WEIGHTED_TARDINESS,
    LINEAR_PROGRAM,
    ONE_ROW,
    EQUATIONS,
    FACILITY_TREE,
    LINEARISED,
    BRANCH_AND_CUT,
    OPEN_RANGES,
    STAGES,
)
_MAX_WORKERS = 1024
_AFTER_VERDICT = 10.0
"""Seconds that go into finding the right answer, once another solver's is known to be wrong."""
EXPLAINING = 3.0
"""Seconds that go into saying why a model is infeasible, once that is proven."""


def solve(
    instance: Instance,
    *,
    time_limit: float | None = None,
    optima: int | None = None,
    workers: int | None = None,
    progress: Callable[[Progress], None] | None = None,
    certificate: PathLike | None = None,
    tolerance: object = None,
) -> Result:
    """`featherweight.solve` for our own instances and one objective. The options are described there."""
    require_instance(instance)
    slack = read_tolerance(instance, tolerance)
    if slack and isinstance(instance, LinearModel):
        instance = widen(instance, slack)
    task = Task(instance, STRATEGIES, None if optima is None else whole(optima, "optima", 1), certificate)
    _refuse_impossible(task)
    known = SearchState(instance, progress)
    result = supervise(partial(_search, task), known, time_limit, workers)
    if slack and result.conflict and result.conflict.tolerance:
        result = result.having(conflict=replace(result.conflict, tolerance=result.conflict.tolerance + slack))
    result = result.having(tolerance=slack)
    if known.unwritten:
        known.unwritten.result = result
        raise known.unwritten
    return result


def try_to_beat(
    instance: Instance,
    answer: Any,
    time_limit: float | None,
    workers: int | None,
    progress: Callable[[Progress], None] | None,
) -> Result:
    """`solve`, starting from a feasible `answer` or None. Once that is beaten, it goes on only briefly."""
    task, known = Task(instance, STRATEGIES), SearchState(instance, lambda _: None)
    _refuse_impossible(task)
    if answer is not None:
        known.offer(answer)
    start, afterwards = known.best, Clock(None if known.best else _AFTER_VERDICT)

    def search(session: Session, known: SearchState) -> None:
        def listen(news: Progress) -> None:
            nonlocal afterwards
            if known.best is not start and not afterwards.limited:
                afterwards = Clock(_AFTER_VERDICT)
            if afterwards.expired():
                session.cancel()
            if progress:
                progress(news)

        known.progress = listen
        _search(task, session, known)

    return supervise(search, known, time_limit, workers)


def _refuse_impossible(task: Task) -> None:
    instance = task.instance
    if not any(strategy.accepts(task) for strategy in task.strategies):
        advice = f"name a problem with {option('problem')}"
        raise InputError(f"there is nothing to solve in {instance.problem!r}: {advice}")
    if task.optima and isinstance(instance, LinearModel) and instance.continuous:
        raise InputError("tied optima cannot be listed with continuous variables, where they may be endless")
    if task.certificate is not None:
        if not (isinstance(instance, LinearModel) and instance.linear):
            cause = "a proof is written only for a linear model without products or soft constraints"
            raise InputError(cause, option_place("certificate"))
        check_destinations("-", None, os.fspath(task.certificate), overwrite=False)


def _search(task: Task, session: Session, known: SearchState) -> None:
    attempt(task, session, known)
    model = task.instance
    if task.certificate is not None and known.settled and LINEAR_PROGRAM.accepts(task):
        with suppress(Stopped):
            LINEAR_PROGRAM.solve(task, session, known)  # For the duals.
    if known.verdict == "infeasible" and isinstance(model, LinearModel) and model.linear:
        from featherweight.mip.iis import explain

        brief = replace(
            session.fork(session.workers), clock=Clock(min(EXPLAINING, session.clock.remaining()))
        )
        watch(partial(explain, model, known), brief, known, "finding an infeasible subsystem")


def supervise(
    search: Callable[[Session, SearchState], None],
    known: SearchState,
    time_limit: float | None,
    workers: int | None,
) -> Result:
    """Run `search` until it ends, time runs out or the user presses Ctrl-C, and say what is known then."""
    place = option("jobs") if on_command_line() else "workers"
    threads = None if workers is None else min(whole(workers, place, 1), _MAX_WORKERS)
    session = Session(Clock(time_limit), threads, watched=known.progress is not None)
    try:
        known.announce("building the model")
        search(session, known)
    except (Stopped, KeyboardInterrupt) as stop:
        if isinstance(stop, KeyboardInterrupt):
            session.interrupt()
        known.note = "interrupted" if session.interrupted else "stopped at the time limit"
    return result_of(known, session.interrupted)
