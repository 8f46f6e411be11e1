"""The two things that the engine shrinks: a block of weights, and one linear row."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from operator import itemgetter
from typing import ClassVar, Literal

from featherweight.core.comparisons import Comparisons
from featherweight.core.numbers import Number, clear_denominators, ratio
from featherweight.core.on_demand import assembled, on_demand

Sense = Literal["<=", ">=", "=="]

Cleared = tuple[Sequence[int], int]
"""The numbers of a block times their least common denominator, and that denominator."""


@dataclass(frozen=True)
class Sensitivity:
    """How far a goal moves when its weights do. Only weights that decide no feasibility have one.

    Changing each weight by at most r changes the value of any solution by at most `norm` * r.
    If `linear`, the goal is b.w for a b that depends on the solution alone, and the difference of two
    solutions' vectors lies in the block's comparisons, which gives the sharper bound h(r) on a loss.
    """

    norm: Number
    linear: bool


@on_demand(
    cleared=lambda block: clear_denominators(block.numbers),
    bits=lambda block: max(map(int.bit_length, block.cleared[0] or [0])),
    sum_bits=lambda block: sum(map(abs, block.cleared[0])).bit_length(),
)
class _Cleared:
    """Hashing or comparing a `Fraction` costs ten times an `int`, so denominators are cleared just once.

    A block may also start from its `cleared` form, and makes its fractions only if they are asked for.
    """

    cleared: Cleared
    bits: int
    """Bit length of the largest absolute number, after clearing denominators."""
    sum_bits: int
    """Likewise of the sum of the absolute numbers."""


def _fractions(block: _Cleared) -> list[Number]:
    integers, denominator = block.cleared
    return list(integers) if denominator == 1 else [ratio(integer, denominator) for integer in integers]


@on_demand(numbers=_fractions)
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
    offsets: int = 0
    """How many of the last numbers are the intercepts and the threshold of a scoring rule."""

    @classmethod
    def of_cleared_row(cls, name: str, cleared: Cleared, keeps: str) -> "Block":
        """A row that may only be scaled."""
        return assembled(
            cls, {"name": name, "cleared": cleared, "comparisons": None, "keeps": keeps, "is_row": True}
        )

    @property
    def compared(self) -> str:
        """What a replacement must keep, in words. "Minimal" is about this, whatever the instance needs."""
        return self.comparisons.describe() if self.comparisons else "all real combinations of the weights"

    def holding(self, numbers: Sequence[Number]) -> "Block":
        """The same block with other `numbers`."""
        return replace(self, numbers=numbers)


@on_demand(
    coefficients=lambda row: _fractions(row)[:-1], rhs=lambda row: ratio(row.cleared[0][-1], row.cleared[1])
)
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
    compared: ClassVar[str] = "all integer points within the bounds, whatever other rows say"

    @classmethod
    def of_cleared(
        cls,
        name: str,
        cleared: Cleared,
        sense: Sense,
        lower: Sequence[int],
        upper: Sequence[int],
        keeps: str = keeps,
    ) -> "Row":
        """The row whose `numbers` have this `cleared` form."""
        held = {
            "name": name,
            "cleared": cleared,
            "sense": sense,
            "lower": lower,
            "upper": upper,
            "keeps": keeps,
        }
        return assembled(cls, held)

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
        cleared = [*pick(integers), integers[-1]], denominator
        return Row.of_cleared(self.name, cleared, self.sense, pick(self.lower), pick(self.upper), self.keeps)
