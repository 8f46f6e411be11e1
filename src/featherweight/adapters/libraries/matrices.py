"""Models that come as a cost vector and a matrix, as those of SciPy, CVXPY and HiGHS do."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

from featherweight.models.builder import Paired


def scalars(array: Any) -> list[Any]:
    """The entries of a vector. `tolist` is quick, but would give a float32 the digits of a double."""
    return list(array) if array.dtype.kind == "f" and array.dtype.itemsize != 8 else list(array.tolist())


def compressed_rows(starts: Sequence[int], columns: Sequence[int], values: Sequence[Any]) -> Iterator[Paired]:
    """The rows of a matrix in compressed sparse row form."""
    labels, coefficients = tuple(columns), tuple(values)
    return (Paired(labels[start:end], coefficients[start:end]) for start, end in pairwise(starts))


def rows_of(matrix: Any) -> Iterator[Paired]:
    """The rows of a sparse matrix of SciPy, or of a NumPy array of any numbers."""
    import numpy as np

    if hasattr(matrix, "tocsr"):
        matrix = matrix.tocsr()
        return compressed_rows(matrix.indptr.tolist(), matrix.indices.tolist(), scalars(matrix.data))
    rows, columns = np.nonzero(matrix != 0)
    starts = np.searchsorted(rows, np.arange(len(matrix) + 1))
    return compressed_rows(starts.tolist(), columns.tolist(), scalars(matrix[rows, columns]))
