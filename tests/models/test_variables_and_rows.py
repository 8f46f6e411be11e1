"""A row that keeps its coefficients as text must act in every way like one that holds numbers."""

import copy
import pickle
from dataclasses import FrozenInstanceError, asdict, replace
from fractions import Fraction

import pytest

from featherweight.models import Constraint, LinearModel, Variable

TERMS, NUMBERS = ((0,), (1,), (2,)), (Fraction(-5, 2), 3, Fraction(1, 8))
ROW = Constraint(TERMS, NUMBERS, None, Fraction(7, 3), "c")


def deferred(text="-2.5 3 0.125", lower=None, upper=ROW.upper):
    return Constraint.from_plain(TERMS, text, lower, upper, "c")


@pytest.mark.parametrize(
    "use",
    [
        lambda row: row,
        lambda row: [type(row.coefficients), *map(type, row.coefficients), *row.coefficients],
        hash,
        asdict,
        copy.copy,
        copy.deepcopy,
        lambda row: pickle.loads(pickle.dumps(row)),
        lambda row: replace(row, name="d"),
        lambda row: replace(row, coefficients=(1, 2, 3)),
    ],
)
def test_it_is_the_same_row(use):
    assert use(deferred()) == use(ROW)
    assert use(ROW) == use(deferred())


def test_other_numbers_make_another_row():
    assert deferred() == deferred()
    assert ROW != deferred("-2.5 3 0.25") != deferred() != deferred(upper=2)
    assert not replace(deferred(), coefficients=(1, 2, 3)).plain


def test_it_is_frozen():
    with pytest.raises(FrozenInstanceError):
        deferred().coefficients = ()


@pytest.mark.parametrize(
    "sides", [(None, Fraction(7, 3)), (-1, None), (Fraction(1, 2),) * 2, (-1, 2), (None, None)]
)
@pytest.mark.parametrize("bounds", [(0, 1, True), (-2, 5, True), (0, 1, False), (0, None, True)])
def test_it_has_the_same_block(sides, bounds):
    variables = tuple(Variable(name, *bounds) for name in "xyz")
    found = LinearModel(variables, (deferred("-2.5 3 0.125", *sides),)).blocks()
    expected = LinearModel(variables, (Constraint(TERMS, NUMBERS, *sides, "c"),)).blocks()
    assert [(block.cleared, block.bits) for block in found] == [
        (block.cleared, block.bits) for block in expected
    ]
    assert pickle.loads(pickle.dumps(found)) == found == expected
