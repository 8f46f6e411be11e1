"""A user's own CP-SAT model must keep its solutions and their order, whatever the size of the numbers."""

import random
from fractions import Fraction
from itertools import permutations, product
from operator import mul

import pytest
from ortools.sat.python import cp_model

from featherweight import FitError, InputError
from featherweight.adapters import add_row, set_objective, solve_model


def solved(model):
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    assert solver.solve(model) == cp_model.OPTIMAL
    return solver


def test_an_objective_over_integers_and_negated_literals():
    model = cp_model.CpModel()
    x, y, flag = model.new_int_var(-3, 4, "x"), model.new_int_var(0, 5, "y"), model.new_bool_var("flag")
    model.add(x + y + 2 * flag <= 6)
    weights = [10**30 + 1, 10**30, "-0.5"]
    objective = set_objective(model, [x, y, ~flag], weights, maximize=True)
    assert objective.value(solved(model)) == 6 * 10**30 + Fraction(7, 2)


def test_an_objective_that_cannot_fit_leaves_the_model_alone():
    rng, model = random.Random(0), cp_model.CpModel()
    variables = [model.new_bool_var("") for _ in range(300)]
    with pytest.raises(FitError, match="solve_model"):
        set_objective(model, variables, [rng.getrandbits(64) for _ in variables], time_limit=0)
    assert not model.has_objective()


@pytest.mark.parametrize("seed", range(4))
def test_long_rows_and_a_long_objective(seed):
    rng, model = random.Random(seed), cp_model.CpModel()
    x = [model.new_int_var(0, 2, "") for _ in range(5)]
    sizes, values = ([rng.getrandbits(150) for _ in x] for _ in range(2))
    room = sum(sizes) - seed % 2
    add_row(model, x, sizes, "<=", room)
    points = [p for p in product(range(3), repeat=5) if sum(map(mul, sizes, p)) <= room]
    result = solve_model(model, x, values, maximize=True)
    assert result.value == max(sum(map(mul, values, p)) for p in points)
    assert tuple(result.solution[v.index] for v in x) in points


def test_a_conditional_row():
    model = cp_model.CpModel()
    x, flag = model.new_int_var(0, 9, "x"), model.new_bool_var("flag")
    add_row(model, [x], [0.1], "<=", 0.3, only_if=[~flag])
    assert solve_model(model, [x, flag], [1, -7], maximize=True).value == 3
    assert solve_model(model, [x, flag], [1, -5], maximize=True).value == 4


def test_other_constraints_survive_and_the_model_is_untouched():
    rng, model = random.Random(0), cp_model.CpModel()
    x = [model.new_int_var(0, 4, "") for _ in range(5)]
    model.add_all_different(x)
    model.minimize(0.5 * x[0])
    before, weights = str(model.proto), [10**40 + rng.getrandbits(70) for _ in x]
    result = solve_model(model, x, weights)
    assert result.value == min(sum(map(mul, weights, p)) for p in permutations(range(5)))
    assert str(model.proto) == before


def test_rows_that_cp_sat_would_refuse_are_rewritten():
    model = cp_model.CpModel()
    x, y = model.new_int_var(0, 20, "x"), model.new_int_var(0, 20, "y")
    model.add(2**60 * x + (2**60 + 1) * y != 2**62 + 4)
    model.add(2**60 * x + (2**60 + 1) * y <= 2**62 + 4)
    assert model.validate()
    assert solve_model(model, [x, y], [2, 3], maximize=True).value == 11


def test_a_variable_wider_than_any_short_row():
    model = cp_model.CpModel()
    x, y = model.new_int_var(0, 10**12, "x"), model.new_int_var(0, 10**12, "y")
    model.add(x + y <= 10**12 + 5)
    result = solve_model(model, [x, y], [10**20 + 1, 10**20], maximize=True)
    assert result.value == (10**20 + 1) * 10**12 + 5 * 10**20


def test_mistakes_are_named():
    model = cp_model.CpModel()
    x, stranger = model.new_int_var(0, 3, "x"), cp_model.CpModel().new_bool_var("y")
    for call, message in [
        (lambda: set_objective(model, [x, stranger], [1, 2]), r"variables\[1\]: belongs to another"),
        (lambda: set_objective(model, [x], [1, 2]), "2 numbers for 1"),
        (lambda: set_objective(model, [0.5 * x], [1]), "integer expression"),
        (lambda: add_row(model, [x], [float("nan")], "<=", 1), r"coefficients\[0\]"),
        (lambda: add_row(model, [x], [1], "<", 1), "sense"),
        (lambda: add_row(model, [x], [1], "<=", 1, only_if=[x]), "Boolean"),
        (lambda: solve_model("model", [], []), "CpModel"),
    ]:
        with pytest.raises(InputError, match=message):
            call()
