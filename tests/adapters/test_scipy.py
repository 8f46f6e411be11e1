import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest
from scipy import optimize, sparse

from featherweight import InputError
from featherweight.adapters import linprog, milp
from tests.adapters.oracle import SEEDS, case, decimal


@pytest.mark.parametrize("seed", SEEDS)
def test_the_optimum_is_that_of_enumeration(seed):
    data = case(seed)._replace(maximise=False, constant=0)
    rows = [
        optimize.LinearConstraint(
            sparse.csc_array([a]), -np.inf if s == "<=" else b, np.inf if s == ">=" else b
        )
        for a, s, b in data.rows
    ]
    result = milp(data.costs, integrality=1, bounds=optimize.Bounds(*zip(*data.bounds)), constraints=rows)
    assert (result.status, result.exact.value) == (2 if data.optimum() is None else 0, data.optimum())


def test_a_big_m_that_scipy_calls_infeasible():
    rows = optimize.LinearConstraint([[73.219, 7e11], [73.219, -7e11]], ub=[7e11, 0])
    result = milp([-2, -1], integrality=[1, 1], bounds=optimize.Bounds(0, 1), constraints=rows)
    assert (result.success, result.fun, result.x.tolist(), result.mip_gap) == (True, -1, [0, 1], 0)


@pytest.mark.parametrize("seed", range(4))
def test_an_lp_has_scipys_fields_and_exact_marginals(seed):
    rng = np.random.default_rng(seed)
    c, a, e = rng.normal(size=6), rng.normal(size=(4, 6)), rng.normal(size=(1, 6))
    arguments = c, a, [1, 2, 1, 3], sparse.coo_array(e), [0.5], (-1, 2)
    ours, theirs = linprog(*arguments), optimize.linprog(*arguments)
    assert ours.keys() >= theirs.keys()
    for name in ("x", "fun", "slack", "con", "status"):
        assert ours[name] == pytest.approx(theirs[name], abs=1e-9)
    for name in ("ineqlin", "eqlin", "lower", "upper"):
        assert ours[name].marginals == pytest.approx(theirs[name].marginals, abs=1e-9)
        assert ours[name].residual == pytest.approx(theirs[name].residual, abs=1e-9)
    sides = [1, 2, 1, 3, decimal(0.5), *[-1] * 6, *[2] * 6]
    marginals = [*ours.ineqlin.exact, *ours.eqlin.exact, *ours.lower.exact, *ours.upper.exact]
    assert sum(y * b for y, b in zip(marginals, sides)) == ours.exact.value


def test_numbers_of_any_type_and_size_stay_exact():
    result = milp([-(10**400), -(10**400) - 1], integrality=True, constraints=([1, 1], None, "3/2"))
    assert (result.x.tolist(), result.fun, result.exact.value) == ([0, 1], -np.inf, -(10**400) - 1)
    assert linprog([-1], np.float32([[0.1]]), [Fraction(1, 3)]).exact.value == Fraction(-10, 3)
    assert linprog([1], bounds=(1 / 3, None), floats="simplest").exact.value == Fraction(1, 3)


def test_three_items_are_one_constraint_or_three():
    assert milp([-1], constraints=([[1], [1], [1]], [0, 0, 0], [3, 2, 4])).fun == -2
    assert milp([-1], constraints=[(1, 0, 3), (1, 0, 2), (1, 0, 4)]).fun == -2
    assert milp([-1, -1], constraints=[([1, 0], 0, 1), ([0, 1], 0, 2), ([1, 1], 0, 2.5)]).fun == -2.5


def test_statuses_and_messages():
    assert (linprog([-1]).status, linprog([-1]).x) == (3, None)
    assert linprog([1], options={"time_limit": 0}).status == 1
    result = linprog([1], A_eq=[[1]], b_eq=[0.1 + 0.2], bounds=(0, 0.3))
    assert result.status == 2 and "A_eq[0]" in result.message and "tolerance='rounding'" in result.message
    assert linprog([1], A_eq=[[1]], b_eq=[0.1 + 0.2], bounds=(0, 0.3), tolerance=1e-9).success
    with pytest.warns(RuntimeWarning, match="node_limit"):
        milp([1], options={"node_limit": 5, "mip_rel_gap": 0.1})


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"integrality": [0, 2]}, r"integrality\[1\]: a semi-continuous variable"),
        ({"integrality": [0, 1, 1]}, "integrality: expected one value or 2"),
        ({"constraints": ([[1, np.nan]], 0, 1)}, r"row 'A\[0\]', coefficient of 'x\[1\]'"),
        ({"constraints": ([[1, 2, 3]], 0, 1)}, "a column for each of 2 costs"),
        ({"constraints": 5}, "constraints: expected a LinearConstraint"),
        ({"bounds": 5}, "bounds: expected a Bounds"),
    ],
)
def test_a_bad_argument_is_named(arguments, message):
    with pytest.raises(InputError, match=message):
        milp([1, 1], **arguments)


def test_everything_else_works_without_the_libraries():
    program = """
import sys
sys.modules.update(dict.fromkeys(["scipy", "pulp", "pyomo", "cvxpy"]))
import featherweight as fw
from featherweight.adapters import *
builder = fw.ModelBuilder()
builder.add_variable("x", 2)
builder.minimise({"x": 3})
assert fw.solve(builder.build()).value == 6 and fw.audit(builder.build(), {"x": 2}).optimal
"""
    subprocess.run([sys.executable, "-c", program], check=True)


def test_an_optimum_that_a_computed_row_cuts_off_is_flagged():
    first = np.array([0.1, 0.7, 0.3]) / 3
    arguments = {"c": [-1, 2, 3], "A_eq": [first, 7 * first], "b_eq": [sum(first), sum(7 * first)]}
    with pytest.warns(RuntimeWarning, match=r"hinges on the last digits .* row A_eq.*tolerance="):
        exact = linprog(**arguments)
    assert linprog(**arguments, tolerance=1e-9).fun == pytest.approx(-11) != exact.fun


@pytest.mark.parametrize(
    "arguments",
    [{"bounds": (0, 1e30)}, {"bounds": np.array([[0, 1e20]])}, {"A_ub": [[1]], "b_ub": [1e30]}],
    ids=str,
)
def test_a_huge_float_is_no_limit_as_in_scipy(arguments):
    assert linprog([-1], **arguments).status == optimize.linprog([-1], **arguments).status == 3


def test_a_huge_integer_is_a_limit():
    assert linprog([-1], bounds=(0, 10**30)).exact.value == -(10**30)
