"""Random small models, and brute force that uses none of the models' own evaluation."""

import math
from fractions import Fraction
from itertools import pairwise, product

from featherweight.formats import ReadOptions, Source, parse
from featherweight.models import Constraint, LinearModel, Objective, Variable
from featherweight.shrinking.blocks import shrink_block
from featherweight.shrinking.engine.effort import Search


def document(text, suffix):
    return parse(Source(f"model.{suffix}", text), ReadOptions())


def read_back(model):
    """Through the writer and the reader of the model's own family of files."""
    empty = {"opb": "min: ;", "wbo": "soft: ;", "mps": "ROWS\nENDATA", "lp": "min\nend"}[model.problem]
    return document(document(empty, model.problem).render(model).text, model.problem).instance


def shrunk(instance, effort=0):
    return instance.with_numbers([shrink_block(b, Search(effort=effort)).numbers for b in instance.blocks()])


def total(expression, point):
    return sum(
        a * math.prod(point[j] if j >= 0 else 1 - point[~j] for j in term)
        for term, a in zip(expression.terms, expression.coefficients)
    )


def holds(row, point):
    value = total(row, point)
    return (row.lower is None or value >= row.lower) and (row.upper is None or value <= row.upper)


def domain(variable):
    return range(math.ceil(variable.lower), math.floor(variable.upper) + 1)


def values(model, originals=None):
    """Each feasible point of the first `originals` variables, and its value whatever the helpers are."""
    found = {}
    for point in product(*map(domain, model.variables[:originals])):
        paid = {cost for cost in costs(model, point) if model.top is None or cost < model.top}
        if paid:
            (cost,) = paid
            padded = [*point, *[0] * len(model.variables)]
            found[point] = cost + total(model.objective, padded) + model.objective.constant
    return found


def costs(model, point):
    """What the soft rows can cost at `point`, over all values of the helpers that meet the hard rows."""
    uses = [{j for term in row.terms for j in term if j >= len(point)} for row in model.constraints]
    states = {((), 0)}
    for index, row in enumerate(model.constraints):
        later, reached = set().union(*uses[index + 1 :]), set()
        for known, cost in states:
            new = sorted(uses[index] - dict(known).keys())
            for choice in product(*(domain(model.variables[j]) for j in new)):
                helpers = dict([*known, *zip(new, choice)])
                met = holds(row, dict(enumerate(point)) | helpers)
                if met or row.cost is not None:
                    kept = tuple(sorted((j, value) for j, value in helpers.items() if j in later))
                    reached.add((kept, cost + (0 if met else row.cost)))
        states = reached
    return {cost for _, cost in states}


def assert_same_order(before, after):
    assert before.keys() == after.keys()
    for x, y in pairwise(sorted(before, key=before.get)):
        assert (before[x] == before[y]) == (after[x] == after[y]) and after[x] <= after[y]


def random_model(rng, problem, bits=30):
    """Sides sit on or next to the value of a point, so that a mistake of one unit changes the solutions."""
    binary = problem in ("opb", "wbo")
    count = rng.randint(2, 4 if binary else 3)
    lows = [0 if binary else rng.randint(-2, 1) for _ in range(count)]
    variables = [
        Variable(f"x{j + 1}", low, low + (1 if binary else rng.randint(0, 2))) for j, low in enumerate(lows)
    ]
    unit = 1 if binary or rng.random() < 0.6 else Fraction(1, 100)
    shared = [rng.getrandbits(bits) for _ in range(2)]
    planted = [rng.choice(domain(variable)) for variable in variables]

    def number():
        size = rng.choice(
            [rng.getrandbits(bits), rng.choice(shared) + rng.randint(0, 1), rng.randint(0, 3), 2**bits]
        )
        return rng.choice([-1, 1]) * size * unit

    def expression():
        terms = [(j,) for j in range(count)]
        if binary:
            terms = [(rng.choice([j, j, ~j]),) for j in range(count)]
            terms += [
                tuple(rng.choices(range(-count, count), k=rng.randint(1, 2)))
                for _ in range(rng.randint(0, 2))
            ]
        return Objective(tuple(terms), tuple(number() for _ in terms))

    constraints = []
    for index in range(rng.randint(1, 3)):
        row = expression()
        points = planted, [rng.choice(domain(variable)) for variable in variables]
        low, high = sorted(total(row, point) + rng.choice([0, 0, 0, 0, 1, -1]) * unit for point in points)
        kinds = [(low, None), (None, high), (low, low)] + ([] if binary else [(low, high)])
        cost = abs(number()) + 1 if problem == "wbo" and (index == 0 or rng.random() < 0.8) else None
        name = "" if binary else f"c{index}"
        constraints.append(Constraint(row.terms, row.coefficients, *rng.choice(kinds), name, cost))
    if problem == "wbo":
        prices = [row.cost for row in constraints if row.cost]
        top = rng.choice([None, sum(prices) + 1, sum(prices), max(prices), max(prices) + 1])
        return LinearModel(tuple(variables), tuple(constraints), top=top, problem=problem)
    goal = expression()
    goal = Objective(goal.terms, goal.coefficients, number(), "" if binary else "cost")
    return LinearModel(
        tuple(variables), tuple(constraints), goal, rng.choice(["min", "max"]), problem=problem
    )
