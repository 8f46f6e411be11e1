"""The floating-point image of a program: HiGHS, with the scales that lead back to the exact numbers."""

import math
from collections.abc import Callable, Sequence

from featherweight.lp import scaling
from featherweight.lp.highs import FloatRow, Floats, Highs
from featherweight.lp.program import LinearProgram, Row
from featherweight.lp.scaling import scaled, scaled_limit

_MULTIPLIER_BITS = 70


class Image:
    """HiGHS sees column j in units of 2^column_sizes[j], and likewise the rows and the cost."""

    def __init__(self, program: LinearProgram, check: Callable[[], None]) -> None:
        sizes = self.column_sizes = scaling.column_sizes(program)
        self.cost_size = scaling.cost_size(program.cost, sizes)
        self.row_sizes: list[int] = []
        self.cost = [scaled(c, size - self.cost_size) for c, size in zip(program.cost, sizes)]
        self.highs = Highs(
            self.cost,
            [scaled_limit(limit, -size, -math.inf) for limit, size in zip(program.lower, sizes)],
            [scaled_limit(limit, -size, math.inf) for limit, size in zip(program.upper, sizes)],
            check,
        )
        self.add_rows(program.rows)

    @property
    def sizes(self) -> list[int]:
        """The sizes of the simplex method's variables: columns, then rows."""
        return self.column_sizes + self.row_sizes

    def float_row(self, row: Row, size: int) -> FloatRow:
        """`row` in units of 2^size."""
        entries = [scaled(a, self.column_sizes[j] - size) for j, a in zip(row.columns, row.coefficients)]
        lower, upper = scaled_limit(row.lower, -size, -math.inf), scaled_limit(row.upper, -size, math.inf)
        return FloatRow(row.columns, entries, lower, upper)

    def add_rows(self, rows: Sequence[Row]) -> None:
        """Append rows."""
        sizes = [scaling.row_size(row, self.column_sizes) for row in rows]
        self.highs.add_rows(list(map(self.float_row, rows, sizes)))
        self.row_sizes += sizes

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
