"""A shrunk row must have exactly the solutions that it had, and a minimal one must be the least."""

import csv
import itertools
import random

import pytest

import featherweight as fw
from tests.oracles import awkward, dot, solutions, subset_sums


@pytest.mark.parametrize("sense", ["<=", ">=", "=="])
def test_the_solutions_survive(sense):
    for seed in range(150):
        rng = random.Random(seed)
        w = awkward(rng, rng.randint(0, 5))
        lower = [rng.choice([0, 0, -2, 1000]) for _ in w]
        upper = [low + rng.choice([0, 1, 1, 4]) for low in lower]
        rhs = dot([rng.randint(*ends) for ends in zip(lower, upper)], w) + rng.choice([0, 0, 1, -1, 99])
        result = fw.shrink_row(w, sense, rhs, lower, upper, rng.random() < 0.3, effort=rng.choice([0, 1]))
        assert solutions(result.weights, sense, result.rhs, lower, upper) == solutions(
            w, sense, rhs, lower, upper
        )


@pytest.mark.parametrize("sense", ["<=", "=="])
def test_the_minimum_by_exhaustive_search(sense):
    lower, upper, least = [0, -1, 0], [1, 1, 3], {}
    points = sorted(solutions([0, 0, 0], "<=", 0, lower, upper))
    for v in sorted(itertools.product(range(-8, 9), repeat=3), key=lambda v: max(map(abs, v))):
        values = [dot(v, x) for x in points]
        for rhs in {*values, min(values) - 1}:
            holding = (
                x for x, value in zip(points, values) if value == rhs or (sense == "<=" and value < rhs)
            )
            least.setdefault(frozenset(holding), max(map(abs, v)))
    rng = random.Random(1)
    for _ in range(60):
        w = [rng.randint(-30, 30) * 10**9 + rng.choice([0, 0, 1]) for _ in range(3)]
        rhs = dot([rng.randint(*ends) for ends in zip(lower, upper)], w)
        result = fw.shrink_row(w, sense, rhs, lower, upper, minimal=True)
        assert result.minimal
        assert max(map(abs, result.weights)) == least[frozenset(solutions(w, sense, rhs, lower, upper))]


@pytest.mark.parametrize(("n", "games", "worst"), [(1, 3, 1), (2, 5, 1), (3, 10, 2), (4, 27, 3), (5, 119, 5)])
def test_weighted_games(n, games, worst):
    """OEIS A000617 counts them up to renaming. `worst` is the largest of their least largest weights."""
    found = {}
    for w in itertools.combinations_with_replacement(range(worst + 3), n):
        sums = subset_sums(w)
        for quota in {*sums, sum(w) + 1}:
            found[tuple(total >= quota for total in sums)] = w, quota
    results = [fw.shrink_row(w, ">=", quota, minimal=True) for w, quota in found.values()]
    assert len({(*result.weights, result.rhs) for result in results}) == games
    assert all(result.minimal for result in results)
    assert max(max(result.weights) for result in results) == worst


def test_the_council_of_1958():
    result = fw.shrink_row([4, 4, 4, 2, 2, 1], ">=", 12, minimal=True)
    assert (result.weights, result.rhs, result.minimal) == ([2, 2, 2, 1, 1, 0], 6, True)


@pytest.mark.parametrize(("name", "least"), [("f5_l-d_kp_15_375", 776), ("f1_l-d_kp_10_269", 25)])
def test_real_capacity_rows(data, name, least):
    knapsack = fw.read(data / "knapsack" / name)
    result = fw.shrink_row(knapsack.weights, "<=", knapsack.capacity, minimal=True)
    assert (max(result.weights), result.minimal) == (least, True)


def test_a_population_rule_of_the_council(data):
    with open(data / "voting" / "eucouncil_weights.csv", newline="") as file:
        w = [int(row["p2006"]) for row in csv.DictReader(file) if row["p2006"]]
    result = fw.shrink_row(w, ">=", 2_860_209)
    assert result.minimal
    assert max(result.weights) < max(w)


def test_levels_shrink_a_row_of_any_length():
    rng = random.Random(2)
    w = [rng.randint(1, 5) * 10**30 + rng.randint(-9, 9) for _ in range(400)]
    rhs = 300 * 10**30 + 4
    result = fw.shrink_row(w, "<=", rhs)
    assert result.bits_after <= 22
    for _ in range(300):
        chosen, load = [], 0
        for i in rng.sample(range(400), 400):
            if load + w[i] <= rhs + 10**20:
                chosen.append(i)
                load += w[i]
        assert (load <= rhs) == (sum(result.weights[i] for i in chosen) <= result.rhs)


def test_bounds_far_wider_than_the_row_can_use():
    result = fw.shrink_row([3.1415926535, 2.7182818284], "<=", 20, upper=10**18, minimal=True)
    assert result.minimal
    box = [0, 0], [12, 12]
    assert solutions(result.weights, "<=", result.rhs, *box) == solutions(
        [31415926535, 27182818284], "<=", 2 * 10**11, *box
    )
