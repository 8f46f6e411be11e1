"""Models that floating-point solvers get wrong, and the choice between the tree and CP-SAT."""

import random
from dataclasses import replace
from fractions import Fraction
from itertools import product
from pathlib import Path

import pytest

import featherweight as fw
from featherweight.core.errors import InputError
from featherweight.models import Constraint, LinearModel, Objective, Variable
from featherweight.solving import linear_models
from featherweight.solving.cpsat import strategy

CASES = Path(__file__).parents[1] / "cases" / "models"


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("bigm_unbounded_flow", 451),
        ("bigm_row_bound", 510),
        ("bigm_apart", 2),
        ("plant_ranges", "223205.62"),
        ("well_scaled", "1000000.375"),
        ("tiny_entry", "252.05"),
        ("tiny_row", 15),
        ("defined_costs", "12000000000.0984"),
        ("far_optimum", 830959541),
    ],
)
def test_the_cases(name, value):
    result = fw.solve(fw.read(CASES / f"{name}.lp"))
    assert (result.status, result.value) == ("optimal", Fraction(value))


def test_the_tree_wins_a_race_and_stops_its_rival(monkeypatch):
    def dawdle(formulation, known):
        formulation.program.session.cancellation.result()
        formulation.program.session.check()

    monkeypatch.setattr(linear_models, "HEAD_START", 0)
    monkeypatch.setattr(strategy, "optimise", dawdle)
    model = LinearModel([Variable("x", 0, 9)], [Constraint([(0,)], [2], 5)], Objective([(0,)], [1]))
    result = fw.solve(model, workers=2)
    assert (result.status, result.value, result.note) == ("optimal", 3, "")


def test_ties_are_listed_beside_a_certificate(tmp_path):
    both = [(0,), (1,)]
    model = LinearModel(
        [Variable("a"), Variable("b")], [Constraint(both, [1, 1], 1)], Objective(both, [1, 1])
    )
    result = fw.solve(model, optima=5, certificate=tmp_path / "proof")
    assert (len(result.optima), result.all_optima, fw.verify_proof(model, tmp_path / "proof").value) == (
        2,
        True,
        1,
    )


def test_a_certificate_is_refused_before_any_search(tmp_path):
    model = LinearModel([Variable("a"), Variable("b")], [Constraint([(0, 1)], [1], 1)])
    with pytest.raises(InputError, match="without products"):
        fw.solve(model, certificate=tmp_path / "proof")
    with pytest.raises(InputError, match="no such folder"):
        fw.solve(replace(model, constraints=[]), certificate=tmp_path / "missing" / "proof")


@pytest.mark.parametrize("seed", range(20))
def test_products_and_soft_rows_beside_a_continuous_variable(seed):
    """The continuous variable has coefficients 2 or -2 and the rest is whole, so halves hold an optimum."""
    rng = random.Random(seed)
    variables = [*map(Variable, "abc"), Variable("_4", 0, 2, integer=False)]
    terms, soft = [(0, ~1), (1, 2), (~2,), (3,)], seed % 2

    def numbers():
        return [*(rng.randint(-3, 3) for _ in range(3)), rng.choice([-2, 2])]

    sides = [
        rng.choice([(k, None), (None, k), (k, k)]) for k in rng.choices(range(-2, 4), k=4 if soft else 1)
    ]
    rows = [Constraint(terms, numbers(), *each, cost=rng.randint(1, 5) if soft else None) for each in sides]
    model = LinearModel(
        variables, rows, Objective() if soft else Objective(terms, numbers()), top=4 if soft else None
    )
    grid = product([0, 1], [0, 1], [0, 1], [Fraction(k, 2) for k in range(5)])
    points = filter(model.feasible, (dict(zip(["a", "b", "c", "_4"], values)) for values in grid))
    best, result = min(map(model.value, points), default=None), fw.solve(model)
    assert (result.status, result.value) == ("infeasible" if best is None else "optimal", best)


def test_the_optima_of_an_lp_are_plain_dicts():
    builder = fw.ModelBuilder()
    builder.add_variable("x", 2, 2)
    (only,) = fw.solve(builder.build(), optima=3).optima
    assert (type(only), only) == (dict, {"x": 2})
