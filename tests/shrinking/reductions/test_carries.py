"""Split rows must fit, and must have the original's solutions once the helpers are dropped."""

import random

import pytest
from ortools.sat.python import cp_model

from featherweight import FitError
from featherweight.core.fitting import Fit
from featherweight.formats import read
from featherweight.models import Constraint, LinearModel, Variable
from featherweight.proof.reductions.carries import split_rows
from tests.models import oracle


def assert_rows_fit(model, fit):
    assert all(fit.holds(block) for block in model.blocks() if block.is_row)


def helpers_exist(model, point):
    """CP-SAT completes the point, where there are too many helpers to enumerate."""
    program = cp_model.CpModel()
    x = [*point, *(program.new_int_var(v.lower, v.upper, v.name) for v in model.variables[len(point) :])]
    for row in model.constraints:
        total = sum(a * x[j] for (j,), a in zip(row.terms, row.coefficients))
        program.add(row.lower is None or total >= row.lower)
        program.add(row.upper is None or total <= row.upper)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    return {cp_model.OPTIMAL: True, cp_model.INFEASIBLE: False}[solver.solve(program)]


@pytest.mark.parametrize("problem", ["opb", "wbo", "mps", "lp"])
@pytest.mark.parametrize("fit", [Fit(12), Fit(8, ranges=True)], ids=["12", "8-with-ranges"])
def test_same_solutions_and_values_by_brute_force(problem, fit):
    rng, helpers = random.Random(problem), 0
    for trial in range(24):
        original = oracle.random_model(rng, problem, bits=2 * fit.bits)
        model = oracle.shrunk(original) if trial % 3 == 0 else original
        split = split_rows(model, fit)
        assert_rows_fit(split.model, fit)
        found = oracle.values(split.model, len(model.variables))
        assert found == oracle.values(model)
        oracle.assert_same_order(oracle.values(original), found)
        assert oracle.read_back(split.model) == split.model
        assert split.model.costs == model.costs
        helpers += split.helpers
    assert helpers > 20


@pytest.mark.parametrize(
    ("problem", "count", "upper", "bits", "fit"),
    [
        ("opb", 700, 1, 1, Fit(8)),
        ("opb", 300, 1, 20, Fit(8)),
        ("mps", 300, 5, 20, Fit(8)),
        ("mps", 30, 2**26, 40, Fit(31, ranges=True)),
    ],
)
def test_more_terms_or_wider_ranges_than_one_row_can_hold(problem, count, upper, bits, fit):
    rng = random.Random(count)
    variables = tuple(Variable(f"x{j + 1}", 0, upper) for j in range(count))
    terms = tuple((j,) for j in range(count))
    coefficients = tuple(rng.choice([-1, 1]) * rng.randint(1, 2**bits) for _ in terms)
    point = [rng.randint(0, upper) for _ in terms]
    side = sum(a * x for a, x in zip(coefficients, point))
    for sides in [
        (side, None),
        (side + 1, None),
        (None, side),
        (None, side - 1),
        (side, side),
        (side + 1,) * 2,
    ]:
        row = Constraint(terms, coefficients, *sides)
        split = split_rows(LinearModel(variables, (row,), problem=problem), fit).model
        assert_rows_fit(split, fit)
        assert helpers_exist(split, point) == oracle.holds(row, point)


def test_unbounded_integers_get_free_carries():
    text = "min x\nst\nlong: 1000003 x - 999983 y = 20\nbounds\nx free\ngeneral x y\nend"
    split = split_rows(oracle.document(text, "lp").instance, Fit(10)).model
    assert all(variable.lower is variable.upper is None for variable in split.variables[2:])
    boxed = (*split.variables[:2], *(Variable(v.name, -(2**40), 2**40) for v in split.variables[2:]))
    for x, y in [(1, 1), (1 + 999983, 1 + 1000003), (1, 2), (2, 2)]:
        found = helpers_exist(LinearModel(boxed, split.constraints), [x, y])
        assert found == (1000003 * x - 999983 * y == 20)


def test_names_stay_apart_and_lifting_drops_the_helpers():
    text = "min fwc1\nst\nfwr1: 70001 fwc1 + 50021 y <= 99991\nbinary fwc1 y\nend"
    split = split_rows(oracle.document(text, "lp").instance, Fit(10))
    names = [row.name for row in split.model.constraints] + [x.name for x in split.model.variables]
    assert len(set(names)) == len(names)
    assert split.model.constraints[-1].name == "fwr1"
    assert split.lift({"y": 1, "fwc2": -1}) == {"fwc1": 0, "y": 1}
    assert split.record == [
        {"row": "row fwr1", "rows": len(split.model.constraints), "helpers": split.helpers}
    ]


@pytest.mark.parametrize(
    ("rest", "fit", "message"),
    [
        ("binary x", Fit(12), "row long needs 18 bits, not 12.*y is continuous"),
        ("binary x y", Fit(1), "row long .* no room"),
        ("bounds\nx <= 1e9\ny <= 1\ngeneral x y", Fit(20, ranges=True), "row long .* no room"),
    ],
)
def test_what_cannot_be_split_is_named(rest, fit, message):
    model = oracle.document(f"min x\nst\nlong: 70001 x + 50021 y <= 99991\n{rest}\nend", "lp").instance
    with pytest.raises(FitError, match=message):
        split_rows(model, fit)


@pytest.mark.parametrize("name", ["opb/normalized-mps-v2-20-10-testprob.opb", "mps/mod008.mps"])
def test_real_files_fit_and_read_back(data, name):
    split = split_rows(read(data / name), Fit(12))
    assert split.helpers
    assert_rows_fit(split.model, Fit(12))
    assert oracle.read_back(split.model) == split.model
