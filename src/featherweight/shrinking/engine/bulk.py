"""Shrink many short rows at once: scale and round each, at rising scales, until it keeps its solutions.

Rounded weights serve when their largest sum at a solution is below their least sum at any other point. The
few points nearest to the right-hand side reject nearly all scales. The rest are held against every point.
"""

import math
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from featherweight.core.blocks import Row
from featherweight.core.clock import Clock
from featherweight.core.short_rows import NEW_SUM_BITS, Batch, Ints, Sides, batches, part_sums

_SCALES_AT_ONCE = 32
_SCALES_AN_OCTAVE = 32
_JSON_INTEGERS = 2**53
"""A certificate holds the new numbers as they are, and some JSON readers would round larger ones."""
_SPARE_BITS = 10
"""A row of n binary digits needs about n - 3 bits. One that needs so many more has levels, or ties."""
Floats = NDArray[np.float64]
_MOVES = 4


def shrink_short_rows(rows: Mapping[int, Row], clock: Clock) -> dict[int, list[int]]:
    """Shorter numbers with the same solutions, for those `rows` that this method serves."""
    found: dict[int, list[int]] = {}
    for batch in batches(rows):
        if clock.expired():
            break
        found.update(_shrink(batch))
        clock.report(f"shrinking short rows: {len(found):,} of {len(rows):,}")
    return found


def _shrink(batch: Batch) -> Iterator[tuple[int, list[int]]]:
    box = batch.by_variable(np.ones_like(batch.copies))
    capped, room = _saturated(batch.numbers[:, :-1], batch.limits, box, batch.equal)
    scales, weights, limits = _rounded(batch, capped)
    weights, limits = _saturated(weights, limits, box, batch.equal)
    plain = np.abs(capped).max(axis=1) == 1
    weights[plain], limits[plain] = capped[plain], room[plain]
    divisors = np.gcd(np.gcd.reduce(weights, axis=1), limits * batch.equal).clip(1)
    weights, limits = weights // divisors[:, None], limits // divisors
    new = batch.turn * np.column_stack([weights, limits + batch.start(weights)])
    for position, served, numbers, old in zip(
        batch.positions, (scales > 0) | plain, new.tolist(), batch.numbers.tolist()
    ):
        if served and max(map(abs, numbers)) < min(max(map(abs, old)) // math.gcd(*old), _JSON_INTEGERS):
            yield position, numbers


def _rounded(batch: Batch, weights: NDArray[Any]) -> tuple[Floats, Ints, Ints]:
    """The scales, which are 0 where none was found, with the new weights and the limits on their sums."""
    sides, digits, largest = batch.sides(), batch.owners.shape[1], np.abs(weights).max(axis=1)
    guide = (weights / np.maximum(largest, 1)[:, None]).astype(float)
    safe = 2 ** (NEW_SUM_BITS - 1) // batch.copies.sum(axis=1)
    most = np.minimum(largest, np.minimum(safe, 2 ** (digits + _SPARE_BITS))).astype(float)
    scales, limits = _least_scales(batch, guide, sides, np.minimum(most, 2 ** max(3, digits - 2)))
    if len(rows := np.flatnonzero((scales == 0) & (most > 0))):
        rest, sides = batch.take(rows), [side.take(rows) for side in sides]
        if not batch.equal:  # Moving the weights of an equation would break its ties.
            guide[rows] = centred(rest, guide[rows], sides[0])
        scales[rows], limits[rows] = _least_scales(rest, guide[rows], sides, most[rows])
    return scales, np.rint(guide * scales[:, None]).astype(np.int64), limits


def _saturated(
    weights: NDArray[Any], limits: NDArray[Any], box: Ints, equal: bool
) -> tuple[NDArray[Any], NDArray[Any]]:
    """Cap each weight at what alone decides its row. All become 0 where the bounds decide it."""
    negative = weights < 0
    sizes = np.where(box > 0, np.abs(weights), 0)
    room = limits + (sizes * (box * negative)).sum(axis=1)
    if equal:
        total = (sizes * box).sum(axis=1)
        at_an_end, within = (room == 0) | (room == total), (room >= 0) & (room <= total)
        sizes = np.where(at_an_end[:, None], np.minimum(sizes, 1), sizes * within[:, None])
        room = np.where(room == total, (sizes * box).sum(axis=1), room)
    else:
        sizes = np.minimum(sizes, np.maximum(room + 1, 0)[:, None])
        excess = (sizes * box).sum(axis=1) - room
        sizes = np.minimum(sizes, np.maximum(excess, 0)[:, None])
        room = (sizes * box).sum(axis=1) - excess
    return np.where(negative, -sizes, sizes), room - (sizes * (box * negative)).sum(axis=1)


def _least_scales(batch: Batch, guide: Floats, sides: list[Sides], most: Floats) -> tuple[Floats, Ints]:
    """For each row the first scale up to `most` that serves, or else 0; and the limit on its bundles' sum."""
    each, copies = np.take_along_axis(guide, batch.owners, axis=1), batch.copies
    near = [near_points(side, each * copies) for side in sides]
    inside, outside = ([points[k] * copies[:, None, :] for points in near] for k in (0, 1))
    found, limits = np.zeros(len(guide)), np.zeros(len(guide), np.int64)
    for scales in _scales(int(most.max()).bit_length()):
        rows = np.flatnonzero((found == 0) & (most >= scales[0]))
        if not len(rows):
            break
        rounded = np.rint(each[rows, :, None] * scales)
        low = np.max([(x[rows] @ rounded).max(axis=1) + less for less, x in enumerate(inside)], axis=0)
        high = np.min([(x[rows] @ rounded).min(axis=1) + less for less, x in enumerate(outside)], axis=0)
        hopeful = (low < high) & (scales <= most[rows, None])
        while (left := hopeful.any(axis=1)).any():
            rows, hopeful = rows[left], hopeful[left]
            first = hopeful.argmax(axis=1)
            weights = np.rint(each[rows] * scales[first, None]).astype(np.int64) * copies[rows]
            ends = np.array([np.add(side.take(rows).extremes(weights), k) for k, side in enumerate(sides)])
            limit = ends[:, 0].max(axis=0)
            serves = limit < ends[:, 1].min(axis=0)
            found[rows[serves]], limits[rows[serves]] = scales[first[serves]], limit[serves]
            hopeful[np.arange(len(rows)), first] = hopeful[serves] = False
    return found, limits


def _scales(bits: int) -> list[Floats]:
    """Whole numbers to past 2^bits: all small ones, then a fixed number in each octave."""
    steps = np.arange(_SCALES_AN_OCTAVE, 2 * _SCALES_AN_OCTAVE)
    scales = np.unique(np.outer(2 ** np.arange(bits + 1), steps) // _SCALES_AN_OCTAVE).astype(float)
    return np.split(scales, range(_SCALES_AT_ONCE, len(scales), _SCALES_AT_ONCE))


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
