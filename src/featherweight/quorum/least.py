"""Prove the least total: an integer program over falling tickets, given the light groups that it overlooks.

Every row holds for all valid tickets, so each optimum is a lower bound, and the first valid one is the least.
"""

import math
from collections.abc import Callable, Mapping
from fractions import Fraction
from itertools import compress, pairwise
from typing import Protocol

import numpy as np

from featherweight.core.clock import Clock
from featherweight.models import LinearModel, ModelBuilder
from featherweight.quorum.descent import Pool, walk
from featherweight.quorum.judge import Judge

MAX_PARTIES = 1000
"""Parties that could hold a ticket. With more, no proof is tried."""

_STEPS = 12
"""Moves from each rejected optimum. Each finds another row, for far less than a solve costs."""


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
