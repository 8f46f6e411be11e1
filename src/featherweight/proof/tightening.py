"""Check that tightening the coefficients of integer variables left a row's solutions as they were."""

from collections.abc import Sequence

from featherweight.core.errors import CheckError
from featherweight.core.numbers import Number

Domain = tuple[Number | None, Number | None, bool]
"""The lower and upper bound of a variable, None if infinite, and whether it is an integer."""


def check_tightening(old: Sequence[Number], new: Sequence[Number], domains: Sequence[Domain]) -> None:
    """Raise `CheckError` unless two rows a.x <= b, each given as a and then b, have the same solutions.

    Let y_j >= 0 be the distance of x_j from the bound at which a_j x_j is greatest. A row then reads
    sum |a_j| y_j >= excess. Two rows with one excess agree if they differ only in coefficients, at least the
    excess in both, of whole y_j: such a y_j is either 0 or satisfies both rows by itself.
    """
    old_excess, new_excess = -old[-1], -new[-1]
    changed = []
    for before, after, (lower, upper, integer) in zip(old[:-1], new[:-1], domains, strict=True):
        if not (before or after):
            continue
        corner = upper if before > 0 else lower
        if corner is None or before * after < 0 or not before:
            raise CheckError("a tightened row needs its bounds, and must keep its signs")
        old_excess += before * corner
        new_excess += after * corner
        if before != after:
            changed.append(
                (
                    min(before, after) if before > 0 else min(-before, -after),
                    integer and corner.denominator == 1,
                )
            )
    if old_excess <= 0 and new_excess <= 0:
        return
    if old_excess != new_excess or not all(whole and size >= old_excess for size, whole in changed):
        raise CheckError("a tightened row has other solutions than the original")
