"""Plain rounding of a direction, at the least scale at which it keeps every comparison."""

from collections.abc import Iterator

import numpy as np

from featherweight.shrinking.separation.oracle import CutPool, Vector

_BATCH = 2**17
"""Numbers that are rounded at once."""
_EVERY_SCALE = 2 * 10**7
"""While rounding so many numbers, no scale is left out at which one of them changes."""
_SAMPLED = 2 * 10**6
"""After that, so many are rounded each time that the scale doubles."""
_BELOW = 64
"""The sample starts so many times below a scale that works."""
_CUTS = 16
_LARGEST = 2.0**50


def round_quickly(pool: CutPool, direction: Vector, high: int) -> list[int] | None:
    """Valid integers whose largest weight is the least power of two that works, if that is below `high`."""
    for exponent in range(min(high - 1, int(_LARGEST)).bit_length()):
        point = np.maximum(np.rint(direction * 2**exponent), 1 if pool.oracle.positive else -np.inf)
        pool.budget.spend(pool.oracle.cost)
        if not list(pool.oracle.tightest(point, 1)) and pool.accepts(weights := list(map(int, point))):
            return weights
    return None


def round_least(pool: CutPool, direction: Vector, low: int, high: int) -> list[int] | None:
    """Valid integers whose largest weight is from `low` and below `high`.

    The largest weight of `direction` must be 1.
    """
    lower = 1 if pool.oracle.positive else -np.inf
    for scales in _scales(np.abs(direction), max(low - 0.5, 1e-3), min(high, _LARGEST) - 0.5):
        points, start = np.maximum(np.rint(np.outer(direction, scales)), lower), 0
        pool.budget.spend(100 + points.size / 150)
        while len(scales):
            if start < len(pool.margins):
                # Most scales fail on the first few rows.
                rows = slice(start, start := min(2 * start + 8, len(pool.margins)))
                pool.budget.spend(
                    100 + (matrix := pool.matrix[rows]).nnz * len(scales) / 1500 + points.size / 300
                )
                slacks = matrix @ points - (pool.margins[rows, None] > 0) * 1e-13 * scales
                valid = (slacks >= (pool.margins[rows, None] == 0) * -1e-13 * scales).all(axis=0)
                scales, points = scales[valid], points[:, valid]
            elif not pool.separate(points[:, 0], _CUTS) and pool.accepts(
                weights := list(map(int, points[:, 0]))
            ):
                return weights
            else:
                scales, points = scales[1:], points[:, 1:]
    return None


def _scales(sizes: Vector, low: float, high: float) -> Iterator[Vector]:
    """In ascending order: between each two at which a rounded number changes, and later a sample."""
    batch, left = max(8, _BATCH // len(sizes)), _EVERY_SCALE // len(sizes)
    while low < high and left > 0:
        top = min(high, low + batch / sizes.sum())
        first = np.ceil(low * sizes - 0.5)
        counts = np.maximum(0, np.ceil(top * sizes - 0.5) - first).astype(int)
        steps = np.arange(counts.sum()) - (counts.cumsum() - counts).repeat(counts)
        changes = np.unique([low, top, *((first.repeat(counts) + steps + 0.5) / sizes.repeat(counts))])
        yield (changes[1:] + changes[:-1]) / 2
        low, left = top, left - batch
    low = max(low, high / _BELOW)
    while low < high:
        top = min(high, low * 2 ** (_BATCH / _SAMPLED))
        yield np.linspace(low, top, batch, endpoint=False)
        low = top
