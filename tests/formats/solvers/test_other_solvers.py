"""Files that Gurobi, CPLEX, HiGHS and SCIP write, and constructs on which their readers differ."""

from fractions import Fraction
from pathlib import Path

import pytest

import featherweight as fw
from benchmarks.solver_files import SOLVERS, disagreements
from tests.models.oracle import document

CASES = Path(__file__).parents[2] / "cases" / "misread"


@pytest.mark.parametrize("seeds", [range(3), pytest.param(range(3, 40), marks=pytest.mark.slow)], ids=len)
@pytest.mark.parametrize("suffix", [".lp", ".mps"])
@pytest.mark.parametrize("solver", SOLVERS)
def test_we_agree_with_the_solver_that_wrote_the_file(solver, suffix, seeds, tmp_path):
    assert [(seed, each) for seed in seeds for each in disagreements(solver, seed, suffix, tmp_path)] == []


def test_gurobi_writes_a_fixed_binary_as_fx_and_then_bv():
    assert fw.solve(fw.read(CASES / "fixed_binary.mps")).value == -1


def with_bounds(cards):
    lines = "".join(f" {card[:2]} B x {card[3:]}\n" for card in cards.split(", "))
    return document(f"NAME\nROWS\n N c\nCOLUMNS\n x c 1\nBOUNDS\n{lines}ENDATA\n", "mps").instance.variables[
        0
    ]


@pytest.mark.parametrize(
    ("cards", "bounds"),
    [
        ("LO 1, BV", (1, 1)),
        ("BV, UP 0", (0, 0)),
        ("UP 5, BV", (0, 1)),
        ("UP 3, UP 3", (0, 3)),
        ("MI, UP 3", (None, 3)),
    ],
)
def test_bounds_that_agree_are_all_kept(cards, bounds):
    x = with_bounds(cards)
    assert (x.lower, x.upper) == bounds


@pytest.mark.parametrize("cards", ["UP 5, UP 3", "FR, UP 5", "LO 1, MI", "FX 2, UP 5", "BV, UP 5", "BV, MI"])
def test_bounds_that_solvers_settle_differently_are_refused(cards):
    with pytest.raises(fw.InputError, match=r":8: a second (upper|lower) bound on 'x'"):
        with_bounds(cards)


def test_free_after_an_upper_bound_is_refused():
    with pytest.raises(fw.InputError, match=":5: Gurobi and SCIP keep the upper bound"):
        document("max x\nst\nbounds\n x <= 5\n x free\nend", "lp")


@pytest.mark.parametrize(
    ("row", "character"),
    [
        ("x\u2013y <= 0", "en dash"),
        ("x\u2014z <= 0", "em dash"),
        ("x \u2013 y <= 0", "en dash"),
        ("x + y \u2264 4", "less-than or equal to"),
        ("2\u00d7x <= 4", "multiplication sign"),
        ("2\u00b7x <= 4", "middle dot"),
        ("x\uff0by <= 4", "fullwidth plus sign"),
        ("x\u200b + y <= 4", "zero width space"),
        ("x\u00b2 <= 4", "superscript two"),
    ],
)
def test_a_pasted_operator_is_named(row, character):
    with pytest.raises(fw.InputError, match=rf":4: .*the {character} U\+"):
        document(f"max x + y\nst\n x + y <= 9\n {row}\nend", "lp")


@pytest.mark.parametrize(
    "text", ["\\* a *\\\nmax {0}\nst\n {0} <= 1\nend", "max {0}\nst\nbounds\n {0} <= 1\nend"]
)
def test_a_dash_stays_in_a_name_that_a_program_wrote_or_a_list_has(text):
    assert document(text.format("Bonn\u2013Rom"), "lp").instance.columns.names == ["Bonn\u2013Rom"]


@pytest.mark.parametrize(
    "text", [(CASES / "lp_solve.lp").read_text(), "max: 3 x1 + 2 x2;\n1 x1 +1 x2 <= 4;\n"]
)
def test_the_format_of_lp_solve_is_named(text, tmp_path):
    (tmp_path / "a.lp").write_text(text)
    with pytest.raises(fw.InputError, match="lp_solve's format"):
        fw.read(tmp_path / "a.lp")


@pytest.mark.parametrize(
    ("model", "answer", "value"),
    [
        ("cplex_range.lp", "cplex_range.sol", Fraction(45, 2)),
        ("cplex_unnamed.lp", "cplex_unnamed.sol", Fraction(169, 6)),
        ("gurobi_spaces.lp", "gurobi_spaces.json", Fraction(169, 6)),
    ],
)
def test_solutions_whose_names_differ_from_the_file(model, answer, value):
    opinion = fw.audit_file(CASES / model, CASES / answer)
    assert (opinion.optimal, opinion.value) == (True, value)


def test_gurobi_gets_the_constant_of_the_objective(tmp_path):
    fw.shrink_file(CASES / "constant.lp", tmp_path / "out.lp", tmp_path / "cert", fit="gurobi")
    assert SOLVERS["gurobi"](tmp_path / "out.lp").optimum() == 108
    assert fw.verify_file(CASES / "constant.lp", tmp_path / "out.lp", tmp_path / "cert").exact


def test_gurobi_takes_a_coefficient_of_1e21():
    model = document("min y - x\nst\n x - 1e21 y <= 0\nbinary y\nend", "lp").instance
    hazards = fw.shrink_instance(model, fit="gurobi").hazards
    assert {hazard.kind for hazard in hazards}.isdisjoint({"refused", "infinite"})


def test_an_exporter_that_drops_digits_is_named(tmp_path):
    import pulp
    from ortools.linear_solver import pywraplp

    solver = pywraplp.Solver.CreateSolver("GLOP")
    solver.Add(0.499999999 * (x := solver.NumVar(0, 9, "x")) <= 1)
    solver.Maximize(x)
    (tmp_path / "or.lp").write_text(solver.ExportModelAsLpFormat(False))
    (tmp_path / "or.mps").write_text(solver.ExportModelAsMpsFormat(False, False))
    problem = pulp.LpProblem("one")
    problem += problem.add_variable("x", 0, 1)
    problem.writeLP(tmp_path / "pulp.lp"), problem.writeMPS(tmp_path / "pulp.mps")
    for name, writer, digits in (
        ("or.lp", "OR-Tools", 6),
        ("or.mps", "OR-Tools", 6),
        ("pulp.lp", "PuLP", 12),
        ("pulp.mps", "PuLP", 13),
    ):
        notes = fw.solve(fw.read(tmp_path / name)).notes
        assert any(
            note.startswith(f"{writer} wrote this file, and keeps only {digits} digits") for note in notes
        )
