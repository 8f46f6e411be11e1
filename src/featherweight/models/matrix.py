"""An exact sparse matrix: compressed rows of integers, with a denominator for each row.

The arrays are the standard library's, so an entry that is read is a Python integer and cannot overflow.
NumPy sees the same memory through `arrays`, and is imported only by the methods that work in bulk.
"""

from array import array
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from operator import mul
from typing import TYPE_CHECKING, Any, NamedTuple, Self

from featherweight.core import limits
from featherweight.core.errors import LimitError
from featherweight.core.numbers import Number, clear_denominators
from featherweight.core.rationals import Rationals, Sums, reduced

if TYPE_CHECKING:
    from numpy.typing import NDArray

MACHINE_LIMIT = 2**63
"""An int64 holds every integer of a smaller size."""

BULK_NONZEROS = 20_000
"""From this size on, a product in NumPy repays importing it."""

_SHORT_BITS = 400
"""A vector is put over one denominator if that has no more bits."""
_LEADING_BITS = 200
_SURE_BITS = 20


class Arrays(NamedTuple):
    """A matrix as NumPy arrays, which must not be written to. `values` holds int64 or Python's integers."""

    starts: "NDArray[Any]"
    columns: "NDArray[Any]"
    values: "NDArray[Any]"


@dataclass(frozen=True, eq=False, repr=False)
class Matrix:
    """Row i has the entry `values[k] / denominators[i]` in `columns[k]`, for starts[i] <= k < starts[i + 1].

    A denominator is positive, and need not be the least. Entries keep their order, and a row may hold a
    zero or repeat a column, as a file may. A negative column counts from the end of a vector.

    >>> from fractions import Fraction
    >>> matrix = Matrix.from_rows([([0, 2], [3, Fraction(1, 2)]), ([1], [7])])
    >>> list(matrix.values), matrix.denominators, matrix @ [1, 2, 4]
    ([6, 1, 7], [2, 1], [5, 14])
    """

    starts: Sequence[int]
    columns: Sequence[int]
    values: Sequence[int]
    denominators: Sequence[int]

    @classmethod
    def from_integer_rows(cls, rows: Iterable[tuple[Iterable[int], Iterable[int], int]]) -> Self:
        """From the columns, the values and the denominator of each row."""
        starts, columns, denominators = array("q", [0]), array("i"), []
        values: list[int] = []
        for row_columns, row_values, denominator in rows:
            columns.extend(row_columns)
            values += row_values
            starts.append(len(values))
            denominators.append(denominator)
        return cls(starts, columns, _packed(values), denominators)

    @classmethod
    def from_rows(cls, rows: Iterable[tuple[Iterable[int], Sequence[Number]]]) -> Self:
        """From the columns and the exact coefficients of each row."""
        return cls.from_integer_rows((columns, *clear_denominators(numbers)) for columns, numbers in rows)

    @classmethod
    def from_arrays(
        cls, starts: "NDArray[Any]", columns: "NDArray[Any]", values: "NDArray[Any]", denominators: list[int]
    ) -> Self:
        """From NumPy arrays of integers. `values` may hold Python's."""
        stored = _packed(values.tolist()) if values.dtype == object else _copied("q", values)
        return cls(_copied("q", starts), _copied("i", columns), stored, denominators)

    @classmethod
    def from_decimals(
        cls, starts: "NDArray[Any]", columns: "NDArray[Any]", digits: "NDArray[Any]", places: "NDArray[Any]"
    ) -> Self:
        """From NumPy arrays, where entry k is `digits[k] / 10**places[k]`. Places may be negative."""
        import numpy as np

        lengths = np.diff(starts)
        most = np.zeros(len(lengths), np.int64)
        most[lengths > 0] = np.maximum.reduceat(places, starts[:-1][lengths > 0]).clip(0)
        shifts = np.repeat(most, lengths) - places
        if 3 * int(shifts.sum()) > limits.MAX_BLOCK_BITS + 200 * len(shifts):
            raise LimitError(
                "the exponents of the coefficients lie so far apart that they are past the limit"
            )
        if digits.dtype != object and _fit_when_shifted(digits, shifts):
            values = digits * 10**shifts
        else:
            values = digits.astype(object) * _powers_of_ten(shifts)
        return cls.from_arrays(starts, columns, values, _powers_of_ten(most).tolist())

    def with_rows(self, rows: Mapping[int, tuple[Iterable[int], Sequence[Number]]]) -> Self:
        """The matrix with some rows replaced."""
        new = {i: (columns, *clear_denominators(numbers)) for i, (columns, numbers) in rows.items()}
        return self.from_integer_rows(new.get(i, row) for i, row in enumerate(self)) if rows else self

    def stacked(self, below: "Matrix") -> "Matrix":
        """With the rows of `below` after its own."""
        starts = array("q", self.starts) + array("q", (self.nonzeros + start for start in below.starts[1:]))
        machine = isinstance(self.values, array) and isinstance(below.values, array)
        values = (
            array("q", self.values) + array("q", below.values) if machine else [*self.values, *below.values]
        )
        columns = array("i", self.columns) + array("i", below.columns)
        return Matrix(starts, columns, values, [*self.denominators, *below.denominators])

    def __len__(self) -> int:
        return len(self.denominators)

    def __iter__(self) -> Iterator[tuple[Sequence[int], Sequence[int], int]]:
        """The columns, the values and the denominator of each row."""
        columns, values = self.columns, self.values
        for (start, end), denominator in zip(pairwise(self.starts), self.denominators):
            yield columns[start:end], values[start:end], denominator

    def __getitem__(self, i: int) -> tuple[Sequence[int], Sequence[int], int]:
        """The columns, the values and the denominator of row i >= 0."""
        start, end = self.starts[i], self.starts[i + 1]
        return self.columns[start:end], self.values[start:end], self.denominators[i]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Matrix):
            return NotImplemented
        if self.starts != other.starts or self.columns != other.columns:
            return False
        if self.denominators == other.denominators and self.values == other.values:
            return True
        return all(
            list(mine) == list(theirs) if p == q else [a * q for a in mine] == [b * p for b in theirs]
            for (_, mine, p), (_, theirs, q) in zip(self, other)
        )

    def __matmul__(self, vector: Sequence[Number]) -> list[Number]:
        """The exact activity of each row."""
        return [reduced(p, q * own) for p, q, own in zip(*self.sums(Rationals.of(vector)), self.denominators)]

    def __repr__(self) -> str:
        return f"<Matrix: {len(self):,} rows, {self.nonzeros:,} nonzeros>"

    @property
    def nonzeros(self) -> int:
        """The number of stored entries."""
        return len(self.columns)

    @property
    def arrays(self) -> Arrays:
        """The same matrix for NumPy. Machine integers are not copied."""
        import numpy as np

        values = np.asarray(self.values, np.int64 if isinstance(self.values, array) else object)
        return Arrays(np.asarray(self.starts, np.int64), np.asarray(self.columns, np.int32), values)

    def row_indices(self) -> "NDArray[Any]":
        """The row of each entry."""
        import numpy as np

        return np.repeat(np.arange(len(self)), np.diff(self.arrays.starts))

    def transposed(self, width: int) -> "Matrix":
        """The integers by column, without the rows' denominators."""
        import numpy as np

        _, columns, values = self.arrays
        order = np.argsort(columns, kind="stable")
        starts = np.concatenate([[0], np.cumsum(np.bincount(columns, minlength=width))])
        return self.from_arrays(starts, self.row_indices()[order], values[order], [1] * width)

    @cached_property
    def canonical(self) -> bool:
        """Whether no entry is zero, no column is negative, and no row repeats a column."""
        if self.nonzeros >= BULK_NONZEROS:
            import numpy as np

            _, columns, values = self.arrays
            places = np.sort(self.row_indices() * (int(columns.max()) + 1) + columns)
            return bool(columns.min() >= 0 and values.all() and np.diff(places).all())
        if 0 in self.values or min(self.columns, default=0) < 0:
            return False
        return all(len(set(self.columns[start:end])) == end - start for start, end in pairwise(self.starts))

    def sums(self, vector: Rationals, check: Callable[[], None] = lambda: None) -> Rationals:
        """The product of the integers, without the rows' denominators, with a vector."""
        if short := vector.over_one_denominator(_SHORT_BITS):
            return Rationals(self.times(short[0]), [short[1]] * len(self))
        return self._exactly(vector, range(len(self)), Rationals([0] * len(self), [1] * len(self)), check)

    def sums_against(
        self, vector: Rationals, lower: Sequence[Any], upper: Sequence[Any], check: Callable[[], None]
    ) -> Rationals:
        """`sums`, but one that is far from both its limits may be off, by a millionth of its distance.

        So each compares with its limits as the true sum does. Leading digits decide for most rows.
        """
        if short := vector.over_one_denominator(_SHORT_BITS):
            return Rationals(self.times(short[0]), [short[1]] * len(self))
        unit = 1 << _LEADING_BITS
        centres = self.times([int((p << _LEADING_BITS) // q) if p else 0 for p, q in zip(*vector)])
        close = []
        for i, (centre, (_, values, _), *sides) in enumerate(zip(centres, self, lower, upper)):
            reach = sum(map(abs, values)) << _SURE_BITS
            if any(
                x is not None and abs(centre * x.denominator - x.numerator * unit) <= reach * x.denominator
                for x in sides
            ):
                close.append(i)
        return self._exactly(vector, close, Rationals(centres, [unit] * len(self)), check)

    def _exactly(
        self, vector: Rationals, rows: Iterable[int], into: Rationals, check: Callable[[], None]
    ) -> Rationals:
        sums = Sums(vector)
        for i in rows:
            check()
            into.numerators[i], into.denominators[i] = sums.of(*self[i][:2])
        return into

    def times(self, vector: Sequence[int]) -> list[int]:
        """The product of the integers, without the rows' denominators, with a vector."""
        if self.nonzeros < BULK_NONZEROS:
            return [sum(map(mul, values, map(vector.__getitem__, columns))) for columns, values, _ in self]
        _, columns, values = self.arrays
        return _sums_of_products(values, vector, columns, self.row_indices(), len(self))

    def transposed_times(self, vector: Sequence[int], width: int) -> list[int]:
        """The sum of the rows' integers times `vector`, for each of `width` columns."""
        if self.nonzeros < BULK_NONZEROS:
            totals = [0] * width
            for y, (columns, values, _) in zip(vector, self):
                for j, a in zip(columns, values) if y else ():
                    totals[j] += y * a
            return totals
        return _sums_of_products(self.arrays.values, vector, self.row_indices(), self.arrays.columns, width)


def _sums_of_products(
    values: "NDArray[Any]", vector: Sequence[int], source: "NDArray[Any]", target: "NDArray[Any]", size: int
) -> list[int]:
    """Entry t is the sum of `values[k] * vector[source[k]]` over all k whose `target` is t."""
    import numpy as np

    largest = max(max(vector), -min(vector))
    factors = np.array(vector, np.int64 if largest < MACHINE_LIMIT else object)
    used = np.flatnonzero((factors != 0)[source])
    values, factors = values[used], factors[source[used]]
    # No sum passes the number of its terms times the largest product.
    if len(used) and largest * max(int(values.max()), -int(values.min())) * len(used) >= MACHINE_LIMIT:
        values = values.astype(object)
    products = values * factors
    totals = np.zeros(size, products.dtype)
    np.add.at(totals, target[used], products)
    return list(totals.tolist())


def _packed(values: list[int]) -> Sequence[int]:
    try:
        return array("q", values)
    except OverflowError:
        return values


def _copied(code: str, integers: "NDArray[Any]") -> Sequence[int]:
    return array(code, integers.astype(code, copy=False).tobytes())


def _fit_when_shifted(digits: "NDArray[Any]", shifts: "NDArray[Any]") -> bool:
    if shifts.max(initial=0) > 18:
        return False
    room = (MACHINE_LIMIT - 1) // 10**shifts
    return bool(((digits <= room) & (digits >= -room)).all())


def _powers_of_ten(exponents: "NDArray[Any]") -> "NDArray[Any]":
    import numpy as np

    distinct, picks = np.unique(exponents, return_inverse=True)
    return np.array([10**exponent for exponent in distinct.tolist()], object)[picks]
