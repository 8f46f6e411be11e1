"""A `Solver` after any changes agrees with a fresh solve of its model, and with z3."""

import random
from fractions import Fraction

import pytest

import featherweight as fw
from featherweight.lp import solver as lp_solver
from featherweight.lp.highs import Highs
from tests.linear_oracle import nasty_model, relaxed, z3_confirms
from tests.lp.test_vertex import long_vertex


@pytest.mark.parametrize("seed", range(24))
def test_changes_in_any_order(seed, monkeypatch):
    monkeypatch.setattr(lp_solver, "SMALL", [-1, 1500][seed % 2])
    rng, model = random.Random(seed), nasty_model(seed)
    solver, names = fw.Solver(model if seed % 4 == 3 else relaxed(model)), model.columns.names
    for _ in range(10):
        terms = {name: rng.randint(-5, 5) for name in rng.sample(names, rng.randint(1, len(names)))}
        match rng.randrange(4):
            case 0:
                solver.set_objective(terms, rng.choice(["min", "max"]))
            case 1:
                solver.add_row(terms, rng.choice(["<=", ">="]), Fraction(rng.randint(-9, 9), 7))
            case _:
                solver.set_bounds(
                    rng.choice(names), rng.choice([None, -3, 0]), rng.choice([float("inf"), 0, 2.5])
                )
        result, fresh = solver.solve(workers=1), fw.solve(solver.model, workers=1)
        assert (result.status, result.bound) == (fresh.status, fresh.bound)
    assert z3_confirms(solver.model, result.status, result.value) is not False


def test_it_goes_on_from_its_basis_and_takes_its_own_optimum(monkeypatch):
    model, made, create = long_vertex(), [], Highs.__init__
    solver = fw.Solver(model)
    first = solver.solve()
    monkeypatch.setattr(Highs, "__init__", lambda *arguments: made.append(1) or create(*arguments))
    solver.set_bounds("x0", 0, 0)
    assert solver.solve().value < first.value
    solver.set_bounds("x0", None, None)
    assert solver.solve().value == first.value
    assert not made
    solver.add_row(
        dict(zip(model.columns.names, model.objective.coefficients)), ">=", first.value, name="best"
    )
    for sense in ("min", "max"):
        solver.set_objective({"x1": 1}, sense)
        assert (result := solver.solve()).value == first.solution["x1"]
    assert "best" in result.duals
    assert fw.solve(model).value == first.value


def test_a_conflict_names_the_changed_bound_first():
    builder = fw.ModelBuilder()
    for name in ("a", "b", "food"):
        builder.add_variable(name, -10 * (name == "food"), 50)
    builder.add_row({"a": 1, "b": 1, "food": 1}, "==", -1)
    solver = fw.Solver(builder.build())
    assert solver.bounds("food") == (-10, 50)
    solver.set_bounds("food", 0, 50)
    assert str(solver.solve().conflict.bounds[0]) == "food >= 0"


def test_a_solve_that_was_stopped_leaves_it_usable():
    solver = fw.Solver(long_vertex())
    assert solver.solve(time_limit=0).status == "unknown"
    assert solver.solve().value == fw.solve(long_vertex()).value


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda solver: solver.set_bounds("z", 0, 1), "name: the model has no variable 'z'"),
        (lambda solver: solver.set_bounds("x0", "few", 1), "variable 'x0'"),
        (lambda solver: solver.set_objective({"x0": 1}, "most"), "sense: expected 'min' or 'max'"),
        (lambda solver: solver.add_row({"x0": float("nan")}, "<=", 1), r"terms\['x0'\]"),
        (lambda solver: solver.add_row({"x0": 1}, "<", 1), "sense"),
    ],
)
def test_a_bad_change_changes_nothing(change, cause):
    solver = fw.Solver(long_vertex(3))
    before = solver.model
    with pytest.raises(fw.InputError, match=cause):
        change(solver)
    assert solver.model == before


def test_duals_go_by_the_users_names():
    import cvxpy as cp

    builder = fw.ModelBuilder()
    builder.add_variable("x")
    builder.add_row({"x": 1}, "<=", 9)
    builder.add_row({"x": 1}, "<=", 4, name="1")
    builder.maximise({"x": 3})
    assert dict(fw.solve(builder.build()).duals) == {"1#1": 0, "1": 3}
    x = cp.Variable(2, name="x")
    result = fw.solve(cp.Problem(cp.Minimize(cp.norm1(x - 1)), [cp.sum(x) <= 1]))
    assert list(result.reduced_costs) == list(result.solution) == ["x[0]", "x[1]"]
    assert list(result.duals.values()) == [-1]
