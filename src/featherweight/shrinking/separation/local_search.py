"""Repair a rounded point by local search with constraint weighting, as in the breakout method."""

from random import Random

import numpy as np

from featherweight.shrinking.separation.oracle import CutPool, Vector

_TOLERANCE = 1e-8
_CANDIDATES = 24
"""Weights whose moves are compared in one step."""
_SURCHARGE = 0.2
"""A violated row costs this much beyond its violation, or rows that barely fail would never be mended."""
_STEPS_PER_PAYMENT = 64


def repair(pool: CutPool, start: Vector, lower: Vector, upper: Vector, random: Random) -> list[int] | None:
    """Integers within the bounds that keep every comparison, sought from `start` while the budget lasts."""
    point, penalties = np.clip(np.rint(start), lower, upper), np.ones(0)
    pool.separate(point)
    while True:
        known = len(pool.margins)
        penalties = np.concatenate([penalties, np.ones(known - len(penalties))])
        if not _satisfy(pool, point, lower, upper, penalties, random):
            return None
        if not pool.separate(point):
            if pool.accepts(weights := list(map(int, point))):
                return weights
            if len(pool.margins) == known:  # The violation is too fine for floats.
                return None


def _satisfy(
    pool: CutPool, point: Vector, lower: Vector, upper: Vector, penalties: Vector, random: Random
) -> bool:
    """Move `point` until it meets the pool's rows. False if one of them cannot be met.

    A step takes a violated row, and makes the best move that helps it. If none lowers the weighted
    violation, the row's penalty grows instead.
    """
    matrix, by_column = pool.matrix, pool.matrix.tocsc()
    starts, heights = by_column.indptr.tolist(), np.diff(by_column.indptr)
    all_rows, all_values = by_column.indices.astype(np.intp), by_column.data
    violations = pool.margins - matrix @ point
    work, step = 300 + matrix.nnz / 50, 0
    while len(violated := (violations > _TOLERANCE).nonzero()[0]):
        if (step := step + 1) % _STEPS_PER_PAYMENT == 1:
            pool.budget.spend(work)
            work = 0
        row = violated[random.randrange(len(violated))]
        span = slice(matrix.indptr[row], matrix.indptr[row + 1])
        columns, slopes = matrix.indices[span], matrix.data[span]
        # Half of the steps move by 1, and the others as far as the row needs.
        sizes = np.ceil(violations[row] / np.maximum(np.abs(slopes), 1e-30)) if step % 2 else 1
        now = point[columns]
        moves = np.minimum(np.maximum(now + np.sign(slopes) * sizes, lower[columns]), upper[columns]) - now
        free = moves.nonzero()[0]
        if not len(free):
            return False
        if len(free) > _CANDIDATES:
            free = free[random.sample(range(len(free)), _CANDIDATES)]
        columns, moves = columns[free], moves[free]
        spans = [slice(starts[j], starts[j + 1]) for j in columns.tolist()]
        rows, counts = np.concatenate([all_rows[s] for s in spans]), heights[columns]
        before = violations[rows]
        after = before - np.concatenate([all_values[s] for s in spans]) * moves.repeat(counts)
        changes = np.add.reduceat((_cost(after) - _cost(before)) * penalties[rows], counts.cumsum() - counts)
        best = changes.argmin()
        if changes[best] < 0:
            point[columns[best]] += moves[best]
            violations[all_rows[spans[best]]] -= moves[best] * all_values[spans[best]]
        else:
            penalties[row] += 1
        work += 60 + len(rows) / 70 + len(violations) / 1000
    pool.budget.left -= work
    return True


def _cost(violations: Vector) -> Vector:
    return (violations + _SURCHARGE) * (violations > _TOLERANCE)
