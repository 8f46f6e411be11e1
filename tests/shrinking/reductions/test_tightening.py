"""Tightening may change the LP relaxation, never a solution."""

import random
from fractions import Fraction
from itertools import product

from featherweight.models import Constraint, LinearModel, Variable
from featherweight.proof.reductions.big_m import tighten
from tests.models import oracle

TEXT = """min x
st
on: x - 1000000 z <= 0
off: - x - 1e9 z >= -1000000002.5
open: w - 1000000 z <= 0
bounds
x <= 10
binary z
end"""


def test_big_m_comes_down_to_the_bound():
    model = oracle.document(TEXT, "lp").instance
    result = tighten(model)
    on, off, unbounded = result.model.constraints
    assert (on.coefficients, on.upper) == ((1, -10), 0)
    assert (off.coefficients, off.lower) == ((-1, Fraction(-15, 2)), -10)
    assert unbounded == model.constraints[2]
    assert [entry["row"] for entry in result.record] == ["row on", "row off"]
    assert [entry["row"] for entry in tighten(model, min_bits=25).record] == ["row off"]


def feasible_interval(row, integers, variable):
    """The values of the continuous variable, which comes last, that the row allows: solved, not sampled."""
    *_, a = row.coefficients
    limit = Fraction(row.sides[0] - oracle.total(row, [*integers, 0]), a)
    capped = (row.lower is None) == (a > 0)
    low, high = (
        (variable.lower, min(variable.upper, limit))
        if capped
        else (max(variable.lower, limit), variable.upper)
    )
    return (low, high) if low <= high else None


def test_random_mixed_rows_keep_every_solution():
    rng, changed = random.Random(2), 0
    for _ in range(400):
        lows = [Fraction(rng.randint(-4, 2), 2) for _ in range(3)]
        integers = [Variable(f"n{j}", low, low + rng.randint(1, 2)) for j, low in enumerate(lows)]
        real = Variable("x", Fraction(rng.randint(-9, 0), 4), Fraction(rng.randint(1, 30), 10), integer=False)
        sizes = [rng.choice([0, 1, 3, Fraction(7, 2), 1000, 10**9]) for _ in integers] + [rng.randint(1, 4)]
        row = Constraint(((0,), (1,), (2,), (3,)), tuple(rng.choice([-1, 1]) * size for size in sizes))
        points = list(product(*map(oracle.domain, integers)))
        totals = sorted(oracle.total(row, [*point, 0]) for point in points)
        sides = rng.choice([(totals[0] + rng.randint(-9, 9), None), (None, totals[-1] + rng.randint(-9, 9))])
        row = Constraint(row.terms, row.coefficients, *sides)
        (tight,) = tighten(LinearModel((*integers, real), (row,))).model.constraints
        changed += tight != row
        for point in points:
            assert feasible_interval(tight, point, real) == feasible_interval(row, point, real)
    assert changed > 200
