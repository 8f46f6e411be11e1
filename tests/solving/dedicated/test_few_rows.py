"""Models with one row or a few equations must be recognised in any spelling, and read back right."""

import random
from fractions import Fraction

import pytest

from featherweight.models import Constraint, LinearModel, Objective, Variable
from featherweight.solving import solve
from featherweight.solving.dedicated import equations as methods
from featherweight.solving.dedicated.strategies import EQUATIONS, ONE_ROW
from featherweight.solving.linear_models import BRANCH_AND_CUT
from tests.solving.alone import solve_with
from tests.solving.dedicated.findings import SEEDS
from tests.solving.oracle import optimum

SPANS = [(-2, 1), (0, 5), (0, 1), (10**20, 10**20 + 2), (3, 3)]
TERMS = tuple((j,) for j in range(len(SPANS)))


def draw(seed, equal):
    rng = random.Random(seed)
    point, base = [rng.randint(*span) for span in SPANS], rng.getrandbits(90)

    def row():
        coefficients = tuple(rng.choice([-2, -1, 1, 3]) * base + rng.randint(0, 1) for _ in SPANS)
        return coefficients, sum(a * x for a, x in zip(coefficients, point)) + rng.choice([0, 0, 0, 1])

    (first, side), (second, other) = row(), row()
    halves = [Constraint(TERMS, first, side), Constraint(TERMS, tuple(-a for a in first), -side)]
    if equal:
        rows = rng.choice([halves, [Constraint(TERMS, first, side - rng.choice([0, 2]), side)]])
        rows += [Constraint(TERMS, second, other)][: seed % 2]
    else:
        rows = [rng.choice([*halves, Constraint(TERMS, first, None, side)])]
    rows.append(Constraint(((1,),), (2,), None, 9))
    objective = Objective(TERMS, tuple(Fraction(rng.randint(-9, 9), 4) for _ in SPANS), 7)
    variables = tuple(Variable(f"x{j}", *span) for j, span in enumerate(SPANS))
    return LinearModel(variables, tuple(rows), objective, rng.choice(["min", "max"]))


@pytest.mark.parametrize("strategy", [ONE_ROW, EQUATIONS], ids=["one row", "equations"])
def test_the_optimum_is_that_of_enumeration(strategy):
    declined = 0
    for seed in range(60 * SEEDS):
        model = draw(seed, strategy is EQUATIONS)
        result, best = solve_with(model, strategy), optimum(model)[0]
        if result.status == "unknown":  # bounds alone decide the rows
            declined += 1
        else:
            assert (result.status, result.value) == ("infeasible" if best is None else "optimal", best), seed
    assert declined < 25 * SEEDS


def test_the_model_over_a_reduced_basis_has_the_same_optimum(monkeypatch):
    monkeypatch.setattr(methods, "solve_equations", lambda _: iter([]))
    for seed in range(30 * SEEDS):
        model = draw(seed, True)
        assert solve_with(model, EQUATIONS, BRANCH_AND_CUT).value == optimum(model)[0], seed


def test_a_row_bounds_variables_that_have_no_upper_bound():
    variables, terms = (Variable("a", 0, None), Variable("b", 0, None)), ((0,), (1,))
    model = LinearModel(variables, (Constraint(terms, (6, 11), None, 100),), Objective(terms, (7, 13)), "max")
    best = max(7 * ((100 - 11 * b) // 6) + 13 * b for b in range(10))
    assert solve_with(model, ONE_ROW).value == best


def test_one_equation_in_two_wide_variables():
    row, terms = (72757217426062276, 135951006097486908), ((0,), (1,))
    side = 519501 * row[0] + 797926 * row[1]
    variables = (Variable("x", 0, 10**6), Variable("y", 0, 10**6))
    model = LinearModel(variables, (Constraint(terms, row, side, side),), Objective(terms, (1, 1)), "max")
    result = solve_with(model, EQUATIONS)
    assert (result.status, result.solution) == ("optimal", {"x": 519501, "y": 797926})


@pytest.mark.parametrize(("seed", "equal"), [(0, False), (2, True), (4, True)])
def test_ties_are_still_listed(seed, equal):
    model = draw(seed, equal)
    result, ties = solve(model, optima=99, workers=1), optimum(model)[1]
    assert len(result.optima) == len(ties) and all(tie in result.optima for tie in ties)
