import random
from fractions import Fraction

import pytest
from ortools.sat.python import cp_model

import featherweight as fw


@pytest.mark.parametrize("seed", range(10))
def test_conditional_rows_and_holes_give_cp_sats_own_optimum(seed):
    rng, model = random.Random(seed), cp_model.CpModel()
    flags = [model.new_bool_var("") for _ in range(4)]
    x = [model.new_int_var_from_domain(cp_model.Domain.from_values([-4, -1, 0, 3, 4]), "x") for _ in range(2)]

    def total():
        return sum(rng.choice([-3, -2, 1, 2, 5]) * v for v in flags + x)

    def literals(count):
        return [rng.choice([flag, ~flag]) for flag in rng.sample(flags, count)]

    for row in (total() <= 1, total() == 2, total() != 0, total() >= 3):
        model.add(row).only_enforce_if(literals(rng.randint(0, 2)))
    model.add_bool_or(literals(2))
    model.add_bool_and(literals(2)).only_enforce_if(literals(1))
    rng.choice([model.add_at_most_one, model.add_exactly_one])(literals(3))
    (model.maximize if seed % 2 else model.minimize)(total() + 7)
    solver, result = cp_model.CpSolver(), fw.solve(model)
    if solver.solve(model) == cp_model.INFEASIBLE:
        assert result.status == "infeasible"
    else:
        assert result.value == solver.objective_value
        assert list(result.solution) == ["x0", "x1", "x2", "x3", "x", "x#2"]
        assert fw.audit(model, solver).optimal


def test_float_objectives_priorities_and_refusals():
    model = cp_model.CpModel()
    a, b = model.new_bool_var("a"), model.new_bool_var("b")
    model.maximize(0.1 * a + 0.2 * b)
    assert fw.solve(model).value == Fraction(3, 10)
    assert fw.solve(model, priorities=[~a, a + 0.5 * b]).priorities == (1, Fraction(1, 2))
    model.add_all_different([a, b]).with_name("apart")
    with pytest.raises(fw.InputError, match=r"constraint 'apart': .*all_diff.*solve_model"):
        fw.solve(model)
