"""A plain list of weights, with no problem attached."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, ClassVar, Literal, Self

from featherweight.core.blocks import Block, Sensitivity
from featherweight.core.comparisons import Comparisons
from featherweight.core.digits import format_number
from featherweight.core.inputs import exact, exact_list, whole
from featherweight.core.numbers import Number
from featherweight.problems.fields import subset


@dataclass(frozen=True, repr=False)
class Weights:
    """Weights whose subset sums keep their order and ties. A solution lists the indices of a subset.

    With a `norm`, what is kept is the sign of b.w for every integer b with |b|_1 <= norm. With a `threshold`,
    each of those sums also stays below, at or above it.
    """

    problem: ClassVar[str] = "weights"
    sense: ClassVar[Literal["min", "max"]] = "max"

    weights: Sequence[Number]
    norm: int | None = None
    threshold: Number | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "weights", tuple(exact_list(self.weights)))
        if self.norm is not None:
            object.__setattr__(self, "norm", whole(self.norm, "norm", 1))
        if self.threshold is not None:
            object.__setattr__(self, "threshold", exact(self.threshold, place="threshold"))

    def __repr__(self) -> str:
        return f"<weights ({len(self.weights):,})>"

    def blocks(self) -> list[Block]:
        """One block: the weights, then the threshold if there is one."""
        count = len(self.weights)
        comparisons = Comparisons.of(count, self.norm)
        if self.norm is None:
            keeps = "the order and ties of all subset sums"
        else:
            keeps = f"the sign of every integer combination of norm at most {format_number(self.norm)}"
        if self.threshold is None:
            # Under a small norm, the difference of two subsets may lie outside the comparisons.
            sensitivity = Sensitivity(count, linear=self.norm is None or self.norm >= count)
            return [Block("weights", self.weights, comparisons, keeps, sensitivity)]
        numbers = [*self.weights, self.threshold]
        return [Block("weights", numbers, comparisons.with_threshold(), f"{keeps}, and the threshold")]

    def with_numbers(self, numbers: Sequence[Sequence[Number]]) -> Self:
        """The same list with the numbers of its one block replaced."""
        (block,) = numbers
        if self.threshold is None:
            return replace(self, weights=block)
        return replace(self, weights=block[:-1], threshold=block[-1])

    def feasible(self, solution: Any) -> bool:
        """Every subset is feasible. A malformed one raises `InputError`."""
        subset(solution, "solution", len(self.weights), "weight")
        return True

    def value(self, solution: Any) -> Fraction:
        """The sum of the chosen weights."""
        chosen = subset(solution, "solution", len(self.weights), "weight")
        return Fraction(sum(self.weights[index] for index in chosen))
