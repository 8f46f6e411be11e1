"""Near ties on wide variables take stages within stages. No stage may cut off another's optimum."""

import random

import pytest

from featherweight.formats import ReadOptions, Source, parse
from featherweight.models import Constraint, LinearModel, Objective, Variable
from featherweight.solving import solve
from tests.oracles import dot


def test_the_optimum_need_not_minimise_the_leading_part():
    text = """min
     1000000 x + 1000010 y
    st
     200000 x + 200001 y >= 200001000000000000
    bounds
     x <= 2000000000000
     y <= 2000000000000
    general
     x y
    end"""
    result = solve(parse(Source("near.lp", text), ReadOptions()).instance)
    assert (result.status, result.value) == ("optimal", 1000005 * 10**12)


@pytest.mark.parametrize("seed", range(60))
def test_a_choice_among_far_apart_points(seed):
    """The weights are almost small multiples of one unit, and the points almost tie on those multiples."""
    rng = random.Random(seed)
    n, count, width = rng.randint(2, 3), rng.randint(2, 4), 2 ** rng.choice([24, 34, 45, 70])
    unit, multiples = 10 ** rng.choice([6, 9]), [rng.randint(1, 3) for _ in range(n)]
    weights = tuple(unit * multiple + rng.randint(-20, 20) for multiple in multiples)
    points = []
    for _ in range(count):
        head = [rng.randint(0, width // 10) for _ in range(n - 1)]
        last = (width - dot(head, multiples[:-1])) // multiples[-1] + rng.randint(0, 3 + width // unit)
        points.append([*head, last])
    variables = [Variable(f"x{j}", 0, 2 * width) for j in range(n)] + [
        Variable(f"z{k}") for k in range(count)
    ]
    choices = tuple((n + k,) for k in range(count))
    rows = [Constraint(((j,), *choices), (1, *(-point[j] for point in points)), 0, 0) for j in range(n)]
    rows.append(Constraint(choices, (1,) * count, 1, 1))
    best = rng.choice([min, max])
    objective = Objective(tuple((j,) for j in range(n)), weights)
    result = solve(LinearModel(tuple(variables), tuple(rows), objective, best.__name__), workers=1)
    assert (result.status, result.value) == ("optimal", best(dot(weights, point) for point in points))
