"""Products of weights: their two sides, the values that a factor can take, and holding one side fixed."""

import math
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, fields, is_dataclass, replace
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple, TypeVar, cast

from featherweight.core.numbers import Number, common_step
from featherweight.goals.bounds import Bounds, Group
from featherweight.goals.cases import Case
from featherweight.goals.conditions import Predicate
from featherweight.goals.expression import Absolute, Addition, At, Expression, Multiple, Product
from featherweight.goals.extrema import OfSeveral, OverSet
from featherweight.goals.node import Node, Replaced
from featherweight.goals.sums import Total
from featherweight.goals.weights import Weights

Span = tuple[Number, Number]
T = TypeVar("T")
Class = frozenset[Group]
"""Groups that are added to or compared with each other, directly or through others."""


def value_span(expression: Expression, numbers: Replaced) -> Span:
    """Limits on the value of an expression without products, under `numbers` in place of its own.

    Stored certificates rest on the comparisons that follow from these limits, so they must never change.
    """

    @cache
    def span(node: Node) -> Span:
        return _span(node, span, numbers)

    return span(expression)


def _span(node: Node, span: Callable[[Node], Span], numbers: Replaced) -> Span:
    match node:
        case Weights():
            own = numbers.get(node.group, node.group.numbers)
            return min(own, default=0), max(own, default=0)
        case At():
            return span(node.inner)
        case Multiple():
            low, high = sorted(node.factor * end for end in span(node.inner))
            return low, high
        case Absolute():
            return 0, max(max(end, -end) for end in span(node.inner))
        case Addition():
            return sum(span(term)[0] for term in node.terms), sum(span(term)[1] for term in node.terms)
        case OfSeveral():
            lows, highs = zip(*map(span, node.terms))
            return (max(lows), max(highs)) if node.kind == "max" else (min(lows), min(highs))
        case OverSet() | Case():
            lows, highs = zip(
                *map(span, (node.then, node.otherwise) if isinstance(node, Case) else node.parts)
            )
            return min(lows), max(highs)
        case Total():
            (low, high), (least, most) = _from_bounds(node.proven, numbers), span(node.term)
            return max(low, node.limit * min(least, 0)), min(high, node.limit * max(most, 0))
    return _from_bounds(node.proven, numbers)


def _from_bounds(bounds: Bounds, numbers: Replaced) -> Span:
    low: Number = 0
    high: Number = 0
    for group, ranges in bounds.ranges.items():
        for number, least, most in zip(numbers.get(group, group.numbers), *ranges):
            low += min(least * number, most * number)
            high += max(least * number, most * number)
    if bounds.denominator > 1:  # dividing moves a value towards 0
        low, high = min(low, 0), max(high, 0)
    return bounds.unit * low, bounds.unit * high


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


@dataclass(frozen=True, repr=False)
class Sides:
    """`groups[0]` is the side with the shorter factors, which is held first. `outer` groups are added to or
    compared with products, as a threshold is.

    Unless `separable`, some of the second side are outer too, as the times in w * T + makespan. Then the
    first side can neither shrink nor be scaled, and the second cannot be held.
    """

    groups: tuple[Class, Class]
    outer: Class

    @property
    def separable(self) -> bool:
        """Whether scaling one side, and the outer groups with it, scales every value that has a product."""
        return self.outer.isdisjoint(self.groups[1])


def find_sides(goal: Expression, threshold: Group | None, differences: Sequence[Expression]) -> Sides | None:
    """The sides of a goal and of the `differences` whose signs are kept; None if they have no product."""
    roots = [goal, *differences]
    nodes = list(dict.fromkeys(node for root in roots for node in root.walk()))
    products = [node for node in nodes if isinstance(node, Product)]
    if not products:
        return None
    tests = [
        each.difference for node in nodes if isinstance(node, Case) for each in node.condition.comparisons
    ]
    factors = [factor for product in products for factor in (product.left, product.right)]
    values = [value.counted for value in (*roots, *tests, *factors)]
    if threshold is not None:
        values[0] = values[0]._replace(groups=(*values[0].groups, threshold))
    classes = _classes(value.groups for value in values)
    outer = frozenset[Group]().union(*(classes[v.groups[0]] for v in values if v.products and v.groups))

    def rank(half: Class) -> tuple[bool, int]:
        own = (factor for factor in factors if factor.counted.groups[0] in half)
        return not outer.isdisjoint(half), max(HeldFactor.of(factor, {}).size for factor in own)

    first, second = frozenset[Group](), frozenset[Group]()
    for product, halves in _halves(products, classes):
        shorter, longer = sorted(halves, key=rank)
        if not (shorter.isdisjoint(longer) and shorter.isdisjoint(outer)):
            product.refuse("a product whose two sides also meet in a sum, a comparison or an equal constant")
        first, second = first | shorter, second | longer
    return Sides((first, second), outer)


def _classes(ties: Iterable[Sequence[Group]]) -> dict[Group, Class]:
    classes: dict[Group, Class] = {}
    for tied in ties:
        joined = frozenset(tied).union(*{classes[group] for group in tied if group in classes})
        classes.update(dict.fromkeys(joined, joined))
    return classes


def _halves(
    products: Sequence[Product], classes: Mapping[Group, Class]
) -> Iterator[tuple[Product, tuple[Class, Class]]]:
    """For each family of products that share weights, one of them and the two halves that it forces."""
    pairs = [[classes[factor.counted.groups[0]] for factor in product.parts] for product in products]
    placed: Class = frozenset()
    for product, (left, right) in zip(products, pairs):
        if left <= placed:
            continue
        size = 0
        while size < (size := len(left) + len(right)):
            for pair in pairs:
                for one, other in (pair, pair[::-1]):
                    left, right = (
                        left | other if one <= right else left,
                        right | other if one <= left else right,
                    )
        placed |= left | right
        yield product, (left, right)
