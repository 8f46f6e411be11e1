"""A constraint as something that the engine can shrink, and back."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import compress, islice
from operator import is_
from typing import cast

from featherweight.core.blocks import Block, Cleared, Row, Sense
from featherweight.core.numbers import Number, common_step, gcd, simplify
from featherweight.models.variables_and_rows import Constraint, Objective, Term

Spans = Sequence[tuple[int, int] | None]
"""`Variable.span` for each variable of a model."""

Box = tuple[list[int], list[int]]
"""The least and the greatest value of each term."""

_SCALED = "the same solutions, integral or not"


def has_block(constraint: Constraint) -> bool:
    """Whether it has anything to shrink: a free row or one of zeros has not."""
    limited = constraint.lower is not None or constraint.upper is not None
    return limited and any(constraint.integers[0])


def live_terms(expression: Constraint | Objective) -> tuple[Term, ...]:
    """The terms whose coefficient is not zero. Only these take part in a block."""
    values = expression.integers[0] if isinstance(expression, Constraint) else expression.coefficients
    return tuple(compress(expression.terms, values))


def term_spans(terms: Sequence[Term], spans: Spans) -> list[tuple[int, int]] | None:
    """The range of each term, or None unless all are bounded integers.

    Terms that share a variable are taken as independent, which only adds points to be kept.
    """
    found = [spans[term[0]] if len(term) == 1 and term[0] >= 0 else (0, 1) for term in terms]
    return cast("list[tuple[int, int]]", found) if all(found) else None


def row_block(
    constraint: Constraint, name: str, spans: Spans, unit_box: Callable[[int], Box] | None = None
) -> Block | Row:
    """A Row over bounded integers; otherwise a Block that may only be scaled.

    If every span is (0, 1), a `unit_box` for each number of terms saves looking them up.
    """
    terms, sides = live_terms(constraint), constraint.sides
    cleared = _cleared(constraint, sides)
    if unit_box:
        lower, upper = unit_box(len(terms))
    elif (ranges := term_spans(terms, spans)) is not None:
        lower, upper = [least for least, _ in ranges], [greatest for _, greatest in ranges]
    else:
        return Block.of_cleared_row(name, cleared, _SCALED)
    sense: Sense = "<=" if constraint.lower is None else ">=" if constraint.upper is None else "=="
    if len(sides) == 1:
        return Row.of_cleared(name, cleared, sense, lower, upper)
    coefficients = list(filter(None, constraint.coefficients))
    # Both sides must share their coefficients, so a range becomes one row with a 0-1 switch:
    # a.x + (top - below) z <= top says "not above the range" at z = 0 and "below the range" at z = 1.
    step = common_step(coefficients)
    below, top = (-(-sides[0] // step) - 1) * step, sides[1] // step * step
    return Row(name, [*coefficients, simplify(top - below)], "<=", simplify(top), [*lower, 0], [*upper, 1])


def with_row_numbers(constraint: Constraint, numbers: Sequence[Number], spans: Spans) -> Constraint:
    """The inverse of `row_block`. A coefficient that became zero keeps its place."""
    count, rest = len(constraint.sides), iter(numbers)
    if len(numbers) - count == len(constraint.terms):
        coefficients = tuple(islice(rest, len(constraint.terms)))
    else:
        coefficients = refill(constraint.coefficients, rest)
    lower, upper = constraint.lower, constraint.upper
    if count == 1:
        (side,) = rest
        if (side is lower or side is upper) and all(map(is_, coefficients, constraint.coefficients)):
            return constraint
        lower, upper = None if lower is None else side, None if upper is None else side
    elif term_spans(live_terms(constraint), spans) is None:
        lower, upper = rest
    else:
        width, upper = rest
        step = common_step(coefficients)
        lower = simplify(((upper - width) // step + 1) * step)
        if lower > upper:  # MPS cannot write an empty range.
            coefficients, lower, upper = (0,) * len(coefficients), 1, 2
    return Constraint(constraint.terms, coefficients, lower, upper, constraint.name, constraint.cost)


def refill(coefficients: Sequence[Number], numbers: Iterator[Number]) -> tuple[Number, ...]:
    """`coefficients`, with each one that is not zero replaced by the next of `numbers`."""
    return tuple([next(numbers) if coefficient else 0 for coefficient in coefficients])


def _cleared(constraint: Constraint, sides: Sequence[Number]) -> Cleared:
    """`clear_denominators` for the coefficients that are not zero, and then the sides."""
    values, own = constraint.integers
    common = math.lcm(own, *(side.denominator for side in sides))
    integers = list(filter(None, values))
    if (factor := common // own) > 1:
        integers = [value * factor for value in integers]
    integers += [side.numerator * (common // side.denominator) for side in sides]
    if (divisor := gcd([common, *integers])) > 1:
        return [value // divisor for value in integers], common // divisor
    return integers, common
