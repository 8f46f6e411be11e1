"""Solve any instance exactly: hand it to the strategies, and say what is known when they end."""

import os
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any

from featherweight.core.clock import Clock
from featherweight.core.errors import InputError
from featherweight.core.inputs import whole
from featherweight.core.instance import Instance, require_instance
from featherweight.core.numbers import rounded_up
from featherweight.core.session import Session, Stopped
from featherweight.core.wording import command, on_command_line, option, option_place
from featherweight.formats.destinations import check_destinations
from featherweight.formats.text.files import PathLike
from featherweight.mip.state import Conflict, Progress, SearchState
from featherweight.models import LinearModel, Objective
from featherweight.models.editing import edited
from featherweight.models.widening import Moves, has_computed_doubles, is_rounding, read_tolerance, widen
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
from featherweight.solving.rounding import solve_widened, with_least_moves
from featherweight.solving.strategy import Task, Warm, attempt, watch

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
    warm: Warm | None = None,
    start: Any = None,
) -> Result:
    """`featherweight.solve` for our own instances and one objective. The options are described there.

    An LP goes on from the basis in `warm`. `start` is the first incumbent, if it is feasible.
    """
    require_instance(instance)
    slack = read_tolerance(instance, tolerance)
    if slack and isinstance(instance, LinearModel):
        instance = widen(instance, slack)
    count = None if optima is None else whole(optima, "optima", 1)
    task = Task(instance, STRATEGIES, count, certificate, warm or Warm())
    _refuse_impossible(task)
    known, widened = SearchState(instance, progress), list[tuple[Moves, SearchState]]()

    def search(session: Session, known: SearchState) -> None:
        if start is not None and instance.feasible(start):
            known.offer(start)
        attempt(task, session, known)
        if known.verdict == "infeasible" and is_rounding(tolerance):
            # Nothing is known of the wider model until that is solved.
            proven = known.verdict, known.proven_by, known.duals
            known.verdict = known.bound = known.proven_by = known.duals = None
            widened.extend(_widened(task, session, known))
            known.verdict, known.proven_by, known.duals = proven
        if not widened:
            _explain(task, session, known, rounding=tolerance is None)

    result = supervise(search, known, time_limit, workers)
    if slack and result.conflict and result.conflict.tolerance:
        result = result.having(conflict=replace(result.conflict, tolerance=result.conflict.tolerance + slack))
    result = result.having(tolerance=slack)
    for moves, found in widened:
        note = found.note or "the proof shows that the model as written is infeasible" * bool(
            known.certificate
        )
        result = result_of(found, result.interrupted).having(
            tolerance=Fraction(rounded_up(moves.largest, 2)),
            rounded_model=found.judge,
            note=note,
            certificate=known.certificate,
        )
    if known.unwritten:
        known.unwritten.result = result
        raise known.unwritten
    if certificate is not None and result.certificate is None:
        result = result.having(note=f"{result.note or 'stopped at the time limit'}; no proof was written")
    return result


def _widened(task: Task, session: Session, known: SearchState) -> list[tuple[Moves, SearchState]]:
    """The search of the model within its rounding errors, if that has a solution."""

    def search(model: LinearModel) -> SearchState:
        inner = SearchState(model, lambda _: known.announce("allowing for the rounding of doubles"))
        attempt(replace(task, instance=model, certificate=None, optima=None), session, inner)
        return inner

    if (found := solve_widened(task.instance, search)) is None:
        return []
    with suppress(Stopped):
        found = with_least_moves(task.instance, *found, search)
        if task.optima:
            attempt(replace(task, instance=found[1].judge, certificate=None), session, found[1])
    return [found]


def try_to_beat(
    instance: Instance,
    answer: tuple[Fraction, Any] | None,
    time_limit: float | None,
    workers: int | None,
    progress: Callable[[Progress], None] | None,
    warm: Warm,
) -> Result:
    """`solve`, from a checked `answer` with its value, or None. Once that is beaten, it goes on briefly."""
    task, known = Task(instance, STRATEGIES, warm=warm), SearchState(instance, lambda _: None)
    _refuse_impossible(task)
    known.best = answer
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
        attempt(task, session, known)
        _explain(task, session, known, rounding=True)

    return supervise(search, known, time_limit, workers)


def _refuse_impossible(task: Task) -> None:
    instance = task.instance
    if not any(strategy.accepts(task) for strategy in task.strategies):
        shrinks = f"its weights are for {command('shrink')}"
        advice = (
            shrinks
            if instance.problem in ("routes", "scores")
            else f"name a problem with {option('problem')}"
        )
        raise InputError(f"there is nothing to solve in {instance.problem!r}: {advice}")
    if task.optima and isinstance(instance, LinearModel) and instance.continuous:
        raise InputError("tied optima cannot be listed with continuous variables, where they may be endless")
    if task.certificate is not None:
        if not (isinstance(instance, LinearModel) and instance.linear):
            cause = "a proof is written only for a linear model without products or soft constraints"
            raise InputError(cause, option_place("certificate"))
        check_destinations("-", None, os.fspath(task.certificate), overwrite=False)


def _explain(task: Task, session: Session, known: SearchState, rounding: bool) -> None:
    """Say why a linear model is infeasible. Whether `rounding` is to blame gets counted work, not time."""
    model = task.instance
    if not (known.verdict == "infeasible" and isinstance(model, LinearModel) and model.linear):
        return
    from featherweight.mip.iis import explain, find_solution

    def work(side: Session) -> None:
        search = partial(find_solution, warm=task.warm.lp, session=side)
        mended = (
            rounding
            and has_computed_doubles(model)
            and solve_widened(edited(model, objective=Objective()), search)
        )
        explain(
            model, known, task.warm.lp, replace(side, clock=Clock(min(EXPLAINING, side.clock.remaining())))
        )
        if mended:
            known.conflict = replace(known.conflict or Conflict(()), rounding=True)

    with suppress(Stopped):
        watch(work, session, known, "finding an infeasible subsystem")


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
