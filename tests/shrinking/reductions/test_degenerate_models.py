"""Crossed sides and bounds, repeated and zero terms, and empty rows: hard and soft, under all options."""

import itertools
import json
import random
from fractions import Fraction

import pytest
import z3

import featherweight as fw
from featherweight.core.fitting import Fit
from featherweight.models import Constraint, LinearModel, Objective, Variable
from featherweight.models.linearisation import linearise
from featherweight.proof.reductions.carries import split_rows

OPTIONS = [
    {},
    {"fit": 9},
    {"fit": 12},
    {"fit": 12, "objective_only": True},
    {"fit": "int32", "method": "gcd"},
    {"fit": "highs"},
    {"fit": "gurobi", "keep": "optima"},
    {"fit": 14, "keep": "optima"},
    {"keep": "optima"},
    {"objective_only": True},
    {"min_bits": 8},
    {"minimal": True},
    {"threshold": 3},
    {"effort": 0},
]
WINDOW = range(-1, 3)
"""Every variable stays within it, by its bounds or by a row."""


def degenerate(seed):
    rng = random.Random(seed)
    soft, mixed = rng.random() < 0.5, rng.random() < 0.35
    bounds = [(0, 1), (-1, 2), (0, None), (None, None), (1, 1), (Fraction(-1, 2), Fraction(3, 2))] * 5
    bounds += [(2, 0), (1, 0), (Fraction(1, 3), Fraction(2, 3))]
    variables = [Variable("a"), Variable("b", *rng.choice(bounds))]
    variables.append(Variable("c", *rng.choice(bounds), integer=not mixed))
    terms = [(0,), (1,), (2,)] * 3 + [(~0,)] + [(0, 0), (0, ~0)] * (rng.random() < 0.2)

    def some(scale):
        chosen = tuple(rng.choices(terms, k=rng.choice([0, 1, 2, 2, 3, 4])))
        return chosen, tuple(rng.randint(-2, 3) * scale + rng.choice([0, 0, 1, -7]) for _ in chosen)

    rows = []
    for _ in range(rng.randint(1, 3)):
        scale, cost = rng.choice([1, 1, 10**5, 10**16]), rng.choice([None, 0, 2, 3, 5, 700]) if soft else None
        low, high = sorted(rng.randint(-2, 4) * scale + rng.randint(0, 1) for _ in range(2))
        sides = [(low, high), (low, None), (None, high), (low, low), (None, None), (high, low)]
        sides += [(high, low), (low + 1, low), (low + Fraction(1, 3), low + Fraction(1, 2))] * bool(cost)
        rows.append(Constraint(*some(scale), *rng.choice(sides), cost=cost))
    for j, x in enumerate(variables):
        rows += [Constraint(((j,),), (1,), WINDOW[0], WINDOW[-1])] * (x.upper is None)
    if soft:
        return LinearModel(variables, rows, top=rng.choice([None, None, 0, 4, 6, 10**4]))
    return LinearModel(
        variables, rows, Objective(*some(rng.choice([1, 1000])), 2), rng.choice(["min", "max"])
    )


def encoded(model):
    """The model for z3, written from its definition: the solver, the variables and the value."""
    xs = [z3.ToReal(z3.Int(x.name)) if x.integer else z3.Real(x.name) for x in model.variables]

    def factor(j):
        return xs[j] if j >= 0 else 1 - xs[~j]

    def term(factors):
        ones = z3.And([factor(j) == 1 for j in factors])
        return factor(*factors) if len(factors) == 1 else z3.If(ones, real(1), real(0))

    def total(each):
        return sum((real(a) * term(t) for t, a in zip(each.terms, each.coefficients)), real(0))

    def within(value, each):
        above = True if each.lower is None else value >= real(each.lower)
        return z3.And(above, True if each.upper is None else value <= real(each.upper))

    solver, value = z3.SimpleSolver(), total(model.objective) + real(model.objective.constant)
    solver.add(*map(within, xs, model.variables))
    for row in model.constraints:
        if row.cost is None:
            solver.add(within(total(row), row))
        else:
            value += z3.If(within(total(row), row), real(0), real(row.cost))
    if model.top is not None:
        solver.add(value < real(model.top))
    return solver, xs, value


def real(number):
    return z3.RealVal(str(number))


def values(model, original, least=False):
    """The value of each feasible point of a grid. Helpers may lower it only if the `least` is asked for."""
    grids = [WINDOW if x.integer else [Fraction(k, 2) for k in range(-2, 5)] for x in original.variables]
    if len(model.variables) == len(grids):
        solutions = {point: dict(zip("abc", point)) for point in itertools.product(*grids)}
        return {point: model.value(each) for point, each in solutions.items() if model.feasible(each)}
    (solver, xs, value), found = encoded(model), {}
    solver.add([z3.Or([x == real(k) for k in grid]) for x, grid in zip(xs, grids)])
    while solver.check() == z3.sat:
        *point, cost = (solver.model().eval(x, True).as_fraction() for x in (*xs[:3], value))
        assert least or tuple(point) not in found
        found[tuple(point)] = cost
        elsewhere = [x != real(k) for x, k in zip(xs, point)]
        solver.add(z3.Or(*elsewhere, value < real(cost) if least else value != real(cost)))
    return found


def ranks(found):
    order = sorted(set(found.values()))
    return {point: order.index(value) for point, value in found.items()}


def assert_solved(model, status, solution):
    solver, _, value = encoded(model)
    if status == "optimal":
        assert model.feasible(solution)
        best = real(model.value(solution))
        solver.add(value < best if model.sense == "min" else value > best)
    assert status in ("optimal", "infeasible")
    assert solver.check() == z3.unsat


def check_shrinking(seed):
    model = degenerate(seed)
    before = values(model, model)
    for options in random.Random(seed).sample(OPTIONS, 4):
        if "threshold" in options and not any(block.name == "objective" for block in model.blocks()):
            continue
        try:
            shrunk = fw.shrink_instance(model, **options)
        except fw.FitError:
            continue
        fw.verify_instance(model, shrunk.instance, json.loads(json.dumps(shrunk.certificate)))
        if shrunk.json().get("needs_lift") or "keep" in options:
            try:
                result = fw.solve(shrunk.instance, workers=1)
            except fw.InputError:
                with pytest.raises(fw.InputError, match="a soft constraint needs bounds"):
                    fw.solve(model, workers=1)
                continue
            assert_solved(model, result.status, result.solution and shrunk.lift(result.solution))
            continue
        after = values(shrunk.instance, model)
        assert ranks(after) == ranks(before), options
        if "threshold" in options:
            for point, value in after.items():
                assert (value < shrunk.threshold) == (before[point] < 3)
                assert (value > shrunk.threshold) == (before[point] > 3)


def check_rewriting(seed):
    model = degenerate(seed)
    before = values(model, model)
    if not model.continuous:
        assert values(split_rows(model, Fit(11)).model, model) == before
    if not model.linear and all(x.upper is not None for x in model.variables):
        assert values(linearise(model), model, least=model.sense == "min") == before


def check_solving(seed):
    model = degenerate(seed)
    try:
        result = fw.solve(model, workers=1, time_limit=20)
    except fw.InputError as error:
        assert "a soft constraint needs bounds" in str(error)
        return
    assert_solved(model, result.status, result.solution)


CHECKS = [check_shrinking, check_rewriting, check_solving]


@pytest.mark.parametrize("seeds", [range(8), pytest.param(range(8, 300), marks=pytest.mark.slow)], ids=len)
@pytest.mark.parametrize("check", CHECKS)
def test_degenerate_models_keep_their_meaning(check, seeds):
    for seed in seeds:
        check(seed)


def soft_range(lower, upper):
    rows = (
        Constraint(((0,),), (1,), lower, upper, "crossed", 5),
        Constraint(((0,),), (1,), 150000, 150000, "wish", 3),
    )
    return LinearModel((Variable("n", 0, None),), rows)


def test_a_soft_row_whose_sides_cross_is_charged_once():
    model = soft_range(200001, 100000)
    shrunk = fw.shrink_instance(model, fit=12)
    assert fw.verify_instance(model, shrunk.instance, shrunk.certificate).exact
    assert model.value(shrunk.lift(fw.solve(shrunk.instance, workers=1).solution)) == 5


def test_a_certificate_that_charges_a_row_twice_is_rejected():
    model = soft_range(200001, 100000)
    shrunk = fw.shrink_instance(model, fit=12)
    del shrunk.certificate["steps"][-1]["witness"]["crossed"]
    with pytest.raises(fw.CheckError, match=r"row crossed: the sides .* charge its cost twice"):
        fw.verify_instance(model, shrunk.instance, shrunk.certificate)


@pytest.mark.parametrize(("lower", "upper"), [(100001, 100000), (-100000, -200001)])
def test_crossed_sides_that_no_point_breaks_together_are_split_as_stored_certificates_say(lower, upper):
    shrunk = fw.shrink_instance(soft_range(lower, upper), fit=12)
    assert shrunk.certificate["steps"][-1]["witness"].keys() == {"fit"}
    assert len(shrunk.instance.costs) == 3
