import itertools
import random
from dataclasses import replace
from fractions import Fraction

import pytest

import featherweight as fw
from featherweight.models import Objective
from featherweight.solving.lexicographic import Goal, solve_in_order


def model(upper=2, integer=True):
    builder = fw.ModelBuilder()
    for name in "abc":
        builder.add_variable(name, 0, upper, integer=integer)
    builder.add_row({"a": 2, "b": 1}, "<=", 3)
    builder.maximise({"a": -100})
    return builder.build()


@pytest.mark.parametrize("seed", range(5))
def test_the_order_is_that_of_tuples(seed):
    rng = random.Random(seed)
    levels = [{name: rng.randint(-1, 2) for name in "abc"} for _ in range(3)]
    points = [dict(zip("abc", x)) for x in itertools.product(range(3), repeat=3) if 2 * x[0] + x[1] <= 3]
    values = [tuple(sum(level[name] * x[name] for name in x) for level in levels) for x in points]
    result = fw.solve(model(), priorities=levels, optima=30)
    assert (result.status, result.priorities) == ("optimal", max(values))
    assert len(result.optima) == values.count(max(values))


def test_a_tolerance_widens_the_model_once_and_no_priority():
    result = fw.solve(model(integer=False), priorities=[{"b": 1}, {"a": 1}], tolerance="1/10")
    assert result.priorities == (Fraction(21, 10), Fraction(1, 2))


def test_a_later_priority_may_be_unbounded():
    result = fw.solve(model(upper=None), priorities=[{"a": 1}, {"c": 1}])
    assert result.status == "unbounded" and "priorities[1]" in result.note


def test_a_stop_in_a_later_priority_keeps_the_solution_and_claims_no_optimum():
    goals = [Goal(Objective(((j,),), (1,)), "max") for j in range(2)]
    result = solve_in_order(
        model(), goals, lambda one, _, last: fw.Result("unknown") if last else fw.solve(one)
    )
    assert (result.status, result.value, result.solution["a"]) == ("feasible", 1, 1)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"priorities": []}, "priorities: expected a list"),
        ({"priorities": [{"z": 1}]}, r"priorities\[0\]: the model has no variable 'z'"),
        ({"priorities": [{"a": 1}], "certificate": "proof"}, "certificate: a proof covers one objective"),
    ],
)
def test_bad_priorities_are_named(options, message):
    with pytest.raises(fw.InputError, match=message):
        fw.solve(model(), **options)


def test_ctrl_c_at_the_end_of_one_priority_starts_no_other():
    goals = [Goal(Objective(((j,),), (1,)), "max") for j in range(2)]
    result = solve_in_order(model(), goals, lambda one, _, last: replace(fw.solve(one), interrupted=not last))
    assert (result.status, result.value, result.interrupted) == ("feasible", 1, True)
