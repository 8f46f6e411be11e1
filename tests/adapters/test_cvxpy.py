import pickle
from fractions import Fraction

import cvxpy as cp
import numpy as np
import pytest

import featherweight as fw
from featherweight.adapters import CvxpySolver
from tests.adapters.oracle import SEEDS, case


@pytest.mark.parametrize("seed", SEEDS)
def test_the_optimum_is_that_of_enumeration(seed):
    data, solver = case(seed), CvxpySolver()
    x = cp.Variable(3, integer=True, bounds=list(np.transpose(data.bounds)))
    entries = [x[j] for j in range(3)]
    aim = (cp.Maximize if data.maximise else cp.Minimize)(data.objective(entries))
    problem = cp.Problem(aim, data.constraints(entries))
    problem.solve(solver=solver)
    assert problem.status == ("infeasible" if data.optimum() is None else "optimal")
    assert solver.exact.value == fw.solve(problem).value == data.optimum()


@pytest.mark.parametrize("sense", [cp.Minimize, cp.Maximize])
def test_values_and_duals_are_set_as_highs_sets_them(sense):
    def figures(solver, **options):
        x = cp.Variable(3, nonneg=True)
        rows = [x[0] <= 4, x[0] + 3 * x[1] == 14, x[2] - x[1] >= -2]
        problem = cp.Problem(sense((1 if sense is cp.Maximize else -1) * (x @ [7, 2, -5]) + 11), rows)
        value = problem.solve(solver=solver, **options)
        assert fw.audit(problem).optimal
        return [value, problem.solution.opt_val, *x.value, *(row.dual_value for row in rows)]

    assert figures(CvxpySolver()) == pytest.approx(figures(cp.HIGHS, threads=1))


def test_one_solver_follows_parameters_and_several_problems():
    x, p, solver = cp.Variable(name="x", nonneg=True), cp.Parameter(value=3), CvxpySolver()
    most, least = cp.Problem(cp.Maximize(x + 1), [p * x <= 1]), cp.Problem(cp.Minimize(x + 5))
    most.solve(solver=solver)
    least.solve(solver=solver)
    p.value = 7
    most.solve(solver=solver)
    assert pickle.loads(pickle.dumps(most)).status == "optimal"
    assert solver.exact is most.solver_stats.extra_stats
    assert (solver.exact.value, solver.exact.solution) == (Fraction(8, 7), {"x": Fraction(1, 7)})


@pytest.mark.parametrize(
    "attribute", [{}, {"symmetric": True}, {"diag": True}, {"sparsity": ([0, 2, 1], [1, 0, 1])}], ids=str
)
@pytest.mark.filterwarnings("ignore:Reading from a sparse")
def test_entries_of_a_matrix_have_their_names(attribute):
    x, target = cp.Variable((3, 3), name="X", **attribute), np.arange(9).reshape(3, 3)
    target = target + target.T if "symmetric" in attribute else target
    problem = cp.Problem(cp.Minimize(cp.sum(cp.abs(x - target))))
    solution = fw.solve(problem).solution
    assert solution.items() <= {(f"X[{i},{j}]", target[i, j]) for i in range(3) for j in range(3)}
    assert len(solution) == (6 if "symmetric" in attribute else 3 if attribute else 9)
    problem.solve(solver=cp.HIGHS, threads=1)
    assert fw.audit(problem).optimal


def test_an_audit_finds_values_for_cvxpys_helpers():
    x = cp.Variable(2, name="x")
    problem = cp.Problem(cp.Minimize(cp.norm1(3 * x - 1e6)), [(cp.abs(x[0]) <= 5e5).set_label("size")])
    x.value = [1e6 / 3, 1e6 / 3]
    assert fw.audit(problem).optimal
    opinion = fw.audit(problem, {"x[0]": 1})
    assert opinion.value == 2 * 10**6 - 3 and set(opinion.better) == {"x[0]", "x[1]"}
    assert [(v.name, v.amount) for v in fw.audit(problem, {"x[0]": 5e5 + 90}).violations] == [("size", 90)]


def test_priorities_may_be_piecewise_linear_and_of_either_sense():
    heat, light = (cp.Variable(name=name, bounds=[0, 10]) for name in ("heat", "light"))
    problem = cp.Problem(cp.Maximize(0), [50000 * heat + light <= 50000])
    assert fw.solve(problem, priorities=[heat, light]).solution == {"heat": 1, "light": 0}
    alone = cp.Problem(cp.Maximize(heat + light))
    assert fw.solve(alone, priorities=[heat]).solution.keys() == {"heat", "light"}
    result = fw.solve(problem, priorities=[cp.Minimize(cp.abs(light - 4) + 2), heat - 1])
    assert result.priorities == (2, Fraction(-4, 50000))


def test_statuses_and_options():
    x, solver = cp.Variable(name="x"), CvxpySolver()
    assert cp.Problem(cp.Maximize(x)).solve(solver=solver) == np.inf
    problem = cp.Problem(cp.Minimize(x), [x <= 0.3, x >= 0.1 + 0.2])
    with pytest.warns(RuntimeWarning, match=r"constraints\[0\], constraints\[1\] conflict.*tolerance="):
        assert problem.solve(solver=solver) == np.inf
    assert problem.solve(solver=solver, tolerance=1e-9) == pytest.approx(0.3)
    with pytest.raises(cp.SolverError, match="time limit"):
        problem.solve(solver=solver, tolerance=1e-9, time_limit=0)
    with pytest.raises(cp.SolverError, match="eps: there is no such option"):
        problem.solve(solver=solver, eps=1)


def test_what_is_not_linear_is_refused_by_name():
    x = cp.Variable(2, name="x")
    with pytest.raises(cp.SolverError, match=r"objective: minimize quad_over_lin\(x"):
        cp.Problem(cp.Minimize(cp.sum_squares(x))).solve(solver=CvxpySolver())
    with pytest.raises(cp.SolverError, match="gp: a geometric program"):
        cp.Problem(cp.Minimize(cp.Variable(pos=True))).solve(solver=CvxpySolver(), gp=True)
    with pytest.raises(fw.InputError, match=r"constraints\[1\]: .*norm"):
        fw.solve(cp.Problem(cp.Minimize(x[0]), [x >= 0, cp.norm(x) <= 1]))
