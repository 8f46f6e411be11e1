"""Solvers print 0.333333; only 1/3 passes an exact check."""

import random
from fractions import Fraction

import pytest

import featherweight as fw
from featherweight.formats import Source
from featherweight.formats.solutions.reader import read_solution
from featherweight.lp.repair import repair
from featherweight.models.solutions import Printed
from tests.models.oracle import document

THIRD = document("max 6 f\nst\n3 f - 1000 y <= 0\nf + g <= 500\nbinary y\nend", "lp").instance


@pytest.mark.parametrize("digits", [6, 8, 15])
@pytest.mark.parametrize("seed", range(4))
def test_a_printed_optimum_is_the_optimum_again(seed, digits):
    rng, builder = random.Random(seed), fw.ModelBuilder()
    units = [Fraction(10) ** rng.randint(-3, 7) for _ in range(8)]
    for j in range(8):
        builder.add_variable(j)
    for _ in range(6):
        builder.add_row({j: rng.randint(1, 99) / units[j] for j in range(8)}, "<=", rng.randint(50, 99))
    builder.maximise({j: rng.randint(40, 60) / units[j] for j in range(8)})
    best = fw.solve(model := builder.build())
    printed = Printed({name: fw.exact(f"{float(x):.{digits}g}") for name, x in best.solution.items()})
    printed.digits = digits
    repaired = repair(model, printed)
    assert model.feasible(repaired) and model.value(repaired) == best.value


def test_a_solution_that_is_plainly_worse_is_not_improved():
    assert repair(THIRD, {"f": 333, "y": 0.9999999}) == {"f": 333, "y": 1, "g": 0}


def test_a_flow_through_a_closed_big_m_is_not_repaired():
    assert not THIRD.feasible(repair(THIRD, {"f": 0.003, "y": 0.000009}))


def test_a_derived_variable_moves_as_far_as_it_must():
    assert repair(THIRD, {"f": 300, "g": 900, "y": 1}, {"g"})["g"] <= 200


def test_a_round_number_is_rounded_only_if_its_file_is_known_to_round():
    model = document("max x + y\nst\nx <= 1000004\n3 y <= 1\nend", "lp").instance
    given = Printed(x=10**6, y=Fraction("0.333333"))
    assert repair(model, given)["x"] == 10**6
    given.digits = 6
    assert repair(model, given) == {"x": 1000004, "y": Fraction(1, 3)}


def test_noise_on_the_feasible_side_is_removed_but_a_tiny_gain_of_real_worth_is_not_given_away():
    model = document("min 60 s\nst\ns >= 7\nend", "lp").instance
    assert repair(model, {"s": "7.0000000002"}) == {"s": 7}
    tiny = document("max 1e12 x\nst\n1e10 x <= 1\nend", "lp").instance
    assert repair(tiny, {"x": 0}) == {"x": 0}


WIDE = document("max x - 1234000000000\nst\nbounds\n x <= 1234000400000\n y <= 1\nend", "lp").instance


@pytest.mark.parametrize("form", ["python", "floats", "x {x}\ny 0.123456\n", '{{"x": {x}, "y": 0.123456}}'])
@pytest.mark.parametrize(("x", "feasible"), [(1234000000000, True), (1234000400001, False)])
def test_the_digits_of_one_value_do_not_move_another(form, x, feasible, tmp_path):
    answer = {"python": {"x": x, "y": Fraction(123456, 10**6)}, "floats": {"x": float(x), "y": 0.123456}}.get(
        form
    )
    answer = answer or read_solution(Source("a.sol", form.format(x=x)), WIDE)
    opinion = fw.audit(WIDE, answer)
    assert (opinion.feasible, opinion.optimal, opinion.better["x"]) == (feasible, False, 1234000400000)
    assert opinion.moved < Fraction(1, 10)


@pytest.mark.parametrize("third", [Fraction(333334, 10**6), "333334/1000000"])
def test_a_fraction_has_no_round_off(third):
    model = document("max f\nst\n3 f <= 1\nend", "lp").instance
    assert not fw.audit(model, {"f": third}).feasible
    assert fw.audit(model, {"f": 0.333334}).value == Fraction(1, 3)
