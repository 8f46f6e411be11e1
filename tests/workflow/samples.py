"""Small seeded instances, and every one of their solutions."""

import copy
import itertools
from fractions import Fraction
from pathlib import Path

from featherweight.models import ClauseSet, Constraint, LinearModel, Objective, Variable

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"


def long_number(rng):
    """Signed, in levels, often tied or nearly so."""
    return rng.choice([-1, 1]) * (
        rng.randint(1, 3) * 10 ** rng.choice([0, 9, 25]) + rng.choice([0, 0, 1, 7919])
    )


def random_model(rng, count=4):
    """General integers away from zero, and rows that repeat with their terms in another order."""
    lows = [rng.randint(-2, 2) for _ in range(count)]
    variables = tuple(Variable(f"x{i}", low, low + rng.randint(1, 2)) for i, low in enumerate(lows))
    terms = [(i,) for i in range(count)]
    rows = []
    for _ in range(2):
        pairs = [(term, long_number(rng)) for term in terms]
        side = sum(a * rng.randint(x.lower, x.upper) for (_, a), x in zip(pairs, variables))
        sides = rng.choice([(side, None), (None, side), (side - 10**25, side)])
        for _ in range(2):
            rows.append(Constraint(*zip(*pairs), *sides, name=f"r{len(rows)}"))
            rng.shuffle(pairs)
    objective = Objective(tuple(terms), tuple(Fraction(long_number(rng), 4) for _ in terms), 17, "cost")
    return LinearModel(variables, tuple(rows), objective, rng.choice(["min", "max"]))


def random_clauses(rng):
    def clause():
        return [rng.choice([-1, 1]) * variable for variable in rng.sample(range(1, 5), 2)]

    soft = [[4], *(clause() for _ in range(5))]
    return ClauseSet.of([clause()], soft, [abs(long_number(rng)) for _ in soft])


def points(instance):
    """Every assignment, feasible or not."""
    if isinstance(instance, ClauseSet):
        return list(map(list, itertools.product(*((v, -v) for v in range(1, instance.variables + 1)))))
    ranges = (range(x.lower, x.upper + 1) for x in instance.variables)
    return [dict(zip((x.name for x in instance.variables), point)) for point in itertools.product(*ranges)]


def ranks(values):
    ordered = sorted(set(values))
    return [ordered.index(value) for value in values]


def mutate(document, rng):
    """Change, drop or repeat one part, anywhere in the tree."""
    slots, pending = [], [document]
    while pending:
        node = pending.pop()
        for key in node if isinstance(node, dict) else range(len(node)):
            slots.append((node, key))
            pending += [node[key]] if isinstance(node[key], dict | list) else []
    node, key = rng.choice(slots)
    other, other_key = rng.choice(slots)
    near = [node[key] + 1, node[key] - 1, -node[key]] * 3 if type(node[key]) is int else []
    choices = [None, True, 0, -1, 10**30, "1/3", "x", [], {}, [[]], copy.deepcopy(other[other_key]), *near]
    if rng.random() < 0.2:
        del node[key]
    else:
        node[key] = rng.choice(choices)
