"""Run a dedicated algorithm, and pass its findings to the record."""

import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import Any, NamedTuple

from featherweight.core.numbers import Number, bits
from featherweight.core.session import Session
from featherweight.core.threads import wait_for_any
from featherweight.mip.state import SearchState
from featherweight.shrinking.blocks import shrink_block
from featherweight.shrinking.engine.effort import Search
from featherweight.solving.cpsat.program import QUICK_TO_SHRINK
from featherweight.solving.strategy import Strategy, Task, Work, attempt, attempt_instead, race, watch

_RECHECK_PAUSE = 10
"""After the recheck of a solution, better ones wait for this many times as long as it took."""
HEAD_START = 0.5
"""Seconds for which a dedicated algorithm runs alone, before the other strategies join it."""
_VARIABLES_A_SECOND = 5000
"""The head start grows with the size, since CP-SAT is slow to start on a large model, and slow to stop."""
MACHINE_LIMIT = 2**62
"""Two numbers below this can be added as machine integers."""
MEMORY = 2**30
"""About as many bytes as an algorithm may hold."""


class Reading(NamedTuple):
    """How to read findings: a value v stands for `unit` * v + `offset`, and a solution for its `lift`."""

    unit: Number = 1
    offset: Number = 0
    lift: Callable[[list[int]], Any] = list


class Finding(NamedTuple):
    """A `solution` that beats all earlier ones, a `bound` that none beats, or that none exists.

    An algorithm yields one, if only an empty one, several times a second: that is where it can be stopped.
    To end before the bound meets a solution is to give up.
    """

    solution: list[int] | None = None
    bound: int | None = None
    infeasible: bool = False


Findings = Iterator[Finding]


class Run(NamedTuple):
    """An algorithm at work."""

    activity: str
    findings: Findings
    reading: Reading


def follow(run: Run, known: SearchState, session: Session) -> None:
    """Take findings until there is a proof or the algorithm gives up."""
    watch(partial(_take, run, known), session, known, run.activity)


def follow_shrunk(
    start: Callable[[Any], Run],
    fits: Callable[[Any], bool],
    instance: Any,
    outer: Reading,
    known: SearchState,
    session: Session,
) -> None:
    """Follow `start(instance)`, but on shrunk numbers if only those let it use machine integers.

    `outer` leads from `instance` to the instance of `known`.
    """
    activity, findings, (unit, offset, _) = start(instance)
    reading = Reading(outer.unit * unit, outer.unit * offset + outer.offset, outer.lift)
    # The twin only ranks solutions alike, so the bound for a run that is cut off must come from here.
    follow(Run(activity, islice(findings, 1), reading), known, session)
    if known.settled:
        return
    if not fits(instance) and fits(twin := _quickly_shrunk(instance, session)):
        only = Strategy(lambda _: True, lambda _, side, record: follow(start(twin), record, side))
        attempt_instead(Task(twin, (only,)), session, known, outer.lift, offset=None)
    else:
        follow(Run(activity, findings, reading), known, session)


def with_rivals(work: Work, variables: int, task: Task, session: Session, known: SearchState) -> None:
    """Do `work`. If it takes long, the other strategies run beside it: its worst cases are not theirs."""
    rest = replace(task, optima=None)

    def rivals(side: Session) -> None:
        wait_for_any([side.cancellation], HEAD_START + variables / _VARIABLES_A_SECOND)
        side.check()
        attempt(rest, side, known)

    if session.workers == 1:
        work(session)
    else:
        race(work, rivals, session, known)
    # Going on from here keeps a later strategy from calling this one as its own rival.
    attempt(rest, session, known)


def _quickly_shrunk(instance: Any, session: Session) -> Any:
    blocks, search = instance.blocks(), Search(effort=0, clock=session.clock)
    if any(bits(block.numbers) >= QUICK_TO_SHRINK.bit_length() for block in blocks):
        return instance
    return instance.with_numbers([shrink_block(block, search).numbers for block in blocks])


def _take(run: Run, known: SearchState, session: Session) -> None:
    (unit, offset, lift), waiting, next_recheck = run.reading, None, 0.0
    try:
        for solution, bound, infeasible in run.findings:
            waiting = waiting if solution is None else solution
            if waiting is not None and (now := time.monotonic()) >= next_recheck:
                known.offer(lift(waiting))
                waiting, next_recheck = None, now + _RECHECK_PAUSE * (time.monotonic() - now)
            if bound is not None:
                known.limit(unit * bound + offset)
            if infeasible:
                known.conclude("infeasible")
            if known.settled:
                return
            session.check()
    finally:
        if waiting is not None:
            known.offer(lift(waiting))
