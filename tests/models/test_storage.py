"""A model that lies in a matrix must act in every way like one that was made of objects."""

import copy
import pickle
import random
from dataclasses import FrozenInstanceError, asdict, replace
from fractions import Fraction

import pytest

from featherweight import InputError
from featherweight.models import Constraint, LinearModel, Objective, Variable

TERMS, NUMBERS = ((0,), (1,), (2,)), (Fraction(-5, 2), 3, Fraction(1, 8))
ROWS = (
    Constraint(TERMS, NUMBERS, None, Fraction(7, 3), "c"),
    Constraint(((1,), (0,), (1,)), (0, 10**30, Fraction(1, 3)), -1, 2),
    Constraint((), (), 0),
)
PRODUCTS = (Constraint(((~0,), (1, ~2), (2,), (~0,)), (2, -3, 1, 1), 1, cost=4), *ROWS)
VARIABLES = tuple(map(Variable, "xyz"))
MODELS = [LinearModel(VARIABLES, ROWS, Objective(TERMS, NUMBERS), "max"), LinearModel(VARIABLES, PRODUCTS)]


def stored(model):
    return LinearModel.from_storage(model.columns, model.rows, model.objective, model.sense)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize(
    "use",
    [
        lambda model: model,
        lambda model: (model.variables, model.constraints, model.constraints + ROWS),
        lambda model: [list(map(type, row.coefficients)) for row in model.constraints],
        lambda model: (hash(model), hash(model.constraints)),
        lambda model: [(block.numbers, block.cleared) for block in model.blocks()],
        asdict,
        copy.deepcopy,
        lambda model: pickle.loads(pickle.dumps((model, model.constraints, model.variables))),
        lambda model: replace(model, constraints=model.constraints[::-1]),
        lambda model: replace(model.constraints[0], name="d"),
    ],
)
def test_it_is_the_same_model(model, use):
    assert use(stored(model)) == use(model)


def test_a_copy_with_another_objective_shares_the_matrix():
    model = stored(MODELS[0])
    assert replace(model, objective=Objective()).matrix is model.matrix


@pytest.mark.parametrize("model", MODELS)
def test_rows_are_checked_against_other_variables(model):
    with pytest.raises(InputError, match="no variable at position 2"):
        replace(stored(model), variables=VARIABLES[:2], objective=Objective())


def test_a_view_is_frozen():
    with pytest.raises(FrozenInstanceError):
        stored(MODELS[0]).constraints[0].coefficients = ()


def test_a_row_is_made_from_the_text_of_its_coefficients():
    assert Constraint.from_plain(TERMS, "-2.5 3 0.125", None, Fraction(7, 3), "c") == ROWS[0]


def test_the_matrix_and_the_rows_agree_on_what_is_violated():
    rng, model = random.Random(0), MODELS[1]
    for _ in range(50):
        values = [rng.choice([0, 1]) for _ in VARIABLES]
        assert model.rows.violated(values) == [i for i, row in enumerate(PRODUCTS) if not row.holds(values)]


def test_canonical_rows_have_no_zero_no_negation_and_no_variable_twice():
    rows = LinearModel(VARIABLES, (Constraint(((~0,), (1,), (0,), (2,)), (2, 0, 5, 1), 3, 4),)).rows
    assert rows.canonical().view() == (Constraint(((0,), (2,)), (3, 1), 1, 2),)
