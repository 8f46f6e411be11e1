"""From stakes to few tickets: rounding, then local search, then on request a proof of the least total.

The proof is an integer program over falling tickets, with the light groups as lazy constraints.
Every row holds for all valid tickets, so each optimum is a lower bound, and the first valid one is the least.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from itertools import compress, pairwise
from typing import NamedTuple, Protocol

import numpy as np

from featherweight.core.clock import Clock
from featherweight.core.quorum import Quorum
from featherweight.core.wording import option
from featherweight.models import LinearModel, ModelBuilder
from featherweight.shrinking.quorum.feasibility import Judge
from featherweight.shrinking.quorum.heuristics import Pool, descend, first_tickets, scan_roundings, walk

SCAN_WORK = 4e6
"""Counted microseconds for the roundings, times the effort."""
DESCENT_WORK, DESCENT_WORK_PER_PARTY = 5e5, 5e3
"""Likewise for local search: the lesser of the two."""
PROOF_SECONDS = 60
"""For proving the least total, if the caller sets no time limit."""
MAX_PARTIES = 1000
"""Parties that could hold a ticket. With more, no proof is tried."""
_STEPS = 12
"""Moves from each rejected optimum. Each finds another row, for far less than a solve costs."""


class Found(NamedTuple):
    """Tickets in the order of the stakes. No valid ones total less than `bound`."""

    tickets: list[int]
    threshold: int
    bound: int
    note: str = ""


class Answer(Protocol):
    """What is used of an exact solver's result."""

    @property
    def status(self) -> str:
        """Proven if it is "optimal" or "infeasible"."""

    @property
    def bound(self) -> Fraction | None:
        """No solution is below it."""

    @property
    def solution(self) -> Mapping[str, int]:
        """By the names of the variables."""


Solver = Callable[[LinearModel, Clock], Answer]


def find_tickets(
    stakes: Sequence[int], quorum: Quorum, effort: float, clock: Clock, solver: Solver | None
) -> Found:
    """With a `solver`, seek the least total. Without it and without a time limit, a run is repeatable."""
    order = sorted((party for party, stake in enumerate(stakes) if stake), key=lambda party: -stakes[party])
    judge = Judge([stakes[party] for party in order], quorum, clock)
    clock.report("rounding to tickets")
    first_tickets(judge)
    scan_roundings(judge, judge.work + effort * SCAN_WORK)
    clock.report("moving single tickets")
    descend(judge, judge.work + effort * min(DESCENT_WORK, DESCENT_WORK_PER_PARTY * len(order)))
    bound, note = 1, "the time limit ended the search" if clock.expired() else ""
    if solver:
        bound = least_total(judge, solver, clock if clock.limited else Clock(PROOF_SECONDS, clock.report))
    assert judge.best
    held, total, threshold = judge.best
    if solver and min(len(order), total - 1) > MAX_PARTIES:
        note = f"the least total is not sought where over {MAX_PARTIES:,} parties could hold a ticket"
    elif solver:
        note = f"the least total is from {bound:,} to {total:,}; a longer {option('time_limit')} may prove it"
    tickets = dict(zip(order, held))
    return Found(
        [tickets.get(party, 0) for party in range(len(stakes))],
        threshold,
        bound,
        note if bound < total else "",
    )


def least_total(judge: Judge, solver: Solver, clock: Clock) -> int:
    """A total that no valid tickets are below. Unless cut short, it is that of `judge.best`."""
    assert judge.best
    pool, bound = Pool(judge, min(len(judge.weights), judge.best.total - 1)), 1
    rows: dict[tuple[int, tuple[int, ...]], None] = {}
    while bound < judge.best.total and pool.parties <= MAX_PARTIES and not clock.expired():
        clock.report(f"proving the least total: {bound:,} to {judge.best.total:,} tickets")
        answer = solver(_program(judge, pool.parties, list(rows), bound), clock)
        if answer.status == "infeasible":
            return judge.best.total
        if answer.status != "optimal":
            return min(judge.best.total, max(bound, math.ceil(answer.bound or 0)))
        tickets = np.array([int(answer.solution.get(f"t_{party}", 0)) for party in range(pool.parties)])
        bound, before = int(tickets.sum()), len(rows)
        walk(pool, tickets, _STEPS, math.inf)
        for side, groups in enumerate(pool.groups):
            rows.update(
                {(side, tuple(compress(range(pool.parties), group))): None for group in groups.tolist()}
            )
        if len(rows) == before:
            break
    return bound


def _program(judge: Judge, parties: int, rows: list[tuple[int, tuple[int, ...]]], bound: int) -> LinearModel:
    """From `bound` to one fewer than the best. A group within capacity k holds at most ("most", k)."""
    assert judge.best
    builder, fewer, ratio = ModelBuilder(), judge.best.total - 1, judge.quorum.ratio
    tickets = [("t", party) for party in range(parties)]
    mosts = [("most", side) for side in range(len(judge.capacities))]
    for rank, label in enumerate(tickets, 1):
        builder.add_variable(label, 0, fewer // rank, integer=True)
    for label in mosts:
        builder.add_variable(label, 0, judge.quorum.allowance(fewer), integer=True)
    builder.add_variable("total", bound, fewer, integer=True)
    builder.add_row([*((label, 1) for label in tickets), ("total", -1)], "==", 0)
    builder.add_row([*((label, ratio.denominator) for label in mosts), ("total", -ratio.numerator)], "<=", -1)
    for heavier, lighter in pairwise(tickets):
        builder.add_row({lighter: 1, heavier: -1}, "<=", 0)
    for side, members in rows:
        assert judge.weights[list(members)].sum() <= judge.capacities[side]
        builder.add_row([*((tickets[party], 1) for party in members), (mosts[side], -1)], "<=", 0)
    builder.minimise({"total": 1})
    return builder.build()
