"""A linear program in the form that exact algorithms like: integer rows, and a cost to minimise."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from flint import fmpq

from featherweight.core.errors import InputError
from featherweight.core.numbers import Number, coprime_ratio, gcd, once_each, ratio
from featherweight.models import LinearModel
from featherweight.models.matrix import Matrix

ZERO = fmpq(0)

_KEPT = "_program"


class IntegerRow(NamedTuple):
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
class SparseLp:
    """Minimise cost . x, for the integers of a canonical `matrix`. It has no object for each row.

    Variable j < n is column j, and variable n + i is the activity of row i. `lower` and `upper` hold the
    limits of all of them: fractions of Python or FLINT, or None. Columns that are `integer` are not scaled.
    """

    cost: Sequence[int]
    matrix: Matrix
    lower: list[Any]
    upper: list[Any]
    integer: Sequence[bool]

    @cached_property
    def by_column(self) -> Matrix:
        """The transposed matrix."""
        return self.matrix.transposed(len(self.cost))

    def with_limits(
        self, lower: list[Any], upper: list[Any], cost: Sequence[int] | None = None
    ) -> "SparseLp":
        """The same matrix, without transposing it again."""
        changed = replace(self, lower=lower, upper=upper, cost=self.cost if cost is None else cost)
        vars(changed)["by_column"] = self.by_column
        return changed


@dataclass(frozen=True, repr=False)
class LinearProgram:
    """Minimise cost . x over rows as branch-and-cut reads them: one by one, with integer sides."""

    cost: Sequence[int]
    lower: Sequence[fmpq | None]
    upper: Sequence[fmpq | None]
    integer: Sequence[bool]
    rows: Sequence[IntegerRow]

    @cached_property
    def lp(self) -> SparseLp:
        """The relaxation."""
        lower, upper = [row.lower for row in self.rows], [row.upper for row in self.rows]
        return SparseLp(
            self.cost, matrix_of(self.rows), [*self.lower, *lower], [*self.upper, *upper], self.integer
        )

    def value(self, point: Sequence[fmpq]) -> fmpq:
        """The cost of a point."""
        return sum((x * c for x, c in zip(point, self.cost) if x is not ZERO and c), ZERO)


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
        return dict(zip(self.model.columns.names, [0 if x is ZERO else number(x) for x in point]))

    def point(self, solution: object) -> list[fmpq]:
        """The inverse of `solution`."""
        return list(map(rational, self.model.values(solution)))


def matrix_of(rows: Sequence[IntegerRow]) -> Matrix:
    """The coefficients of `rows`."""
    return Matrix.from_integer_rows((row.columns, row.coefficients, 1) for row in rows)


def translate(model: LinearModel) -> Translation:
    """The program of a model without products and soft rows. It is made once, and kept with the model."""
    if not model.linear:
        raise InputError("this needs a linear model, without products of variables or soft constraints")
    if _KEPT not in vars(model):
        vars(model)[_KEPT] = _translated(model)
    return Translation(model, *vars(model)[_KEPT])


def _translated(model: LinearModel) -> tuple[LinearProgram, list[Number], Fraction, Number]:
    rows, scales, mixed = [], [], any(model.columns.integer)
    stored, x = model.rows.canonical(), model.columns
    for entries, lower, upper in zip(stored.matrix, stored.lower, stored.upper):
        row, scale = _coprime_row(*entries, lower, upper)
        # Branch-and-cut walks its rows again and again, which lists make quicker.
        rows.append(IntegerRow(list(row.columns), list(row.coefficients), *row[2:]) if mixed else row)
        scales.append(scale)
    cost, unit, offset = integer_cost(model)
    lower_bounds, upper_bounds = (
        once_each(lambda bound: None if bound is None else rational(bound), bounds)
        for bounds in (x.lower, x.upper)
    )
    program = LinearProgram(cost, lower_bounds, upper_bounds, x.integer, rows)
    return program, scales, unit, offset


def integer_cost(model: LinearModel) -> tuple[list[int], Fraction, Number]:
    """Coprime integers to minimise, a unit and an offset: the model's value is unit * cost + offset."""
    direction, (weights, denominator) = 1 if model.sense == "min" else -1, model.objective.integers
    cost, constant = [0] * len(model.columns), 0
    for (j,), weight in zip(model.objective.terms, weights):
        cost[j if j >= 0 else ~j] += weight if j >= 0 else -weight
        constant += 0 if j >= 0 else weight
    divisor = direction * (gcd(cost) or denominator)
    cost = cost if divisor == 1 else [c // divisor for c in cost]
    return cost, Fraction(divisor, denominator), ratio(constant, denominator) + model.objective.constant


def _coprime_row(
    columns: Sequence[int],
    values: Sequence[int],
    denominator: int,
    lower: Number | None,
    upper: Number | None,
) -> tuple[IntegerRow, Number]:
    """The multiple of a stored row whose numbers are coprime integers, and the factor."""
    least, most = ((side or 0) * denominator for side in (lower, upper))
    factor = math.lcm(least.denominator, most.denominator)
    least, most = (side.numerator * (factor // side.denominator) for side in (least, most))
    if not (divisor := gcd([least, most, factor * gcd(values)])):
        divisor = denominator
    if factor != divisor:
        values = [value * factor // divisor for value in values]
    sides = None if lower is None else least // divisor, None if upper is None else most // divisor
    return IntegerRow(columns, values, *sides), ratio(factor * denominator, divisor)


def rational(value: Any) -> fmpq:
    """FLINT's fractions are about ten times as fast as Python's."""
    return fmpq(value.numerator, value.denominator) if value else ZERO


def number(value: fmpq) -> Number:
    """The inverse of `rational`."""
    return coprime_ratio(int(value.p), int(value.q))


def over_one_denominator(values: Iterable[fmpq]) -> tuple[list[int], int]:
    """Numerators and their least common denominator. Sums of these need no gcd."""
    pairs = [(int(value.p), int(value.q)) if value else (0, 1) for value in values]
    denominators = {q for _, q in pairs}
    common = math.lcm(*denominators)
    factors = {q: common // q for q in denominators}
    return [p * factors[q] for p, q in pairs], common
