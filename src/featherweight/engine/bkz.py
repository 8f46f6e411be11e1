"""Block reduction (Schnorr and Euchner, 1994), which flattens the Gram-Schmidt lengths that LLL leaves.

Floats only choose the row operations. Those are unimodular, so the lattice is the same whatever they do.
"""

import numpy as np
from flint import fmpz_mat

from featherweight.engine import lattice
from featherweight.engine.enumeration import Profile
from featherweight.engine.lattice import Floats

_BLOCK = 18
_NODES = 20_000
_LARGEST_ENTRY = 2**40


def tour(basis: fmpz_mat, image: fmpz_mat, first: int) -> fmpz_mat:
    """One pass over an LLL-reduced `basis`: from row `first` on, each becomes the shortest of its block."""
    rows = lattice.rows(image)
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
    local = np.array(lattice.rows(fmpz_mat(block.tolist()).lll(True)[1]), float) @ inserted
    return local if np.abs(local).max() < 2**7 else None
