"""What all problems share: a threshold, and blocks and values that follow from the goal."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence, Sized
from dataclasses import dataclass, field, fields, replace
from fractions import Fraction
from functools import cached_property
from itertools import islice
from typing import Any, ClassVar, Literal, Self

from featherweight.core.blocks import Block, Row
from featherweight.core.inputs import exact
from featherweight.core.numbers import Number
from featherweight.goals import Analysis, Condition, Expression, analyse
from featherweight.goals.node import Replaced


@dataclass(frozen=True, repr=False)
class Problem(ABC):
    """An instance of one problem. Its fields are the keys of its JSON form.

    With a `threshold`, shrinking also keeps whether each solution is below, at or above it.
    """

    problem: ClassVar[str]
    sense: ClassVar[Literal["min", "max"]] = "min"
    _kept: ClassVar[str] = "which solutions are feasible"

    threshold: Number | None = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        if self.threshold is not None:
            self._store(threshold=exact(self.threshold, place="threshold"))

    @abstractmethod
    def feasible(self, solution: Any) -> bool:
        """Whether `solution` meets every constraint. A malformed one raises `InputError`."""

    @property
    @abstractmethod
    def goal(self) -> Expression:
        """The goal function in the calculus. Each of its `Weights` is named after the field that it holds."""

    def _conditions(self) -> list[Condition]:
        """The comparisons of weights that decide feasibility or a promise."""
        return []

    @cached_property
    def analysis(self) -> Analysis:
        """The blocks that the calculus derives."""
        return analyse(self.goal, threshold=self.threshold, keep=self._conditions(), kept=self._kept)

    @property
    def has_products(self) -> bool:
        """Whether weights are multiplied by weights. `blocks` then has the shorter side only scaled."""
        return self.analysis.sides is not None

    def value(self, solution: Any) -> Fraction:
        """The exact value of a feasible solution."""
        return self.goal.value(solution)

    def blocks(self) -> Sequence[Block | Row]:
        """The numbers that may change, grouped with the comparisons that must survive."""
        return self.analysis.blocks

    def with_numbers(self, numbers: Sequence[Sequence[Number]]) -> Self:
        """The same instance with the `numbers` of each block replaced, in the order of `blocks()`."""
        return self.with_groups(self.analysis.split(numbers))

    def with_groups(self, replaced: Replaced) -> Self:
        """The same instance with new numbers for some groups of its `analysis`."""
        changes: dict[str, Any] = {g.name: self._refilled(g.name, new) for g, new in replaced.items()}
        return replace(self, **changes)

    def _refilled(self, name: str, numbers: Sequence[Number]) -> object:
        """`numbers` in the shape of the field `name`: one number, a mapping, a matrix or a list."""
        old = getattr(self, name)
        if isinstance(old, Mapping):
            return dict(zip(old, numbers))
        if not isinstance(old, tuple):
            return numbers[0]
        if old and isinstance(old[0], tuple):
            stream = iter(numbers)
            return [list(islice(stream, len(row))) for row in old]
        return numbers

    def _store(self, **checked: object) -> None:
        """Replace fields by their checked form; only for `__post_init__`."""
        self.__dict__.update(checked)

    def __getstate__(self) -> dict[str, Any]:
        # The cached goal holds lambdas, which cannot be sent to another process.
        return {each.name: getattr(self, each.name) for each in fields(self)}

    def __repr__(self) -> str:
        parts = self.__getstate__().items()
        sizes = [f"{name}: {len(part):,}" for name, part in parts if isinstance(part, Sized) and part]
        return f"<{self.problem} ({', '.join(sizes) or 'empty'})>"
