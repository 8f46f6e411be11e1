"""A relaxation over 0/1 columns whose rows come and go, with bounds that are proven in integers."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from flint import fmpq

from featherweight.lp.highs import Floats
from featherweight.lp.image import Image
from featherweight.lp.program import LinearProgram, Row, number
from featherweight.lp.solver import solve_program
from featherweight.solving.algorithms.arrays import Integers
from featherweight.solving.algorithms.reserve import Reserve

_IDLE = 15
"""A row is set aside after this many solves in which it had no multiplier."""
_MARGIN = 1e-5
_PROBE_STEPS = 40
_BLUR = 10**7
"""Floats are not trusted to tell two costs apart that differ by less than one part in this."""


class Relaxed(NamedTuple):
    """No 0/1 point in the box costs less than `bound`. `point` is near a fractional one that costs least."""

    bound: int
    point: Floats


class CutPool:
    """Minimise `costs` over a box and over rows that have only a lower side."""

    def __init__(self, costs: Sequence[int], rows: Sequence[Row], check: Callable[[], None]) -> None:
        self._costs, self._rows, self._check = costs, list(rows), check
        self._idle = np.zeros(len(rows), dtype=np.int64)
        self._image = Image(self._program([0] * len(costs), [1] * len(costs)), check)
        self._reserve, self._value, self._retired_at = Reserve([]), 0.0, 0.0
        self._highs, self.float_costs = self._image.highs, np.array(self._image.cost)

    def add(self, rows: Iterable[Row]) -> bool:
        """Take in those of `rows` that are new, and say whether there are any."""
        present = set(self._rows)
        new = [row for row in dict.fromkeys(rows) if row not in present]
        if new:
            self._image.add_rows(new)
            self._rows += new
            self._idle = np.append(self._idle, [0] * len(new))
        return bool(new)

    def recall(self, point: Floats) -> bool:
        """Take back the rows that were set aside and that `point` breaks, if there are any."""
        return self.add(self._reserve.with_slack(point, -np.inf, -_MARGIN))

    def tight(self, point: Floats) -> list[Row]:
        """The rows that `point` meets exactly, as far as floats tell."""
        return Reserve(self._rows + self._reserve.rows).with_slack(point, -_MARGIN, _MARGIN)

    def solve(self, box: Integers, best: int) -> Relaxed | None:
        """None if no point of `box`, two rows of limits, costs less than `best`. The box may be narrowed."""
        self._retire()
        lower, upper = box.tolist()
        self._highs.set_bounds(range(len(lower)), lower, upper)
        status = self._highs.solve()
        if status == "infeasible":
            farkas = self._image.dyadic(self._highs.farkas())[0]
            if self._dual_bound(farkas, 0, lower, upper)[0] > 0:
                return None
        elif status == "optimal":
            duals, self._value = self._highs.multipliers(), round(self._highs.value(), 6)
            multipliers, scale = self._image.dyadic(duals)
            total, reduced = self._dual_bound(multipliers, scale, lower, upper)
            if (gap := (best - 1) * scale - total) < 0:
                return None
            for j, cost in enumerate(reduced):
                if abs(cost) > gap and lower[j] < upper[j]:
                    box[:, j] = cost < 0
            self._idle = np.where(duals == 0, self._idle + 1, 0)
            if gap * _BLUR > best * scale:
                return Relaxed(-(-total // scale), self._highs.point().clip(box[0], box[1]))
        program = self._program(lower, upper)
        outcome = solve_program(program, self._check, self._image)
        if outcome.status == "infeasible":
            return None
        point = np.array([float(number(x)) for x in outcome.point])
        return Relaxed(int(program.value(outcome.point).ceil()), point)

    def probe(self, column: int) -> list[float]:
        """Guesses of how much the last solve's cost rises with a free column at 0, and at 1."""
        highs, rises = self._highs, []
        highs.restart_cheaply()
        highs.solve()
        basis, value = highs.snapshot(), highs.value()
        for fixed in (0, 1):
            highs.set_bounds([column], [fixed], [fixed])
            status = highs.iterate(_PROBE_STEPS)
            rises.append(max(1e-9, abs(value) if status == "infeasible" else highs.value() - value))
            highs.restore(basis)
        highs.set_bounds([column], [0], [1])
        return rises

    def _program(self, lower: Sequence[int], upper: Sequence[int]) -> LinearProgram:
        limits = list(map(fmpq, lower)), list(map(fmpq, upper))
        return LinearProgram(self._costs, *limits, [True] * len(lower), self._rows)

    def _retire(self) -> None:
        """Rows leave only once the cost has moved, so that they cannot come and go for ever."""
        if self._idle.max(initial=0) > 2 * _IDLE and self._value != self._retired_at:
            self._retired_at = self._value
            kept = self._idle < _IDLE
            self._image.delete_rows(np.flatnonzero(~kept).tolist())
            idle = [row for row, keep in zip(self._rows, kept) if not keep]
            self._reserve = Reserve(list(dict.fromkeys(idle + self._reserve.rows)))
            self._rows, self._idle = [row for row, keep in zip(self._rows, kept) if keep], self._idle[kept]

    def _dual_bound(
        self, multipliers: Mapping[int, int], scale: int, lower: Sequence[int], upper: Sequence[int]
    ) -> tuple[int, list[int]]:
        """A bound on `scale` times the cost, and the reduced costs. Any multipliers give a valid one."""
        reduced, total = [cost * scale for cost in self._costs], 0
        for i, y in multipliers.items():
            columns, coefficients, side, _ = self._rows[i]
            if y > 0 and side is not None:
                total += y * side
                for j, a in zip(columns, coefficients):
                    reduced[j] -= y * a
        return total + sum(
            r for r, low, high in zip(reduced, lower, upper) if (low if r > 0 else high)
        ), reduced
