"""Finite bounds for columns that lack them, from linear programs.

A rounded multiplier leaves a tiny reduced cost on a basic column, and with an infinite bound that spoils the
whole dual bound. One program bounds all half-open columns: it maximises their sum, and there the rounding
only moves coefficients that are near 1.
"""

from collections.abc import Callable, Mapping, Sequence

from featherweight.solving.tree.domain import Domain
from featherweight.solving.tree.facts import Fact, Line, Sum, combine, weighted_sides
from featherweight.solving.tree.relaxation import Relaxation

_FREE_COLUMNS = 20
"""A column without either bound needs a program of its own, so only this many get one."""


def close_open_bounds(lines: Sequence[Line], domain: Domain, check: Callable[[], None]) -> None:
    """Tighten `domain` where `lines` bound its open columns. Raises `Closed`."""
    columns = range(len(domain.integer))
    free = [j for j in columns if domain.limits(j) == (None, None)]
    for j in free if len(free) <= _FREE_COLUMNS else ():
        if domain.limits(j) == (None, None):
            _bound_together([2 * j], lines, domain, check)
    bounds = domain.bounds
    if half_open := [k for k, bound in enumerate(bounds) if bound is None and bounds[k ^ 1] is not None]:
        _bound_together(half_open, lines, domain, check)


def _bound_together(
    literals: Sequence[int], lines: Sequence[Line], domain: Domain, check: Callable[[], None]
) -> None:
    cost = [0] * len(domain.integer)
    for k in literals:
        cost[k >> 1] = -1 if k & 1 else 1
    relaxation = Relaxation(cost, lines, domain, check)
    if relaxation.highs.solve() != "optimal":
        return
    # The sum of the rows is itself the fact to propagate, whatever its coefficients are.
    if not _apply_sum(relaxation.image.dyadic(relaxation.highs.multipliers())[0], lines, domain, literals):
        outcome = relaxation.solve_exactly()
        if bound := outcome.status == "optimal" and relaxation.dual_bound(list(outcome.multipliers)):
            _apply_sum(bound.multipliers, lines, domain, literals)


def _apply_sum(
    multipliers: Mapping[int, int], lines: Sequence[Line], domain: Domain, literals: Sequence[int]
) -> bool:
    parts = weighted_sides(lines, multipliers)
    terms, side = combine(parts)
    domain.apply(Fact(list(terms), [int(a.p) for a in terms.values()], side, Sum(parts)))
    return all(domain.bounds[k] is not None for k in literals)
