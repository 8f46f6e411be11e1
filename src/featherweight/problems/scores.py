"""A linear scoring rule, with the rows on which its decisions matter."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any, ClassVar, Literal, Self

from featherweight.core.arrays import is_matrix
from featherweight.core.blocks import Block
from featherweight.core.errors import InputError
from featherweight.core.inputs import exact
from featherweight.core.numbers import Number
from featherweight.core.wording import counted, option, option_place
from featherweight.problems.fields import index, listed, vector

if TYPE_CHECKING:
    from featherweight.core.features import Features

KEEPS = ("order", "sign", "best")


@dataclass(frozen=True, repr=False)
class Scores:
    """The score of a row is its product with `weights`. These may be several vectors, one for each class.

    Classes may have `intercepts`. A solution is the position of a row, and its value the row's best score.
    """

    problem: ClassVar[str] = "scores"
    sense: ClassVar[Literal["min", "max"]] = "max"

    weights: Sequence[Any]
    rows: "Features"
    """Anything that `Features.of` reads."""
    threshold: Number | None = None
    intercepts: Sequence[Number] = ()

    def __post_init__(self) -> None:
        from featherweight.core.features import Features

        if is_matrix(self.weights):
            given = listed(self.weights, "weights", "a list of vectors")
            width = len(listed(given[0], "weights[0]", "a vector")) if given else 0
            weights: tuple[Any, ...] = tuple(
                vector(each, f"weights[{c}]", width, signed=True) for c, each in enumerate(given)
            )
        else:
            weights = vector(self.weights, "weights", signed=True)
        object.__setattr__(self, "weights", weights)
        object.__setattr__(self, "intercepts", vector(self.intercepts, "intercepts", signed=True))
        if not isinstance(self.rows, Features):
            object.__setattr__(self, "rows", Features.of(self.rows))
        if self.threshold is not None:
            object.__setattr__(self, "threshold", exact(self.threshold, place=option_place("threshold")))
        if not (self.rows.count and self.vectors[0]):
            raise InputError("there is no weight" if self.rows.count else "there is no row")
        if len(self.vectors[0]) != self.width:
            cause = f"have {counted(self.width, 'column')}, for {counted(len(self.vectors[0]), 'weight')}"
            raise InputError(cause, "rows")
        if self.intercepts and not 1 < len(self.vectors) == len(self.intercepts):
            raise InputError(
                "expected one for each of several classes; one class has a threshold", "intercepts"
            )

    def __repr__(self) -> str:
        return f"<scores (weights: {self.count:,}, rows: {self.rows.count:,})>"

    @property
    def vectors(self) -> Sequence[Sequence[Number]]:
        """The weights of each class."""
        return self.weights if is_matrix(self.weights) else [self.weights]

    @property
    def width(self) -> int:
        """The number of features."""
        return len(self.rows.units)

    @property
    def count(self) -> int:
        """The number of weights. Intercepts and a threshold do not count."""
        return len(self.vectors) * self.width

    @property
    def numbers(self) -> list[Number]:
        """The weights class by class, then the intercepts, then any threshold."""
        threshold = [] if self.threshold is None else [self.threshold]
        return [*(w for each in self.vectors for w in each), *self.intercepts, *threshold]

    def require_keep(self, keep: object) -> None:
        """Raise `InputError` unless `keep` says what to keep of these scores."""
        if keep not in KEEPS:
            raise InputError(
                f"for scores, expected order, sign or best, found {keep!r}", option_place("keep")
            )
        if len(self.vectors) > 1 and keep != "best":
            cause = f"several vectors of weights are classes, which need {option('keep', 'best')}"
            raise InputError(cause, option_place("keep"))
        if keep == "best" and self.threshold is not None:
            raise InputError(f"does not apply with {option('keep', 'best')}", option_place("threshold"))

    def blocks(self) -> list[Block]:
        """One block, whose comparisons come from a separation oracle."""
        keeps, numbers = "the comparisons of the rows' scores", self.numbers
        return [Block("weights", numbers, None, keeps, offsets=len(numbers) - self.count)]

    def with_numbers(self, numbers: Sequence[Sequence[Number]]) -> Self:
        """The same rows with other `numbers`."""
        (new,), count = numbers, self.count
        weights = [new[start : start + self.width] for start in range(0, count, self.width)]
        threshold, intercepts = (
            None if self.threshold is None else new[-1],
            new[count:][: len(self.intercepts)],
        )
        return replace(
            self,
            weights=weights if is_matrix(self.weights) else weights[0],
            threshold=threshold,
            intercepts=intercepts,
        )

    def feasible(self, solution: Any) -> bool:
        """Every row is. Anything else raises `InputError`."""
        index(solution, "solution", self.rows.count, "row")
        return True

    def value(self, solution: Any) -> Fraction:
        """The row's best score."""
        row = self.rows.row(self.rows.distinct[index(solution, "solution", self.rows.count, "row")])
        products = (sum(each[j] * x for j, x in row.items()) for each in self.vectors)
        return Fraction(max(p + b for p, b in zip(products, self.intercepts or [0] * len(self.vectors))))
