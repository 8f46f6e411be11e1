"""A model that is made by hand is exact and valid, or refused at a named place."""

import math
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

from featherweight import InputError, LinearModel, solve
from featherweight.core.instance import require_instance
from featherweight.models import Constraint, Objective, Variable

MODEL = LinearModel((Variable("x"), Variable("n", 0, 5)), ())


def test_floats_and_lists_become_exact_and_fixed():
    row = Constraint([[0], (np.int64(1),)], np.array([0.1, 0.2]), -math.inf, 0.3)
    variables = [Variable("x", 0.0, 1.0), Variable("y", integer=np.True_)]
    model = LinearModel(variables, [row], Objective([(0,), (1,)], [0.1, 0.7], 0.1), "max")
    tenth = Fraction(1, 10)
    assert model.constraints == (Constraint(((0,), (1,)), (tenth, 2 * tenth), None, 3 * tenth),)
    assert hash(model) == hash(replace(model))
    assert model.feasible({"x": 1, "y": 1})
    assert solve(model).value == 9 * tenth


def test_a_valid_model_keeps_its_very_parts():
    rows = (
        Constraint(((0, ~0), (1,), (1,)), (1, Fraction(1, 3), 2), 3, 1, "c"),
        Constraint((), (), name="c"),
    )
    assert replace(MODEL, constraints=rows).constraints is rows


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"variables": [Variable("x"), Variable("x")]}, "variables[1]: variables[0] is named 'x' too"),
        ({"variables": [Variable(3)]}, "variables[0].name: expected a string"),
        ({"variables": ["x"]}, "variables[0]: expected Variable"),
        ({"variables": [Variable("x", 0, math.nan)]}, "variables[0].upper: 'nan' is not a finite"),
        ({"variables": [Variable("x", integer="no")]}, "variables[0].integer: expected True or False"),
        ({"constraints": None}, "constraints: expected a sequence"),
        ({"constraints": [Constraint(((2,),), (1,))]}, "constraints[0].terms[0]: there is no variable at"),
        ({"constraints": [Constraint(((~2,),), (1,))]}, "constraints[0].terms[0]: there is no variable at"),
        ({"constraints": [Constraint(((0,),), (1, 2))]}, "constraints[0]: has 1 terms, but 2 coefficients"),
        ({"constraints": [Constraint((0,), (1,))]}, "constraints[0].terms[0]: a term is a tuple"),
        ({"constraints": [Constraint(((0.5,),), (1,))]}, "constraints[0].terms[0][0]: expected Integral"),
        ({"constraints": [Constraint(((), (0, 0)), (1, 1))]}, "constraints[0].terms[0]: a term needs"),
        ({"constraints": [Constraint((), (), math.inf)]}, "constraints[0].lower: inf cannot be a lower"),
        ({"constraints": [Constraint((), (), 1, cost=-0.5)]}, "constraints[0]: the cost"),
        ({"objective": Objective(((0, 1),), (1,))}, "objective.terms[0]: products and negations need 0-1"),
        ({"objective": Objective(((~1,),), (1,))}, "objective.terms[0]: products and negations need 0-1"),
        ({"objective": Objective(((0,),), (math.inf,))}, "objective.coefficients[0]: 'inf' is not a finite"),
        ({"objective": {"x": 1}}, "objective: expected an Objective"),
        ({"sense": "maximize"}, "sense: expected one of min, max"),
        ({"problem": "qp"}, "problem: expected one of"),
        ({"top": "high"}, "top: 'high' is not a number"),
    ],
)
def test_what_is_invalid_is_refused_at_its_place(changes, message):
    with pytest.raises(InputError) as caught:
        replace(MODEL, **changes)
    assert str(caught.value).startswith(message)


@pytest.mark.parametrize(
    "foreign", [[1, 2], "plant.lp", None, LinearModel], ids=["list", "path", "None", "class"]
)
def test_a_foreign_object_is_no_instance(foreign):
    assert require_instance(MODEL) is MODEL
    with pytest.raises(InputError, match="instance: expected a problem or a model"):
        require_instance(foreign)
