"""Equations by listing their integer solutions in the ball around the box (Fincke and Pohst).

The multiples of a reduced basis are chosen from the last to the first. Each choice fixes one more orthogonal
part of the distance from the centre. Those parts are computed in fixed point, and never too large.
"""

import math
from collections.abc import Iterator

import numpy as np
from flint import fmpz_mat

from featherweight.core.numbers import dot
from featherweight.solving.algorithms.arrays import Integers, integers
from featherweight.solving.algorithms.finding import Finding, Findings
from featherweight.solving.algorithms.lattice import Lattice, scales
from featherweight.solving.algorithms.system import System

_POINT = 30
"""Bits after the point in a multiple."""
_RADIUS = 2**16
_LONGEST = 2**26
"""A layer that is further off than this, where the radius is `_RADIUS`, counts as that far."""
_MOST_LAYERS = 2**12
_FARTHEST = 2**20
"""With multiples up to this, no sum overflows."""
_BATCH = 2**14
_FEW_BITS = 10


class Ball:
    """The orthogonal parts of the basis of `lattice`, which has an origin."""

    def __init__(self, system: System, lattice: Lattice) -> None:
        assert lattice.origin is not None
        self.system, self.lattice, self._size = system, lattice, len(lattice.basis)
        factors, size = scales(system.ranges), self._size
        way = [f * (most - 2 * x) for x, f, most in zip(lattice.origin, factors, system.ranges)]
        vectors = [[2 * f * x for x, f in zip(vector, factors)] for vector in lattice.basis]
        matrix = fmpz_mat([*vectors, way])
        # Fraction-free elimination of a Gram matrix leaves its leading minors on the diagonal.
        upper = [list(map(int, row)) for row in (matrix * matrix.transpose()).fflu()[3].tolist()]
        minors = [1, *(upper[i][i] for i in range(size + 1))]
        square = sum((f * most) ** 2 for f, most in zip(factors, system.ranges))
        self._room = _RADIUS**2 - minors[-1] * _RADIUS**2 // (minors[-2] * square)
        self._gaps = [
            min(_LONGEST, math.isqrt(minors[i + 1] * _RADIUS**2 // (minors[i] * square))) for i in range(size)
        ]
        self._slants = [[(x << _POINT) // upper[i][i] for x in upper[i][i + 1 :]] for i in range(size)]

    @property
    def bits(self) -> float:
        """About the logarithm of the number of choices, by the volumes of the ball's sections."""
        if self._room < 0:
            return 0
        if min(self._gaps, default=_RADIUS) * _MOST_LAYERS < _RADIUS:
            return math.inf
        most = cell = 0.0
        for k, gap in enumerate(reversed(self._gaps), 1):
            cell += math.log(gap)
            most = max(most, k / 2 * math.log(math.pi * (self._room + 1)) - math.lgamma(k / 2 + 1) - cell)
        return most / math.log(2) + math.log2(self._size + 1)

    @property
    def sparse(self) -> bool:
        """Whether the box is expected to hold few solutions, by its volume against that of a lattice cell."""
        ranges = self.system.ranges
        cell = sum(math.log2((gap + 1) * math.sqrt(len(ranges)) / (2 * _RADIUS)) for gap in self._gaps)
        return sum(math.log2(1 + 1 / most) for most in ranges) - cell <= _FEW_BITS

    def search(self) -> Findings:
        """The optimum of the system. `bits` must be finite."""
        system, best = self.system, None
        stack = [
            iter([(np.zeros((1, 0), dtype=np.int64), np.array([self._room]))] if self._room >= 0 else [])
        ]
        while stack:
            if (batch := next(stack[-1], None)) is None:
                stack.pop()
            elif np.abs(batch[0]).max(initial=0) > _FARTHEST:
                return
            elif batch[0].shape[1] < self._size:
                stack.append(self._deeper(*batch))
            else:
                for point in self._in_the_box(batch[0]):
                    if best is not None and dot(system.cost, point) >= best:
                        break
                    if system.holds(point):
                        best = dot(system.cost, point)
                        yield Finding(point)
            yield Finding()
        yield Finding(bound=best, infeasible=best is None)

    def _deeper(self, steps: Integers, room: Integers) -> Iterator[tuple[Integers, Integers]]:
        """Each row of `steps` with one more multiple in front, and the squared distance that is left."""
        level = self._size - 1 - steps.shape[1]
        (*slants, target), gap = self._slants[level], self._gaps[level]
        layers = math.isqrt(int(room.max())) // gap + 1
        offsets = np.arange(1 - layers, layers + 1)
        centres = target - steps @ np.array(slants, dtype=np.int64)
        errors = np.abs(steps).sum(axis=1) + 1
        for start in range(0, len(steps), count := 4 * _BATCH // len(offsets) + 1):
            centre, error, left = (column[start : start + count, None] for column in (centres, errors, room))
            choices = (centre >> _POINT) + offsets
            left = left - (np.maximum(0, np.abs((choices << _POINT) - centre) - error) * gap >> _POINT) ** 2
            rows, columns = np.nonzero(left >= 0)
            order = np.argsort(-left[rows, columns], kind="stable")
            for first in range(0, len(order), _BATCH):
                row, column = rows[order[first : first + _BATCH]], columns[order[first : first + _BATCH]]
                yield np.column_stack([choices[row, column], steps[start + row]]), left[row, column]

    def _in_the_box(self, steps: Integers) -> Iterator[list[int]]:
        """The points of these multiples that lie in the box, cheapest first."""
        (origin, basis), ranges = self.lattice, self.system.ranges
        assert origin is not None
        reach = max(map(abs, [*origin, *ranges])) + _FARTHEST * sum(max(map(abs, v)) for v in basis)
        vectors = integers([x for vector in basis for x in vector], reach).reshape(len(basis), len(ranges))
        points = steps.astype(vectors.dtype) @ vectors + integers(origin, reach)
        points = points[((points >= 0) & (points <= integers(ranges, reach))).all(axis=1)]
        costs = points @ integers(self.system.cost, dot(map(abs, self.system.cost), ranges))
        return (points[place].tolist() for place in np.argsort(costs, kind="stable"))
