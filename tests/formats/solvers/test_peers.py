"""Files as other programs write them mean to us what they mean to their authors."""

import shutil
import subprocess

import pytest

import featherweight as fw
from featherweight.formats import load
from tests.formats.highs import assert_highs_reads, highs_for

NAMES = ["van[north-east]", "a-b", "x{1}", "use;1;", "shift_08:00"]
VALUES, LOADS, CAPACITY, BEST = [7, 3, 5, 4, 6], [5, 2, 4, 3, 6], 11, 15
"""A knapsack of 0-1 variables, whose optimum takes the first three."""


def best(path):
    """The optimum of the file, which must also be that of the file that we write for it."""
    file = load(path)
    path.write_text(file.render(file.instance).text)
    assert load(path).instance == file.instance
    return fw.solve(file.instance, workers=1).value


@pytest.mark.parametrize(
    ("suffix", "options", "sign"),
    [("lp", {}, 1), ("mps", {}, 1), ("mps", {"with_objsense": True}, 1), ("mps", {"mpsSense": 1}, -1)],
)
def test_pulp(tmp_path, suffix, options, sign):
    pulp = pytest.importorskip("pulp")
    problem = pulp.LpProblem("pack", pulp.LpMaximize)
    x = [problem.add_variable(name, cat="Binary") for name in NAMES]
    problem += pulp.lpDot(VALUES, x)
    problem += pulp.lpDot(LOADS, x) <= CAPACITY, "load-1"
    path = tmp_path / f"m.{suffix}"
    getattr(problem, f"write{suffix.upper()}")(path, **options)
    assert {each.name for each in fw.read(path).variables} == {each.name for each in x}
    assert best(path) == sign * BEST
    if suffix == "mps":
        assert_highs_reads(path, fw.read(path))


@pytest.mark.parametrize("suffix", ["lp", "mps"])
def test_pyomo(tmp_path, suffix):
    pyomo = pytest.importorskip("pyomo.environ")
    model = pyomo.ConcreteModel()
    model.x = pyomo.Var(NAMES, domain=pyomo.Binary)
    model.gain = pyomo.Objective(
        expr=sum(v * model.x[n] for v, n in zip(VALUES, NAMES)) + 2, sense="maximize"
    )
    model.room = pyomo.Constraint(expr=(1, sum(w * model.x[n] for w, n in zip(LOADS, NAMES)), CAPACITY))
    model.write(str(path := tmp_path / f"m.{suffix}"), io_options={"symbolic_solver_labels": True})
    assert best(path) == BEST + 2


@pytest.mark.parametrize(("suffix", "sign"), [("lp", 1), ("mps", 1), ("opb", -1)])
def test_scip(tmp_path, suffix, sign):
    scip = pytest.importorskip("pyscipopt")
    model = scip.Model()
    x = [model.addVar(name, vtype="B") for name in NAMES]
    model.setObjective(scip.quicksum(v * each for v, each in zip(VALUES, x)), "maximize")
    model.addCons(scip.quicksum(w * each for w, each in zip(LOADS, x)) <= CAPACITY, "load-1")
    model.writeProblem(str(path := tmp_path / f"m.{suffix}"), verbose=False)
    if suffix == "opb":
        assert "scale '-1'" in load(path).notes[0]
    else:
        assert {each.name for each in fw.read(path).variables} == set(NAMES)
    assert best(path) == sign * BEST


@pytest.fixture
def mathprog(tmp_path):
    """Has GLPK write the knapsack, negated because its MPS files have no sense."""
    if not shutil.which("glpsol"):
        pytest.skip("GLPK is not installed")
    items = "".join(f"'{n}' {v} {w} " for n, v, w in zip(NAMES[:2] + list("cde"), VALUES, LOADS))
    (tmp_path / "m.mod").write_text(
        "set S; param v{S}; param w{S}; var x{S} binary; minimize loss: sum{s in S} -v[s] * x[s];"
        f"s.t. room: 1 <= sum{{s in S}} w[s] * x[s] <= {CAPACITY}; data; param: S: v w := {items}; end;\n"
    )

    def write(flag, name):
        command = ["glpsol", "-m", tmp_path / "m.mod", "--check", flag, tmp_path / name]
        subprocess.run(command, check=True, capture_output=True)
        return tmp_path / name

    return write


@pytest.mark.parametrize(("flag", "name"), [("--wlp", "m.lp"), ("--wmps", "m.mps"), ("--wfreemps", "m.mps")])
def test_glpk(mathprog, flag, name):
    assert best(mathprog(flag, name)) == -BEST


@pytest.mark.parametrize("suffix", ["lp", "mps"])
@pytest.mark.parametrize("solver", ["highs", "cbc"])
def test_highs_and_cbc(mathprog, tmp_path, solver, suffix):
    given, path = mathprog("--wmps", "m.mps"), tmp_path / f"theirs.{suffix}"
    if solver == "highs":
        highs_for(given).writeModel(str(path))
    elif shutil.which("cbc"):
        subprocess.run(["cbc", given, "-presolve", "off", "-export", path], check=True, capture_output=True)
        (path,) = tmp_path.glob("theirs.*")  # Some builds compress it.
    else:
        pytest.skip("CBC is not installed")
    assert best(path) == -BEST
