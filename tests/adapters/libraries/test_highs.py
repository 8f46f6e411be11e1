from fractions import Fraction

import highspy
import pytest

import featherweight as fw
from tests.adapters.oracle import SEEDS, case
from tests.formats.highs import highs_for


def empty():
    highs = highspy.Highs()
    highs.silent()
    return highs


@pytest.mark.parametrize("seed", SEEDS)
def test_the_optimum_is_that_of_enumeration(seed):
    data, highs = case(seed), empty()
    x = [highs.addIntegral(*bounds) for bounds in data.bounds]
    highs.addConstrs(data.constraints(x))
    highs.setObjective(data.objective(x), highspy.ObjSense(-1 if data.maximise else 1))
    assert fw.solve(highs).value == data.optimum()


def test_a_model_from_a_file_and_the_answer_left_in_it(tmp_path):
    (tmp_path / "a.lp").write_text("max\n 6 f + g\nst\n c: 3 f + g <= 1\n d: g - f <= 7\nend\n")
    highs = highs_for(tmp_path / "a.lp")
    with pytest.raises(fw.InputError, match="holds no values"):
        fw.audit(highs)
    highs.run()
    opinion = fw.audit(highs)
    assert opinion.optimal and opinion.solution == {"f": Fraction(1, 3), "g": 0}


def test_priorities_and_refusals():
    highs = empty()
    heat, light = highs.addVariable(0, 10, name="heat"), highs.addVariable(0, 10)
    highs.addConstr(50000 * heat + light <= 50000)
    assert fw.solve(highs, priorities=[-1 * heat + 5, light]).priorities == (4, 0)
    highs.changeColIntegrality(1, highspy.HighsVarType.kSemiContinuous)
    with pytest.raises(fw.InputError, match="variable 'c1': a semi-continuous"):
        fw.solve(highs)
    highs.passHessian(2, 1, highspy.HessianFormat.kTriangular, [0, 1, 1], [0], [2.0])
    with pytest.raises(fw.InputError, match="objective: a quadratic term"):
        fw.solve(highs)


def test_an_implicit_integer_is_an_integer():
    highs = highspy.Highs()
    highs.addCol(-1, 0, 2.5, 0, [], [])
    highs.changeColIntegrality(0, highspy.HighsVarType.kImplicitInteger)
    assert fw.solve(highs).value == -2
