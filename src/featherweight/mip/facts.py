"""Inequalities that hold for the solutions still of interest, each with the reason why.

The reasons are the rules of the VIPR format. They are recorded only when a certificate is wanted.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Literal, NamedTuple

from flint import fmpq

from featherweight.lp.program import ZERO, IntegerRow, LinearProgram

Multiplier = int | fmpq


class Fact:
    """coefficients . x[columns] >= side. Once written, it is `factor` times that `line` of the proof."""

    __slots__ = ("coefficients", "columns", "factor", "line", "reason", "side")

    def __init__(
        self, columns: Sequence[int], coefficients: Sequence[int], side: fmpq, reason: "Reason" = None
    ) -> None:
        self.columns, self.coefficients, self.side, self.reason = columns, coefficients, side, reason
        self.line: int | None = None
        self.factor: Multiplier = 1


class CostBound(Fact):
    """A lower bound on the cost."""

    __slots__ = ()


class Sum(NamedTuple):
    """Facts times multipliers that are not negative, over `divisor`; then the side may be `rounded` up."""

    parts: Sequence[tuple[Fact, Multiplier]]
    divisor: Multiplier = 1
    rounded: bool = False


class Cases(NamedTuple):
    """A fact follows in both halves of a split. Each half is what was derived and what was assumed."""

    first: tuple[Fact, Fact]
    second: tuple[Fact, Fact]


Reason = Sum | Cases | Literal["assumed", "incumbent"] | None


class Pruned(Exception):
    """Nothing of interest is left here: `fact` is a contradiction, or bounds the cost by the incumbent's."""

    def __init__(self, fact: Fact) -> None:
        self.fact = fact


class Line(NamedTuple):
    """A row of the relaxation, with the facts for its sides. The upper one has the negated coefficients."""

    row: IntegerRow
    lower: Fact | None
    upper: Fact | None

    @property
    def facts(self) -> list[Fact]:
        """The facts for the sides that it has."""
        return [fact for fact in (self.lower, self.upper) if fact]


def givens(program: LinearProgram) -> tuple[list[Fact], list[Line]]:
    """The bounds and rows of a program, as facts that need no reason."""
    bounds = []
    for j, (lower, upper) in enumerate(zip(program.lower, program.upper)):
        bounds += [] if lower is None else [Fact((j,), (1,), lower)]
        bounds += [] if upper is None else [Fact((j,), (-1,), -upper)]
    lines = [
        Line(
            row,
            None if row.lower is None else Fact(row.columns, row.coefficients, fmpq(row.lower)),
            None
            if row.upper is None
            else Fact(row.columns, [-a for a in row.coefficients], fmpq(-row.upper)),
        )
        for row in program.rows
    ]
    return bounds, lines


def weighted_sides(lines: Sequence[Line], multipliers: Mapping[int, int]) -> list[tuple[Fact, Multiplier]]:
    """The parts of a sum of rows: the lower side for a positive multiplier, else the upper, if it has one."""
    return [
        (fact, abs(y))
        for i, y in multipliers.items()
        if (fact := lines[i].lower if y > 0 else lines[i].upper)
    ]


def combine(parts: Iterable[tuple[Fact, Multiplier]]) -> tuple[dict[int, fmpq], fmpq]:
    """The coefficients that are not zero, by column, and the side of a sum of facts."""
    terms: dict[int, fmpq] = {}
    side = ZERO
    for fact, y in parts:
        if y:
            side += fact.side * y
            for j, a in zip(fact.columns, fact.coefficients):
                terms[j] = terms.get(j, ZERO) + y * a
    return {j: a for j, a in terms.items() if a}, side


def contradiction(reason: Reason) -> Fact:
    """0 >= 1."""
    return Fact((), (), fmpq(1), reason)


def split(columns: Sequence[int], coefficients: Sequence[int], below: int) -> tuple[Fact, Fact]:
    """The assumptions that an integer expression is at most `below`, and that it is more."""
    return (
        Fact(columns, [-a for a in coefficients], fmpq(-below), "assumed"),
        Fact(columns, coefficients, fmpq(below + 1), "assumed"),
    )


def simplified(fact: Fact, integer: Sequence[bool]) -> Fact:
    """`fact` in coprime integers, its side rounded up if all its variables are integers."""
    divisor = math.gcd(*fact.coefficients) or 1
    side = fact.side / divisor
    rounded = side.q != 1 and all(integer[j] for j in fact.columns)
    factor = 1 if rounded else int(side.q)
    if factor == divisor and not rounded:
        return fact
    coefficients = [a // divisor * factor for a in fact.coefficients]
    return Fact(
        fact.columns, coefficients, fmpq((side * factor).ceil()), Sum([(fact, factor)], divisor, rounded)
    )


def line_of(fact: Fact) -> Line:
    """The row of a fact whose side is integral."""
    return Line(IntegerRow(fact.columns, fact.coefficients, int(fact.side.p), None), fact, None)
