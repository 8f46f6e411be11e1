"""Rows of features, dense or sparse, and their products with integer weights in exact arithmetic.

Ten million doubles are too many to turn into fractions. So each is held as a machine integer in its column's
unit, which is less than 1 from its exact value. Products of those integers enclose the true ones, and a row
is read exactly only where the enclosures do not decide.
"""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import chain, pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array, issparse

from featherweight.core.arrays import flatten
from featherweight.core.errors import InputError
from featherweight.core.inputs import Floats, exact, require_floats
from featherweight.core.numbers import Number, clear_denominators

_BITS = 52
_HALF = _BITS // 2
_MOST_PLACES = 6


@dataclass(frozen=True, repr=False, eq=False)
class Features:
    """Rows, of which `integers` holds each distinct one once.

    Feature j is `units[j]` times its integer; or if `rounded[j]`, less than a unit away from that. `given`
    has the same nonzeros as they came. Row i of those given is row `distinct[i]` here.
    """

    integers: csr_array
    units: Sequence[Number]
    rounded: Sequence[bool]
    given: NDArray[Any]
    floats: Floats
    distinct: Sequence[int]

    @classmethod
    def of(cls, rows: Any, floats: Floats = "decimal") -> "Features":
        """Read nested lists, an array, a sparse matrix or a DataFrame. An error names the entry."""
        require_floats(floats)
        starts, columns, values, width = _compressed(rows, floats)
        distinct, seen = [], dict[object, int]()
        for a, b in pairwise(starts.tolist()):
            key = tuple(values[a:b]) if values.dtype == object else values[a:b].tobytes()
            distinct.append(
                seen.setdefault((columns[a:b].tobytes() if b - a < width else b"", key), len(seen))
            )
        if len(seen) < len(distinct):
            first, sizes = np.unique(distinct, return_index=True)[1], np.diff(starts)
            kept = np.isin(np.arange(len(sizes)), first).repeat(sizes)
            starts, columns, values = np.append(0, sizes[first].cumsum()), columns[kept], values[kept]
        by_column = np.argsort(columns.astype(np.min_scalar_type(width)), kind="stable")
        integers, units, rounded = np.zeros(len(values), np.int64), [], []
        for a, b in pairwise([0, *np.bincount(columns, minlength=width).cumsum().tolist()]):
            integers[by_column[a:b]], unit, cut = _quantised(values[by_column[a:b]], floats)
            units.append(unit)
            rounded.append(cut)
        matrix = csr_array((integers, columns, starts), shape=(len(seen), width))
        return cls(matrix, units, rounded, values, floats, distinct)

    @property
    def count(self) -> int:
        """The number of rows that were given."""
        return len(self.distinct)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Features) or self.distinct != other.distinct:
            return False
        return self is other or all(self.row(i) == other.row(i) for i in set(self.distinct))

    def row(self, index: int, only: Sequence[Number] = ()) -> dict[int, Number]:
        """The nonzeros of a distinct row, exactly; with `only`, those where that is not 0."""
        span = slice(*self.integers.indptr[index : index + 2])
        values = self.given[span]
        entries = values.tolist() if values.dtype == np.float64 else values
        pairs = zip(self.integers.indices[span].tolist(), entries)
        return {j: exact(x, self.floats) for j, x in pairs if not only or only[j]}

    def tolist(self) -> list[list[Number]]:
        """All rows as they were given, exactly."""
        return [[row.get(j, 0) for j in range(len(self.units))] for row in map(self.row, self.distinct)]

    def enclose(self, weights: Sequence[Sequence[int]]) -> tuple[NDArray[np.object_], int, int]:
        """Integers p, r and q: distinct row i times `weights[c]` is within r / q of p[i, c] / q."""
        units, denominator = clear_denominators(self.units)
        scaled = np.array(weights, dtype=object).reshape(len(weights), -1) * np.array(units, dtype=object)
        radius = int(np.abs(scaled[:, list(self.rounded)]).sum(axis=1).max(initial=0))
        # In pieces so short that no sum of a row's products passes 63 bits.
        step = 62 - _HALF - len(units).bit_length()
        rest, signs = np.abs(scaled).T, np.sign(scaled).T.astype(np.int64)
        total, shift = np.zeros((self.integers.shape[0], len(weights)), dtype=object), 0
        while rest.any():
            piece = (rest & (2**step - 1)).astype(np.int64) * signs
            for place, half in self._halves:
                total += (half @ piece).astype(object) << (shift + place)
            rest, shift = rest >> step, shift + step
        return total, radius, denominator

    @cached_property
    def _halves(self) -> list[tuple[int, csr_array]]:
        matrix = self.integers
        if np.abs(matrix.data).max(initial=0) < 2**_HALF:
            return [(0, matrix)]
        parts = [(0, matrix.data & (2**_HALF - 1)), (_HALF, matrix.data >> _HALF)]
        return [
            (place, csr_array((part, matrix.indices, matrix.indptr), matrix.shape)) for place, part in parts
        ]


def by_name(labelled: Any, names: list[Any], place: str) -> Any:
    """A DataFrame's columns or a Series' entries, as `names` lists them. Mere numbering goes by position."""
    labels = list(labelled.columns if hasattr(labelled, "columns") else labelled.index)
    counts, numbers = Counter(labels), list(range(len(names)))
    missing = [name for name in names if name not in counts]
    if labels == names or (missing and numbers in (names, labels)):
        return labelled
    if missing:
        kind = "column" if hasattr(labelled, "columns") else "entry"
        raise InputError(f"there is no {kind} {missing[0]!r}, for which there is a weight", place)
    if twice := [name for name, times in Counter(names).items() if times > 1 or counts[name] > 1]:
        raise InputError(f"{twice[0]!r} occurs twice, so it cannot be matched by name", place)
    return labelled[names]


def _compressed(rows: Any, floats: Floats) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any], int]:
    """Where each row starts, the columns and values of the nonzeros, and the number of columns."""
    if issparse(rows) and rows.ndim == 2:
        matrix = csr_array(rows, copy=True)
        matrix.sum_duplicates()
        matrix.eliminate_zeros()
        starts, columns, values, width = matrix.indptr, matrix.indices, matrix.data, matrix.shape[1]
    else:
        array = _dense(rows, floats)
        present, width = array != 0, array.shape[1]
        starts, values = np.append(0, present.sum(axis=1).cumsum()), array[present]
        columns = np.broadcast_to(np.arange(width, dtype=np.int32), array.shape)[present]
    if values.dtype.kind not in "biufO":
        raise InputError(f"expected real numbers, found {values.dtype}", "rows")
    if values.dtype.kind == "f" and len(bad := np.flatnonzero(~np.isfinite(values))):
        place = f"rows[{np.searchsorted(starts, bad[0], 'right') - 1}, {columns[bad[0]]}]"
        raise InputError(f"expected a finite number, found {values[bad[0]]}", place)
    return starts, columns, _widened(values, floats), width


def _widened(values: NDArray[Any], floats: Floats) -> NDArray[Any]:
    """The same exact numbers as doubles, where narrower floats would leave the enclosures wide."""
    if values.dtype == bool:
        return values.astype(np.int8)
    if values.dtype.kind != "f" or values.dtype.itemsize >= 8 or floats == "simplest":
        return values
    # The double of a short decimal has that for its shortest decimal.
    return (values.astype("S24") if floats == "decimal" else values).astype(np.float64)


def _dense(rows: Any, floats: Floats) -> NDArray[Any]:
    """An array of machine numbers where that changes no value, and else of exact ones."""
    if hasattr(rows, "columns") and all(isinstance(kind, np.dtype) for kind in rows.dtypes):
        others = [rows.iloc[:, j] for j, kind in enumerate(rows.dtypes) if kind != np.float64]
        if len(set(rows.dtypes)) == 1:
            rows = rows.to_numpy()
        elif all(x.dtype.kind in "biu" and x.astype(float).abs().max() < 2**53 for x in others):
            rows = rows.to_numpy(np.float64)
    if np.ma.is_masked(rows):
        raise InputError("some entries are masked", "rows")
    if not (isinstance(rows, np.ndarray) and rows.dtype.kind in "biuf" and rows.dtype.itemsize <= 8):
        if isinstance(rows, list | tuple) and len({len(row) for row in rows if hasattr(row, "__len__")}) > 1:
            raise InputError("the rows differ in length", "rows")
        if isinstance(rows, list) and all(type(row) is list for row in rows):
            kinds = set(map(type, chain.from_iterable(rows)))
            if kinds == {float} or (
                kinds <= {int, float} and all(abs(x) < 2**53 for x in chain.from_iterable(rows))
            ):
                return _dense(np.array(rows, np.float64 if float in kinds else np.int64), floats)
        flat = flatten(rows, floats, "rows")
        for position, value in flat.infinite.items():
            place = f"rows{[int(i) for i in np.unravel_index(position, flat.shape)]}"
            raise InputError(f"expected a finite number, found {value}", place)
        rows = np.array(flat.numbers, dtype=object).reshape(flat.shape)
    if rows.ndim != 2:
        raise InputError("expected a table, with a row for each case and a column for each weight", "rows")
    return np.asarray(rows)


def _quantised(values: NDArray[Any], floats: Floats) -> tuple[Any, Number, bool]:
    """Integers of at most 52 bits, their unit, and whether they were rounded."""
    if values.dtype.kind != "f":
        if values.dtype != object and np.abs(values.astype(float)).max(initial=0) < 2**_BITS:
            return values, 1, False
        integers, denominator = clear_denominators(values.tolist())
        shift = max(0, max(map(int.bit_length, integers), default=0) - _BITS)
        return [x >> shift for x in integers], Fraction(2**shift, denominator), shift > 0
    kind, doubles = np.finfo(values.dtype), values.astype(np.float64)
    largest = float(np.abs(doubles).max(initial=0))
    # No two decimals of so few digits give the same float, so one that gives it is its shortest.
    for places in range(1 + _MOST_PLACES * (floats == "decimal" and values.dtype == np.float64)):
        if largest * 10**places < 10**kind.precision:
            whole = np.rint(doubles * 10**places)
            if np.array_equal(whole / 10**places, doubles):
                return whole, Fraction(1, 10**places), False
    # Each reading of a float is within a quarter of this unit of its binary value.
    exponent = max(math.frexp(largest)[1], int(kind.minexp) + 1) - int(kind.nmant)
    return np.rint(np.ldexp(doubles, -exponent)), Fraction(2) ** exponent, True
