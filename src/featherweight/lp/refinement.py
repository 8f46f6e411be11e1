"""Iterative refinement: HiGHS corrects a basis, on a copy of the LP that magnifies what is wrong with it."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from featherweight.core.rationals import Rationals
from featherweight.lp.highs import FloatMatrix, Highs
from featherweight.lp.scaling import ScaledLp, scaled
from featherweight.lp.simplex import Basis
from featherweight.lp.vertex import Vertex

_FAR = 2.0**30
"""Scaled residuals are clipped here. The correction is of size 1, so they barely matter."""


def refine(vertex: Vertex, scaled_lp: ScaledLp, check: Callable[[], None]) -> Basis:
    """A basis that is probably closer to the verdict.

    The origin moves to the basic solution and the cost becomes the reduced cost. That gives the rows'
    activities a cost, so each gets a column.
    """
    program, sizes, n, m = (
        vertex.program,
        scaled_lp.sizes,
        len(scaled_lp.column_sizes),
        len(scaled_lp.row_sizes),
    )
    below, above = (_distances(vertex.values, limits) for limits in (program.lower, program.upper))
    reduced = vertex.reduced_costs
    violations = [_size(below if below.numerators[k] > 0 else above, k) - sizes[k] for k in vertex.violated]
    wrong = [_size(reduced, k) + sizes[k] for k in vertex.improving]
    primal_zoom, dual_zoom = -max(violations, default=0), -max(wrong, default=scaled_lp.cost_size)
    check()
    cost = _floats(reduced, [size + dual_zoom for size in sizes])
    lower, upper = (
        np.where([x is None for x in limits], infinite, _floats(room, [primal_zoom - size for size in sizes]))
        for room, limits, infinite in ((below, program.lower, -math.inf), (above, program.upper, math.inf))
    )
    highs = Highs(cost, lower.tolist(), upper.tolist(), check)
    rows, columns, values = scaled_lp.highs.matrix()
    ends = np.bincount(rows, minlength=m).cumsum()
    entries = np.insert(columns, ends, n + np.arange(m)), np.insert(values, ends, -1.0)
    highs.add_matrix(FloatMatrix(np.append(0, ends + np.arange(1, m + 1)), *entries, [0.0] * m, [0.0] * m))
    highs.start_from(Basis(vertex.basis.basic, np.flatnonzero(upper == 0).tolist()))
    highs.solve()

    # A row's own slack, which is fixed at 0, stands for the column of its activity.
    found = highs.basis()
    basic = [k if k < n + m else k - m for k in found.basic]
    suspect = found.suspect if found.suspect is None or found.suspect < n + m else found.suspect - m
    return Basis(basic, {k for k in found.at_upper if k < n + m}, suspect)


def _distances(values: Rationals, limits: list[Any]) -> Rationals:
    """Each limit less its value; 0 where there is none."""
    triples = list(zip(*values, limits))
    return Rationals(
        [0 if x is None else x.numerator * q - p * x.denominator if x else -p for p, q, x in triples],
        [q * x.denominator if x else q for _, q, x in triples],
    )


def _size(vector: Rationals, k: int) -> int:
    return int(vector.numerators[k].bit_length() - vector.denominators[k].bit_length())


def _floats(vector: Rationals, exponents: list[int]) -> list[float]:
    return [max(-_FAR, min(_FAR, scaled(p, e, q))) if p else 0.0 for p, q, e in zip(*vector, exponents)]
