"""Lattice reduction on FLINT: LLL, block reduction, and a forecast of enumeration.

FLINT cannot be interrupted, so callers raise the precision a few bits at a time and start each reduction
from the last basis. That keeps every call short, and is no slower than one long call.

Floats only guide. In block reduction (Schnorr and Euchner, 1994) they choose unimodular row operations, and
the checker repeats their enumeration in integers.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import cast

import numpy as np
from flint import fmpq_mat, fmpz_mat
from numpy.typing import NDArray

from featherweight.core.comparisons import Comparisons

Floats = NDArray[np.float64]
_SAFETY = 1.002
"""Every bound is widened by this, far more than the floats or the checker's units can be off."""
_BLOCK = 18
_NODES = 20_000
_LARGEST_ENTRY = 2**40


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


def to_lists(matrix: fmpz_mat) -> list[list[int]]:
    """The entries as Python integers."""
    return [list(map(int, row)) for row in matrix.tolist()]


def inverse(unimodular: fmpz_mat) -> fmpz_mat:
    """The inverse of a matrix of determinant 1 or -1."""
    return cast(fmpq_mat, unimodular.inv()).numer_denom()[0]


@dataclass(frozen=True)
class Profile:
    """A basis seen from its last row down, as base-2 logarithms.

    `lengths`: each Gram-Schmidt length over the length of the longest comparison.
    `reaches`: how far a comparison can go along each Gram-Schmidt vector, in multiples of that vector.
    """

    lengths: Floats
    reaches: Floats
    mu: Floats

    @staticmethod
    def of(image: list[list[int]], comparisons: Comparisons, scales: list[int], height: int) -> "Profile":
        """For comparisons mapped to (scales * b, a last entry of at most `height`)."""
        shifts = np.array([max(0, max(map(int.bit_length, row)) - 60) for row in image])
        rows = np.array(
            [[entry >> shift for entry in row] for row, shift in zip(image, shifts.tolist())], float
        )
        directions, triangle = np.linalg.qr(rows.T)
        pivots = np.where(np.diag(triangle) == 0, 1e-100, np.diag(triangle))
        lengths = np.log2(np.abs(pivots)) + shifts
        reaches = [
            math.log2(comparisons.reach(list(map(int.__mul__, direction, scales))) + abs(last) * height + 1)
            - 30
            for *direction, last in (directions.T * 2**30).astype(np.int64).tolist()
        ]
        squares = [scale * scale * extent for scale, extent in zip(scales, comparisons.extents())]
        radius = math.log2(comparisons.reach(squares) + height * height) / 2
        mu = triangle / pivots[:, None] * np.exp2((shifts - shifts[:, None]).clip(-100, 100))
        return Profile((lengths - radius)[::-1], (reaches - lengths)[::-1], mu[::-1, ::-1])

    def shortfall(self, depth: int, nodes: float, leaves: float) -> float:
        """Bits that each of the first `depth` lengths lacks for about `nodes` nodes and `leaves` leaves.

        By the Gaussian heuristic, a layer holds as many nodes as its ball or its box has volume.
        """
        k = np.arange(1, depth + 1)
        ball = np.array([i / 2 * math.log2(math.pi) - math.lgamma(i / 2 + 1) / math.log(2) for i in k])
        volumes = np.minimum(ball - self.lengths[:depth].cumsum(), (self.reaches[:depth] + 1).cumsum())
        allowed = np.append(np.full(depth - 1, math.log2(1 + nodes / 4)), math.log2(1 + leaves))
        return min(float(((volumes - allowed) / k).max()), float(self.reaches[:depth].max()) + 0.01)

    def leaves(self, depth: int, nodes: float) -> list[list[int]] | None:
        """The nonzero combinations of the last `depth` rows that are in reach; None past `nodes` nodes."""
        if self.reaches[:depth].max() > 8 or np.abs(np.tril(self.mu[:depth, :depth])).max() > 8:
            return None
        paths, spent = np.zeros((0, 1), np.float32), np.zeros(1)  # Column 0 stays the zero vector.
        for j in range(depth):
            length = 2.0 ** min(self.lengths[j], 8) / _SAFETY
            centre = self.mu[j, :j] @ paths
            room = np.minimum(2.0 ** self.reaches[j] * _SAFETY, np.sqrt(1 - spent) / length) + 0.001
            low = np.ceil(-centre - room)
            low[0] = 0
            counts = np.maximum(0, np.floor(room - centre) - low + 1).astype(int)
            parents = np.arange(len(counts)).repeat(counts)
            nodes -= len(parents)
            if nodes < 0:
                return None
            entries = low[parents] + np.arange(len(parents)) - (counts.cumsum() - counts)[parents]
            offsets = np.maximum(0, np.abs(entries + centre[parents]) - 0.001)
            spent = np.minimum(1, spent[parents] + (offsets * length) ** 2)
            paths = np.concatenate([paths.take(parents, axis=1), entries[None]], dtype=np.float32)
        return list(paths.T[1:, ::-1].astype(int).tolist())


def tour(basis: fmpz_mat, image: fmpz_mat, first: int) -> fmpz_mat:
    """One pass over an LLL-reduced `basis`: from row `first` on, each becomes the shortest of its block."""
    rows = to_lists(image)
    shift = max(0, max(entry.bit_length() for row in rows for entry in row) - 50)
    triangle = np.linalg.qr(np.array([[entry >> shift for entry in row] for row in rows], float).T).R
    d = len(rows)
    change = np.eye(d)
    for start in range(first, d - 1):
        stop = min(d, start + _BLOCK)
        local = _improved(triangle[start:stop, start:stop])
        if local is None:
            continue
        moved = local @ change[start:stop]
        if np.abs(moved).max() > _LARGEST_ENTRY:  # Floats hold `change` exactly only while it is small.
            break
        change[start:stop] = moved
        triangle[:, start:stop] = triangle[:, start:stop] @ local.T
        triangle[start:stop] = np.linalg.qr(triangle[start:stop, start:stop]).Q.T @ triangle[start:stop]
    return fmpz_mat(change.astype(np.int64).tolist()) * basis


def _improved(triangle: Floats) -> Floats | None:
    """Row operations that put a shorter vector first, for the block whose vectors are these columns."""
    size, pivots = len(triangle), np.diag(triangle)
    if not 2.0**-20 < np.abs(pivots / pivots[0]).min() <= np.abs(triangle / pivots[0]).max() < 2.0**20:
        return None
    lengths = np.log2(np.abs(pivots / pivots[0]) / 0.98)[::-1]
    found = Profile(lengths, -lengths, (triangle / pivots[:, None])[::-1, ::-1]).leaves(size, _NODES)
    if not found:
        return None
    shortest = np.array(found)[np.linalg.norm(triangle @ np.array(found).T, axis=0).argmin()]
    units = np.flatnonzero(np.abs(shortest) == 1)
    if not len(units):
        return None
    # It can take the place of a row that it uses exactly once.
    inserted = np.vstack([shortest, np.delete(np.eye(size), units[-1], axis=0)])
    block = np.rint(inserted @ triangle.T / abs(pivots[0]) * 2**24).astype(np.int64)
    local = np.array(to_lists(fmpz_mat(block.tolist()).lll(True)[1]), float) @ inserted
    return local if np.abs(local).max() < 2**7 else None
