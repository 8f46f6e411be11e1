"""What is built means exactly what was said, whatever the types of its numbers."""

import itertools
import math
import random
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from featherweight import InputError, ModelBuilder, exact
from featherweight.core.digits import parse_number

TENTH = Fraction(1, 10)


def with_x(**options):
    builder = ModelBuilder(**options)
    builder.add_variable("x")
    return builder


def test_every_kind_of_number_is_exact_and_repeated_terms_add_up():
    builder = with_x()
    tenths = [0.1, TENTH, Decimal("0.1"), "1/10", np.float32(0.1), np.float64(0.1)]
    builder.add_row([("x", a) for a in (*tenths, np.int8(2), 0.4)], "==", 0.3)
    (row,) = builder.build().constraints
    assert (row.coefficients, row.lower, row.upper) == ((3,), 3 * TENTH, 3 * TENTH)
    assert type(row.coefficients[0]) is int


def test_a_single_and_the_double_that_equals_it_keep_their_own_decimals():
    builder = with_x()
    for number in (float(np.float32(0.1)), np.float32(0.1)):
        builder.add_row({"x": number}, "<=", 1)
    assert [row.coefficients for row in builder.build().constraints] == [
        (Fraction("0.10000000149011612"),),
        (TENTH,),
    ]


@pytest.mark.parametrize(("floats", "meant"), [("binary", Fraction(1 / 3)), ("simplest", Fraction(1, 3))])
def test_the_reading_of_floats_holds_everywhere(floats, meant):
    builder = ModelBuilder(floats=floats)
    builder.add_variable("x", upper=1 / 3)
    builder.add_row({"x": 1 / 3}, ">=", 1 / 3)
    builder.maximise({"x": 1 / 3}, 1 / 3)
    model = builder.build()
    (row,), goal = model.constraints, model.objective
    assert {model.variables[0].upper, row.lower, goal.constant, *row.coefficients, *goal.coefficients} == {
        meant
    }


def test_a_float_is_its_shortest_decimal_at_every_size():
    rng = random.Random(1)
    floats = [
        5e-324,
        -0.0,
        1e22,
        1e23,
        *(rng.uniform(-1, 1) * 10.0 ** rng.randint(-300, 300) for _ in range(500)),
    ]
    assert [repr(exact(x)) for x in floats] == [repr(parse_number(repr(x))) for x in floats]


def test_none_and_every_infinity_are_no_limit():
    builder = ModelBuilder()
    limits = [(None, None), ("-inf", "Infinity"), (Decimal("-inf"), math.inf), (-math.inf, np.float32("inf"))]
    for label, (lower, upper) in enumerate(limits):
        builder.add_variable(label, lower, upper)
    builder.add_variable("long", -1e30, Fraction(10**400, 3))
    *free, long = builder.build().variables
    assert {(x.lower, x.upper) for x in free} == {(None, None)}
    assert (long.lower, long.upper) == (-(10**30), Fraction(10**400, 3))


@pytest.mark.parametrize("seed", range(10))
def test_the_model_agrees_with_arithmetic_in_tenths(seed):
    rng, builder = random.Random(seed), ModelBuilder()
    goal, *rows = [[(rng.randrange(3), rng.randint(-9, 9)) for _ in range(5)] for _ in range(3)]
    for j in range(3):
        builder.add_variable(("x", j), -1, 2, integer=True)
    for row in rows:
        builder.add_range([(("x", j), a / 10) for j, a in row], -0.9, 0.7)
    builder.maximize([(("x", j), a / 10) for j, a in goal], 0.1)
    model = builder.build()
    assert model.sense == "max"
    for x in itertools.product(range(-1, 3), repeat=3):
        solution = {builder.names["x", j]: x[j] for j in range(3)}
        assert model.feasible(solution) == all(-9 <= sum(a * x[j] for j, a in row) <= 7 for row in rows)
        assert model.value(solution) * 10 == 1 + sum(a * x[j] for j, a in goal)


@pytest.mark.parametrize(
    ("method", "arguments", "message"),
    [
        ("add_variable", ["x"], "variable 'x': this label is taken"),
        ("add_variable", [("x",)], "variable 'x': this name is taken"),
        ("add_variable", [[1]], "a label must be hashable"),
        ("add_variable", ["y", math.inf], "variable 'y', lower limit: inf cannot be a lower limit"),
        ("add_row", [{"y": 1}, "<=", 1], "row 1: there is no variable 'y'"),
        ("add_row", [{"x": math.nan}, "<=", 1], "row 1, coefficient of 'x': 'nan' is not a finite"),
        ("add_row", [{"x": 1}, "<", 1], "row 1: expected '<='"),
        ("add_row", [{"x": 1}, "==", None], "row 1: an equation needs"),
        ("add_row", [{"x": 1}, ">=", math.nan], "row 1, lower limit: 'nan'"),
        ("add_row", [[1, 2], "<=", 1], "row 1: expected labels with their coefficients"),
        ("maximise", [{"x": None}], "objective, coefficient of 'x': expected a number"),
    ],
)
def test_a_mistake_is_named_and_changes_nothing(method, arguments, message):
    builder = with_x()
    with pytest.raises(InputError, match=message):
        getattr(builder, method)(*arguments)
    assert builder.build() == with_x().build()
