"""Small nasty linear models, and z3 as an independent exact judge of verdicts on them."""

import random
from dataclasses import replace
from fractions import Fraction

import z3

from featherweight.models import Constraint, LinearModel, Objective, Variable

_MILLISECONDS = 3000


def nasty_model(seed, integers=0.5, size=7):
    """Big-M values, tiny entries, near ties, numbers past any double, free variables and empty rows."""
    rng = random.Random(seed)
    n, m = rng.randint(1, size), rng.randint(0, size)
    extremes = rng.choice(
        [[], [10**9, 10**12], [Fraction(41, 10**11)], [10**400, Fraction(1, 10**400)], [Fraction(1, 3)]]
    )

    def number():
        value = rng.choice([-1, 1]) * rng.randint(1, 9)
        if rng.random() < 0.15:
            return value + Fraction(rng.choice([-1, 1]), 10 ** rng.choice([1, 6, 10, 20]))
        return value * rng.choice(extremes) if extremes and rng.random() < 0.2 else value

    variables = []
    for j in range(n):
        integer = rng.random() < integers
        ranges = [(0, 1), (0, 1), (-3, 7), (0, 20), (Fraction(-5, 2), Fraction(10, 3)), (2, 2), (0, 10**10)]
        ranges += [(0, None), (None, 4), (None, None)] * (1 if integer else 2)
        variables.append(Variable(f"x{j}", *rng.choice(ranges), integer))
    inside = [
        min(max(rng.randint(-3, 5), x.lower or 0), 9 if x.upper is None else x.upper) // 1 for x in variables
    ]
    rows = []
    for _ in range(m):
        columns = rng.sample(range(n), rng.randint(0 if rng.random() < 0.2 else 1, n))
        coefficients = [number() for _ in columns]
        near = sum(a * inside[j] for j, a in zip(columns, coefficients))
        low, high = near - rng.choice([0, 1, 4, 9, number()]), near + rng.choice([0, 1, 4, 9, number()])
        sides = rng.choice(
            [(low, None), (None, high)] * 3 + [(low, high), (near, near), (low, low), (None, None)]
        )
        rows.append(Constraint(tuple((j,) for j in columns), tuple(coefficients), *sides))
    costs = tuple(number() if rng.random() < 0.85 else 0 for _ in range(n))
    objective = Objective(tuple((j,) for j in range(n)), costs, rng.choice([0, Fraction(-7, 2)]))
    return LinearModel(tuple(variables), tuple(rows), objective, rng.choice(["min", "max"]))


def fixed_charge_model(seed):
    """Depots, towns and flows gated by a big M, with enough integers to need cuts and a tree."""
    rng = random.Random(seed)
    depots, towns = rng.randint(3, 6), rng.randint(3, 6)
    variables = [Variable(f"open{i}", 0, rng.choice([1, 1, 3])) for i in range(depots)]
    variables += [Variable(f"flow{k}", 0, None, rng.random() < 0.15) for k in range(depots * towns)]
    flows = [[(depots + i * towns + j,) for j in range(towns)] for i in range(depots)]
    rows = [
        Constraint(
            terms, [rng.choice([1, 1, Fraction(9, 10)]) for _ in terms], Fraction(rng.randint(20, 99), 7)
        )
        for terms in zip(*flows)
    ]
    for i, terms in enumerate(flows):
        capacity = rng.choice([10 ** rng.randint(8, 12), rng.randint(8, 30), rng.randint(8, 30)])
        rows.append(Constraint((*terms, (i,)), (*[1] * towns, -capacity), None, 0))
    costs = [rng.randint(20, 90) for _ in range(depots)] + [rng.randint(1, 9) for _ in range(depots * towns)]
    return LinearModel(variables, rows, Objective([(j,) for j in range(len(variables))], costs))


def z3_confirms(model, status, value):
    """Whether z3 agrees with the verdict; None if it cannot tell."""
    sign = 1 if model.sense == "min" else -1
    point = [z3.ToReal(z3.Int(x.name)) if x.integer else z3.Real(x.name) for x in model.variables]
    feasible = _limits(model, point, 1)
    if status == "infeasible":
        return _decide((feasible, z3.unsat))
    if status == "unbounded":
        ray = [z3.Real(f"ray_{x.name}") for x in model.variables]
        return _decide(
            (feasible, z3.sat), ([*_limits(model, ray, 0), sign * _sum(model.objective, ray) < 0], z3.sat)
        )
    excess = sign * (_sum(model.objective, point) - _exact(value - model.objective.constant))
    return _decide(([*feasible, excess < 0], z3.unsat), ([*feasible, excess == 0], z3.sat))


def _exact(number):
    return z3.RealVal(str(number))


def _sum(row, point):
    return sum((_exact(a) * point[j] for (j,), a in zip(row.terms, row.coefficients)), _exact(0))


def _limits(model, point, scale):
    limited = [*zip(model.variables, point), *((row, _sum(row, point)) for row in model.constraints)]
    lower = [value >= _exact(scale * each.lower) for each, value in limited if each.lower is not None]
    return lower + [value <= _exact(scale * each.upper) for each, value in limited if each.upper is not None]


def _decide(*questions):
    for claims, expected in questions:
        solver = z3.Solver()
        solver.set(timeout=_MILLISECONDS)
        solver.add(claims)
        if (answer := solver.check()) != expected:
            return None if answer == z3.unknown else False
    return True


def relaxed(model):
    """Without integrality."""
    return replace(model, variables=[replace(x, integer=False) for x in model.variables])
