"""The two things that the engine shrinks: a block of weights, and one linear row."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, Literal

from featherweight.core.comparisons import Comparisons
from featherweight.core.numbers import Number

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


@dataclass(frozen=True)
class Block:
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


@dataclass(frozen=True)
class Row:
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
