"""Whether a reduced lattice has a vector that a comparison could be: a forecast, and a search in floats.

Both only guide the lattice gap. The checker repeats the search in integers.
"""

import math
from dataclasses import dataclass

import numpy as np

from featherweight.core.comparisons import Comparisons
from featherweight.engine.lattice import Floats

_SAFETY = 1.002
"""Every bound is widened by this, far more than the floats or the checker's units can be off."""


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
