"""A model's blocks must hold every comparison that decides feasibility or rank."""

import random
from fractions import Fraction
from itertools import product

import pytest

from featherweight import InputError
from featherweight.core.blocks import Row
from featherweight.formats import read
from featherweight.proof.rounding import can_round
from tests.models import oracle

PROBLEMS = ["opb", "wbo", "mps", "lp"]


@pytest.mark.parametrize("problem", PROBLEMS)
def test_shrinking_keeps_the_solutions_and_their_order_and_reads_back(problem):
    rng = random.Random(problem)
    for trial in range(80):
        model = oracle.random_model(rng, problem, bits=rng.choice([3, 30, 90]))
        short = oracle.shrunk(model, effort=0.05 * (trial % 4 == 0))
        oracle.assert_same_order(oracle.values(model), oracle.values(short))
        assert oracle.read_back(model) == model
        assert oracle.read_back(short) == short


@pytest.mark.parametrize("problem", PROBLEMS)
def test_feasible_and_value_agree_with_brute_force(problem):
    rng = random.Random(problem)
    for _ in range(30):
        model = oracle.random_model(rng, problem)
        expected = oracle.values(model)
        assert oracle.values(model.with_numbers([b.numbers for b in model.blocks()])) == expected
        for point in product(*map(oracle.domain, model.variables)):
            solution = {variable.name: value for variable, value in zip(model.variables, point)}
            assert model.feasible(solution) == (point in expected)
            assert point not in expected or model.value(solution) == expected[point]


def test_continuous_and_unbounded_variables_allow_only_scaling():
    text = """min 0.5 a + 0.25 y + 3
        st
        whole: 3 a + 0 y + 5 fixed <= 7
        mixed: 0.1 a + 0.3 y >= 0.2
        open: 2 <= 4 a + 6 n <= 10
        bounds
        fixed = 1
        general n
        binary a
        end"""
    model = oracle.document(text, "lp").instance
    objective, whole, mixed, unbounded = model.blocks()
    assert isinstance(whole, Row)
    assert objective.comparisons is mixed.comparisons is unbounded.comparisons is None
    assert not can_round(objective)
    short = oracle.shrunk(model)
    assert [(row.coefficients, row.sides) for row in short.constraints[1:]] == [
        ((1, 3), [2]),
        ((2, 3), [1, 5]),
    ]
    # The constant is in the old units, so it cannot stay beside new weights.
    assert (short.objective.coefficients, short.objective.constant) == ((2, 1, 0, 0), 0)
    assert model.value({"a": 1, "y": "1/3", "fixed": 1}) == Fraction(43, 12)


def test_costs_may_be_rounded_only_while_top_decides_nothing():
    rows = "[3] +1 x1 >= 1 ; [4] +1 x2 >= 1 ; [50] +1 x3 >= 1 ;"
    binding, slack = (oracle.document(f"soft: {top} ; {rows}", "wbo").instance for top in (7, 8))
    assert not can_round(binding.blocks()[0])
    assert can_round(slack.blocks()[0])
    short = oracle.shrunk(slack)
    assert short.costs[2] == short.top == sum(short.costs[:2]) + 1


def test_big_m_over_integers_comes_down_to_the_ranges():
    text = "min x\nst\nx - y - 100000000 z <= 0\nbounds\n1 <= x <= 8\n1 <= y <= 8\ngeneral x y\nbinary z\nend"
    model = oracle.document(text, "lp").instance
    short = oracle.shrunk(model, effort=1)
    assert oracle.values(short).keys() == oracle.values(model).keys()
    assert max(map(abs, short.constraints[0].coefficients)) <= 7


def test_stein27_becomes_all_ones(data):
    short = oracle.shrunk(read(data / "opb/stein27_bignum.opb"))
    assert {a for row in (short.objective, *short.constraints) for a in row.coefficients} == {1}


def test_a_solution_is_told_what_it_breaks():
    model = oracle.document("min x\nst\nroom: x + y <= 3\nbounds\nx <= 2\ngeneral x\nend", "lp").instance
    assert model.violation({"x": 0.5}) == "x is not integral"
    assert model.violation({"x": 3}) == "x is above its upper bound"
    assert model.violation({"y": -1}) == "y is below its lower bound"
    assert model.violation({"y": "3.000000000000000000001"}) == "row room does not hold"
    for malformed in ([1, 2], {"w": 1}, {"x": "many"}, {0: 1}):
        with pytest.raises(InputError):
            model.feasible(malformed)
