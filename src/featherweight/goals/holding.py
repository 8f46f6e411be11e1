"""While one side is held, each product is a bounded factor times a linearizable expression."""

import math
from collections.abc import Collection
from dataclasses import dataclass, fields, is_dataclass, replace
from fractions import Fraction
from typing import Any, NamedTuple, TypeVar, cast

from featherweight.core.numbers import common_step
from featherweight.goals.bounds import Bounds, Group
from featherweight.goals.conditions import Predicate
from featherweight.goals.expression import Expression, Product
from featherweight.goals.node import Replaced
from featherweight.goals.spans import value_span

T = TypeVar("T")


class HeldFactor(NamedTuple):
    """Always `unit` * m / q, for integers `least` <= m <= `most` and 1 <= q <= `denominator`."""

    least: int
    most: int
    unit: Fraction
    denominator: int

    @staticmethod
    def of(factor: Expression, numbers: Replaced) -> "HeldFactor":
        """What is known of `factor` under `numbers`."""
        own = [number for group in factor.counted.groups for number in numbers.get(group, group.numbers)]
        unit, denominator = factor.proven.unit * common_step(own), factor.proven.denominator
        low, high = (end / unit for end in value_span(factor, numbers))
        least, most = math.floor(min(low, low * denominator)), math.ceil(max(high, high * denominator))
        # Even beside a factor that is always 0 the other side keeps its signs, so the instance stays valid.
        return HeldFactor(least, most if least or most else 1, unit, denominator)

    @property
    def size(self) -> int:
        """The most by which it widens the comparisons of the other factor."""
        return max(-self.least, self.most)


@dataclass(frozen=True, eq=False, repr=False)
class HeldProduct(Product):
    """A product of which the factor `free` may change, while the other is `held`."""

    free: Expression
    held: HeldFactor

    def bounds(self) -> Bounds:
        inner = self.free.proven.times(self.held.least, self.held.most)
        return replace(
            inner, unit=inner.unit * self.held.unit, denominator=inner.denominator * self.held.denominator
        )


def holding(parts: T, held: Collection[Group], numbers: Replaced) -> T:
    """Expressions and conditions, or tuples of them, with each product's `held` factor fixed at `numbers`."""
    done: dict[object, Any] = {}

    def rebuilt(part: Any) -> Any:
        if type(part) is tuple:
            members = tuple(map(rebuilt, part))
            return part if all(new is old for new, old in zip(members, part)) else members
        if not (isinstance(part, Expression | Predicate) and is_dataclass(part)):
            return part
        if part not in done:
            old = {each.name: getattr(part, each.name) for each in fields(part)}
            changes = {name: new for name, value in old.items() if (new := rebuilt(value)) is not value}
            done[part] = fixed(replace(part, **changes) if changes else part)
        return done[part]

    def fixed(part: object) -> object:
        if not isinstance(part, Product):
            return part
        left, right = part.left, part.right
        factor, free = (left, right) if left.counted.groups[0] in held else (right, left)
        return HeldProduct(left, right, free, HeldFactor.of(factor, numbers))

    return cast(T, rebuilt(parts))
