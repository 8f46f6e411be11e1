"""The simplex method in exact arithmetic, from any starting basis.

Variable j < n is column j, and variable n + i is the activity of row i. Dual steps reach a feasible basis,
then primal steps an optimal one. After a run of steps that gain nothing, Bland's rule takes over until one
does, so the method ends.
"""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from flint import fmpq

from featherweight.core.rationals import Rationals
from featherweight.lp.lu import LU, Sparse
from featherweight.lp.program import ZERO, SparseLp, over_one_denominator, rational

_STALLED_STEPS = 30
_UPDATES_PER_FACTOR = 20
_NONE = Rationals([], [])


@dataclass(frozen=True, repr=False)
class Basis:
    """A guess. The other variables rest at their lower bound, or else at the upper, or else at 0."""

    basic: Sequence[int] = ()
    at_upper: Collection[int] = ()
    suspect: int | None = None
    """The variable that is said to show that the program is infeasible or unbounded."""


@dataclass(frozen=True, repr=False)
class LpSolution:
    """A proven verdict. A positive multiplier is for a row's lower side, and a negative one for its upper.

    optimal: the bound from `multipliers` equals the cost of `point`.
    infeasible: no point within the bounds meets the sum of the rows times `multipliers`.
    unbounded: `point` plus any positive multiple of `ray` is feasible, and the cost falls along it.
    """

    status: Literal["optimal", "infeasible", "unbounded"]
    basis: Basis
    x: Rationals = _NONE
    y: Rationals = _NONE
    direction: Rationals = _NONE
    corrected: bool = False
    """Whether `basis` is another than the one that HiGHS holds."""

    @cached_property
    def point(self) -> list[fmpq]:
        """`x`, reduced."""
        return _reduced(self.x)

    @cached_property
    def multipliers(self) -> list[fmpq]:
        """`y`, reduced."""
        return _reduced(self.y)

    @cached_property
    def ray(self) -> list[fmpq]:
        """`direction`, reduced."""
        return _reduced(self.direction)


def _reduced(vector: Rationals) -> list[fmpq]:
    return [fmpq(p, q) if p else ZERO for p, q in zip(*vector)]


class Simplex:
    """A nonsingular basis with its exact solution. Variable k is measured in units of 2^sizes[k]."""

    def __init__(
        self, program: SparseLp, guess: Basis, sizes: Sequence[int], check: Callable[[], None]
    ) -> None:
        self.program, self.sizes, self._check, self._guess = program, sizes, check, guess
        self._n, m = len(program.cost), len(program.matrix)
        self.lower, self.upper = (
            [x if x is None or type(x) is fmpq else rational(x) for x in limits]
            for limits in (program.lower, program.upper)
        )
        self.cost = [*program.cost, *[0] * m]
        self.basic = list(guess.basic if len(guess.basic) == m else range(self._n, len(self.cost)))
        self._factor = self._factorise()
        self._suspect, self._stalled = guess.suspect, 0

    @cached_property
    def values(self) -> list[fmpq]:
        """The value of every variable. Steps keep it up to date."""
        values, side, basic = [ZERO] * len(self.cost), [ZERO] * len(self.basic), set(self.basic)
        for k, (lower, upper) in enumerate(zip(self.lower, self.upper)):
            high = upper is not None and (lower is None or k in self._guess.at_upper)
            if k not in basic and (value := upper if high else lower):
                values[k] = value
                for i, a in self._entries(k):
                    side[i] -= value * a
        for k, value in zip(self.basic, self._factor.solve(side)):
            values[k] = value
        return values

    def multipliers(self) -> list[fmpq]:
        """The dual solution of the basis."""
        return self._factor.solve_transposed([fmpq(self.cost[k]) for k in self.basic])

    def tableau_row(self, k: int) -> list[fmpq]:
        """The multipliers of the rows whose sum holds basic variable k once, and no other basic one."""
        unit = [ZERO] * len(self.basic)
        unit[self.basic.index(k)] = fmpq(1)
        return self._factor.solve_transposed(unit)

    def reduced_costs(self, multipliers: Sequence[fmpq]) -> tuple[list[int], int]:
        """Their numerators, and their common denominator."""
        totals, denominator = self._combine(multipliers)
        return [c * denominator - total for c, total in zip(self.cost, totals)], denominator

    def excess(self, k: int) -> fmpq:
        """How far variable k is above its bounds, or below them if negative."""
        value, lower, upper = self.values[k], self.lower[k], self.upper[k]
        if lower is not None and value < lower:
            return value - lower
        return value - upper if upper is not None and value > upper else ZERO

    def may_move(self, k: int, direction: int) -> bool:
        """Whether variable k may rise, for a positive direction, or else fall."""
        limit = self.upper[k] if direction > 0 else self.lower[k]
        return limit is None or (self.values[k] is not limit and self.values[k] != limit)

    def run(self, steps: float) -> LpSolution | None:
        """The verdict, or None if it needs more than `steps` pivots."""
        prices: list[fmpq] = []
        while broken := {k: excess for k in self.basic if (excess := self.excess(k))}:
            leaving = self._choose({k: magnitude(e) - self.sizes[k] for k, e in broken.items()})
            way = 1 if broken[leaving] > 0 else -1
            multipliers = [y * way for y in self.tableau_row(leaving)]
            totals, _ = self._combine(multipliers)
            helpful = [k for k, a in enumerate(totals) if a and k != leaving and self.may_move(k, a)]
            if not helpful:
                return LpSolution("infeasible", self.basis(), y=Rationals.of(multipliers))
            if (steps := steps - 1) < 0:
                return None
            prices = self._dual_step(leaving, totals, helpful, prices or self._feasible_prices())
        self._stalled = 0
        while True:
            multipliers = self.multipliers()
            reduced, _ = self.reduced_costs(multipliers)
            gains = {
                k: r.bit_length() + self.sizes[k] for k, r in enumerate(reduced) if r and self.may_move(k, -r)
            }
            if not gains:
                return LpSolution("optimal", self.basis(), self._point(), Rationals.of(multipliers))
            entering = self._choose(gains)
            if ray := self._primal_step(entering, 1 if reduced[entering] < 0 else -1):
                return LpSolution("unbounded", self.basis(), self._point(), direction=Rationals.of(ray))
            if (steps := steps - 1) < 0:
                return None

    def basis(self) -> Basis:
        """The current one."""
        pairs = enumerate(zip(self.values, self.upper))
        return Basis(list(self.basic), {k for k, (x, most) in pairs if most is not None and x == most})

    def _point(self) -> Rationals:
        return Rationals.of(self.values[: self._n])

    def _choose(self, scores: dict[int, int]) -> int:
        self._check()
        if self._suspect is not None and self._suspect in scores:
            chosen, self._suspect = self._suspect, None
            return chosen
        return min(scores) if self._stalled > _STALLED_STEPS else max(scores, key=scores.__getitem__)

    def _feasible_prices(self) -> list[fmpq]:
        """Reduced costs, with 0 for those of the wrong sign: any cost serves to reach feasibility."""
        reduced, denominator = self.reduced_costs(self.multipliers())
        return [
            fmpq(r, denominator) if r and not self.may_move(k, -r) else ZERO for k, r in enumerate(reduced)
        ]

    def _dual_step(
        self, leaving: int, totals: list[int], helpful: list[int], prices: list[fmpq]
    ) -> list[fmpq]:
        ratios = {k: prices[k] / totals[k] for k in helpful}
        least = min(ratios.values())
        tied = [k for k in helpful if ratios[k] == least]
        bland = self._stalled > _STALLED_STEPS
        entering = tied[0] if bland else max(tied, key=lambda k: totals[k].bit_length() + self.sizes[k])
        self._stalled = 0 if least else self._stalled + 1
        position, column = self.basic.index(leaving), self._solved_column(entering)
        self._move(entering, column, self.excess(leaving) / column[position], position)
        return [price - least * a if a else price for price, a in zip(prices, totals)] if least else prices

    def _primal_step(self, entering: int, way: int) -> list[fmpq] | None:
        """Move `entering` until a bound stops it. If none does, the ray."""
        column = self._solved_column(entering)
        rates = {entering: fmpq(way)} | {k: a * -way for k, a in zip(self.basic, column) if a}
        limits = ((k, rate, self.upper[k] if rate > 0 else self.lower[k]) for k, rate in rates.items())
        room = [((limit - self.values[k]) / rate, k) for k, rate, limit in limits if limit is not None]
        if not room:
            return [rates.get(j, ZERO) for j in range(self._n)]
        length, leaving = min(room)
        self._stalled = 0 if length else self._stalled + 1
        self._move(entering, column, length * way, None if leaving == entering else self.basic.index(leaving))
        return None

    def _move(self, entering: int, column: list[fmpq], change: fmpq, position: int | None) -> None:
        self.values[entering] += change
        for k, a in zip(self.basic, column):
            if a:
                self.values[k] -= a * change
        if position is not None:
            self.basic[position] = entering
            self._factor.replace(position, column)
            if self._factor.updates > _UPDATES_PER_FACTOR:
                self._factor = self._factorise()

    def _solved_column(self, k: int) -> list[fmpq]:
        entries = self._column(k)
        return self._factor.solve([entries.get(i, ZERO) for i in range(len(self.basic))])

    def _column(self, k: int) -> Sparse:
        return {i: fmpq(a) for i, a in self._entries(k)}

    def _entries(self, k: int) -> Iterable[tuple[int, int]]:
        return zip(*self.program.by_column[k][:2]) if k < self._n else [(k - self._n, -1)]

    def _combine(self, multipliers: Sequence[fmpq]) -> tuple[list[int], int]:
        """The product of `multipliers` with each variable's column, over one denominator."""
        numerators, denominator = over_one_denominator(multipliers)
        totals = self.program.matrix.transposed_times(numerators, self._n)
        return totals + [-y for y in numerators], denominator

    def _factorise(self) -> LU:
        while (factor := LU(list(map(self._column, self.basic)), self._check)).dependent:
            for position, i in zip(factor.dependent, factor.uncovered):
                self.basic[position] = self._n + i
        return factor


def magnitude(value: fmpq) -> int:
    """The binary logarithm of a nonzero number's size, to within 1."""
    return value.p.bit_length() - value.q.bit_length()
