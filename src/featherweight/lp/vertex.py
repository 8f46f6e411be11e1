"""The exact solution of one basis, and the verdict if that basis shows one."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from featherweight.core.rationals import Rationals, Sums
from featherweight.lp.program import SparseLp
from featherweight.lp.simplex import Basis, LpSolution
from featherweight.lp.triangular import Singular, Triangular
from featherweight.models.matrix import Matrix


class Vertex:
    """Only the basic columns and the tight rows make a system. Any member may raise `Singular`.

    Its vectors have an entry for each column and then each row. Where one is far from its limits, it is only
    near the truth, as `Matrix.sums_against` says.
    """

    def __init__(self, program: SparseLp, basis: Basis, check: Callable[[], None]) -> None:
        self.program, self.basis, self._check = program, basis, check
        n, m = self._n, self._m = len(program.cost), len(program.matrix)
        basic = np.zeros(n + m, bool)
        basic[list(basis.basic)] = True
        if not len(basis.basic) == basic.sum() == m:
            raise Singular
        self._columns, self._rows = np.flatnonzero(basic[:n]).tolist(), np.flatnonzero(~basic[n:]).tolist()
        self._is_basic: list[bool] = basic.tolist()
        _, columns, values = program.matrix.arrays
        rows = program.matrix.row_indices()
        kept = basic[columns] & ~basic[n + rows]
        starts = np.append(0, np.bincount(rows[kept], minlength=m)[self._rows].cumsum())
        places = basic[:n].cumsum() - 1
        system = Matrix.from_arrays(starts, places[columns[kept]], values[kept], [1] * len(self._rows))
        self._system = Triangular(system, check)

    def verdict(self) -> LpSolution | None:
        """None if this basis proves nothing."""
        suspect = self.basis.suspect
        if self.violated:
            k = suspect if suspect in self.violated else self.violated[0] if len(self.violated) == 1 else None
            return None if k is None else self._refuted(k)
        if not self.improving:
            return LpSolution("optimal", self.basis, self.point, self.duals)
        return self._unbounded(suspect) if suspect is not None and suspect in self.improving else None

    @cached_property
    def resting(self) -> list[Any]:
        """The limit at which each nonbasic variable rests, or 0."""
        values = [
            0 if basic else least if least is not None else most or 0
            for basic, least, most in zip(self._is_basic, self.program.lower, self.program.upper)
        ]
        for k in self.basis.at_upper:
            if not self._is_basic[k] and (most := self.program.upper[k]) is not None:
                values[k] = most
        return list(values)

    @cached_property
    def point(self) -> Rationals:
        """The columns' values, all exact."""
        return self._completed(Rationals.of(self.resting))

    @cached_property
    def values(self) -> Rationals:
        """The point, and then the activities."""
        n, program = self._n, self.program
        resting = Rationals.of(self.resting[n:])
        # Tight rows are known, so they get no limits to be compared with.
        lower, upper = (
            [x if basic else None for x, basic in zip(limits[n:], self._is_basic[n:])]
            for limits in (program.lower, program.upper)
        )
        activities = program.matrix.sums_against(self.point, lower, upper, self._check)
        for i in self._rows:
            activities.numerators[i], activities.denominators[i] = (
                resting.numerators[i],
                resting.denominators[i],
            )
        return Rationals(self.point[0] + activities[0], self.point[1] + activities[1])

    @cached_property
    def violated(self) -> list[int]:
        """The basic variables that pass a limit."""
        return self.values.outside(self.program.lower, self.program.upper)

    @cached_property
    def duals(self) -> Rationals:
        """The rows' multipliers, all exact."""
        return self._multipliers([self.program.cost[j] for j in self._columns])

    @cached_property
    def reduced_costs(self) -> Rationals:
        """Those of the columns, and then the duals. That of a fixed column may have the wrong sign."""
        return self._priced(self.program.cost, self.duals)

    @cached_property
    def improving(self) -> list[int]:
        """The nonbasic variables that could move so that the cost falls."""
        return self._movable(self.reduced_costs)

    def _completed(self, given: Rationals) -> Rationals:
        """The columns, where `given` has the values of all nonbasic variables and 0 for the others."""
        n, (numerators, denominators) = self._n, given
        columns = Rationals(numerators[:n], denominators[:n])
        taken = self.program.matrix.sums(columns, self._check)
        sums = Sums(Rationals(numerators[n:] + taken[0], denominators[n:] + taken[1]))
        sides = [sums.of((i, self._m + i), (1, -1)) for i in self._rows]
        solved = self._system.solve(Rationals([p for p, _ in sides], [q for _, q in sides]))
        for j, p, q in zip(self._columns, *solved):
            columns.numerators[j], columns.denominators[j] = p, q
        return columns

    def _multipliers(self, wanted: list[int]) -> Rationals:
        """Multiples of the tight rows that have these sums in the basic columns."""
        result = Rationals([0] * self._m, [1] * self._m)
        for i, p, q in zip(self._rows, *self._system.solve_transposed(Rationals.of(wanted))):
            result.numerators[i], result.denominators[i] = p, q
        return result

    def _priced(self, cost: Sequence[int], multipliers: Rationals) -> Rationals:
        program = self.program
        limits = [
            None if basic or (least is not None and least == most) else c
            for c, basic, least, most in zip(cost, self._is_basic, program.lower, program.upper)
        ]
        totals, denominators = program.by_column.sums_against(
            multipliers, limits, [None] * self._n, self._check
        )
        prices = [
            0 if basic else c * q - p for c, p, q, basic in zip(cost, totals, denominators, self._is_basic)
        ]
        return Rationals(prices + multipliers[0], denominators + multipliers[1])

    def _movable(self, prices: Rationals) -> list[int]:
        limits = zip(prices.numerators, self.resting, self.program.lower, self.program.upper, self._is_basic)
        return [
            k
            for k, (price, value, least, most, basic) in enumerate(limits)
            if price
            and not basic
            and (limit := most if price < 0 else least) is not value
            and (limit is None or limit != value)
        ]

    def _refuted(self, k: int) -> LpSolution | None:
        """No nonbasic variable can move basic variable k towards the limit that it passes."""
        least, cost = self.program.lower[k], [0] * self._n
        way = -1 if least is not None and self.values.compare(k, least) < 0 else 1
        for j, a in [(k, 1)] if k < self._n else zip(*self.program.matrix[k - self._n][:2]):
            cost[j] = way * a
        multipliers = self._multipliers([cost[j] for j in self._columns])
        if self._movable(self._priced(cost, multipliers)):
            return None
        if k >= self._n:
            multipliers.numerators[k - self._n] = -way
        return LpSolution("infeasible", self.basis, y=multipliers)

    def _unbounded(self, k: int) -> LpSolution | None:
        """No limit stops nonbasic variable k."""
        n, program, step = self._n, self.program, [0] * (self._n + self._m)
        step[k] = 1 if self.reduced_costs.numerators[k] < 0 else -1
        ray = self._completed(Rationals.of(step))
        lower, upper = ([x if x is None else 0 for x in limits] for limits in (program.lower, program.upper))
        moves = program.matrix.sums_against(ray, lower[n:], upper[n:], self._check)
        if ray.outside(lower, upper) or moves.outside(lower[n:], upper[n:]):
            return None
        return LpSolution("unbounded", self.basis, self.point, direction=ray)
