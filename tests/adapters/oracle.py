"""Small random models as plain data, and their optima by enumeration."""

import itertools
import random
from fractions import Fraction
from typing import NamedTuple


class Case(NamedTuple):
    bounds: list
    rows: list
    costs: list
    constant: float
    maximise: bool

    def constraints(self, x):
        sums = [(sum(a * v for a, v in zip(row, x)), sense, rhs) for row, sense, rhs in self.rows]
        return [s <= b if sense == "<=" else s >= b if sense == ">=" else s == b for s, sense, b in sums]

    def objective(self, x):
        return sum(c * v for c, v in zip(self.costs, x)) + self.constant

    def optimum(self):
        exact = Case(
            self.bounds,
            [(list(map(decimal, row)), sense, decimal(rhs)) for row, sense, rhs in self.rows],
            list(map(decimal, self.costs)),
            decimal(self.constant),
            self.maximise,
        )
        points = itertools.product(*(range(low, high + 1) for low, high in self.bounds))
        values = [exact.objective(x) for x in points if all(exact.constraints(x))]
        return (max if self.maximise else min)(values, default=None)


def decimal(number):
    return Fraction(repr(number))


def case(seed):
    """Three integers, under rows in tenths that floats cannot sum."""
    rng = random.Random(seed)

    def tenths():
        return [rng.choice([-7, -3, -1, 1, 2, 3, 6]) / 10 for _ in range(3)]

    bounds = [(rng.randint(-3, 0), rng.randint(1, 3)) for _ in range(3)]
    rows = [(tenths(), rng.choice(["<=", ">=", "=="]), rng.randint(-4, 9) / 10) for _ in range(2)]
    return Case(bounds, rows, tenths(), rng.randint(-9, 9) / 10, seed % 2 == 0)


SEEDS = range(6)
