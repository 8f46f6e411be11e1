"""The atom that all goals start from: a weight."""

import numbers
from collections.abc import Hashable, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any, TypeVar

from featherweight.core.digits import excerpt, format_number
from featherweight.core.errors import InputError
from featherweight.core.inputs import Floats, entries, exact, exact_list
from featherweight.goals import alpha
from featherweight.goals.alpha import Linearizability
from featherweight.goals.bounds import Bounds, Group
from featherweight.goals.expression import Entry, Expression
from featherweight.goals.node import Evaluated, Replaced

T = TypeVar("T")


class Weights(Expression):
    """Numbers to shrink, as a sequence, a mapping or a Series; and, as an expression, the function x -> w[x].

    `w[key]` is one fixed weight, and `w.at(select)` is the function x -> w[select(x)].

    >>> cost = Weights({"tea": "2.50", "cake": 3.1}, "cost")
    >>> cost.value("cake"), (cost - cost["tea"]).vector("cake")
    (Fraction(31, 10), [-1, 1])
    """

    def __init__(
        self, values: Iterable[object] | Mapping[Any, object], name: str = "w", *, floats: Floats = "decimal"
    ) -> None:
        self._positions: dict[Hashable, int] | None = None
        if (labels := _labels(values)) is not None:
            if len(set(labels)) < len(labels):
                raise InputError("the index of this Series has a label twice", name)
            values = dict(zip(labels, entries(values)))
        if isinstance(values, Mapping):
            self._positions = {key: position for position, key in enumerate(values)}
            values = [exact(value, floats, f"{name}[{shown(key)}]") for key, value in values.items()]
        self.group = Group(name, exact_list(values, floats, name))

    def position(self, key: Any) -> int:
        """Where the weight of `key` stands."""
        if self._positions is None:
            integral = type(key) is int or isinstance(key, numbers.Integral)
            if integral and 0 <= key < len(self.group.numbers):
                return int(key)
        elif isinstance(key, Hashable) and key in self._positions:
            return self._positions[key]
        raise InputError(f"there is no weight for {shown(key)}", self.group.name)

    def shaped(self, values: Sequence[T]) -> list[T] | dict[Hashable, T]:
        """One value for each weight, as a mapping if the weights came as one."""
        return list(values) if self._positions is None else dict(zip(self._positions, values))

    def __getitem__(self, key: Any) -> Expression:
        return Entry(self.group, self.position(key), f"[{shown(key)}]")

    def evaluate(self, x: Any, replaced: Replaced) -> Evaluated:
        group, position = self.group, self.position(x)
        return replaced.get(group, group.numbers)[position], {(group, position): 1}

    def bounds(self) -> Bounds:
        count = len(self.group.numbers)
        return Bounds({self.group: ([0] * count, [1] * count)}, 1)

    def rule(self, parts: Sequence[Linearizability]) -> Linearizability:
        return alpha.WEIGHT

    def __repr__(self) -> str:
        return self.group.name


def _labels(values: Any) -> list[Hashable] | None:
    """The index of a pandas Series, unless it only counts from 0."""
    labels = list(values.index) if hasattr(values, "iloc") and values.ndim == 1 else []
    return None if labels == list(range(len(labels))) else labels


def shown(key: object) -> str:
    """A key, a name or a number, short enough for a message."""
    if isinstance(key, int | Fraction):
        text = format_number(key)
        return text if len(text) <= 40 else excerpt(text)
    return excerpt(key) if isinstance(key, str) else repr(key)[:40]
