"""A linear program in the form that exact algorithms like: integer rows, and a cost to minimise."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from flint import fmpq

from featherweight.core.errors import InputError
from featherweight.core.numbers import Number, clear_denominators, gcd, simplify
from featherweight.models import LinearModel
from featherweight.models.variables_and_rows import linear_terms

ZERO = fmpq(0)


class Row(NamedTuple):
    """lower <= coefficients . x[columns] <= upper, where None is no limit. No coefficient is zero."""

    columns: Sequence[int]
    coefficients: Sequence[int]
    lower: int | None
    upper: int | None

    def at(self, point: Sequence[fmpq]) -> fmpq:
        """The activity of the row."""
        return sum((point[j] * a for j, a in zip(self.columns, self.coefficients) if point[j]), ZERO)

    def holds(self, point: Sequence[fmpq]) -> bool:
        """Whether `point` meets the row."""
        activity = self.at(point)
        return (self.lower is None or activity >= self.lower) and (
            self.upper is None or activity <= self.upper
        )


@dataclass(frozen=True, repr=False)
class LinearProgram:
    """Minimise cost . x over the rows and bounds. Only a search for integer points reads `integer`."""

    cost: Sequence[int]
    lower: Sequence[fmpq | None]
    upper: Sequence[fmpq | None]
    integer: Sequence[bool]
    rows: Sequence[Row]

    def value(self, point: Sequence[fmpq]) -> fmpq:
        """The cost of a point."""
        return sum((x * c for x, c in zip(point, self.cost) if c and x), ZERO)


@dataclass(frozen=True, repr=False)
class Translation:
    """A model as a program. Row i is `scales[i]` times constraint i; a value is `unit` * cost + `offset`."""

    model: LinearModel
    program: LinearProgram
    scales: Sequence[Number]
    unit: Fraction
    offset: Number

    def value(self, cost: fmpq) -> Fraction:
        """A cost in the model's units."""
        return self.unit * number(cost) + self.offset

    def cost(self, value: Number) -> fmpq:
        """The inverse of `value`."""
        return rational((value - self.offset) / self.unit)

    def solution(self, point: Sequence[fmpq]) -> dict[str, Number]:
        """A point under the model's names."""
        return dict(zip(self.model.columns.names, map(number, point)))

    def point(self, solution: object) -> list[fmpq]:
        """The inverse of `solution`."""
        return list(map(rational, self.model.values(solution)))


def translate(model: LinearModel) -> Translation:
    """The program of a model without products and soft rows."""
    if not model.linear:
        raise InputError("this needs a linear model, without products of variables or soft constraints")
    rows, scales = [], []
    stored, x = model.rows.canonical(), model.columns
    for (columns, values, denominator), *sides in zip(stored.matrix, stored.lower, stored.upper):
        integers, scale = _coprime([*values, *((side or 0) * denominator for side in sides)])
        lower, upper = (None if side is None else whole for side, whole in zip(sides, integers[-2:]))
        rows.append(Row(list(columns), integers[:-2], lower, upper))
        scales.append(simplify(scale * denominator) if any(integers) else 1)
    terms, constant = linear_terms(model.objective)
    direction = 1 if model.sense == "min" else -1
    cost, scale = _coprime([direction * terms.get(j, 0) for j in range(len(x))])
    program = LinearProgram(
        cost,
        [None if bound is None else rational(bound) for bound in x.lower],
        [None if bound is None else rational(bound) for bound in x.upper],
        x.integer,
        rows,
    )
    return Translation(
        model, program, scales, Fraction(direction, scale), constant + model.objective.constant
    )


def rational(value: Number) -> fmpq:
    """FLINT's fractions are about ten times as fast as Python's."""
    return fmpq(value.numerator, value.denominator)


def number(value: fmpq) -> Number:
    """The inverse of `rational`."""
    return int(value.p) if value.q == 1 else Fraction(int(value.p), int(value.q))


def over_one_denominator(values: Iterable[fmpq]) -> tuple[list[int], int]:
    """Numerators and their least common denominator. Sums of these need no gcd."""
    pairs = [(int(value.p), int(value.q)) if value else (0, 1) for value in values]
    denominators = {q for _, q in pairs}
    common = math.lcm(*denominators)
    factors = {q: common // q for q in denominators}
    return [p * factors[q] for p, q in pairs], common


def _coprime(values: Sequence[Number]) -> tuple[list[int], Number]:
    integers, denominator = clear_denominators(values)
    divisor = gcd(integers)
    if divisor <= 1:
        return integers, denominator
    return [value // divisor for value in integers], Fraction(denominator, divisor)
