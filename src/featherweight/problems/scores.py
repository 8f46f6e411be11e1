"""A linear scoring rule, with the rows on which its decisions matter."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any, ClassVar, Literal, Self

from featherweight.core.blocks import Block
from featherweight.core.errors import InputError
from featherweight.core.inputs import exact
from featherweight.core.numbers import Number
from featherweight.core.wording import counted, option, option_place
from featherweight.problems.fields import index

if TYPE_CHECKING:
    from featherweight.core.features import Features

KEEPS = ("order", "sign", "best")


@dataclass(frozen=True, repr=False)
class Scores:
    """The score of a row in class c is its product with `weights[c]`, plus `intercepts[c]` if there are any.

    With one class, a solution is the position of a row, and its value the row's score.
    """

    problem: ClassVar[str] = "scores"
    sense: ClassVar[Literal["min", "max"]] = "max"

    weights: Sequence[Sequence[Number]]
    rows: "Features"
    threshold: Number | None = None
    intercepts: Sequence[Number] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "weights", tuple(map(tuple, self.weights)))
        object.__setattr__(self, "intercepts", tuple(self.intercepts))
        if self.threshold is not None:
            object.__setattr__(self, "threshold", exact(self.threshold, place=option_place("threshold")))
        if not (self.rows.count and self.weights and self.weights[0]):
            raise InputError("there is no weight" if self.rows.count else "there is no row")
        if len(self.weights[0]) != self.width:
            cause = f"have {counted(self.width, 'column')}, for {counted(len(self.weights[0]), 'weight')}"
            raise InputError(cause, "rows")

    def __repr__(self) -> str:
        return f"<scores (weights: {self.count:,}, rows: {self.rows.count:,})>"

    @property
    def width(self) -> int:
        """The number of features."""
        return len(self.rows.units)

    @property
    def count(self) -> int:
        """The number of weights. Intercepts and a threshold do not count."""
        return len(self.weights) * self.width

    @property
    def numbers(self) -> list[Number]:
        """The weights class by class, then the intercepts, then any threshold."""
        threshold = [] if self.threshold is None else [self.threshold]
        return [*(w for vector in self.weights for w in vector), *self.intercepts, *threshold]

    def require_keep(self, keep: object) -> None:
        """Raise `InputError` unless `keep` says what to keep of these scores."""
        if keep not in KEEPS:
            raise InputError(f"for scores, expected order, sign or best, found {keep!r}", option_place("keep"))
        if len(self.weights) > 1 and keep != "best":
            cause = f"several vectors of weights are classes, which need {option('keep', 'best')}"
            raise InputError(cause, option_place("keep"))
        if keep == "best" and self.threshold is not None:
            raise InputError(f"does not apply with {option('keep', 'best')}", option_place("threshold"))

    def blocks(self) -> list[Block]:
        """One block, whose comparisons come from a separation oracle."""
        return [Block("weights", self.numbers, None, "the comparisons of the rows' scores")]

    def with_numbers(self, numbers: Sequence[Sequence[Number]]) -> Self:
        """The same rows with other `numbers`."""
        (new,), count = numbers, self.count
        weights = [new[start : start + self.width] for start in range(0, count, self.width)]
        threshold, intercepts = None if self.threshold is None else new[-1], new[count:][: len(self.intercepts)]
        return replace(self, weights=weights, threshold=threshold, intercepts=intercepts)

    def feasible(self, solution: Any) -> bool:
        """Every row is. Anything else raises `InputError`."""
        index(solution, "solution", self.rows.count, "row")
        return True

    def value(self, solution: Any) -> Fraction:
        """The row's best score."""
        row = self.rows.row(self.rows.distinct[index(solution, "solution", self.rows.count, "row")])
        products = (sum(vector[j] * x for j, x in row.items()) for vector in self.weights)
        return Fraction(max(p + b for p, b in zip(products, self.intercepts or [0] * len(self.weights))))
