"""Each solver's own files, written by that solver where it is free, lead to the exact optimum."""

import shutil
import subprocess
from fractions import Fraction
from pathlib import Path

import pyscipopt
import pytest

import featherweight as fw
from tests.formats.highs import highs_for

CASES = Path(__file__).parents[2] / "cases" / "solutions"
ROWS = """Maximize
 gain: 6 f + 5 a_very_long_variable_name + 0.5 n + z
Subject To
 cap: 3 f + a_very_long_variable_name <= 2
 a_very_long_row_name: n + f - z + idle <= 4.5
Bounds
 a_very_long_variable_name <= 1
 z = 2
"""
MODELS = {"lp": (ROWS + "End\n", Fraction(145, 12)), "mip": (ROWS + "Generals\n n\nEnd\n", 12)}
INFEASIBLE = "Minimize\n o: x\nSubject To\n a: x >= 2\n b: x <= 1\nEnd\n"


def command(program, *words):
    def write(model, answer):
        if not shutil.which(program):
            pytest.skip(f"{program} is not installed")
        arguments = [{"IN": model, "OUT": answer}.get(word, word) for word in words]
        subprocess.run([program, *arguments], check=True, capture_output=True, timeout=60)

    return write


def highs(style):
    def write(model, answer):
        solver = highs_for(model)
        solver.run()
        solver.writeSolution(str(answer), style)

    return write


def scip(model, answer):
    solver = pyscipopt.Model()
    solver.hideOutput()
    solver.readProblem(str(model))
    solver.optimize()
    solver.writeBestSol(str(answer))


WRITERS = {
    "cbc": command("cbc", "IN", "solve", "solution", "OUT"),
    **{
        f"cbc-{kind}": command("cbc", "IN", "solve", "printingOptions", kind, "solution", "OUT")
        for kind in ("all", "rows")
    },
    "glpk-report": command("glpsol", "--lp", "IN", "-o", "OUT"),
    "glpk-numbered": command("glpsol", "--lp", "IN", "-w", "OUT"),
    **{f"highs{style:+}": highs(style) for style in range(-1, 5)},
}
ONLY_SOLUTIONS = {
    "scip": scip,
    "cbc-csv": command("cbc", "IN", "solve", "printing", "csv", "solution", "OUT"),
}


@pytest.fixture
def audit(tmp_path):
    def run(model, answer):
        (tmp_path / "m.lp").write_text(model)
        if callable(answer):
            answer(tmp_path / "m.lp", tmp_path / "answer")
        else:
            (tmp_path / "answer").write_text(answer)
        return fw.audit_file(tmp_path / "m.lp", tmp_path / "answer")

    return run


@pytest.mark.parametrize("kind", MODELS)
@pytest.mark.parametrize("writer", WRITERS | ONLY_SOLUTIONS)
def test_what_a_solver_wrote_is_its_exact_optimum(audit, writer, kind):
    opinion = audit(MODELS[kind][0], (WRITERS | ONLY_SOLUTIONS)[writer])
    assert (opinion.value, opinion.optimal) == (MODELS[kind][1], True)


@pytest.mark.parametrize("writer", WRITERS)
def test_what_a_solver_wrote_for_an_infeasible_model_is_no_solution(audit, writer):
    with pytest.raises(fw.InputError, match="no solution in this file"):
        audit(INFEASIBLE, WRITERS[writer])


@pytest.mark.parametrize(
    ("model", "solver", "value"),
    [
        ("constant.lp", "gurobi", 755 + Fraction(300 * 499, 1003)),
        ("product.opb", "scip", 1000),
        ("pulp_max.lp", "cbc", 700),
        ("range.mps", "gurobi", -3500),
        ("soft.wbo", "scip", 300),
        ("third.lp", "highs", 2),
    ],
)
def test_real_answers_lift_past_helpers_and_missing_constants(tmp_path, model, solver, value):
    fw.shrink_file(CASES / model, None, tmp_path / "certificate")
    answer = CASES / f"{Path(model).stem}.{solver}.sol"
    assert fw.lift_file(CASES / model, tmp_path / "certificate", answer).value == value
    assert fw.audit_file(CASES / model, answer).optimal


def cplex(index, status, **values):
    variables = "".join(f'<variable name="{name}" index="0" value="{x}"/>\n' for name, x in values.items())
    header = f'<header solutionIndex="{index}"\n solutionStatusString="{status}"/>'
    return f'<CPLEXSolution version="1.2">{header}<variables>\n{variables}</variables></CPLEXSolution>'


THIRDS = "Maximize\n 6 f + z\nSubject To\n cap: 3 f + g <= 1\nBounds\n z = 2\nEnd\n"
XML = '<?xml version = "1.0" encoding="UTF-8" standalone="yes"?>\n'


@pytest.mark.parametrize(
    "text",
    [
        XML + cplex(-1, "optimal", f="0.33333333333333331", g=0, z=2),
        f"{XML}<CPLEXSolutions>{cplex(0, '', f=0)}{cplex(-1, '', f=0.3333333333)}</CPLEXSolutions>",
        "CPLEX> Variable Name     Solution Value\nf    0.333333\nAll other variables are 0.\n",
        '{ "SolutionInfo": { "Status": 2, "ObjVal": 4}, "Vars": [ { "VarName": "f", "X": 3.33333333e-01}]}',
        '{ "SolutionInfo": { "Status": 2}, "Vars": [ { "VarName": "f", "X": "3.3333333333333331e-01"}]}',
        "SCIP> display solution\n\nobjective value:   4\nf   0.333333333333333 \t(obj:6)\n\nSCIP> quit\n",
        "Stopped on time - objective value 4.0\n**       0 f    0.33333334    0\n",
        '{"f": 0.333333}',
    ],
    ids=[
        "cplex",
        "cplex-pool",
        "cplex-display",
        "gurobi",
        "gurobi-strings",
        "scip-shell",
        "cbc-marked",
        "json",
    ],
)
def test_other_forms_and_a_fixed_variable_that_is_left_out(audit, text):
    assert audit(THIRDS, text).solution == {"f": Fraction(1, 3), "z": 2, "g": 0}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (
            "Dear reader,\n",
            "no known form.*: JSON, HiGHS, GLPK, CBC, CPLEX, Gurobi",
        ),
        (XML + cplex(-1, "infeasible", f=1), "the solver says infeasible"),
        (XML + cplex(-1, "optimal", f=1)[:-9], "not valid XML"),
        ('{ "SolutionInfo": { "Status": 3}}', "no solution"),
        ("s mip 1 3 o 4\ni 1 1\nj 1 2\nj 2 0.333333\nj 3 0\n", "have no names"),
        ("s mip 1 2 o 4\ni 1 1\nj 1 2\nj 2 0.333333\n", "2 values for 3 variables"),
        ("Rgcap 1\n", "no variable 'Rgcap'"),
    ],
)
def test_a_file_that_cannot_be_trusted_says_why(audit, text, cause):
    with pytest.raises(fw.InputError, match=cause):
        audit(THIRDS, text)


def test_an_integer_that_lost_digits_is_not_guessed(audit):
    model = "Maximize\n n\nSubject To\n 2 n <= {}\nGenerals\n n\nEnd\n"
    assert audit(model.format(4000000), highs(1)).optimal
    with pytest.raises(fw.InputError, match="keeps 6 digits, too few for the integer 'n'"):
        audit(model.format(2469135), highs(1))
