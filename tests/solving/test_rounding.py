"""The tolerance "rounding" mends what doubles broke, and nothing else."""

import random
import warnings
from fractions import Fraction

import pulp
import pytest

import featherweight as fw
from featherweight.core.session import Stopped
from featherweight.models import LinearModel, Objective, Variable
from featherweight.solving import driver


def model_of(rows, objective, integer=False, upper=None):
    builder = fw.ModelBuilder()
    for name in dict.fromkeys(name for terms, _, _ in rows for name in terms):
        builder.add_variable(name, 0, upper, integer=integer)
    for row in rows:
        builder.add_row(*row)
    builder.maximise(objective)
    return builder.build()


def test_a_rounded_optimum_becomes_the_exact_one():
    model = model_of([({"x": 3, "y": 7}, "<=", 5), ({"x": 1}, ">=", 5 / 3)], {"y": 1})
    assert fw.solve(model).conflict.rounding
    result = fw.solve(model, tolerance="rounding")
    assert (result.status, result.solution) == ("optimal", {"x": Fraction(5, 3), "y": 0})
    assert 0 < result.tolerance < 1e-15
    assert "rounding errors" in repr(result)
    assert fw.audit(model, {"x": 5 / 3, "y": 0.0}, tolerance="rounding").feasible


def test_a_feasible_model_is_solved_as_written():
    result = fw.solve(model_of([({"x": 1}, "<=", 0.1 + 0.2)], {"x": 1}), tolerance="rounding")
    assert (result.value, result.tolerance) == (Fraction("0.30000000000000004"), None)


@pytest.mark.parametrize(
    "rows",
    [
        [({"x": 1}, "<=", 10**15), ({"x": 1}, ">=", 10**15 + 1)],
        [({"x": 1}, "<=", 1 / 3), ({"x": 1}, ">=", 1 / 3 + 1e-14)],
        [({"x": 3}, "<=", 1), ({"x": 1}, ">=", Fraction(1, 3) + Fraction(1, 10**30))],
        [({"x": 1 / 3, "y": -1 / 7}, ">=", 1e-5), ({"x": 1}, "<=", 0), ({"z": 1}, "<=", 10**12)],
    ],
)
def test_more_than_rounding_stays_infeasible(rows):
    result = fw.solve(model_of(rows, {"x": 1}), tolerance="rounding")
    assert result.status == "infeasible"
    assert not fw.solve(model_of(rows, {"x": 1})).conflict.rounding


def test_integers_may_meet_a_rounded_row():
    model = model_of([({"x": 0.1 + 0.2}, "==", 0.9)], {"x": 1}, integer=True, upper=9)
    assert fw.solve(model).conflict.rounding
    assert fw.solve(model, tolerance="rounding").solution == {"x": 3}


@pytest.mark.parametrize("seed", range(8))
def test_a_balanced_transport_problem_keeps_its_optimum(seed):
    rng, costs = random.Random(seed), {}
    supplies, shares = ([Fraction(rng.randint(1, 10**6), 7) for _ in range(4)] for _ in range(2))
    demands = [share * sum(supplies) / sum(shares) for share in shares]
    costs = {(i, j): rng.randint(1, 99) for i in range(4) for j in range(4)}

    def transport(number):
        rows = [({(i, j): 1 for j in range(4)}, "==", number(x)) for i, x in enumerate(supplies)]
        return model_of(
            rows + [({(i, j): 1 for i in range(4)}, "==", number(x)) for j, x in enumerate(demands)], costs
        )

    result = fw.solve(transport(float), tolerance="rounding")
    assert result.status == "optimal"
    assert abs(result.value / fw.solve(transport(Fraction)).value - 1) < 1e-14


def test_the_warning_names_it_however_little_time_the_explanation_gets(monkeypatch):
    monkeypatch.setattr(driver, "EXPLAINING", 0)
    problem = pulp.LpProblem("stages", pulp.LpMaximize)
    x, y = (getattr(problem, "add_variable", pulp.LpVariable)(name, lowBound=0) for name in "xy")
    problem += y
    problem += 3 * x + 7 * y <= 5
    problem += x >= 5 / 3
    with pytest.warns(RuntimeWarning, match="tolerance='rounding'"):
        problem.solve(fw.adapters.PulpSolver(msg=False))


def test_pulps_sequential_solve():
    problem = pulp.LpProblem("stages", pulp.LpMaximize)
    x, y = (getattr(problem, "add_variable", pulp.LpVariable)(name, lowBound=0) for name in "xy")
    problem += 3 * x + 7 * y <= 5
    with warnings.catch_warnings():
        warnings.simplefilter("error", RuntimeWarning)
        problem.sequentialSolve(
            [x + 0, y + 0], solver=fw.adapters.PulpSolver(msg=False, tolerance="rounding")
        )
    assert problem.exact.solution == {"x": Fraction(5, 3), "y": 0}


def test_a_variable_that_a_row_holds_at_zero_stays_there():
    rows = [({"x": 3}, "<=", 5), ({"x": 1}, ">=", 5 / 3), ({"y": 0.1}, "==", 0)]
    result = fw.solve(model_of(rows, {"y": 1}), tolerance="rounding")
    assert (result.status, result.solution) == ("optimal", {"x": Fraction(5, 3), "y": 0})


def test_of_bounds_that_cross_only_the_computed_one_moves():
    x = Variable("x", fw.exact(0.1 + 0.2), Fraction(3, 10), integer=False)
    model = LinearModel([x], [], Objective([(0,)], [1]))
    assert fw.solve(model, tolerance="rounding").value == Fraction(3, 10)


def rounded_optimum():
    return model_of([({"x": 3}, "<=", 5), ({"x": 1}, ">=", 5 / 3)], {"x": 1})


def test_a_stopped_run_claims_nothing_about_the_wider_model(monkeypatch):
    def stop(task, session, known):
        raise Stopped

    def attempt(task, session, known, real=driver.attempt):
        known.limit(-1)  # Any bound holds for a model without solutions.
        real(task, session, known)

    monkeypatch.setattr(driver, "_widened", stop)
    monkeypatch.setattr(driver, "attempt", attempt)
    result = fw.solve(rounded_optimum(), tolerance="rounding")
    assert (result.status, result.bound, result.duals, result.proven_by) == ("unknown", None, None, None)


def test_audit_agrees_with_solve():
    model = rounded_optimum()
    assert fw.audit(model, fw.solve(model, tolerance="rounding").solution, tolerance="rounding").optimal
    wrong = fw.audit(model, {"x": 0}, tolerance="rounding")
    assert (wrong.feasible, wrong.better) == (False, {"x": Fraction(5, 3)})


def test_audit_without_time_rejects_nothing():
    with pytest.raises(fw.UndecidedError):
        fw.audit(rounded_optimum(), {"x": 5 / 3}, tolerance="rounding", time_limit=0)
