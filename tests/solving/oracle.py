"""Seeded small instances with long, nearly tied weights, and their optima by enumeration."""

import random
from contextlib import suppress
from fractions import Fraction
from itertools import combinations, combinations_with_replacement, pairwise, permutations, product

from featherweight.core.errors import InputError
from featherweight.models import ClauseSet, Constraint, LinearModel, Objective, Variable
from featherweight.models.variables_and_rows import activity
from featherweight.problems import PROBLEMS, PowerVertexCover, RuralPostman, Scheduling

NAMES = [*PROBLEMS, "maxsat", "opb", "wbo", "lp"]


def numbers(rng, bits):
    """A source of weights: unrelated, or small sums of two long numbers, exactly or almost."""
    style = rng.choice(["unrelated", "ties", "near ties", "near ties", "fractions"])
    bases = [rng.getrandbits(bits) + 2, rng.getrandbits(bits - 1) + 2]

    def draw():
        if style == "unrelated":
            return rng.getrandbits(bits)
        value = rng.randint(0, 2) * bases[0] + rng.randint(0, 1) * bases[1]
        if style == "fractions":
            return Fraction(value + rng.randint(0, 1), rng.choice([1, 3, 10]))
        return value + (rng.randint(0, 2) if style == "near ties" else 0)

    return draw


def subsets(items):
    items = list(items)
    return (list(chosen) for size in range(len(items) + 1) for chosen in combinations(items, size))


def instance(name, seed, bits):
    rng = random.Random(f"{name} {seed} {bits}")
    draw = numbers(rng, bits)

    def signed():
        return draw() * rng.choice([1, 1, 1, -1])

    def near_sum(parts):
        return sum(part for part in parts if rng.random() < 0.5) + rng.choice([-1, 0, 0, 1])

    def edges(vertices, count):
        path = list(pairwise(range(vertices))) if rng.random() < 0.9 else []
        pairs = path + [(rng.randrange(vertices), rng.randrange(vertices)) for _ in range(count - len(path))]
        return [(u, v, draw()) for u, v in pairs]

    if name in ("opb", "wbo", "lp"):
        return _model(name, rng, draw, near_sum)
    if name == "maxsat":
        clauses = [
            [rng.choice([-1, 1]) * rng.randint(1, 6) for _ in range(rng.randint(1, 3))] for _ in range(15)
        ]
        return ClauseSet.of(clauses[:3], clauses[3:], [draw() for _ in range(12)])
    kind = PROBLEMS[name]
    if issubclass(kind, Scheduling):
        jobs, machines = (4, 2) if seed % 3 else (5, 1)
        rows = [[draw() for _ in range(jobs)] for _ in range(machines)]
        given = {"processing": rows} if seed % 3 == 2 else {"processing": rows[0], "machines": machines}
        if seed % 2:
            given["precedence"] = list(pairwise(rng.sample(range(jobs), 3)))
        if "tard" in name:
            given["due"] = [near_sum(rows[0]) for _ in range(jobs)]
        if name == "tardy-jobs" or name.startswith("weighted"):
            given["weights"] = [draw() for _ in range(jobs)]
        return kind(**given)
    if name in ("independent-set", "clique"):
        return kind({v: signed() for v in range(7)}, [edge[:2] for edge in edges(7, 12)])
    if name == "knapsack":
        sizes = [signed() for _ in range(8)]
        return kind([signed() for _ in range(8)], sizes, near_sum(sizes))
    if name == "facility-location":
        return kind([draw() for _ in range(4)], [[draw() for _ in range(5)] for _ in range(4)])
    if name == "committee":
        return kind([[draw() for _ in range(5)] for _ in range(5)], rng.randint(0, 3), [1, 2, 1, 7, 1])
    if name == "rural-postman":
        return kind(edges(4, 5), rng.sample(range(5), rng.randint(0, 4)), 1 + seed % 2)
    if name == "power-vertex-cover":
        return kind(edges(5, 6), support=rng.choice([None, 2, 3]))
    return kind(edges(6, 8))


def _model(name, rng, draw, near_sum):
    spans = [(0, 1)] * 7 if name != "lp" else [(-2, 1), (0, 3), (0, 1), (10**20, 10**20 + 2), (-1, 1)]
    variables = tuple(Variable(f"x{j + 1}", *span) for j, span in enumerate(spans))
    point = [rng.randint(*span) for span in spans]

    def expression(count):
        def term():
            if name == "lp":
                return (rng.randrange(len(spans)),)
            return tuple(rng.randrange(-7, 7) for _ in range(rng.choice([1, 1, 1, 2])))

        return tuple(term() for _ in range(count)), tuple(draw() * rng.choice([1, -1]) for _ in range(count))

    def row(cost=None):
        terms, coefficients = expression(5)
        side = activity(Constraint(terms, coefficients), point) + rng.choice([0, 0, 0, 1, -1])
        sides = rng.choice([(side, None), (None, side), (None, side), (side, side), (side - draw(), side)])
        return Constraint(terms, coefficients, *sides, cost=cost)

    if name == "wbo":
        rows = (row(), *(row(draw()) for _ in range(5)))
        top = rng.choice([None, near_sum(row.cost for row in rows[1:]) + 1])
        return LinearModel(variables, rows, top=top, problem=name)
    objective = Objective(*expression(7), draw())
    return LinearModel(variables, (row(), row()), objective, rng.choice(["min", "max"]), problem=name)


def candidates(problem):
    """Each solution once, in the form that `solve` gives, with some that are infeasible."""
    if isinstance(problem, LinearModel):
        ranges = [range(v.lower, v.upper + 1) for v in problem.variables]
        return ({v.name: x for v, x in zip(problem.variables, point)} for point in product(*ranges))
    if isinstance(problem, ClauseSet):
        return map(list, product(*((i, -i) for i in range(1, problem.variables + 1))))
    if isinstance(problem, Scheduling):
        orders = list(map(list, permutations(range(problem.jobs))))
        if problem.machine_count == 1:
            return orders
        splits = ([order[:k], order[k:]] for order in orders for k in range(problem.jobs + 1))
        return (split for split in splits if problem.unrelated or 0 in split[0])
    if isinstance(problem, RuralPostman):
        return _walks(problem)
    if isinstance(problem, PowerVertexCover):
        options = []
        for vertex, at in problem.incidence(range(len(problem.edges))).items():
            first = {problem.edges[edge][2]: edge for edge in reversed(at) if problem.edges[edge][2]}
            options.append([None, *([vertex, edge] for edge in first.values())])
        return (list(filter(None, choice)) for choice in product(*options))
    counted = {"knapsack": "values", "facility-location": "opening", "min-power": "edges"}
    if problem.problem in counted:
        return subsets(range(len(getattr(problem, counted[problem.problem]))))
    return subsets(range(len(problem.utilities[0])) if problem.problem == "committee" else problem.vertices)


def _walks(problem):
    walks = [[]]
    for counts in product(range(3), repeat=len(problem.edges)):
        if any(counts[edge] for edge in problem.required):
            with suppress(InputError):
                walks.append(problem.closed_walk(dict(enumerate(counts))))
    teams = combinations_with_replacement(walks, min(problem.vehicles, len(problem.required)))
    return (sorted(filter(None, team)) for team in teams)


def optimum(problem):
    """The best value and all solutions that reach it; None and no solutions if there is none."""
    rated = [
        (problem.value(solution), solution) for solution in candidates(problem) if problem.feasible(solution)
    ]
    best = (min if problem.sense == "min" else max)((value for value, _ in rated), default=None)
    return best, [solution for value, solution in rated if value == best]
