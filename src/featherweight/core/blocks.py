"""The two things that the engine shrinks: a block of weights, and one linear row."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from operator import itemgetter
from typing import ClassVar, Literal, cast

from featherweight.core.comparisons import Comparisons
from featherweight.core.numbers import Number, clear_denominators

Sense = Literal["<=", ">=", "=="]


@dataclass(frozen=True)
class Sensitivity:
    """How far a goal moves when its weights do. Only weights that decide no feasibility have one.

    Changing each weight by at most r changes the value of any solution by at most `norm` * r.
    If `linear`, the goal is b.w for a b that depends on the solution alone, and the difference of two
    solutions' vectors lies in the block's comparisons, which gives the sharper bound h(r) on a loss.
    """

    norm: Number
    linear: bool


class _Cleared:
    """Hashing or comparing a `Fraction` costs ten times an `int`, so denominators are cleared just once."""

    @cached_property
    def cleared(self) -> tuple[Sequence[int], int]:
        """The `numbers` times their least common denominator, and that denominator."""
        return clear_denominators(cast("Block | Row", self).numbers)

    @property
    def bits(self) -> int:
        """Bit length of the largest absolute number, after clearing denominators."""
        return max(map(int.bit_length, self.cleared[0]), default=0)


@dataclass(frozen=True)
class Block(_Cleared):
    """Numbers that are compared with each other and with no others.

    `comparisons` is None where every real combination counts, so that only scaling is exact.
    `keeps` says what those comparisons preserve, in the user's terms. `multiples` bounds how often one
    solution's value counts each number, where that is not what the comparisons' box says.
    `is_row` marks a constraint of a model that is no `Row`, since it has a continuous or unbounded variable.
    """

    name: str
    numbers: Sequence[Number]
    comparisons: Comparisons | None
    keeps: str
    sensitivity: Sensitivity | None = None
    multiples: Sequence[int] | None = None
    is_row: bool = False

    def holding(self, numbers: Sequence[Number]) -> "Block":
        """The same block with other `numbers`."""
        return replace(self, numbers=numbers)


@dataclass(frozen=True)
class Row(_Cleared):
    """`coefficients . x  sense  rhs` over the integers lower[i] <= x[i] <= upper[i]."""

    name: str
    coefficients: Sequence[Number]
    sense: Sense
    rhs: Number
    lower: Sequence[int]
    upper: Sequence[int]
    keeps: str = "the same integer solutions"
    is_row: ClassVar[bool] = True

    @property
    def numbers(self) -> list[Number]:
        """The coefficients, then the right-hand side."""
        return [*self.coefficients, self.rhs]

    def holding(self, numbers: Sequence[Number]) -> "Row":
        """The same row with other `numbers`."""
        return Row(self.name, numbers[:-1], self.sense, numbers[-1], self.lower, self.upper, self.keeps)

    def permuted(self, order: Sequence[int]) -> "Row":
        """The same row with its terms, of which there are at least two, in another `order`."""
        pick, (integers, denominator) = itemgetter(*order), self.cleared
        bounds = pick(self.lower), pick(self.upper)
        row = Row(self.name, pick(self.coefficients), self.sense, self.rhs, *bounds, self.keeps)
        vars(row)["cleared"] = [*pick(integers), integers[-1]], denominator
        return row
