"""The LP relaxation: the least largest weight over the reals, with violated comparisons as cuts."""

import math
from collections import Counter
from contextlib import suppress

import numpy as np

from featherweight.lp.highs import FloatMatrix, FloatRow, Highs
from featherweight.shrinking.separation.oracle import CutPool, OutOfWork, Vector

_ITERATIONS = 100
_TIE_BREAK = 1e-4
"""The cost of the mean of positive weights. Without it, those that do not bind jump about between rounds."""
_DUAL_BITS = 44


def relax(pool: CutPool) -> tuple[int, Vector | None]:
    """A proven lower bound on the largest weight, and the LP's point unless the work ran out before."""
    oracle, size = pool.oracle, len(pool.oracle.original)
    cost = [_TIE_BREAK / size * oracle.positive] * size + [1.0]
    highs = Highs(
        cost, [1 if oracle.positive else -math.inf] * size + [0], [math.inf] * (size + 1), lambda: None
    )
    signs = (-1,) if oracle.positive else (-1, 1)
    highs.add_rows(
        [FloatRow([j, size], [sign, 1], 0, math.inf) for j in range(oracle.count) for sign in signs]
    )
    first, added, unit = oracle.count * len(signs), 0, float(oracle.positive)
    duals, point = np.zeros(0), None
    with suppress(OutOfWork):
        pool.separate(np.full(size, float(oracle.positive)))
        while True:
            # Without bounds on the weights the LP is a cone, whose margins may be scaled to suit HiGHS.
            unit = unit or pool.margins.max(initial=0)
            highs.add_matrix(rows_of(pool, added, unit or 1))
            added, status = len(pool.margins), "unfinished"
            while status == "unfinished":
                pool.budget.spend(300 + _ITERATIONS * (10 + (first + added) / 40 + pool.matrix.nnz / 300))
                status = highs.iterate(_ITERATIONS)
            if status != "optimal":
                break
            duals, found = highs.multipliers()[first:], highs.point()[:size] * (unit or 1)
            if not pool.separate(found):
                point = found
                break
    return _safe_bound(pool, duals), point


def rows_of(pool: CutPool, start: int = 0, unit: float = 1) -> FloatMatrix:
    """The pool's rows from `start`, with their margins over `unit`."""
    rows, margins = pool.matrix[start:], (pool.margins[start:] / unit).tolist()
    return FloatMatrix(rows.indptr, rows.indices, rows.data, margins, [math.inf] * len(margins))


def _safe_bound(pool: CutPool, duals: Vector) -> int:
    """Sum the exact comparisons, nearly in proportion to `duals`. Any such sum gives a valid bound."""
    rounded, oracle = np.rint(duals / (duals.max(initial=0) or 1) * 2**_DUAL_BITS), pool.oracle
    scales = {
        i: max(map(abs, pool.comparisons[i].coefficients)) for i in np.flatnonzero(rounded > 0).tolist()
    }
    top, total, needed = max(scales.values(), default=1), Counter[int](), 0
    for i, scale in scales.items():
        comparison, multiplier = pool.comparisons[i], pool.signs[i] * (int(rounded[i]) * top // scale)
        needed += multiplier * comparison.strict
        for j, a in zip(comparison.columns, comparison.coefficients):
            total[j] += multiplier * a
    # With L the largest weight, needed <= total . weights <= rate L + constant.
    rate = constant = 0
    for j, a in total.items():
        if j >= oracle.count:
            rate, constant = rate + abs(a) * oracle.reach, constant + abs(a)
        elif oracle.positive and a < 0:
            constant += a
        else:
            rate += abs(a)
    return max(0, -((constant - needed) // rate)) if rate else 0
