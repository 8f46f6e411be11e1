"""What a way of solving is, and how a list of them works through a task."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

from featherweight.core.numbers import Number
from featherweight.core.session import Session, Stopped
from featherweight.core.threads import Overdue, deferred, in_time, then_clean_up
from featherweight.formats.text.files import PathLike
from featherweight.mip.state import Progress, SearchState
from featherweight.solving.result import result_of

if TYPE_CHECKING:
    from featherweight.lp.warm import WarmLp

Work = Callable[[Session], None]


class Warm:
    """A `WarmLp` that is made on first use, since it needs HiGHS. Its first solve starts `near` a point."""

    def __init__(self, near: Sequence[Number] | None = None) -> None:
        self._near = near

    @cached_property
    def lp(self) -> "WarmLp":
        """The solver."""
        from featherweight.lp.warm import WarmLp

        return WarmLp(self._near)


@dataclass(frozen=True, repr=False)
class Task:
    """An instance, the strategies that may work on it, and how many tied `optima` to list, if any.

    With a `certificate`, the path for a VIPR proof, only a strategy that `certifies` may solve it. `warm`
    keeps the basis of an LP for whoever solves one next.
    """

    instance: Any
    strategies: tuple["Strategy", ...]
    optima: int | None = None
    certificate: PathLike | None = None
    warm: Warm = field(default_factory=Warm)


@dataclass(frozen=True)
class Strategy:
    """`solve` writes solutions and proven bounds into the record. To return without a proof is to give up.

    Its task lists every strategy but itself, so that it can hand another instance on without looping.
    `list_optima` extends the record's optima up to the task's number, and says whether it has them all.
    Ties are told apart by `==`: a strategy that writes a solution in a way of its own declines such tasks.
    """

    accepts: Callable[[Task], bool]
    solve: Callable[[Task, Session, SearchState], None]
    list_optima: Callable[[Task, Session, SearchState], bool] | None = None
    certifies: bool = False


def attempt(task: Task, session: Session, known: SearchState) -> None:
    """Run the strategies that accept `task`, in order, until one has a proof. Then list the ties."""
    willing = [strategy for strategy in task.strategies if strategy.accepts(task)]
    for strategy in willing:
        if not known.settled and (strategy.certifies or task.certificate is None):
            known.note = ""
            others = tuple(other for other in task.strategies if other is not strategy)
            strategy.solve(replace(task, strategies=others), session, known)
    if task.optima and known.best and known.optimal and not known.optima:
        known.optima.append(known.best[1])
        if listers := [strategy.list_optima for strategy in willing if strategy.list_optima]:
            known.all_optima = listers[0](task, session, known)


def attempt_instead(
    task: Task, session: Session, known: SearchState, lift: Callable[[Any], Any], offset: Number | None
) -> None:
    """Solve a task whose optima `lift` to those of the instance of `known`, and pass on all that is found.

    Its optimum plus `offset` is ours. None says that it only ranks solutions alike, so no bound carries over.
    """
    lifted = None

    def relay() -> None:
        nonlocal lifted
        if (best := inner.best) is not None and best is not lifted:
            known.offer(lift(best[1]))
            lifted = best
        if offset is not None and inner.bound is not None:
            known.limit(inner.bound + offset, inner.proven_by)

    def announce(progress: Progress) -> None:
        relay()
        known.announce(progress.activity)

    inner = SearchState(task.instance, announce)
    try:
        attempt(task, session, inner)
    finally:
        relay()
        result = result_of(inner, session.interrupted)  # raises if a solution contradicts the proof
        if offset is None and result.status == "optimal":
            known.limit(known.checked_value(lift(result.solution)), inner.proven_by)
        if inner.verdict:
            known.conclude(inner.verdict, inner.proven_by)
        known.note = inner.note
        known.optima, known.all_optima = list(map(lift, inner.optima)), inner.all_optima


def watch(work: Work, session: Session, known: SearchState, activity: str) -> None:
    """Do `work` in another thread, as HiGHS needs. After Ctrl-C it may finish its report."""
    side = session.fork(session.workers)

    def waiting() -> None:
        if not session.interrupted:
            known.announce(activity)

    try:
        in_time(partial(work, side), session.overdue, waiting, session.interrupt)
    except Overdue:
        raise Stopped from None
    finally:
        side.cancel()


def race(main: Work, second: Work, session: Session, known: SearchState) -> None:
    """Run `main` here and `second` on one worker beside it, until `main` ends or `second` has a proof."""
    ours, theirs = session.fork(session.workers), session.fork(1)
    with ThreadPoolExecutor(1) as pool:
        try:
            with deferred():
                future = pool.submit(then_clean_up, second, theirs)
                future.add_done_callback(lambda _: ours.cancel() if known.settled else None)
            with suppress(Stopped):
                main(ours)
        finally:
            theirs.cancel()
    with suppress(Stopped):
        future.result()
    if not known.settled:
        session.check()
