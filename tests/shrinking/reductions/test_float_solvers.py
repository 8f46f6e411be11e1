"""The presets of floating-point solvers: the cure works, and does no harm."""

import itertools
import shlex
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction
from functools import partial
from pathlib import Path

import pytest

import featherweight as fw
from benchmarks.float_peers import PEERS, lifted_value
from featherweight.models import Constraint, LinearModel, Objective, Variable
from featherweight.models.diagnostics import Ranges
from featherweight.proof.reductions.certificate import follow_certificate
from featherweight.proof.reductions.chain import Posed
from featherweight.proof.reductions.definitions import DEFINITIONS
from featherweight.proof.reductions.scaling import SCALING
from featherweight.reports.hazards import range_rows
from tests.shrinking.reductions.random_models import has_solution_outside

MODELS = Path(__file__).parents[2] / "cases" / "models"
OPTIMA = {
    "bigm_apart": "2",
    "bigm_row_bound": "510",
    "bigm_unbounded_flow": "451",
    "defined_costs": "12000000000.0984",
    "plant_ranges": "223205.62",
    "tiny_entry": "252.05",
    "tiny_row": "15",
}


def binary(coefficients, side):
    terms = tuple((j,) for j in range(len(coefficients)))
    variables = tuple(Variable(f"x{j}") for j in range(len(terms)))
    return LinearModel(
        variables, (Constraint(terms, coefficients, upper=side),), Objective(terms, (-1,) * len(terms))
    )


@pytest.mark.parametrize("solver", PEERS)
@pytest.mark.parametrize("name", OPTIMA)
def test_each_solver_is_right_afterwards(name, solver, tmp_path):
    peer = partial(PEERS[solver], **({"mip_rel_gap": 0.0} if solver == "highs" else {}))
    value = lifted_value(peer, MODELS / f"{name}.lp", tmp_path, keep="optima", fit=solver)
    assert value == Fraction(OPTIMA[name])


@pytest.mark.parametrize("options", [{}, {"fit": "highs"}, {"fit": "cbc"}], ids=["plain", "highs", "cbc"])
def test_a_well_scaled_model_is_left_alone(options):
    model = fw.read(MODELS / "well_scaled.lp")
    assert fw.shrink_instance(model, **options).instance == model


def test_only_what_is_harmful_is_scaled():
    model = fw.read(MODELS / "plant_ranges.lp")
    assert fw.shrink_instance(model, fit="highs").instance.constraints[4:7] == model.constraints[4:7]


def test_a_long_decimal_is_kept_and_named():
    variables = (Variable("x", 0, 9, integer=False), Variable("y"))
    model = LinearModel(variables, (Constraint(((0,), (1,)), ("0.12345678901234567", 1), upper=1),))
    shrunk = fw.shrink_instance(model, fit="scip")
    assert shrunk.instance == model
    assert "which the solver will round:\n  row 1: 0.123 x" in repr(shrunk)


@pytest.mark.parametrize(
    ("coefficients", "side"),
    [
        ((30000000000001, 30000000000002), 60000000000000),
        (("0.3333334", "0.6666667", "0.1"), 1),
        ((5 * 10**8, 3 * 10**8, 2 * 10**8 + 1, 10**8), 10**9),
        ((5 * 10**18, 3 * 10**18, 2 * 10**18 + 1, 10**18), 10**19),
    ],
)
def test_a_near_miss_is_cut_off_clearly_and_the_relaxation_gets_no_weaker(coefficients, side):
    model = binary(coefficients, side)
    chain = fw.shrink_instance(model, fit="highs").reduction
    assert chain.links[0].name == "short-rows"
    short = chain.steps[0].result.instance
    assert not has_solution_outside(short, model, whole=False)
    assert not has_solution_outside(model, short)
    guard = short.constraints[-1]
    for point in itertools.product((0, 1), repeat=len(coefficients)):
        excess = sum(a * x for a, x in zip(guard.coefficients, point)) - guard.upper
        assert excess <= 0 or excess >= max(guard.coefficients) / 100
    assert fw.solve(chain.result.instance).value == fw.solve(model).value


def test_an_entry_that_nothing_lowers_is_refused_with_a_way_out():
    variables = (Variable("x", 0, None, integer=False), Variable("y"), Variable("z"))
    row = Constraint(((0,), (1,), (2,)), (1, -(10**40), 1), upper=0)
    with pytest.raises(fw.FitError, match=r"row 1: has the coefficient .*featherweight\.solve"):
        fw.shrink_instance(LinearModel(variables, (row,)), fit="highs")


def test_defined_costs_shrink_and_come_back():
    model = fw.read(MODELS / "defined_costs.lp")
    shrunk = fw.shrink_instance(model)
    assert max(map(abs, shrunk.instance.objective.coefficients)) < 10**5
    assert model.value(shrunk.lift(fw.solve(shrunk.instance).solution)) == Fraction(OPTIMA["defined_costs"])


@pytest.mark.parametrize(
    ("step", "witness", "cause"),
    [
        (SCALING, {"rows": [], "columns": [[3, 2]], "objective": 0}, "integer variable cannot be scaled"),
        (SCALING, {"rows": [[0, 10**12]], "columns": [], "objective": 0}, "exponent is too large"),
        (SCALING, {"rows": [[7, 1]], "columns": [], "objective": 0}, "out of range"),
        (DEFINITIONS, {"definitions": [{"variable": 0, "row": 2, "drop": False}]}, "does not define"),
        (DEFINITIONS, {"definitions": [{"variable": 3, "row": 0, "drop": False}]}, "does not define"),
        (DEFINITIONS, {"definitions": [{"variable": 0, "row": 0, "drop": True}] * 2}, "repeated"),
    ],
)
def test_a_tampered_witness_is_rejected(step, witness, cause):
    with pytest.raises(fw.CheckError, match=cause):
        step.apply(Posed(fw.read(MODELS / "defined_costs.lp")), witness)


def test_a_short_form_must_be_proven_for_its_own_row():
    model = binary((5 * 10**8, 3 * 10**8, 2 * 10**8 + 1, 10**8), 10**9)
    certificate = fw.shrink_instance(model, fit="highs").certificate
    certificate["steps"][0]["witness"]["rows"][0]["form"] = [5, 3, 2, 1, 10]
    with pytest.raises(fw.CheckError):
        follow_certificate(model, certificate)


def test_a_loose_limit_cannot_borrow_the_name_of_a_solver():
    model = fw.read(MODELS / "tiny_row.lp")
    certificate = fw.shrink_instance(model, fit="highs").certificate
    certificate["fit"]["entry"] = 30
    assert follow_certificate(model, certificate).fit.name == ""


def test_verifying_loads_no_engine_and_no_solver():
    program = f"""
import pathlib, sys, featherweight as fw
for cert in pathlib.Path({str(MODELS.parents[1] / "stored" / "2")!r}).glob("*.cert"):
    file = cert.with_suffix("")
    print(fw.verify_file(file, file.with_suffix(".out" + file.suffix), cert).exact)
barred = ("highspy", "ortools", "featherweight.lp", "featherweight.shrinking", "featherweight.solving")
assert not [name for name in sys.modules if name.startswith(barred)]
"""
    assert (
        "True"
        in subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True).stdout
    )


def test_a_side_that_stands_for_infinity_scales_nothing():
    variables = (Variable("f", 0, None, integer=False), Variable("g", 0, None, integer=False))
    model = LinearModel(variables, (Constraint(((0,), (1,)), (1, -1), -(10**30), 4),))
    assert fw.shrink_instance(model, fit="highs").instance == model


@pytest.mark.parametrize("threshold", [1, 2])
def test_a_threshold_outlives_an_objective_whose_variables_are_all_fixed(threshold):
    shrunk = fw.shrink_instance(fw.read(MODELS / "bigm_apart.lp"), keep="optima", fit=31, threshold=threshold)
    value = fw.solve(shrunk.instance).value
    assert (value > shrunk.threshold, value == shrunk.threshold) == (threshold < 2, threshold == 2)


def test_the_relaxation_keeps_to_bounds_that_are_not_whole():
    variables = (Variable("x", "-0.5", "2.5"), Variable("y"))
    model = LinearModel(variables, (Constraint(((0,), (1,)), (2 * 10**9 + 1, 4 * 10**9), lower=0),))
    chain = fw.shrink_instance(model, fit="highs").reduction
    for link in chain.links:
        if link.name != "scaling":
            assert not has_solution_outside(link.reduced.result.instance, model, whole=False)
    defining = Constraint(((0,), (1,)), (10**9, -1), 0, 0)
    model = LinearModel((variables[0], Variable("cost", 0, None, integer=False)), (defining,))
    witness = {"definitions": [{"variable": 1, "row": 0, "drop": True}]}
    assert (
        not DEFINITIONS.apply(Posed(model), witness).result.instance.constraints[0].holds([Fraction(-1, 2)])
    )


@pytest.mark.parametrize("options", [{"fit": "highs"}, {"objective_only": True}], ids=["highs", "objective"])
def test_a_range_that_is_left_alone_keeps_its_sides(options):
    model = binary((2, 4), 5)
    model = replace(model, constraints=(replace(model.constraints[0], lower=Fraction(1, 2)),))
    shrunk = fw.shrink_instance(model, **options)
    assert shrunk.instance.constraints == model.constraints
    assert follow_certificate(model, shrunk.certificate).result.instance == shrunk.instance


def test_a_short_form_is_shifted_into_the_ranges():
    model = binary((50_000, 30_000, "20000.0001", 10_000), 100_000)
    spare = Constraint(((0,), (1,)), (2000, 900_000), upper=800_000)
    model = replace(model, constraints=(*model.constraints, spare))
    shrunk = fw.shrink_instance(model, fit="highs")
    assert shrunk.reduction.links[0].name == "short-rows"
    assert not has_solution_outside(model, shrunk.instance)
    assert all(old.covers(new) for old, new in zip(Ranges.of(model), Ranges.of(shrunk.instance)))


def test_a_bound_that_cures_nothing_widens_no_range():
    variables = (Variable("x", 0, 9), Variable("y", 0, 9))
    terms = ((0,), (1,))
    model = LinearModel(variables, (Constraint(terms, (1, 1), lower=1),), Objective(terms, (1, 2)))
    assert Ranges.of(fw.shrink_instance(model, fit="highs", keep="optima").instance) == Ranges.of(model)


@pytest.mark.parametrize("solver", ["highs", "gurobi"])
def test_carries_bring_in_no_big_m(solver):
    variables = (Variable("x", 0, 10**6), Variable("y", 0, 10**6))
    side = 146276289701400116997084
    row = Constraint(((0,), (1,)), (72757217426062276, 135951006097486908), side, side)
    shrunk = fw.shrink_instance(LinearModel(variables, (row,)), fit=solver, effort=0)
    assert shrunk.reduction.links[-1].name == "carries"
    assert not any(hazard.grave for hazard in shrunk.hazards)


def test_a_row_of_three_terms_is_not_said_to_have_too_many():
    assert "ranges of its variables are too wide" in repr(
        fw.shrink_instance(fw.read(MODELS / "bigm_apart.lp"))
    )


def test_a_range_that_rounds_up_to_a_power_of_ten_is_shown_as_one():
    assert range_rows(Ranges.of(binary((1, 1), 99_999_990)))[3] == ["sides", "1e8"]


@pytest.mark.parametrize("solver", PEERS)
def test_a_dropped_variable_leaves_no_range_that_a_solver_cannot_read(solver, tmp_path):
    file = tmp_path / "bounded_cost.lp"
    file.write_text(
        "Maximize\n obj: cost\nSubject To\n def: 198000000000 a + 53000000000 b + 12000000001 c - cost = 0\n"
        "Bounds\n 2e10 <= cost <= 2e11\nBinaries\n a b c\nEnd\n"
    )
    assert lifted_value(PEERS[solver], file, tmp_path, fit=solver) == 198 * 10**9


TOTAL = """Minimize
 obj: total
Subject To
 sum: x + 2 y - total = 0
 first: 198000000000 a + 53000000000 b + 3 c - x = 0
 second: 7 a + 5 b + 26500000001 c - y = 0
 some: a + b + c >= 1
Binaries
 a b c
End
"""


@pytest.mark.parametrize("solver", PEERS)
def test_a_total_of_defined_costs_goes_with_them(solver, tmp_path):
    (file := tmp_path / "total.lp").write_text(TOTAL)
    assert [x.name for x in fw.shrink_instance(fw.read(file), fit=solver).instance.variables] == list("abc")
    assert lifted_value(PEERS[solver], file, tmp_path, fit=solver) == 53_000_000_005


@pytest.mark.parametrize(("bounds", "order"), [("", (1, 0)), ("Bounds\n total <= 9\n", (0, 1))])
def test_a_variable_stays_while_another_row_limits_it(bounds, order, tmp_path):
    (file := tmp_path / "total.lp").write_text(TOTAL.replace("Binaries", f"{bounds}Binaries"))
    witness = {"definitions": [{"variable": k, "row": k, "drop": True} for k in order]}
    witness["definitions"].append({"variable": 1, "row": 1, "drop": False})
    with pytest.raises(fw.CheckError, match="x is needed elsewhere"):
        DEFINITIONS.apply(Posed(fw.read(file)), witness)


def test_a_row_whose_m_was_lowered_is_not_said_to_keep_its_fractional_points():
    shrunk = fw.shrink_instance(fw.read(MODELS / "bigm_row_bound.lp"), fit="highs")
    kept = [line for line in shrunk.page().notes if line.startswith("Kept in row")]
    assert kept and not any("link" in line for line in kept)


def test_cbc_maximises_when_it_is_run_as_the_note_says(tmp_path):
    import pulp

    file, out, cert, answer = (tmp_path / name for name in ("a.mps", "b.mps", "cert", "answer.sol"))
    file.write_text(
        "NAME a\nOBJSENSE\n MAX\nROWS\n N obj\n L gate\nCOLUMNS\n open obj -30 gate -1e9\n x obj 4 gate 1\n"
        "BOUNDS\n BV B open\n UP B x 10\nENDATA\n"
    )
    assert not fw.shrink_file(file, out, fit="highs").notes
    (note,) = fw.shrink_file(file, out, cert, fit="cbc").notes
    _, *words = shlex.split(note.split("`")[1])
    subprocess.run([pulp.PULP_CBC_CMD.pulp_cbc_path, *words, "solution", answer], check=True)
    assert fw.lift_file(file, cert, answer).value == 10


@pytest.mark.parametrize("solver", PEERS)
def test_a_range_and_a_constant_are_written_as_the_solver_reads_them(solver, tmp_path):
    (file := tmp_path / "a.lp").write_text(
        "Minimize\n 3 a - 2 b + 9\nSubject To\n r: 1 <= a + 2 b <= 2\nEnd\n"
    )
    assert lifted_value(PEERS[solver], file, tmp_path, fit=solver) == 7
    assert fw.verify_file(file, tmp_path / "out.lp", tmp_path / "cert").exact


GRAMS = "min 0.0000002 g + 3 h\nst\n need: 0.0000001 g + h >= 5\nbounds\n g <= 900000000\n h <= 9\nend"


@pytest.mark.parametrize("solver", ["highs", "scip", "cbc", "gurobi"])
def test_a_column_keeps_its_units_where_the_solver_is_not_misled(solver, tmp_path):
    (tmp_path / "grams.lp").write_text(GRAMS)
    shrunk = fw.shrink_instance(fw.read(tmp_path / "grams.lp"), fit=solver)
    assert fw.solve(shrunk.instance).solution == {"g": 50_000_000, "h": 0}
    assert not shrunk.json()["needs_lift"]


@pytest.mark.parametrize("name", OPTIMA)
@pytest.mark.parametrize("options", [{}, {"fit": "highs"}, {"fit": "gurobi"}], ids=str)
def test_values_are_the_users_unless_the_report_asks_for_lift(name, options):
    model = fw.read(MODELS / f"{name}.lp")
    shrunk = fw.shrink_instance(model, **options)
    solution = fw.solve(shrunk.instance).solution
    needs_lift = shrunk.json()["needs_lift"]
    assert needs_lift == ("need `lift`" in repr(shrunk)) and (options or not needs_lift)
    assert model.value(shrunk.lift(solution) if needs_lift else solution) == Fraction(OPTIMA[name])
