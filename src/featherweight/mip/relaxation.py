"""The linear relaxation at the current node: solved in floats, and bounded in integers.

For any multipliers y of the right signs, cost . x >= y . sides + the least of (cost - y A) . x over the
bounds. So HiGHS's multipliers, rounded to integers over a power of two, give a proven bound.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from flint import fmpq

from featherweight.lp.highs import Floats, Status
from featherweight.lp.program import LinearProgram, over_one_denominator
from featherweight.lp.scaling import ScaledLp, scaled
from featherweight.lp.simplex import LpSolution
from featherweight.lp.solver import solve_program
from featherweight.mip.domain import Domain, literal
from featherweight.mip.facts import Line, Pruned, Sum, contradiction, weighted_sides

Multipliers = Floats | list[fmpq]
"""HiGHS's, for its scaled rows, or exact ones."""


class DualBound(NamedTuple):
    """cost . x >= value, where denominator * cost is the rows times `multipliers`, plus `reduced`."""

    value: fmpq
    multipliers: Mapping[int, int]
    denominator: int
    reduced: list[int]


class Relaxation:
    """Minimise `cost` over `lines` and the bounds that `domain` has at the time."""

    def __init__(
        self, cost: Sequence[int], lines: Sequence[Line], domain: Domain, check: Callable[[], None]
    ) -> None:
        self.cost, self.lines, self.domain, self.check = cost, list(lines), domain, check
        self.scaled_lp = ScaledLp(self.program().lp, check)
        self.highs = self.scaled_lp.highs

    def program(self) -> LinearProgram:
        """The exact program of the current node."""
        limits = list(map(self.domain.limits, range(len(self.cost))))
        lower, upper = [least for least, _ in limits], [most for _, most in limits]
        return LinearProgram(self.cost, lower, upper, self.domain.integer, [line.row for line in self.lines])

    def add(self, lines: Sequence[Line]) -> None:
        """Append rows."""
        self.scaled_lp.add_rows([line.row for line in lines])
        self.lines += lines

    def delete(self, indices: Sequence[int]) -> None:
        """Remove rows, given in ascending order."""
        self.scaled_lp.delete_rows(indices)
        for i in reversed(indices):
            del self.lines[i]

    def float_bounds(self, j: int) -> tuple[float, float]:
        """The bounds of a column, as HiGHS sees them."""
        lower, negated_upper = self.domain.bounds[2 * j : 2 * j + 2]
        exponent, unit = -self.scaled_lp.column_sizes[j], self.domain.unit
        return (
            -math.inf if lower is None else scaled(lower, exponent, unit),
            math.inf if negated_upper is None else -scaled(negated_upper, exponent, unit),
        )

    def float_cost(self, value: fmpq) -> float:
        """A cost as HiGHS sees it."""
        return scaled(int(value.p), -self.scaled_lp.cost_size, int(value.q))

    def solve(self) -> Status:
        """Solve in floats."""
        if columns := sorted(self.domain.changed):
            self.highs.set_bounds(columns, *zip(*map(self.float_bounds, columns)))
            self.domain.changed.clear()
        return self.highs.solve()

    def solve_exactly(self) -> LpSolution:
        """Go on from `solve` to a proven verdict. Raises `Pruned` if that is "infeasible"."""
        outcome = solve_program(self.program(), self.check, self.scaled_lp)
        if outcome.status == "infeasible":
            self._refute(_numerators(outcome.multipliers)[0])
            raise AssertionError("an exact Farkas vector proves infeasibility")
        return outcome

    def try_to_refute(self) -> None:
        """Raise `Pruned` if HiGHS's evidence of infeasibility holds."""
        self._refute(self.scaled_lp.dyadic(self.highs.farkas())[0])

    def dual_bound(self, multipliers: Multipliers) -> DualBound | None:
        """The bound that `multipliers` prove; None if it needs a bound that a column lacks."""
        if isinstance(multipliers, list):
            return self._evaluate(*_numerators(multipliers))
        return self._evaluate(*self.scaled_lp.dyadic(multipliers))

    def reason(self, bound: DualBound, without: Sequence[int] = ()) -> Sum | None:
        """Why the bound holds. The bounds of the columns `without` are left out of the sum."""
        if not self.domain.recording:
            return None
        parts = weighted_sides(self.lines, bound.multipliers)
        facts, skipped = self.domain.facts, set(without)
        parts += [
            (facts[literal(j, r)], abs(r)) for j, r in enumerate(bound.reduced) if r and j not in skipped
        ]
        return Sum(parts, bound.denominator or 1)

    def _refute(self, multipliers: Mapping[int, int]) -> None:
        if (bound := self._evaluate(multipliers, 0)) and bound.value > 0:
            raise Pruned(contradiction(self.reason(bound)))

    def _evaluate(self, multipliers: Mapping[int, int], denominator: int) -> DualBound | None:
        """A denominator of 0 leaves the cost out."""
        reduced, total, lines = [c and c * denominator for c in self.cost], 0, self.lines
        for i, y in multipliers.items():
            columns, coefficients, lower, upper = lines[i].row
            if (side := lower if y > 0 else upper) is not None:
                total += y * side
                for j, a in zip(columns, coefficients):
                    reduced[j] -= y * a
        bounds, unit = self.domain.bounds, self.domain.unit
        total *= unit
        for r, lower, negated_upper in zip(reduced, bounds[::2], bounds[1::2]):
            if r:
                if (end := lower if r > 0 else negated_upper) is None:
                    return None
                if end:
                    total += abs(r) * end
        return DualBound(fmpq(total, unit * (denominator or 1)), multipliers, denominator, reduced)


def _numerators(multipliers: Sequence[fmpq]) -> tuple[dict[int, int], int]:
    numerators, denominator = over_one_denominator(multipliers)
    return {i: y for i, y in enumerate(numerators) if y}, denominator
