"""The integer program over the pool's cuts: HiGHS looks for points, and branch-and-cut proves bounds."""

import math
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from featherweight.core.session import Session
from featherweight.lp.highs import FloatRow, Highs
from featherweight.lp.program import translate
from featherweight.mip.solver import prove
from featherweight.mip.state import SearchState
from featherweight.models import Constraint, LinearModel, Objective, Variable
from featherweight.shrinking.separation.oracle import Budget, CutPool, OutOfWork, Vector
from featherweight.shrinking.separation.relaxation import rows_of

MOST_NONZEROS = 30_000
"""On a larger pool HiGHS spends its time at the root, where it does not look at the clock."""
_NODES = 10**6
_MARGIN = 1e-5
"""HiGHS lets a row or an integer miss by a tenth of this."""


def guesses(pool: CutPool, low: int, high: int, near: Vector | None) -> list[list[int]]:
    """Points whose largest weight is at most `high`, best first. They are not checked.

    With `near`, whose largest is 1, each weight is less than 1 from a common multiple of it.
    """
    (lower, upper), count, size = pool.limits(high), pool.oracle.count, len(pool.oracle.original)
    found: list[Vector] = []

    def check() -> None:
        pool.budget.spend(3000 + pool.matrix.nnz / 3)

    # The last column is the largest weight, or the multiple.
    highs = Highs([0] * size + [1], [*lower, max(0, low - (near is not None))], [*upper, high + 1], check)
    if near is None:
        signs = (-1,) if pool.oracle.positive else (-1, 1)
        highs.add_rows([FloatRow([j, size], [sign, 1], 0, math.inf) for j in range(count) for sign in signs])
    else:
        highs.add_rows([FloatRow([j, size], [1, -near[j]], _MARGIN - 1, 1 - _MARGIN) for j in range(count)])
    rows = rows_of(pool)
    highs.add_matrix(rows._replace(lower=[margin and max(margin, _MARGIN) for margin in rows.lower]))
    check()
    with suppress(OutOfWork):
        highs.search_integers([True] * size + [near is None], _NODES, found.append)
    points = dict.fromkeys(tuple(map(int, np.rint(point[:size]))) for point in reversed(found))
    return list(map(list, points))


def decide(pool: CutPool, largest: int) -> list[int] | None:
    """Valid weights of which none is above `largest`; None if exact arithmetic proves that there are none."""
    variables = [Variable(f"w{j}", *bounds) for j, bounds in enumerate(zip(*pool.limits(largest)))]
    while True:
        pool.budget.spend(2000 + 10 * pool.matrix.nnz)
        model = LinearModel(tuple(variables), tuple(_constraints(pool)), Objective())
        known = SearchState(model)
        prove(translate(model), _Counted(pool.budget, 400 + pool.matrix.nnz / 10), known)
        if known.verdict == "infeasible":
            return None
        if known.best is None:
            raise OutOfWork
        if pool.accepts(weights := [int(known.best[1][x.name]) for x in variables]):
            return weights


def _constraints(pool: CutPool) -> Iterator[Constraint]:
    for columns, coefficients, strict in dict.fromkeys(pool.comparisons):
        yield Constraint(tuple((j,) for j in columns), coefficients, int(strict), None if strict else 0)


class _Counted(Session):
    """A session that pays for each look at the clock. Its fork, for HiGHS's search, is stopped at once."""

    def __init__(self, budget: Budget, price: float) -> None:
        super().__init__(budget.clock, workers=1)
        self._budget, self._price = budget, price

    def check(self) -> None:
        self._budget.spend(self._price)

    def fork(self, workers: int | None) -> Session:
        stopped = Session(self.clock, workers)
        stopped.cancel()
        return stopped
