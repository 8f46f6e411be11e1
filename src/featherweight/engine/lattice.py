"""Lattice reduction on FLINT.

FLINT cannot be interrupted, so callers raise the precision a few bits at a time and start each reduction
from the last basis. That keeps every call short, and is no slower than one long call.
"""

from collections.abc import Sequence
from typing import cast

import numpy as np
from flint import fmpq_mat, fmpz_mat
from numpy.typing import NDArray

Floats = NDArray[np.float64]


def identity(size: int) -> fmpz_mat:
    """The identity matrix."""
    return diagonal([1] * size)


def diagonal(entries: Sequence[int], column: Sequence[int] = ()) -> fmpz_mat:
    """The diagonal matrix of `entries`, followed by `column` if there is one."""
    size = len(entries)
    matrix = fmpz_mat(size, size + bool(column))
    for i, entry in enumerate(entries):
        matrix[i, i] = entry
    for i, entry in enumerate(column):
        matrix[i, size] = entry
    return matrix


def reduce(basis: fmpz_mat, embedding: fmpz_mat) -> tuple[fmpz_mat, fmpz_mat]:
    """A basis of the same lattice whose image under `embedding` is LLL-reduced, and that image."""
    image, transform = (basis * embedding).lll(True)
    return transform * basis, image


def rows(matrix: fmpz_mat) -> list[list[int]]:
    """The entries as Python integers."""
    return [list(map(int, row)) for row in matrix.tolist()]


def inverse(unimodular: fmpz_mat) -> fmpz_mat:
    """The inverse of a matrix of determinant 1 or -1."""
    return cast(fmpq_mat, unimodular.inv()).numer_denom()[0]
