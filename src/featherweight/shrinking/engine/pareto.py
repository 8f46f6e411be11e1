"""The points at which two rows over the same box disagree most, by dynamic programming on each half."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from featherweight.core.points import share_out

Array = NDArray[Any]


@dataclass(frozen=True)
class _Half:
    """Points of some variables, with increasing `sizes`, and a trail that leads back to each."""

    sizes: Array
    gains: Array
    trail: list[tuple[int, int, Array, Array]]

    def add_point(self, index: int, point: list[int]) -> None:
        for position, copies, parents, taken in reversed(self.trail):
            point[position] += copies * int(taken[index])
            index = parents[index]


class ParetoFront:
    """Answers "which x in the box has the largest gains . x with sizes . x <= capacity?" exactly.

    Sizes and gains are non-negative. With `complete`, each half keeps all its points and not only those
    that no other dominates; then gains may have any sign, and equations can be compared.
    """

    def __init__(
        self, sizes: Sequence[int], gains: Sequence[int], box: Sequence[int], complete: bool = False
    ) -> None:
        self._width = len(box)
        halves = share_out([room + 1 for room in box], 2)
        self._left, self._right = (_build(half, sizes, gains, box, complete) for half in halves)
        self.entries = len(self._left.sizes) + len(self._right.sizes)

    def above(self, capacity: int, gain: int, most: int) -> list[list[int]]:
        """Up to `most` points within `capacity` that gain more than `gain`, the best first."""
        left, right = self._left, self._right
        partners = right.sizes.searchsorted(capacity - left.sizes, "right") - 1
        totals = left.gains + right.gains[partners]
        chosen = np.flatnonzero((partners >= 0) & (totals > gain))
        chosen = chosen[np.argsort(-totals[chosen], kind="stable")[:most]]
        return [self._point(i, partners[i]) for i in chosen.tolist()]

    def on(self, size: int, unless_gain: int | None = None) -> list[int] | None:
        """A point of exactly this size whose gain is not `unless_gain`. Needs `complete`."""
        left, right = self._left, self._right
        first, stop = (right.sizes.searchsorted(size - left.sizes, side) for side in ("left", "right"))
        matched = np.flatnonzero(first < stop)
        for partners in (first[matched], stop[matched] - 1):  # Equal sizes are sorted by gain.
            totals = left.gains[matched] + right.gains[partners]
            fitting = np.arange(len(totals)) if unless_gain is None else np.flatnonzero(totals != unless_gain)
            if len(fitting):
                return self._point(matched[fitting[0]], partners[fitting[0]])
        return None

    def _point(self, left: int, right: int) -> list[int]:
        point = [0] * self._width
        self._left.add_point(left, point)
        self._right.add_point(right, point)
        return point


def _build(
    half: list[int], sizes: Sequence[int], gains: Sequence[int], box: Sequence[int], complete: bool
) -> _Half:
    def zeros(vector: Sequence[int]) -> Array:
        return np.zeros(1, np.int64 if sum(abs(x) * room for x, room in zip(vector, box)) < 2**61 else object)

    size, gain, trail = zeros(sizes), zeros(gains), []
    for position in half:
        for copies in _bundles(box[position]):
            count = len(size)
            size = np.concatenate([size, size + copies * sizes[position]])
            gain = np.concatenate([gain, gain + copies * gains[position]])
            order = np.argsort(-gain, kind="stable") if complete else np.arange(len(size))
            order = order[np.argsort(size[order], kind="stable")]
            ranked = gain[order]
            if complete:
                order = order[np.append(True, (np.diff(size[order]) != 0) | (np.diff(ranked) != 0))]
            else:
                order = order[np.append(True, ranked[1:] > np.maximum.accumulate(ranked)[:-1])]
                order = order[np.append(np.diff(size[order]) != 0, True)]
            size, gain = size[order], gain[order]
            trail.append((position, copies, order % count, order >= count))
    return _Half(size, gain, trail)


def _bundles(room: int) -> list[int]:
    """1, 2, 4, ... and a remainder: their subsets sum to each of 0..room."""
    powers = [1 << k for k in range((room + 1).bit_length() - 1)]
    return powers if sum(powers) == room else [*powers, room - sum(powers)]
