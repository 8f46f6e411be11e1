"""One LP after another, each from the last one's basis."""

from collections.abc import Callable, Sequence
from itertools import compress, count
from operator import is_not, or_

import numpy as np

from featherweight.core.numbers import Number
from featherweight.lp.program import SparseLp
from featherweight.lp.scaling import ScaledLp, scaled_limit
from featherweight.lp.simplex import LpSolution
from featherweight.lp.solver import Seen, solve_lp
from featherweight.models.matrix import Matrix


class WarmLp:
    """HiGHS keeps its basis and factors while limits and costs change and rows are added.

    Each call is given the whole program, and finds what has changed. So a call that was cut off leaves
    nothing stale, and a program with another matrix merely starts afresh.
    """

    def __init__(self, near: Sequence[Number] | None = None) -> None:
        """The first solve may start from a point that is `near` the optimum."""
        self._near = near
        self._kept: list[tuple[SparseLp, ScaledLp]] = []

    def solve(self, program: SparseLp, check: Callable[[], None], seen: Seen = lambda _: None) -> LpSolution:
        """As `solve_lp`."""
        program, scaled_lp = self._take(program, check)
        scaled_lp.highs.solve()
        outcome = solve_lp(program, check, scaled_lp, seen)
        if outcome.basis.basic and outcome.corrected:
            scaled_lp.highs.start_from(outcome.basis)
        self._kept[:] = [(program, scaled_lp)]
        return outcome

    def seems_infeasible(self, program: SparseLp, check: Callable[[], None]) -> bool:
        """What HiGHS says, in floats."""
        program, scaled_lp = self._take(program, check)
        status = scaled_lp.highs.solve()
        self._kept[:] = [(program, scaled_lp)]
        return status != "optimal"

    def _take(self, program: SparseLp, check: Callable[[], None]) -> tuple[SparseLp, ScaledLp]:
        kept, self._kept = self._kept, []
        if not (kept and _extends(program, kept[0][0])):
            scaled_lp = ScaledLp(program, check)
            if self._near is not None:
                pairs = zip(self._near, scaled_lp.column_sizes)
                scaled_lp.highs.start_near(np.array([scaled_limit(x, -size, 0) for x, size in pairs]))
            return program, scaled_lp
        ((old, scaled_lp),) = kept
        scaled_lp.highs.resume(check)
        changed = map(or_, map(is_not, program.lower, old.lower), map(is_not, program.upper, old.upper))
        for k in compress(count(), changed):
            if (program.lower[k], program.upper[k]) != (old.lower[k], old.upper[k]):
                scaled_lp.set_limits(k, program.lower[k], program.upper[k])
        if program.cost != old.cost:
            scaled_lp.set_cost(program.cost)
        if program.matrix is old.matrix:
            return old.with_limits(program.lower, program.upper, program.cost), scaled_lp
        added = Matrix.from_integer_rows(
            map(program.matrix.__getitem__, range(len(old.matrix), len(program.matrix)))
        )
        if len(added):
            scaled_lp.add_matrix(added, program.lower[len(old.lower) :], program.upper[len(old.upper) :])
        return program, scaled_lp


def _extends(new: SparseLp, old: SparseLp) -> bool:
    """Whether it has the same columns, and starts with the same rows."""
    if len(new.cost) != len(old.cost):
        return False
    return new.matrix is old.matrix or all(
        np.array_equal(mine[: len(theirs)], theirs)
        for mine, theirs in zip(new.matrix.arrays, old.matrix.arrays)
    )
