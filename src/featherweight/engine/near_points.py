"""For each of many inequalities, a few 0-1 points close to its limit on either side."""

import numpy as np
from numpy.typing import NDArray

from featherweight.core.sides import Ints, Sides, part_sums

Floats = NDArray[np.float64]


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
