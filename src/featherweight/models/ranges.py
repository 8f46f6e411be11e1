"""The orders of magnitude that the numbers of a linear model span, as floating-point solvers report them."""

import math
from collections.abc import Iterable
from itertools import chain
from typing import NamedTuple

from featherweight.core.numbers import Number
from featherweight.known_solvers import FloatSolver
from featherweight.models.linear import LinearModel

NOISE = 1e-9
"""Two sizes that are closer than this are equal, but for the rounding of logarithms."""


def size(number: Number) -> float:
    """log10 of the absolute value of a number of any length, which must not be 0."""
    numerator, denominator = number.as_integer_ratio()
    return math.log10(abs(numerator)) - math.log10(denominator)


class Range(NamedTuple):
    """The least and the greatest `size` of some numbers. Without any, the least is the greater."""

    least: float = math.inf
    greatest: float = -math.inf

    @classmethod
    def of(cls, numbers: Iterable[Number | None]) -> "Range":
        """The range of those `numbers` that are finite and not 0."""
        sizes = [size(number) for number in numbers if number]
        return cls(min(sizes), max(sizes)) if sizes else cls()

    @property
    def empty(self) -> bool:
        """Whether there are no numbers."""
        return self.least > self.greatest

    @property
    def width(self) -> float:
        """The orders of magnitude between the ends."""
        return max(0.0, self.greatest - self.least)

    def including(self, *sizes: float) -> "Range":
        """The range, stretched to reach `sizes`."""
        return Range(min(self.least, *sizes), max(self.greatest, *sizes))

    def covers(self, other: "Range") -> bool:
        """Whether `other` lies within this range."""
        return self.least - NOISE <= other.least and other.greatest <= self.greatest + NOISE


class Ranges(NamedTuple):
    """The four ranges of a model."""

    matrix: Range
    costs: Range
    bounds: Range
    sides: Range

    @classmethod
    def of(cls, model: LinearModel) -> "Ranges":
        """Linear time. A row without a side does not count, as solvers drop it."""
        rows = [row for row in model.constraints if row.lower is not None or row.upper is not None]
        return cls(
            Range.of(chain.from_iterable(row.coefficients for row in rows)),
            Range.of(model.objective.coefficients),
            Range.of(bound for x in model.variables for bound in (x.lower, x.upper)),
            Range.of(side for row in rows for side in (row.lower, row.upper)),
        )


def harmless(solver: FloatSolver) -> Range:
    """The numbers that `solver` is comfortable with."""
    return Range(solver.small, solver.large)
