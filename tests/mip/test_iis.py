"""The rows that are blamed must conflict, and the tolerance that is advised must work."""

from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

import featherweight as fw
from featherweight.core.errors import InputError
from featherweight.models import Constraint, LinearModel, Variable
from featherweight.models.variables_and_rows import linear_terms
from featherweight.solving import driver
from tests.linear_oracle import nasty_model, relaxed, z3_confirms


@pytest.fixture(autouse=True)
def whatever_the_load(monkeypatch):
    monkeypatch.setattr(driver, "EXPLAINING", 200)


def test_rounded_thirds():
    model = fw.read(Path(__file__).parents[1] / "cases/models/rounded_thirds.lp")
    millionth = Fraction(1, 10**6)
    assert fw.solve(model).conflict == fw.Conflict(("mix", "first", "second"), (), millionth, millionth)
    widened = fw.solve(model, tolerance=1e-6)
    assert (widened.status, widened.value, widened.tolerance) == ("optimal", Fraction("5.999991"), millionth)
    assert "widened" in repr(widened)
    assert fw.solve(model, tolerance=fw.solve(model, tolerance=1e-7).conflict.tolerance).status == "optimal"


def test_a_conflict_that_needs_integrality_leaves_out_the_other_rows():
    variables = [Variable(name, 0, 9) for name in "abc"]
    rows = [
        Constraint([(0,), (2,)], [1, 1], 2, None, "idle"),
        Constraint([(0,), (1,)], [0.333333, 1], 2, 2, "thirds"),
        Constraint([(0,)], [1], 1, None, "some"),
    ]
    conflict = fw.solve(LinearModel(variables, rows)).conflict
    assert (conflict.rows, conflict.miss) == (("thirds", "some"), Fraction(1, 10**6))


def test_an_empty_range_is_blamed_on_its_variable():
    conflict = fw.solve(LinearModel([Variable("a"), Variable("b", 0.2, 0.8)], [])).conflict
    assert (conflict.rows, conflict.variables) == ((), ("b",))


def test_conflicts_against_z3():
    results = [(model, fw.solve(model, workers=1)) for model in map(nasty_model, range(100))]
    conflicts = [(model, result.conflict) for model, result in results if result.status == "infeasible"]
    assert len(conflicts) > 15
    for model, conflict in conflicts:
        rows = [model.constraints[int(name) - 1] for name in conflict.rows]
        assert z3_confirms(replace(model, constraints=rows), "infeasible", None)
        assert not conflict.tolerance or fw.solve(model, tolerance=conflict.tolerance).solution is not None


@pytest.mark.parametrize("tolerance", [-1, "much", float("nan")])
def test_a_bad_tolerance(tolerance):
    with pytest.raises(InputError, match=r"^tolerance: "):
        fw.solve(nasty_model(0), tolerance=tolerance)


@pytest.mark.parametrize(("term", "value"), [((~0,), 0), ((0, 0), 1)])
@pytest.mark.parametrize(("integer", "tolerance"), [(False, Fraction(1, 10**7)), (True, 2)])
def test_a_tolerance_leaves_the_factors_of_products_and_negations_alone(term, value, integer, tolerance):
    variables = [Variable("x", value, value, integer), Variable("y", 0, 1, integer=False)]
    model = LinearModel(variables, [Constraint([term, (1,)], [1, 1], 2 + Fraction(1, 10**7))])
    assert fw.solve(model, tolerance=tolerance).solution["x"] == value


def subsystem(model, rows, bounds):
    kept = {(bound.variable, bound.side) for bound in bounds}
    variables = [
        replace(x, **{side: None for side in ("lower", "upper") if (x.name, side) not in kept})
        for x in model.variables
    ]
    terms = [linear_terms(model.constraints[int(name) - 1]) for name in rows]
    sides = [(model.constraints[int(name) - 1], constant) for name, (_, constant) in zip(rows, terms)]
    constraints = [
        Constraint(
            [(j,) for j in own],
            list(own.values()),
            *(None if x is None else x - constant for x in (row.lower, row.upper)),
        )
        for (own, _), (row, constant) in zip(terms, sides)
    ]
    return LinearModel(variables, constraints)


@pytest.mark.parametrize("integral", [False, True])
def test_an_irreducible_subsystem_needs_every_row_and_bound(integral):
    models = [model if integral else relaxed(model) for model in map(nasty_model, range(120))]
    conflicts = [(model, conflict) for model in models if (conflict := fw.solve(model, workers=1).conflict)]
    assert (
        sum(conflict.irreducible for _, conflict in conflicts)
        >= len(conflicts) * (0.7 if integral else 1)
        > 8
    )
    for model, conflict in conflicts:
        rows, bounds = conflict.rows, conflict.bounds
        assert z3_confirms(subsystem(model, rows, bounds), "infeasible", None) is not False
        parts = [([r for r in rows if r != one], [b for b in bounds if b != one]) for one in (*rows, *bounds)]
        assert not conflict.irreducible or all(
            fw.solve(subsystem(model, *part)).status == "optimal" for part in parts
        )


def test_a_spare_row_goes_and_the_bound_is_named(tmp_path):
    (file := tmp_path / "a.lp").write_text(
        "min\n x\nst\n a: x + y >= 2\n b: x - y >= 1\n d: 2 x + y <= 1\nend\n"
    )
    conflict = fw.solve(fw.read(file)).conflict
    assert len(conflict.rows) == 2
    assert conflict.irreducible
    assert f"given {conflict.bounds[0].variable} >= 0" in str(conflict)
