"""The least and the largest value that an expression can have, over all solutions at once."""

from collections.abc import Callable
from functools import cache

from featherweight.core.numbers import Number
from featherweight.goals.bounds import Bounds
from featherweight.goals.cases import Case
from featherweight.goals.expression import Absolute, Addition, At, Expression, Multiple
from featherweight.goals.extrema import OfSeveral, OverSet
from featherweight.goals.node import Node, Replaced
from featherweight.goals.sums import Total
from featherweight.goals.weights import Weights

Span = tuple[Number, Number]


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
