"""An invented bound on an unbounded integer would turn into a false "optimal" or "infeasible"."""

import random
from itertools import product

import pytest

from featherweight.models import Constraint, LinearModel, Objective, Variable
from featherweight.solving import solve


def model(costs, rows, lower=None, sense="min"):
    """Rows are (lower, coefficients, upper), over integers without an upper bound."""
    terms = tuple((j,) for j in range(len(costs)))
    variables = tuple(Variable(f"x{j}", lower, None) for j in range(len(costs)))
    constraints = tuple(Constraint(terms, tuple(row), low, high) for low, row, high in rows)
    return LinearModel(variables, constraints, Objective(terms, tuple(costs)), sense)


def test_an_optimum_far_from_zero():
    result = solve(model([3, 4], [(10**15, [2, 3], None)], lower=0))
    assert (result.status, result.value) == (
        "optimal",
        min(3 * x + 4 * -((2 * x - 10**15) // 3) for x in range(4)),
    )


def test_rows_that_bound_only_together():
    rows = [(None, [1, 1], 10**9), (None, [1, -1], 1)]
    result = solve(model([1, 0], rows, sense="max"))
    assert (result.status, result.value) == ("optimal", 5 * 10**8)


def test_unbounded_needs_a_solution_and_a_direction():
    result = solve(model([-1, 0], [(1, [3, -7], 1)], lower=0))
    assert (result.status, result.bound) == ("unbounded", None)
    assert 3 * result.solution["x0"] - 7 * result.solution["x1"] == 1
    assert solve(model([-1, 0], [(1, [2, -2], 1)], lower=0)).status == "infeasible"


def test_solutions_far_outside_any_trial_range():
    """Each variable is 10^9 times the one before."""
    rows = [(0, [10**9 * (j == k) - (j == k + 1) for j in range(8)], 0) for k in range(7)]
    result = solve(model([0] * 8, [*rows, (1, [1, 1, *[0] * 6], None)]))
    assert result.status == "optimal" and result.solution["x7"] == 10**63 * result.solution["x0"] > 0


def test_endless_ties_are_not_called_complete():
    result = solve(model([1, 0], [(2, [1, 0], None)], lower=0), optima=3)
    assert (result.value, len(result.optima), result.all_optima) == (2, 3, False)
    assert solve(model([1, 1], [(2, [1, 1], None)], lower=0), optima=5).all_optima


@pytest.mark.parametrize("seed", range(30))
def test_free_integers_against_enumeration(seed):
    """With numbers this small, a model that has an optimum has one within 40; one that improves has none."""
    rng = random.Random(seed)
    costs = [rng.randint(-3, 3) for _ in range(2)]
    rows = [
        (None, [rng.randint(-3, 3) for _ in range(2)], rng.randint(-4, 4)) for _ in range(rng.randint(2, 4))
    ]

    def least(radius):
        points = product(range(-radius, radius + 1), repeat=2)
        inside = ((x, y) for x, y in points if all(a * x + b * y <= side for _, (a, b), side in rows))
        return min((costs[0] * x + costs[1] * y for x, y in inside), default=None)

    near, result = least(40), solve(model(costs, rows), workers=1)
    assert result.status == (
        "infeasible" if near is None else "optimal" if near == least(50) else "unbounded"
    )
    assert result.status != "optimal" or result.value == near
