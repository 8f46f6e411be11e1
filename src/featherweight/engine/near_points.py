"""For many inequalities, a few points close to its limit on either side; and weights that part them."""

import numpy as np
from numpy.typing import NDArray

from featherweight.core.short_rows import Batch
from featherweight.core.sides import Ints, Sides, part_sums

Floats = NDArray[np.float64]

_MOVES = 4


def centred(batch: Batch, guide: Floats, sides: Sides) -> Floats:
    """Weights up to 1 that part the two sides more widely than `guide`, and so bear coarser rounding."""
    for move in range(1, _MOVES + 1):
        inside, outside = near_points(sides, batch.bundled(guide))
        direction = batch.by_variable((outside[:, :move] - inside[:, :move]).mean(axis=1))
        direction /= np.maximum(1, np.abs(direction).max(axis=1, keepdims=True))
        lengths = [0, *0.25 ** np.arange(1, batch.owners.shape[1] // 2 + 3)]
        tried = np.array([guide + length * direction for length in lengths])
        tried /= np.abs(tried).max(axis=2, keepdims=True)
        overlaps = [np.subtract(*sides.extremes(batch.bundled(weights))) for weights in tried]
        guide = tried[np.argmin(overlaps, axis=0), np.arange(len(guide))]
    return guide


def near_points(sides: Sides, weights: Floats) -> tuple[Floats, Floats]:
    """Points inside and points outside, as arrays of (row, point, variable). Floats say which are close.

    A row with no point on one side gets arbitrary ones there.
    """
    sums = np.take_along_axis(part_sums(weights), sides.order, axis=1)
    inside = _largest(sides.order, sides.rights, sums, weights.shape[1])
    return inside, _largest(sides.order[:, ::-1], sides.rights, -sums[:, ::-1], weights.shape[1])


def _largest(order: Ints, rights: int, sums: Floats, count: int) -> Floats:
    """Each left part joins the last right part before it. Of those points, the `count` largest."""
    right = order < rights
    partner = np.maximum.accumulate(np.where(right, np.arange(order.shape[1]), -1), axis=1)
    totals = np.where(right | (partner < 0), -np.inf, sums + np.take_along_axis(sums, partner, axis=1))
    best = np.argsort(-totals, axis=1, kind="stable")[:, :count]
    best = np.where(np.take_along_axis(totals, best, axis=1) > -np.inf, best, best[:, :1])
    points = np.empty((len(order), best.shape[1], count))
    lefts = np.take_along_axis(order, best, axis=1) - rights
    partners = np.take_along_axis(order, np.take_along_axis(partner, best, axis=1), axis=1)
    points[:, :, ::2] = lefts[:, :, None] >> np.arange((count + 1) // 2) & 1
    points[:, :, 1::2] = partners[:, :, None] >> np.arange(count // 2) & 1
    return points
