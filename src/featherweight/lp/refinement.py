"""Iterative refinement: magnify what is wrong with a basis until HiGHS can see it."""

import math
from collections.abc import Callable

from featherweight.lp.highs import FloatRow, Highs
from featherweight.lp.image import Image
from featherweight.lp.scaling import scaled, scaled_limit
from featherweight.lp.simplex import Basis, Simplex, magnitude

_FAR = 2.0**30
"""Magnified distances and prices are cut off here. The correction is of size 1, so they barely matter."""


def refine(simplex: Simplex, image: Image, check: Callable[[], None]) -> Basis:
    """A basis that is probably closer to the verdict.

    The origin moves to the basic solution and the cost becomes the reduced cost. That gives the rows'
    activities a cost, so each gets a column.
    """
    sizes, n = simplex.sizes, len(image.column_sizes)
    reduced, denominator = simplex.reduced_costs(simplex.multipliers())
    misses = [magnitude(excess) - sizes[k] for k in simplex.basic if (excess := simplex.excess(k))]
    prices = {k: r.bit_length() - denominator.bit_length() + sizes[k] for k, r in enumerate(reduced) if r}
    wrong = [bits for k, bits in prices.items() if simplex.may_move(k, -reduced[k])]
    primal_zoom, dual_zoom = -max(misses, default=0), -max(wrong, default=image.cost_size)

    cost, lower, upper = [], [], []
    for k, (value, least, most) in enumerate(zip(simplex.values, simplex.lower, simplex.upper)):
        cost.append(max(-_FAR, min(_FAR, scaled(reduced[k], sizes[k] + dual_zoom, denominator))))
        below = scaled_limit(None if least is None else least - value, primal_zoom - sizes[k], -math.inf)
        above = scaled_limit(None if most is None else most - value, primal_zoom - sizes[k], math.inf)
        lower.append(below if least is None else max(below, -_FAR))
        upper.append(above if most is None else min(above, _FAR))
    highs = Highs(cost, lower, upper, check)
    rows = enumerate(image.highs.rows, n)
    highs.add_rows([FloatRow([*row.columns, k], [*row.coefficients, -1.0], 0.0, 0.0) for k, row in rows])
    highs.start_from(Basis(simplex.basic, [k for k, above in enumerate(upper) if above == 0]))
    highs.solve()

    # A row's own slack, which is fixed at 0, stands for the column of its activity.
    found, m = highs.basis(), len(image.row_sizes)
    basic = [k if k < n + m else k - m for k in found.basic]
    suspect = found.suspect if found.suspect is None or found.suspect < n + m else found.suspect - m
    return Basis(basic, found.at_upper, suspect)
