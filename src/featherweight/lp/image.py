"""The floating-point image of a program: HiGHS, with the scales that lead back to the exact numbers."""

import math
from collections.abc import Callable, Sequence
from itertools import compress, count

import numpy as np
from flint import fmpq

from featherweight.core.numbers import once_each
from featherweight.lp import scaling
from featherweight.lp.highs import FloatMatrix, FloatRow, Floats, Highs
from featherweight.lp.program import LinearProgram, Row, matrix_of
from featherweight.lp.scaling import scaled_limit
from featherweight.models.matrix import Matrix

_MULTIPLIER_BITS = 70


class Image:
    """HiGHS sees column j in units of 2^column_sizes[j], and likewise the rows and the cost."""

    def __init__(self, program: LinearProgram, check: Callable[[], None]) -> None:
        sizes = self.column_sizes = scaling.column_sizes(program)
        self.cost_size = scaling.cost_size(program.cost, sizes)
        self.row_sizes: list[int] = []
        self._sizes = np.array(sizes, int)
        self.cost = scaling.scaled_entries(program.cost, self._sizes - self.cost_size).tolist()
        lower, upper = (
            _scaled_bounds(program.lower, sizes, -math.inf),
            _scaled_bounds(program.upper, sizes, math.inf),
        )
        self.highs = Highs(self.cost, lower, upper, check)
        self._add(program.rows, program.matrix)

    @property
    def sizes(self) -> list[int]:
        """The sizes of the simplex method's variables: columns, then rows."""
        return self.column_sizes + self.row_sizes

    def float_row(self, row: Row) -> FloatRow:
        """`row` as HiGHS would see it."""
        return self._scaled([row], matrix_of([row]))[0].rows()[0]

    def add_rows(self, rows: Sequence[Row]) -> None:
        """Append rows."""
        self._add(rows, matrix_of(rows))

    def _add(self, rows: Sequence[Row], matrix: Matrix) -> None:
        scaled, sizes = self._scaled(rows, matrix)
        self.highs.add_matrix(scaled)
        self.row_sizes += sizes

    def _scaled(self, rows: Sequence[Row], matrix: Matrix) -> tuple[FloatMatrix, list[int]]:
        sizes, (starts, columns, _) = scaling.row_sizes(matrix, self._sizes), matrix.arrays
        values = scaling.scaled_entries(matrix.values, self._sizes[columns] - sizes[matrix.row_indices()])
        lower = [scaled_limit(row.lower, -size, -math.inf) for row, size in zip(rows, sizes.tolist())]
        upper = [scaled_limit(row.upper, -size, math.inf) for row, size in zip(rows, sizes.tolist())]
        return FloatMatrix(starts, columns, values, lower, upper), sizes.tolist()

    def delete_rows(self, indices: Sequence[int]) -> None:
        """Remove rows, given in ascending order."""
        self.highs.delete_rows(indices)
        for i in reversed(indices):
            del self.row_sizes[i]

    def dyadic(self, multipliers: Floats) -> tuple[dict[int, int], int]:
        """HiGHS's multipliers as ones for the exact rows: nonzero numerators, and their denominator."""
        used = multipliers.nonzero()[0]
        rows, sizes = used.tolist(), self.row_sizes
        top = max(self.cost_size, max(map(sizes.__getitem__, rows), default=0))
        numerators = (
            multipliers[used].clip(-scaling.LARGEST, scaling.LARGEST) * 2.0**_MULTIPLIER_BITS
        ).tolist()
        exact = {i: int(y) << (top - sizes[i]) for i, y in zip(rows, numerators)}
        return exact, 1 << (top - self.cost_size + _MULTIPLIER_BITS)


def _scaled_bounds(bounds: Sequence[fmpq | None], sizes: Sequence[int], infinite: float) -> list[float]:
    result = once_each(lambda bound: scaled_limit(bound, 0, infinite), bounds)
    for j in compress(count(), sizes):
        result[j] = scaled_limit(bounds[j], -sizes[j], infinite)
    return result
