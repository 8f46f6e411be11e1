"""Small seeded models with every kind of trouble, and oracles that share no code with the reductions."""

import itertools
import random
from dataclasses import replace
from fractions import Fraction

import z3

import featherweight as fw
from featherweight.lp.relaxation import solve_relaxation


def troubled(seed):
    """Three integers, which switch rows on either side, and three continuous variables in odd units."""
    rng, model = random.Random(seed), fw.ModelBuilder()
    for name in "abc":
        least = rng.choice([0, 0, -1])
        model.add_variable(name, least, least + rng.choice([1, 1, 2]), integer=True)
    units = {name: Fraction(10) ** rng.choice([0, 0, 0, -10, 8]) for name in "xyz"}
    for name, unit in units.items():
        model.add_variable(name, rng.choice([0, 0, -2 / unit]), rng.choice([None, None, 9 / unit]))

    def some(count, least=1):
        return {name: rng.choice([least, 1, 2, 3]) * units[name] for name in rng.sample("xyz", count)}

    for switch in "abc":
        big_m, turn = rng.choice([10**5, 10**9, 3 * 10**12]), rng.choice([1, -1])
        if rng.random() < 0.5:
            terms, side = {**some(2, -1), switch: -big_m}, rng.randint(0, 3)
        else:
            terms, side = {**some(2, -1), switch: big_m}, big_m + rng.randint(0, 3)
        model.add_row({k: turn * a for k, a in terms.items()}, "<=" if turn > 0 else ">=", turn * side)
    model.add_row(some(2), ">=", rng.randint(1, 9))
    if rng.random() < 0.6:
        model.add_range(some(3, -1), rng.choice([None, 1]), rng.randint(9, 30))
    if rng.random() < 0.4:
        model.add_row({name: 10**9 + rng.randint(0, 2) for name in "abc"}, "<=", 2 * 10**9 + 2)
    turn = rng.choice([1, -1])
    costs = {**{name: rng.randint(-2, 9) for name in "abc"}, **some(3, rng.choice([0, 1]))}
    (model.minimise if turn > 0 else model.maximise)(
        {k: turn * c for k, c in costs.items()}, rng.randint(0, 5)
    )
    return model.build()


def defined(seed):
    """The objective is over continuous variables, each of which an equation defines."""
    rng, model = random.Random(seed), fw.ModelBuilder()
    for name in "abc":
        model.add_variable(name, 0, rng.choice([1, 2]), integer=True)
    for name in "xy":
        model.add_variable(name, rng.choice([0, None, 1]), rng.choice([None, 10**11]))
        terms = {k: rng.randint(-2, 9) * 10 ** rng.choice([0, 10]) + 1 for k in "abc"}
        model.add_row({**terms, name: rng.choice([-1, -3, -7])}, "==", rng.randint(-3, 0))
    costs = {"x": 1, "y": rng.choice([2, -1])}
    if rng.random() < 0.3:
        model.add_variable("total", None)
        model.add_row({**costs, "total": -1}, "==", 0)
        costs = {"total": 2}
    model.add_row(dict.fromkeys("abc", 1), ">=", 1)
    rng.choice([model.minimise, model.maximise])(costs, 4)
    return model.build()


def by_enumeration(model):
    """For each feasible choice of a, b and c, the best solution of the linear program that is left."""
    best = {}
    for choice in itertools.product(*(range(x.lower, x.upper + 1) for x in model.variables[:3])):
        fixed = [replace(x, lower=value, upper=value) for x, value in zip(model.variables, choice)]
        relaxed = solve_relaxation(replace(model, variables=(*fixed, *model.variables[3:])))
        if relaxed.status != "infeasible":
            best[choice] = relaxed
    return best


def has_solution_outside(model, other, cutoff=None, whole=True):
    """Whether z3 finds a solution of `model`, no worse than `cutoff`, that `other` lacks."""
    xs = [z3.ToReal(z3.Int(x.name)) if x.integer and whole else z3.Real(x.name) for x in model.variables]

    def total(expression):
        return z3.Sum(
            [z3.RealVal(str(a)) * xs[j] for (j,), a in zip(expression.terms, expression.coefficients)]
        )

    def holds(each):
        parts = [*zip(xs, each.variables), *((total(row), row) for row in each.constraints)]
        above = [value >= z3.RealVal(str(x.lower)) for value, x in parts if x.lower is not None]
        return z3.And(
            above + [value <= z3.RealVal(str(x.upper)) for value, x in parts if x.upper is not None]
        )

    solver = z3.Solver()
    solver.add(holds(model), z3.Not(holds(other)))
    if cutoff is not None:
        excess = total(model.objective) - z3.RealVal(str(cutoff - model.objective.constant))
        solver.add(excess <= 0 if model.sense == "min" else excess >= 0)
    return solver.check() != z3.unsat
