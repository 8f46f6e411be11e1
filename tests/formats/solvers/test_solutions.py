"""The whole round trip through another solver: our output in, its solution file back, the exact value."""

from fractions import Fraction

import pytest

from featherweight import InputError
from featherweight.core.fitting import Fit
from featherweight.formats import Source, load
from featherweight.formats.solutions.reader import competition_lines, parse_solution
from featherweight.formats.text.source import read_text
from featherweight.models import ClauseSet, polish
from featherweight.proof.reductions.big_m import tighten
from featherweight.proof.reductions.carries import split_rows
from tests.formats.highs import highs_for
from tests.models.oracle import document, shrunk

CLAUSES = ClauseSet.of([[1, 3]], [[-1], [2]], [5, 7])
OPB = document("* #variable= 4\nmin: +2 x1 +3 x2 ;\n+1 x1 +1 x2 +1 x3 >= 2 ;", "opb").instance
LP = document("min 2 v + y\nst\nv + 3 y >= 6.5\nbounds\nv <= 5\ngeneral v\nend", "lp").instance


def parsed(text, instance):
    return parse_solution(Source("out", text), instance)


@pytest.mark.parametrize(
    ("name", "optimum", "bits"),
    [
        ("p0033.mps", 3089, 63),
        ("p0033.mps", 3089, 8),
        ("p0201.mps", 7615, 63),
        ("p0282.mps", 258411, 63),
        ("mod008.mps", 307, 63),
        ("gt2.mps", 21166, 12),
        ("egout.mps", Fraction("568.1007"), 63),
        ("hole.lp", Fraction(2917, 2), 63),
        ("hole.lp", Fraction(2917, 2), 6),
    ],
)
def test_highs_on_our_output_lifts_to_the_published_optimum(data, tmp_path, name, optimum, bits):
    file = load(data / "mps" / name)
    split = split_rows(shrunk(tighten(file.instance).model), Fit(bits))
    (tmp_path / name).write_text(file.render(split.model).text)
    solver = highs_for(tmp_path / name)
    solver.run()
    raw, pretty, sparse = 0, 1, 4
    for style in (raw, pretty, sparse):
        solver.writeSolution(str(tmp_path / "solution"), style)
        solution = split.lift(
            polish(split.model, parse_solution(read_text(tmp_path / "solution"), split.model))
        )
        assert file.instance.violation(solution) is None
        assert file.instance.value(solution) == optimum


@pytest.mark.parametrize(
    "text",
    [
        "c hello\no 0\ns OPTIMUM FOUND\nv 011\n",
        "v -1 2\nv 3 0\n",
        "o 12\nv 100\no 0\nv 01\nv 1\ns OPTIMUM FOUND\n",
    ],
)
def test_maxsat_solvers_print_bits_or_literals_and_the_last_counts(text):
    assert parsed(text, CLAUSES) == [-1, 2, 3]


def test_pseudo_boolean_solvers_list_even_unused_variables():
    assert parsed("s OPTIMUM FOUND\nv x1 -x2\nv x3 -x4\n", OPB) == {"x1": 1, "x2": 0, "x3": 1}


def test_scip_leaves_out_zeros_and_rounds():
    text = "solution status: optimal solution found\nobjective value:  2.17\ny   2.16666666666667 \t(obj:1)\n"
    assert polish(LP, parsed(text, LP)) == {"v": 0, "y": Fraction(13, 6)}
    assert parsed("# Objective value = 4\nv 1\ny 2\n", LP) == {"v": 1, "y": 2}
    assert parsed("# a remark\n#x 3\n", document("min #x\nend", "lp").instance) == {"#x": 3}


@pytest.mark.parametrize(
    ("instance", "solution", "expected"),
    [
        (CLAUSES, [-1, 2, 3], "o 0\ns OPTIMUM FOUND\nv 011\n"),
        (OPB, {"x1": 1, "x2": 0, "x3": 1}, "o 2\ns OPTIMUM FOUND\nv x1 -x2 x3\n"),
        (LP, {"v": 2, "y": Fraction(3, 2)}, "o 5.5\ns OPTIMUM FOUND\nv v=2 y=1.5\n"),
        (document("+1 x1 >= 1 ;", "opb").instance, {"x1": 1}, "s SATISFIABLE\nv x1\n"),
    ],
)
def test_competition_lines_read_back(instance, solution, expected):
    assert competition_lines(instance, "optimal", instance.value(solution), solution) == expected
    assert parsed(expected, instance) == solution
    assert competition_lines(instance, "infeasible", None, None) == "s UNSATISFIABLE\n"


@pytest.mark.parametrize(
    ("text", "instance", "cause"),
    [
        ("s UNSATISFIABLE\n", CLAUSES, "no solution"),
        ("c hello\ns UNSATISFIABLE\n", OPB, "no solution"),
        ("v 01\n", CLAUSES, "2 truth values for 3"),
        ("v 1 -2 9\n", CLAUSES, "not a literal"),
        ("v x1 -x1\n", OPB, "two values"),
        ("z 1\n", LP, "no variable 'z'"),
        ("y one\n", LP, "not a number"),
        ("", LP, "no solution"),
        ("solution status: infeasible\nno solution available\n", LP, "no solution"),
        ("Model status\nInfeasible\n\n# Primal solution values\nNone\n", LP, "no solution"),
        ("Model status\nOptimal\n# Columns 2\nv 1\n", LP, "expected 2 lines"),
    ],
)
def test_a_file_without_a_usable_solution_says_why(text, instance, cause):
    with pytest.raises(InputError, match=cause):
        parsed(text, instance)
