"""An irreducible infeasible subsystem (IIS) of an LP, with bounds as members.

A row of the simplex tableau that shows infeasibility ties one violated limit to limits that are linearly
independent. Without any one of them the rest can be met, so its support is irreducible (Gleeson and Ryan).
A deletion filter then looks for one with fewer rows.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import NamedTuple

from featherweight.core.numbers import Number
from featherweight.core.rationals import Rationals, Sums, reduced
from featherweight.lp.program import SparseLp
from featherweight.lp.warm import WarmLp

_MOST_FILTERED = 40
"""A subsystem of more rows would lose only a few of them, at a solve for each row."""


class Subsystem(NamedTuple):
    """Rows and bounds by position. A bound is a column, and whether it is the upper one."""

    rows: list[int]
    bounds: list[tuple[int, bool]]


def subsystem(program: SparseLp, farkas: Rationals, check: Callable[[], None]) -> Subsystem:
    """What a Farkas vector uses. If it is 0, the first limits that cross."""
    n = len(program.cost)
    if rows := [i for i, y in enumerate(farkas.numerators) if y]:
        totals = program.by_column.sums_against(farkas, [0] * n, [None] * n, check).numerators
        return Subsystem(rows, [(j, total > 0) for j, total in enumerate(totals) if total])
    pairs = enumerate(zip(program.lower, program.upper))
    k = next(k for k, (least, most) in pairs if least is not None and most is not None and least > most)
    return Subsystem([], [(k, False), (k, True)]) if k < n else Subsystem([k - n], [])


def smaller(
    program: SparseLp, found: Subsystem, warm: WarmLp, check: Callable[[], None]
) -> Iterator[Subsystem]:
    """Subsystems of ever fewer of these rows, as other bounds take their place. Floats choose what to try."""
    for row in found.rows if len(found.rows) <= _MOST_FILTERED else ():
        if row in found.rows and found.rows[1:]:
            part = with_rows(program, [i for i in found.rows if i != row])
            if (
                warm.seems_infeasible(part, check)
                and (outcome := warm.solve(part, check)).status == "infeasible"
            ):
                yield (found := subsystem(part, outcome.y, check))


def with_rows(program: SparseLp, rows: list[int]) -> SparseLp:
    """The other rows lose their sides, and the cost is 0."""
    n = len(program.cost)
    lower, upper = (limits[:n] + [None] * len(program.matrix) for limits in (program.lower, program.upper))
    for i in rows:
        lower[n + i], upper[n + i] = program.lower[n + i], program.upper[n + i]
    return program.with_limits(lower, upper, [0] * n)


def least_widening(program: SparseLp, farkas: Rationals, check: Callable[[], None]) -> Number:
    """Moving every side and bound of the model by less than this leaves the Farkas vector valid."""
    n, totals = len(program.cost), program.by_column.sums(farkas, check)
    weights = Rationals(
        [-p for p in totals.numerators] + farkas.numerators, totals.denominators + farkas.denominators
    )
    used = [k for k, p in enumerate(weights.numerators) if p]
    limits = [program.lower[k] if weights.numerators[k] > 0 else program.upper[k] for k in used]
    terms = Rationals(
        [weights.numerators[k] * x.numerator for k, x in zip(used, limits)],
        [
            weights.denominators[k] if x.denominator == 1 else weights.denominators[k] * x.denominator
            for k, x in zip(used, limits)
        ],
    )
    gap = reduced(*Sums(terms).of(range(len(used)), [1] * len(used)))
    scales = (
        (1 if k < n else program.matrix.denominators[k - n]) * (1 if weights.numerators[k] > 0 else -1)
        for k in used
    )
    return Fraction(gap, reduced(*Sums(weights).of(used, scales))) if used else 0
