"""The tree's verdicts against z3, and its certificates against our checker."""

import _thread
import random
import shutil
import subprocess
from fractions import Fraction
from pathlib import Path

import pytest

import featherweight as fw
from featherweight.core.clock import Clock
from featherweight.core.session import Session
from featherweight.core.threads import in_own_thread
from featherweight.lp.program import translate
from featherweight.mip import node_queue, solver
from featherweight.mip.node_queue import NodeQueue
from featherweight.mip.state import SearchState
from featherweight.mip.vipr_writer import ViprWriter
from featherweight.models import Constraint, LinearModel, Objective, Variable
from tests.linear_oracle import fixed_charge_model, nasty_model, relaxed, z3_confirms
from tests.lying_highs import break_highs, make_highs_lie

VIPRCHK = shutil.which("viprchk")
"""The format's reference checker, in a release build. It knows no proof of unboundedness."""
TOO_HARD_FOR_Z3 = 147
"""Two equations of 400 digits over wide integers, on which z3 ignores its time limit."""


def solve_and_check(model, folder, ask_z3=True):
    result = fw.solve(model, certificate=folder / "proof.vipr", workers=1)
    proven = fw.verify_proof(model, folder / "proof.vipr")
    assert (proven.status, proven.bound) == (result.status, result.bound)
    assert result.status in ("optimal", "infeasible", "unbounded")
    if VIPRCHK and result.status != "unbounded":
        checked = subprocess.run([VIPRCHK, folder / "proof.vipr"], capture_output=True, text=True, check=True)
        assert "Successfully verified" in checked.stdout
    assert not ask_z3 or z3_confirms(model, result.status, result.value) is not False
    return result


@pytest.mark.parametrize("first", range(0, 300, 30))
def test_nasty_models(first, tmp_path):
    for seed in range(first, first + 30):
        solve_and_check(nasty_model(seed), tmp_path, ask_z3=seed != TOO_HARD_FOR_Z3)


@pytest.mark.parametrize("seed", range(20))
def test_big_m_models(seed, tmp_path):
    model = fixed_charge_model(seed)
    assert solve_and_check(model, tmp_path).value == fw.solve(model).value


@pytest.mark.parametrize("lying", [False, True])
def test_highs_may_fail_or_lie(lying, tmp_path, monkeypatch):
    make_highs_lie(monkeypatch, 1) if lying else break_highs(monkeypatch)
    for model in [*map(fixed_charge_model, range(4)), *map(nasty_model, range(40))]:
        solve_and_check(model, tmp_path)


def market_split(seed, items, rows):
    """Equations on binaries with the misses as cost: the relaxation says nothing, so the tree is large."""
    rng = random.Random(seed)
    variables = [Variable(f"x{j}") for j in range(items)]
    variables += [Variable(f"miss{k}", 0, None, integer=False) for k in range(2 * rows)]
    constraints = []
    for i in range(rows):
        weights = [rng.randint(0, 99) for _ in range(items)]
        terms = [(j,) for j in (*range(items), items + 2 * i, items + 2 * i + 1)]
        constraints.append(Constraint(terms, [*weights, 1, -1], sum(weights) // 2, sum(weights) // 2))
    costs = [Fraction(rng.randint(1, 9), 100) for _ in range(items)] + [1] * (2 * rows)
    return LinearModel(variables, constraints, Objective([(j,) for j in range(len(costs))], costs, 5))


@pytest.mark.parametrize("limit", [0, 1, 2, 15, 40])
def test_a_stopped_search_proves_its_bound(limit, tmp_path):
    model, path = market_split(0, 11, 2), tmp_path / "proof.vipr"
    translation, known = translate(model), SearchState(model)
    with open(tmp_path / "scratch", "w+") as scratch:
        certificate = ViprWriter(translation, scratch)
        session = Session(Clock(), workers=1)
        in_own_thread(
            lambda _: solver.prove(translation, session, known, lambda seen: seen < limit, certificate)
        )
        path.write_text("".join(certificate.text(known.best and translation.point(known.best[1]))))
    assert not known.optimal
    assert 5 < known.bound == fw.verify_proof(model, path).bound <= fw.solve(model).value


def test_with_no_time_the_certificate_still_holds(tmp_path):
    model = market_split(0, 11, 2)
    result = fw.solve(model, time_limit=0, certificate=tmp_path / "proof.vipr")
    assert (result.status, result.note) == ("unknown", "stopped at the time limit")
    assert fw.verify_proof(model, tmp_path / "proof.vipr").bound == result.bound == 5


def test_ctrl_c_keeps_the_best_solution_and_the_proof_of_the_bound(tmp_path):
    def press(progress):
        if progress.value is not None:
            _thread.interrupt_main()

    model = market_split(1, 50, 6)
    result = fw.solve(model, progress=press, certificate=tmp_path / "proof.vipr")
    assert (result.status, result.interrupted) == ("feasible", True)
    proven = fw.verify_proof(model, tmp_path / "proof.vipr")
    assert (proven.status, proven.value, proven.bound) == ("feasible", result.value, result.bound)


def test_open_nodes_stay_within_their_memory(monkeypatch, tmp_path):
    """On one thread, since the size of the tree depends on when a second one hands in its solutions."""
    model, sizes, push = market_split(0, 15, 3), [], NodeQueue.push
    monkeypatch.setattr(NodeQueue, "push", lambda self, node: (push(self, node), sizes.append(len(self))))
    optimum, unlimited = fw.solve(model, workers=1).value, max(sizes)
    sizes.clear()
    monkeypatch.setattr(node_queue, "MEMORY", 50_000)
    assert solve_and_check(model, tmp_path, ask_z3=False).value == optimum
    assert max(sizes) <= 50_000 // 4000 + 15 < unlimited


def slanted_prism():
    """x - 2y and x - 2z are an even and an odd number, by equations with some play. No single branch ends."""
    variables = [Variable(name, None, None) for name in "xyz"] + [Variable("u", 0, 0.25, integer=False)]
    rows = [
        Constraint([(0,), (1,), (3,)], [1, -2, -1], 0, 0),
        Constraint([(0,), (2,), (3,)], [1, -2, 1], 1, 1),
    ]
    return LinearModel(variables, rows)


def test_thin_directions_end_an_endless_branch(tmp_path):
    assert solve_and_check(slanted_prism(), tmp_path).status == "infeasible"


def test_without_them_it_ends_without_a_claim(monkeypatch):
    monkeypatch.setattr(solver, "ENDLESS", 20)
    monkeypatch.setattr(solver, "thin_directions", lambda *_: [])
    result = fw.solve(slanted_prism())
    assert result.status == "unknown" and "no bound on" in result.note


def test_one_long_equation(tmp_path):
    model = fw.read(Path(__file__).parents[1] / "cases/models/one_equation.lp")
    assert solve_and_check(model, tmp_path).solution == {"x0": 519501, "x1": 797926}


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("mixed/flugpl.mps", 1201500),
        ("mps/egout.mps", "568.1007"),
        ("mixed/gen.mps", "56156681359/500000"),
        ("mixed/rgn.mps", "2054999981/25000000"),
        ("mixed/scip-3556.lp", "28569018472122838354567/500000000000000"),
        ("mixed/scip-3589.lp", -1),
        ("mixed/scip-3607.lp", 1),
        ("mixed/scip-3662_2.lp", None),
        ("mixed/scip-3675_3.lp", "1655188238036017/76666650"),
        ("mixed/scip-3688.lp", 131882),
        ("mixed/scip-3700.lp", 0),
        ("mixed/scip-3722.lp", "4000047531411901855719/3333349609375"),
        ("mps/p0033.mps", 3089),
    ],
)
def test_published_exact_optima(data, name, value, tmp_path):
    result = fw.solve(fw.read(data / name), certificate=tmp_path / "proof.vipr")
    expected = ("infeasible", None) if value is None else ("optimal", Fraction(value))
    proven = fw.verify_proof(data / name, tmp_path / "proof.vipr")
    assert (result.status, result.value) == (proven.status, proven.value) == expected


@pytest.mark.parametrize("first", [0, 50])
def test_linear_programs(first, tmp_path):
    for seed in range(first, first + 50):
        solve_and_check(relaxed(nasty_model(seed)), tmp_path, ask_z3=False)
