import shutil
from fractions import Fraction

import pulp
import pytest

import featherweight as fw
from featherweight.adapters import PulpSolver
from featherweight.adapters.versions import require_version
from tests.adapters.oracle import SEEDS, case

REWRITTEN = hasattr(pulp, "LpSolveStatus")


def solve(problem, **options):
    outcome = problem.solve(PulpSolver(**{"msg": False, **options}))
    return outcome.status.name if REWRITTEN else pulp.LpStatus[outcome]


def plant(sense):
    problem, sign = pulp.LpProblem("plant", sense), -sense
    x, y, z = problem.add_variable("x", 0, 4), problem.add_variable("y", 0), problem.add_variable("z", 0)
    problem += sign * (7 * x + 2 * y - 5 * z) + 11
    problem += x + 3 * y <= 14, "cap"
    problem += z - y >= -2, "link"
    problem += x + y + z <= 100, "loose"
    return problem


@pytest.mark.parametrize("seed", SEEDS)
def test_the_optimum_is_that_of_enumeration(seed):
    data = case(seed)
    problem = pulp.LpProblem("p", pulp.LpMaximize if data.maximise else pulp.LpMinimize)
    x = [problem.add_variable(f"x{j}", *bounds, cat="Integer") for j, bounds in enumerate(data.bounds)]
    problem += data.objective(x)
    for row in data.constraints(x):
        problem += row
    assert solve(problem) == ("Infeasible" if data.optimum() is None else "Optimal")
    assert problem.exact.value == data.optimum()


def test_the_constant_that_pulps_files_drop_is_kept():
    problem = pulp.LpProblem("p")
    a, b = (problem.add_variable(name, 2, 11, "Integer") for name in "ab")
    problem += a + b - 4
    problem += b >= a + 2
    assert fw.solve(problem).value == 2 and a.varValue is None
    assert solve(problem) == "Optimal"
    assert (pulp.value(problem.objective), a.varValue, b.varValue) == (2, 2, 4)


def test_the_digits_that_pulps_files_drop_are_kept():
    problem = pulp.LpProblem("p", pulp.LpMaximize)
    a, b = (problem.add_variable(name, cat="Binary") for name in "ab")
    problem += 4 * a + 7 * b
    problem += 30000000000001 * a + 30000000000002 * b <= 60000000000000
    assert solve(problem) == "Optimal" and pulp.value(problem.objective) == 7
    assert fw.audit(problem).optimal
    a.varValue = 1
    assert not fw.audit(problem).feasible
    assert fw.audit(problem, {a: 1}).better == {"a": 0, "b": 1}
    assert fw.inspect_instance(problem).bits == 46


@pytest.mark.skipif(not shutil.which("cbc"), reason="CBC is not installed")
@pytest.mark.parametrize("sense", [pulp.LpMinimize, pulp.LpMaximize])
def test_values_duals_and_slacks_are_set_as_cbc_sets_them(sense):
    def figures(solver):
        problem = plant(sense)
        problem.solve(solver)
        rows = [problem.get_constraint_by_name(name) for name in ("cap", "link", "loose")]
        assert fw.audit(problem).optimal
        return [n for x in problem.variables() for n in (x.varValue, x.dj)] + [
            n for row in rows for n in (row.pi, row.slack)
        ]

    assert figures(PulpSolver(msg=False)) == pytest.approx(figures(pulp.COIN_CMD(msg=False)))


def test_priorities_are_no_blend():
    problem = pulp.LpProblem("p", pulp.LpMaximize)
    heat, light = (problem.add_variable(name, 0, 10) for name in ("heat", "light"))
    problem += 50000 * heat + light <= 50000
    result = fw.solve(problem, priorities=[heat, light + 3])
    assert (result.solution, result.value, result.priorities) == ({"heat": 1, "light": 0}, 1, (1, 3))
    assert solve(problem, priorities=[light, heat]) == "Optimal"
    assert (heat.varValue, light.varValue) == (0.9998, 10)


def test_mip_false_relaxes_and_a_problem_needs_no_objective():
    problem = pulp.LpProblem("p")
    x = problem.add_variable("x", cat="Integer")
    problem += 2 * x == 1
    assert solve(problem) == "Infeasible"
    assert solve(problem, mip=False) == "Optimal" and problem.exact.solution == {"x": Fraction(1, 2)}


def test_round_off_in_the_users_arithmetic_points_to_tolerance(capsys):
    problem = pulp.LpProblem("p")
    x = problem.add_variable("x", 0, 0.3)
    problem += x >= 0.1 + 0.2, "need"
    with pytest.warns(RuntimeWarning, match="row need cannot be met.*tolerance='rounding'"):
        assert solve(problem, msg=True) == "Infeasible"
    assert "row need" in capsys.readouterr().out and x.varValue is None
    assert solve(problem, tolerance=1e-9) == "Optimal"


def test_floats_chooses_the_reading():
    problem = pulp.LpProblem("p")
    x = problem.add_variable("x", 1 / 3)
    problem += x
    assert fw.solve(problem, floats="simplest").value == Fraction(1, 3) != fw.solve(problem).value
    PulpSolver(msg=False, floats="binary").copy().solve(problem)
    assert problem.exact.value == Fraction(1 / 3)


def test_nothing_unproven_is_called_optimal():
    problem = plant(pulp.LpMaximize)
    assert solve(problem, timeLimit=0) == ("TimeLimit" if REWRITTEN else "Not Solved")
    problem.setObjective(problem.add_variable("free"))
    assert solve(problem) == "Unbounded"


def test_variables_of_one_name_stay_apart():
    problem = pulp.LpProblem("p")
    least = 2**52 + 1 if REWRITTEN else 2**60 + 1  # PuLP 4 holds only doubles.
    problem += problem.add_variable("x", 1) + problem.add_variable("x", least, cat="Integer")
    assert solve(problem) == "Optimal" and problem.exact.solution == {"x": 1, "x#2": least}
    assert problem.variables()[1].varValue == least


def test_what_is_not_linear_is_refused_by_name():
    problem = plant(pulp.LpMinimize)
    with pytest.raises(fw.InputError, match="holds no values"):
        fw.audit(problem)
    with pytest.raises(fw.InputError, match=r"priorities\[0\]: expected a linear expression"):
        fw.solve(problem, priorities=["x"])
    curve = {x: k for k, x in enumerate(problem.variables())}
    problem.add_sos_group(pulp._rustcore.SosKind.Sos2, "curve", curve) if REWRITTEN else problem.sos2.update(
        curve=curve
    )
    with pytest.raises(pulp.PulpSolverError, match="a special ordered set"):
        solve(problem)


def test_the_usual_keywords_are_taken(tmp_path):
    assert (
        solve(plant(pulp.LpMinimize), logPath=tmp_path / "log", options=["cuts on"], keepFiles=True)
        == "Optimal"
    )
    assert "optimal" in (tmp_path / "log").read_text()
    with pytest.raises(TypeError, match="timelimit"):
        PulpSolver(timelimit=5)


def test_an_older_release_is_named(monkeypatch):
    monkeypatch.setattr("importlib.metadata.version", lambda _: "2.8.0")
    with pytest.raises(fw.InputError, match=r"needs pulp 2\.9 or later, and found 2\.8\.0"):
        require_version.__wrapped__("pulp")
