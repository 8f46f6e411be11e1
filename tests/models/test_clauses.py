"""Clause sets keep their clauses as text, so evaluation is checked against plain lists."""

import random
from itertools import product

import pytest

from featherweight import InputError
from featherweight.models import ClauseSet
from tests.models import oracle


def test_shrinking_keeps_the_order_of_all_assignments():
    rng = random.Random(1)
    for _ in range(40):
        clauses = [
            [rng.choice([-1, 1]) * v for v in rng.sample(range(1, 5), rng.randint(0, 3))] for _ in range(8)
        ]
        hard, soft = [[4, -4], clauses[0] or [1]], clauses[1:]
        weights = [10 ** rng.choice([0, 20, 40]) * rng.randint(1, 3) + rng.randint(0, 1) for _ in soft]
        instance = ClauseSet.of(hard, soft, weights)
        short = oracle.shrunk(instance)
        before, after = {}, {}
        for point in product(*((v, -v) for v in range(1, 5))):
            assert instance.feasible(point) == all(set(clause) & set(point) for clause in hard)
            before[point] = sum(w for clause, w in zip(soft, weights) if not set(clause) & set(point))
            after[point] = short.value(point)
            assert instance.value(point) == before[point]
        oracle.assert_same_order(before, after)


@pytest.mark.parametrize("solution", [[1, -1], [3], [0], "10", [1.5], {"1": True}])
def test_malformed_solutions_are_refused(solution):
    with pytest.raises(InputError):
        ClauseSet.of([[1, 2]], [[-1]], ["0.5"]).feasible(solution)


@pytest.mark.parametrize(("soft", "weights"), [([[1]], []), ([[1]], [-1]), ([[0]], [1]), ([[10**30]], [1])])
def test_malformed_clause_sets_are_refused(soft, weights):
    with pytest.raises(InputError):
        ClauseSet.of([], soft, weights)
