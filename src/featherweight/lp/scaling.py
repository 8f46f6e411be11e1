"""The scaled floating-point LP that HiGHS sees, with the powers of two that lead back to the exact numbers.

Only a floating-point search sees the scaled numbers, so a poor choice costs time and never correctness.
"""

import math
from collections.abc import Callable, Sequence
from itertools import compress, count
from typing import Any

import numpy as np
from numpy.typing import NDArray

from featherweight.core.numbers import once_each
from featherweight.lp.highs import FloatMatrix, FloatRow, Floats, Highs
from featherweight.lp.program import IntegerRow, SparseLp, matrix_of
from featherweight.models.matrix import Matrix

LARGEST = 2.0**60
"""Scaled numbers are cut off here, below the 1e20 that HiGHS takes for infinity."""
_TOP_BITS = 20
_HARMLESS_BITS = 6
_PASSES = 8
_SIDE_WEIGHT = 0.25
_MULTIPLIER_BITS = 70


def column_sizes(program: SparseLp) -> list[int]:
    """For each column, the e such that x / 2^e is of a natural size; 0 for an integer.

    This is a least-squares fit of the logarithms of the entries, anchored by the sides of the rows.
    """
    n, matrix = len(program.cost), program.matrix
    limits = [least or most or 0 for least, most in zip(program.lower[n:], program.upper[n:])]
    sides = np.array([x.numerator.bit_length() - x.denominator.bit_length() + 1 for x in limits], int)
    scalable, anchored = (
        ~np.array(program.integer, bool)[matrix.arrays.columns],
        np.flatnonzero(list(map(bool, limits))),
    )
    if not scalable.any():
        return [0] * n
    rows = np.concatenate([matrix.row_indices()[scalable], anchored])
    columns = np.concatenate([matrix.arrays.columns[scalable], np.full(len(anchored), n)])
    bits = np.concatenate([bit_lengths(matrix)[scalable], sides[anchored]])
    weights = np.where(columns == n, _SIDE_WEIGHT, 1.0)
    row_weights = np.maximum(np.bincount(rows, weights), _SIDE_WEIGHT)
    column_weights = np.maximum(np.bincount(columns, weights, n + 1), _SIDE_WEIGHT)
    sizes = np.zeros(n + 1)
    for _ in range(_PASSES):
        row_bits = np.bincount(rows, weights * (bits + sizes[columns])) / row_weights
        sizes = np.bincount(columns, weights * (row_bits[rows] - bits), n + 1) / column_weights
        sizes[:n] -= sizes[n]
        sizes[n] = 0
    sizes[(np.abs(sizes) <= _HARMLESS_BITS) | (column_weights < 1)] = 0
    return list(sizes[:n].round().astype(int).tolist())


def bit_lengths(matrix: Matrix) -> NDArray[Any]:
    """The number of bits in each entry."""
    values = matrix.arrays.values
    if values.dtype == object:
        return np.fromiter(map(int.bit_length, matrix.values), int, len(values))
    return np.asarray(np.frexp(values.astype(float))[1])


def row_sizes(matrix: Matrix, sizes: NDArray[Any]) -> NDArray[Any]:
    """For each row, the e such that row / 2^e has entries on either side of 1, and none very large."""
    starts, columns, _ = matrix.arrays
    bits, filled = bit_lengths(matrix) + sizes[columns], np.diff(starts) > 0
    least, most = np.ones(len(matrix), int), np.ones(len(matrix), int)
    least[filled], most[filled] = (
        pick.reduceat(bits, starts[:-1][filled]) for pick in (np.minimum, np.maximum)
    )
    return np.asarray(np.maximum((least + most) // 2 - 1, most - _TOP_BITS))


def scaled_entries(values: Sequence[int], exponents: NDArray[Any]) -> NDArray[np.float64]:
    """`scaled` for many integers."""
    try:
        with np.errstate(over="ignore"):
            return np.asarray(np.ldexp(np.array(values, float), exponents).clip(-LARGEST, LARGEST))
    except OverflowError:
        return np.array(list(map(scaled, values, exponents.tolist())), float)


def cost_size(cost: Sequence[int], sizes: NDArray[Any]) -> int:
    """The e such that the least entry of cost / 2^e is near 1, unless the largest is then very large."""
    lengths = np.fromiter(map(int.bit_length, cost), int, len(cost))
    bits = (lengths + sizes)[lengths > 0]
    return int(max(bits.min() - 1, bits.max() - _TOP_BITS)) if len(bits) else 0


def scaled(numerator: int, exponent: int, denominator: int = 1) -> float:
    """numerator / denominator * 2^exponent as a double, cut off at `LARGEST`, for numbers of any length."""
    if type(numerator) is not int or type(denominator) is not int:  # Leading bits of FLINT's integers do.
        first, second = (max(0, x.bit_length() - 80) for x in (numerator, denominator))
        return scaled(int(numerator >> first), exponent + first - second, int(denominator >> second))
    try:
        value = (
            (numerator << exponent) / denominator if exponent >= 0 else numerator / (denominator << -exponent)
        )
    except OverflowError:
        return LARGEST if numerator > 0 else -LARGEST
    return value if -LARGEST < value < LARGEST else math.copysign(LARGEST, value)


def scaled_limit(limit: Any, exponent: int, infinite: float) -> float:
    """A bound or side as `scaled` gives it. One that is absent, or too far away to matter, is `infinite`."""
    if limit is None:
        return infinite
    value = scaled(int(limit.numerator), exponent, int(limit.denominator))
    return infinite if value == math.copysign(LARGEST, infinite) else value


class ScaledLp:
    """HiGHS sees column j in units of 2^column_sizes[j], and likewise the rows and the cost."""

    def __init__(self, program: SparseLp, check: Callable[[], None], sizes: list[int] | None = None) -> None:
        sizes = self.column_sizes = column_sizes(program) if sizes is None else sizes
        self.row_sizes: list[int] = []
        self._sizes, n = np.array(sizes, int), len(sizes)
        self._scale_cost(program.cost)
        check()
        lower, upper = (
            _scaled_bounds(program.lower[:n], sizes, -math.inf),
            _scaled_bounds(program.upper[:n], sizes, math.inf),
        )
        self.highs = Highs(self.cost, lower, upper, check)
        check()
        self.add_matrix(program.matrix, program.lower[n:], program.upper[n:])

    def _scale_cost(self, cost: Sequence[int]) -> None:
        self.cost_size = cost_size(cost, self._sizes)
        self.cost = scaled_entries(cost, self._sizes - self.cost_size).tolist()

    def set_cost(self, cost: Sequence[int]) -> None:
        """Replace the cost; the basis stays."""
        self._scale_cost(cost)
        self.highs.set_cost(self.cost)

    def set_limits(self, k: int, lower: Any, upper: Any) -> None:
        """Replace the bounds of a column, or after the columns the sides of a row."""
        n = len(self.column_sizes)
        size = self.column_sizes[k] if k < n else self.row_sizes[k - n]
        least, most = scaled_limit(lower, -size, -math.inf), scaled_limit(upper, -size, math.inf)
        self.highs.set_bounds([k], [least], [most]) if k < n else self.highs.set_sides(k - n, least, most)

    @property
    def sizes(self) -> list[int]:
        """The sizes of the simplex method's variables: columns, then rows."""
        return self.column_sizes + self.row_sizes

    def float_row(self, row: IntegerRow) -> FloatRow:
        """`row` as HiGHS would see it."""
        return self._scaled(matrix_of([row]), [row.lower], [row.upper])[0].rows()[0]

    def add_rows(self, rows: Sequence[IntegerRow]) -> None:
        """Append rows."""
        self.add_matrix(matrix_of(rows), [row.lower for row in rows], [row.upper for row in rows])

    def add_matrix(self, matrix: Matrix, lower: Sequence[Any], upper: Sequence[Any]) -> None:
        """Append the integers of a matrix, with their sides."""
        scaled, sizes = self._scaled(matrix, lower, upper)
        self.highs.add_matrix(scaled)
        self.row_sizes += sizes

    def _scaled(
        self, matrix: Matrix, lower: Sequence[Any], upper: Sequence[Any]
    ) -> tuple[FloatMatrix, list[int]]:
        sizes, (starts, columns, _) = row_sizes(matrix, self._sizes), matrix.arrays
        values = scaled_entries(matrix.values, self._sizes[columns] - sizes[matrix.row_indices()])
        least = [scaled_limit(side, -size, -math.inf) for side, size in zip(lower, sizes.tolist())]
        most = [scaled_limit(side, -size, math.inf) for side, size in zip(upper, sizes.tolist())]
        return FloatMatrix(starts, columns, values, least, most), sizes.tolist()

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
        numerators = (multipliers[used].clip(-LARGEST, LARGEST) * 2.0**_MULTIPLIER_BITS).tolist()
        exact = {i: int(y) << (top - sizes[i]) for i, y in zip(rows, numerators)}
        return exact, 1 << (top - self.cost_size + _MULTIPLIER_BITS)


def _scaled_bounds(bounds: Sequence[Any], sizes: Sequence[int], infinite: float) -> list[float]:
    result = once_each(lambda bound: scaled_limit(bound, 0, infinite), bounds)
    for j in compress(count(), sizes):
        result[j] = scaled_limit(bounds[j], -sizes[j], infinite)
    return result
