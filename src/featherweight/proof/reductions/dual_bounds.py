"""What follows from a sum of a model's rows, and from the bounds of its variables.

Any multipliers of the right signs give a valid inequality, so it does not matter how they were found.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple, TypeVar

from featherweight.core.errors import CheckError
from featherweight.core.numbers import Number, simplify
from featherweight.proof.parsing import require

Terms = Mapping[int, Number]
"""The coefficient of each variable, by position."""
Leaf = TypeVar("Leaf")


class Inequality(NamedTuple):
    """terms . x <= side."""

    terms: Terms
    side: Number


class Bound(NamedTuple):
    """x[variable] <= value if `upper`, else x[variable] >= value."""

    variable: int
    upper: bool
    value: Number


def combine(parts: Iterable[tuple[Inequality, Number]]) -> Inequality:
    """The sum of inequalities, each times a factor that must not be negative."""
    terms: dict[int, Number] = {}
    side: Number = 0
    for part, factor in parts:
        assert factor >= 0
        side += factor * part.side
        for j, a in part.terms.items():
            terms[j] = terms.get(j, 0) + factor * a
    return Inequality({j: a for j, a in terms.items() if a}, side)


@dataclass(frozen=True, repr=False)
class Box:
    """`limits[False]` holds the lower bounds and `limits[True]` the upper ones. None is infinite."""

    limits: tuple[list[Number | None], list[Number | None]]
    integer: list[bool]

    def narrow(self, bound: Bound) -> None:
        """Take `bound`, if it is tighter than the present one."""
        j, upper, value = bound
        if self.integer[j]:
            value = math.floor(value) if upper else math.ceil(value)
        old = self.limits[upper][j]
        if old is None or (value < old if upper else value > old):
            self.limits[upper][j] = value

    def within(self, bounds: Iterable[Bound]) -> "Box":
        """A copy that has taken `bounds`."""
        box = Box((list(self.limits[False]), list(self.limits[True])), self.integer)
        for bound in bounds:
            box.narrow(bound)
        return box

    def implied(self, inequality: Inequality) -> Iterator[Bound]:
        """For each variable, the bound that `inequality` leaves it when all others make the most room."""
        corners = {j: self.limits[a < 0][j] for j, a in inequality.terms.items()}
        unlimited = [j for j, corner in corners.items() if corner is None]
        if len(unlimited) > 1:
            return
        room = inequality.side - sum(inequality.terms[j] * corner for j, corner in corners.items() if corner)
        for j in unlimited or corners:
            a = inequality.terms[j]
            value = simplify((corners[j] or 0) + Fraction(room, a))
            if self.integer[j]:
                value = math.floor(value) if a > 0 else math.ceil(value)
            yield Bound(j, a > 0, value)

    def greatest(self, terms: Terms, given: Inequality, case: Bound | None = None) -> Number | None:
        """A number that terms . x cannot pass where `given` and `case` hold; None if this shows none."""
        total = given.side
        for j, a in difference(terms, given.terms).items():
            corner = case.value if case and (j, a > 0) == case[:2] else self.limits[a > 0][j]
            if corner is None:
                return None
            total += a * corner
        return total

    def excludes(self, case: Bound) -> bool:
        """Whether no point of the box meets `case`."""
        other = self.limits[not case.upper][case.variable]
        return other is not None and (other > case.value if case.upper else other < case.value)


def difference(first: Terms, second: Terms) -> dict[int, Number]:
    """first - second, without zeros."""
    terms = dict(first)
    for j, a in second.items():
        terms[j] = terms.get(j, 0) - a
    return {j: a for j, a in terms.items() if a}


class Split(NamedTuple):
    """Two cases follow: first x[variable] <= at, then x[variable] >= at + 1."""

    variable: int
    at: int

    @property
    def cases(self) -> tuple[Bound, Bound]:
        """The two, in order."""
        return Bound(self.variable, True, self.at), Bound(self.variable, False, self.at + 1)


def check_cases(
    claim: Inequality, box: Box, tree: Iterable[Split | Leaf], valid: Callable[[Leaf], Inequality]
) -> None:
    """Raise `CheckError` unless `claim` holds in each case of `tree`, which is listed depth first.

    `valid` gives a leaf's sum of rows. That must either imply the claim, or have no solution in its case.
    """
    waiting = [box]
    for node in tree:
        require(waiting, "malformed proof: more cases than splits")
        here = waiting.pop()
        if isinstance(node, Split):
            require(box.integer[node.variable], "only an integer variable can be split")
            waiting += [here.within([case]) for case in reversed(node.cases)]
            continue
        given = valid(node)
        room, most = here.greatest({}, given), here.greatest(claim.terms, given)
        if (room is None or room >= 0) and (most is None or most > claim.side):
            raise CheckError("a bound does not hold in one of its cases")
    require(not waiting, "a case is not proven")
