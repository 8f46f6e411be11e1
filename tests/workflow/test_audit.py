"""A second opinion must forgive round-off, and nothing else."""

from fractions import Fraction
from pathlib import Path

import highspy
import pytest

import featherweight as fw
from featherweight.core.errors import InputError
from featherweight.problems import Knapsack
from tests.linear_oracle import fixed_charge_model

CASES = Path(__file__).parents[1] / "cases" / "models"


def test_a_leak_through_a_big_m_is_named():
    model = fw.read(CASES / "bigm_unbounded_flow.lp")
    opinion = fw.audit(model, {"north": 1.1e-8, "n1": 7, "n2": 4})
    assert (opinion.feasible, opinion.value, opinion.optimal) == (False, None, False)
    assert [(v.name, v.amount) for v in opinion.violations] == [("gate_n", 11)]
    assert model.value(opinion.better) == 451
    assert "row gate_n is broken by 11" in repr(opinion)


def test_round_off_is_repaired_and_the_answer_proven():
    answer = {"south": 0.9999999997, "s1": 7.0000000002, "s2": 3.9999999999, "n1": -1e-13}
    opinion = fw.audit(fw.read(CASES / "bigm_unbounded_flow.lp"), answer)
    assert (opinion.feasible, opinion.value, opinion.optimal, opinion.better) == (True, 451, True, None)


def test_a_worse_answer_is_not_repaired_into_the_optimum():
    model = fw.read(CASES / "bigm_unbounded_flow.lp")
    for answer, value in [
        ({"north": 1, "n1": 7, "n2": 4}, 926),
        ({"south": 1, "s1": 7.00002, "s2": 4}, "451.0001"),
    ]:
        opinion = fw.audit(model, answer)
        assert (opinion.value, opinion.optimal, model.value(opinion.better)) == (Fraction(value), False, 451)


def test_a_miss_of_one_is_no_round_off_however_large_the_value():
    builder = fw.ModelBuilder()
    builder.add_variable("x")
    builder.add_row({"x": 1}, ">=", 1_000_001, name="need")
    opinion = fw.audit(builder.build(), {"x": 1_000_000})
    assert (opinion.feasible, [(v.name, v.amount) for v in opinion.violations]) == (False, [("need", 1)])


def test_without_time_there_is_no_claim():
    model = fixed_charge_model(0)
    opinion = fw.audit(model, fw.solve(model).solution, time_limit=0)
    assert (opinion.feasible, opinion.optimal, opinion.json()["optimal"]) == (True, None, None)
    assert "time limit" in repr(opinion)


def test_a_model_that_is_infeasible_as_written():
    model, answer = fw.read(CASES / "rounded_thirds.lp"), {"a": 0.333334, "b": 0.666665}
    assert "tolerance=1e-06" in repr(fw.audit(model, answer))
    assert fw.audit(model, answer, tolerance=1e-6).optimal is True


def test_other_problems():
    knapsack = Knapsack([3, 4, 5], [2, 3, 4], 5)
    assert [fw.audit(knapsack, items).optimal for items in ([1, 0], [2], [1, 2])] == [True, False, False]
    with pytest.raises(InputError):
        fw.audit(knapsack, [7])


@pytest.mark.parametrize("name", ["netlib/blend.mps", "netlib/share1b.mps", "mixed/scip-3722.lp"])
def test_what_solve_writes_is_read_by_audit_and_by_highs(data, name, tmp_path):
    (line,) = fw.solve_files(data / name, tmp_path).files
    opinion = fw.audit_file(data / name, line.output)
    assert (opinion.optimal, opinion.value) == (True, Fraction(line.value))
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(data / name))
    assert highs.readSolution(line.output, 0) == highspy.HighsStatus.kOk
    assert list(highs.getSolution().col_value) == pytest.approx(list(map(float, opinion.solution.values())))
