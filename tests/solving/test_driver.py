"""What `solve` promises beyond the optimum: honest statuses, valid bounds, and clear refusals."""

import _thread
import random
from fractions import Fraction

import pytest

import featherweight as fw
from featherweight.core.errors import CheckError, InputError
from featherweight.formats import read
from featherweight.models import LinearModel, Variable
from featherweight.problems import Knapsack, SmallSetExpansion
from featherweight.problems.weights import Weights
from featherweight.solving import driver, solve
from featherweight.solving.cpsat import stages as staging
from featherweight.solving.cpsat.backend import Run
from featherweight.solving.cpsat.formulations.models import formulate_knapsack
from featherweight.solving.cpsat.strategy import FORMULATIONS, STAGES
from tests.solving.oracle import instance, optimum


@pytest.fixture
def on_cp_sat(monkeypatch):
    monkeypatch.setattr(driver, "STRATEGIES", (STAGES,))


@pytest.fixture(params=["dedicated", "on_cp_sat"])
def either_way(request):
    if request.param == "on_cp_sat":
        request.getfixturevalue("on_cp_sat")


def by_dynamic_programming(problem):
    best = [0] * (problem.capacity + 1)
    for value, size in zip(problem.values, problem.weights):
        best[size:] = [max(kept, smaller + value) for kept, smaller in zip(best[size:], best)]
    return best[-1]


def long_knapsack(items, bits, seed=0):
    rng = random.Random(seed)
    sizes = [rng.randint(1, 30) for _ in range(items)]
    return Knapsack([rng.getrandbits(bits) for _ in sizes], sizes, sum(sizes) // 3)


@pytest.mark.parametrize(("items", "bits"), [(200, 256), (40, 400_000)])
def test_values_that_cannot_shrink(items, bits, either_way):
    problem = long_knapsack(items, bits)
    result = solve(problem)
    assert (result.status, result.value) == ("optimal", by_dynamic_programming(problem))
    assert len(repr(result)) < 600 and "<table>" in result._repr_html_()


@pytest.mark.parametrize("seed", range(4))
def test_values_that_differ_only_in_their_last_bits(seed, either_way):
    """Every stage but the last is one great tie."""
    rng = random.Random(seed)
    base, sizes = rng.getrandbits(300), [rng.randint(1, 9) for _ in range(25)]
    problem = Knapsack([base * size + rng.randint(-50, 50) for size in sizes], sizes, 41)
    assert solve(problem).value == by_dynamic_programming(problem)


@pytest.mark.parametrize("name", ["knapsack", "small-set-expansion", "min-power", "lp", "maxsat"])
@pytest.mark.parametrize("seed", range(3))
def test_every_report_brackets_the_optimum(name, seed):
    """A search may be cut off after any report, so each must be valid."""
    problem, reports = instance(name, seed, 120), []
    best, sign = optimum(problem)[0], 1 if problem.sense == "min" else -1
    solve(problem, progress=reports.append, workers=1)
    assert reports
    for report in reports if best is not None else ():
        assert report.value is None or sign * report.value >= sign * best
        assert report.bound is None or sign * report.bound <= sign * best


def test_a_stop_between_stages_keeps_the_solution_and_a_close_bound(on_cp_sat):
    def stop(report):
        if report.value:
            raise KeyboardInterrupt

    problem = long_knapsack(60, 256)
    result, best = solve(problem, progress=stop), by_dynamic_programming(problem)
    assert (result.status, result.interrupted) == ("feasible", True)
    assert result.value <= best <= result.bound < best * Fraction(1001, 1000)


def hard_knapsack():
    """Subset sum over 200 numbers of 200 bits: too many for any list, and too dense for any lattice."""
    rng = random.Random(0)
    sizes = [rng.getrandbits(200) for _ in range(200)]
    planted = sum(sizes[::2])
    return Knapsack(sizes, sizes, planted), planted


def test_ctrl_c_inside_the_solver(either_way):
    """The key is pressed once there is something to keep, however long that takes."""
    pressed = []

    def press(report):
        if report.value is not None and report.bound is not None and not pressed:
            pressed.append(report)
            _thread.interrupt_main()

    problem, best = hard_knapsack()
    result = solve(problem, progress=press, workers=1)
    assert (result.status, result.note) == ("feasible", "interrupted")
    assert problem.value(result.solution) == result.value < best <= result.bound


@pytest.mark.parametrize("seconds", [0, 0.3])
def test_a_time_limit_claims_no_proof(seconds, either_way):
    problem, best = hard_knapsack()
    result = solve(problem, time_limit=seconds, workers=1)
    assert result.status in ("feasible", "unknown") and "time limit" in result.note
    assert result.bound is None or result.bound >= best


def test_a_ratio_of_values_with_different_sizes():
    """The best set has three vertices, and beats the best single vertex by one part in 10^40."""
    heavy, unit = 10**60, 10**40
    triangles = [(u + k, v + k, heavy) for k in (0, 3) for u, v in ((0, 1), (1, 2), (0, 2))]
    result = solve(SmallSetExpansion([*triangles, (0, 3, 3 * unit - 1), (4, 6, unit)]))
    assert (result.value, sorted(result.solution)) == (unit - Fraction(1, 3), [0, 1, 2])


def test_a_solution_that_breaks_the_instance_is_never_returned(monkeypatch, on_cp_sat):
    def careless(problem, program, every):
        return formulate_knapsack(Knapsack(problem.values, problem.weights, 99), program, every)

    monkeypatch.setitem(FORMULATIONS, "knapsack", careless)
    with pytest.raises(CheckError, match="feasibility"):
        solve(Knapsack([1, 1], [1, 1], 1))


def test_a_false_proof_of_infeasibility_is_noticed(monkeypatch, on_cp_sat):
    monkeypatch.setattr(staging, "run_cp_sat", lambda *_: Run(None, None, complete=True))
    with pytest.raises(CheckError, match="contradicts"):
        solve(Knapsack([1, 1], [1, 1], 1))


@pytest.mark.parametrize(
    ("given", "options", "message"),
    [
        (LinearModel((Variable("flow", 0, 5, integer=False),), ()), {"optima": 2}, "continuous"),
        (Weights([1, 2]), {}, "nothing to solve.* problem=$"),
        ("model.lp", {}, "expected a problem or a model"),
        (Knapsack([1], [1], 1), {"optima": 0}, "optima"),
        (Knapsack([1], [1], 1), {"workers": 0}, "workers"),
        (Knapsack([1], [1], 1), {"time_limit": -1}, "time_limit"),
    ],
)
def test_refusals_name_their_cause(given, options, message):
    with pytest.raises(InputError, match=message):
        solve(given, **options)


PUBLISHED = {
    "wcnf/4a69cf16-c731-11df-9182-00163e3d3b7c_l1.wcnf": 186592,
    "wcnf/fta-test10--n-2500.wcnf": 12423488,
    "opb/p0291.opb": 7609041,
    "opb/stein27_bignum.opb": 18 * 10**24,
    "mps/p0033.mps": 3089,
    "mps/p0282.mps": 258411,
    "mps/gt2.mps": 21166,
    "mps/hole.lp": "2917/2",
    "knapsack/f1_l-d_kp_10_269": 295,
    "knapsack/f5_l-d_kp_15_375": "481.069368",
    "knapsack/knapPI_2_1000_1000_1": 9052,
    "ufl/cap71.txt": "932615.75",
    "ufl/cap74.txt": "1034976.975",
    "ufl/cap131.txt": "793439.5625",
    "scheduling/tt_RDD0.2_TF0.2_n10.dat": 74,
    "scheduling/tt_RDD0.6_TF0.6_n50.dat": 6866,
    "scheduling/tt_RDD0.6_TF0.6_n100.dat": 36728,
    "knapsack/knapPI_3_10000_1000_1": 146919,
    "knapsack/n_400_c_10000000000_g_6_f_0.1_eps_0.0001_s_100.in": 9718504455,
}


@pytest.mark.parametrize("name", PUBLISHED)
def test_published_optima(name, data):
    problems = {"knapsack": "knapsack", "ufl": "facility-location", "scheduling": "total-tardiness"}
    result = solve(read(data / name, problem=problems.get(name.split("/")[0])))
    assert (result.status, result.value) == ("optimal", Fraction(PUBLISHED[name]))


@pytest.mark.parametrize(
    ("text", "status", "prover"),
    [
        ("max 3 x + 2 y\nst\n 2 x + 3 y <= 7\n 3 x + y <= 8\ngeneral x\nend", "optimal", "exact arithmetic"),
        ("max x\nst\n x + y <= 1\n x + y >= 2\nend", "infeasible", "exact arithmetic"),
        ("max x\nst\n x - y <= 1\nend", "unbounded", "exact arithmetic"),
        ("max a + b + c\nst\n a + b <= 1\n b + c <= 1\n a + c <= 1\nbinary a b c\nend", "optimal", "CP-SAT"),
        ("max a\nst\n a + b = 1\n b + c = 1\n a + c = 1\nbinary a b c\nend", "infeasible", "CP-SAT"),
    ],
)
def test_a_result_says_what_its_proof_rests_on(text, status, prover, tmp_path):
    (tmp_path / "a.lp").write_text(text)
    model = fw.read(tmp_path / "a.lp")
    result = fw.solve(model, workers=1)
    assert (result.status, result.proven_by) == (status, prover)
    assert fw.solve(model, certificate=tmp_path / "a.vipr").proven_by == "certificate"
    assert fw.solve(model, time_limit=0).proven_by is None


@pytest.mark.parametrize("proof", [False, True])
def test_an_lp_has_duals_by_name(proof, tmp_path):
    (tmp_path / "a.lp").write_text("max 3 x + 2 y - z\nst\n wood: 2 x + y + z <= 5\n x + 3 y <= 6\nend")
    result = fw.solve(fw.read(tmp_path / "a.lp"), certificate=tmp_path / "a.vipr" if proof else None)
    assert result.duals == {"wood": Fraction(7, 5), "2": Fraction(1, 5)}
    assert result.reduced_costs == {"x": 0, "y": 0, "z": Fraction(-12, 5)}
