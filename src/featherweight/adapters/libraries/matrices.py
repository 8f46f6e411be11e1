"""Models that come as arrays and a sparse matrix, as those of SciPy, CVXPY and HiGHS do."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any, Literal, NamedTuple

import numpy as np

from featherweight.core.decimals import shortest_decimals
from featherweight.core.errors import InputError
from featherweight.core.inputs import Doubles, Floats, exact
from featherweight.core.numbers import Number, ratio
from featherweight.models import LinearModel, Objective
from featherweight.models.matrix import Matrix
from featherweight.models.storage import Columns, Rows
from featherweight.models.validation import exact_limit


class Compressed(NamedTuple):
    """A matrix by rows, as NumPy arrays. The values are of any type."""

    starts: Any
    columns: Any
    values: Any

    @classmethod
    def of(cls, matrix: Any) -> "Compressed":
        """From a sparse matrix of SciPy, or a NumPy array."""
        if hasattr(matrix, "tocsr"):
            matrix = matrix.tocsr()
            return cls(matrix.indptr, matrix.indices, matrix.data)
        rows, columns = np.nonzero(matrix != 0)
        return cls(np.searchsorted(rows, np.arange(len(matrix) + 1)), columns, matrix[rows, columns])


def scalars(array: Any) -> list[Any]:
    """The entries of a vector. `tolist` is quick, but would give a float32 the digits of a double."""
    return list(array) if array.dtype.kind == "f" and array.dtype.itemsize != 8 else list(array.tolist())


def exact_vector(array: Any, floats: Floats, place: Callable[[int], str]) -> list[Number]:
    """The exact value of each entry. Equal doubles give one object."""
    if array.dtype.kind in "iub":
        return list(array.astype(int if array.dtype == bool else array.dtype).tolist())
    if array.dtype != np.float64 or not np.isfinite(array).all():
        return _one_by_one(scalars(array), lambda value: exact(value, floats), place)
    distinct, picks = np.unique(array, return_inverse=True)
    if floats == "decimal":
        pairs = zip(*(part.tolist() for part in shortest_decimals(distinct)))
        numbers = [
            ratio(digits, 10**places) if places > 0 else digits * 10**-places for digits, places in pairs
        ]
    else:
        numbers = list(map(Doubles(floats).__getitem__, distinct.tolist()))
    return list(np.array(numbers, object)[picks].tolist())


def exact_limits(
    array: Any, floats: Floats, place: Callable[[int], str], *, upper: bool
) -> list[Number | None]:
    """Bounds or sides, with None for None and for the infinity on their own side."""
    if array.dtype != np.float64:
        return _one_by_one(
            scalars(array), lambda value: exact_limit(value, "", upper=upper, floats=floats), place
        )
    absent = array == (np.inf if upper else -np.inf)
    limits = np.array(exact_vector(np.where(absent, 0.0, array), floats, place), object)
    limits[absent] = None
    return list(limits.tolist())


def exact_matrix(given: Compressed, floats: Floats, rows: Sequence[str], columns: Sequence[str]) -> Matrix:
    """The names of `rows` and `columns` are for errors."""
    starts, indices, values = given
    if values.dtype.kind in "ib":
        return Matrix.from_arrays(starts, indices, values.astype(np.int64), [1] * len(rows))
    if values.dtype == np.float64 and floats == "decimal" and len(values) and np.isfinite(values).all():
        distinct, picks = np.unique(values, return_inverse=True)
        digits, places = shortest_decimals(distinct)
        return Matrix.from_decimals(starts, indices, digits[picks], places[picks])

    def place(k: int) -> str:
        row = int(np.searchsorted(starts, k, "right")) - 1
        return f"row {rows[row]!r}, coefficient of {columns[indices[k]]!r}"

    numbers, listed = exact_vector(values, floats, place), indices.tolist()
    return Matrix.from_rows(
        (listed[start:end], numbers[start:end]) for start, end in pairwise(starts.tolist())
    )


def columns_of(names: list[str], lower: Any, upper: Any, integer: Any, floats: Floats) -> Columns:
    """The variables, from an array for each field."""
    return Columns(names, *_both_limits("variable", names, lower, upper, floats), integer.tolist())


def rows_of(names: list[str], lower: Any, upper: Any, matrix: Matrix, floats: Floats) -> Rows:
    """Likewise the rows."""
    return Rows.hard(matrix, *_both_limits("row", names, lower, upper, floats), names)


def model_of(
    columns: Columns, rows: Rows, costs: Sequence[Number], constant: Number, sense: Literal["min", "max"]
) -> LinearModel:
    """The model with a cost for each column. A column that a row has twice is added up."""
    terms = tuple([(j,) for j, cost in enumerate(costs) if cost])
    objective = Objective(terms, tuple(filter(None, costs)), constant)
    return LinearModel.from_storage(columns, rows.canonical(), objective, sense)


def _both_limits(
    kind: str, names: list[str], lower: Any, upper: Any, floats: Floats
) -> tuple[list[Number | None], list[Number | None]]:
    return (
        exact_limits(lower, floats, lambda k: f"{kind} {names[k]!r}, lower limit", upper=False),
        exact_limits(upper, floats, lambda k: f"{kind} {names[k]!r}, upper limit", upper=True),
    )


def _one_by_one(values: list[Any], convert: Callable[[Any], Any], place: Callable[[int], str]) -> list[Any]:
    result: list[Any] = []
    try:
        result.extend(map(convert, values))
    except InputError as error:
        raise error.at(place(len(result))) from None
    return result
