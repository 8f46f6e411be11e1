"""Each way of packing must be right alone, since which one finishes depends on the instance."""

import random
from functools import partial

import pytest

from featherweight.solving.dedicated import knapsack, subsets
from featherweight.solving.dedicated import knapsack as knapsack_lists
from featherweight.solving.dedicated.knapsack import pack
from tests.solving.dedicated.findings import SEEDS, settle


def best_packing(values, weights, capacity):
    best = {0: 0}
    for value, weight in zip(values, weights):
        for load, total in list(best.items()):
            best[load + weight] = max(best.get(load + weight, total + value), total + value)
    return max((total for load, total in best.items() if load <= capacity), default=None)


def worth(values, weights, capacity, items):
    assert items == sorted(set(items)) and sum(weights[j] for j in items) <= capacity
    return sum(values[j] for j in items)


def draw(rng):
    bits = rng.choice([2, 4, 6, 30, 57, 59, 200])
    weights = [rng.getrandbits(bits) for _ in range(rng.randint(0, 24 if bits < 7 else 9))]
    extra, scale = rng.choice([0, 1, -1]) * (1 << bits) // 4, rng.choice([1, 1, 1 << 70])
    noise = rng.choice([0, 0, 2, 1 << bits])
    values = [scale * (weight + extra) + rng.randint(0, noise) for weight in weights]
    if rng.random() < 0.3:
        values, weights = ([x * rng.choice([1, 1, -1]) for x in side] for side in (values, weights))
    return values, weights, sum(w for w in weights if rng.random() < 0.5) + rng.randint(-1, 1)


@pytest.mark.parametrize(
    "without", [(), ("grow_core",), ("meet_halfway", "meet_in_core", "_by_count")], ids=str
)
def test_the_optimum_is_that_of_a_table_of_loads(without, monkeypatch):
    monkeypatch.setattr(knapsack, "HEAD_START", 0)
    monkeypatch.setattr(knapsack, "COUNTING", -(10**9))
    monkeypatch.setattr(subsets, "PAGE", 3)
    for way in without:
        monkeypatch.setattr(knapsack, way, lambda _: iter([]))
    for seed in range(200 * SEEDS):
        given = draw(random.Random(seed))
        assert settle(pack(*given), partial(worth, *given), best_packing(*given), -1), seed


@pytest.mark.parametrize("extra", [100, -100])
def test_counting_items_closes_the_gap_of_correlated_values(extra, monkeypatch):
    rng = random.Random(0)
    weights = [rng.randint(101, 300) for _ in range(40)]
    values, capacity = [weight + extra for weight in weights], sum(weights) // 2
    for way in ("grow_core", "meet_halfway", "meet_in_core"):
        monkeypatch.setattr(knapsack, way, lambda _: iter([]))
    assert list(pack(values, weights, capacity))[-1].bound == best_packing(values, weights, capacity)


def test_a_dense_subset_sum_is_filled():
    rng = random.Random(0)
    weights = [rng.getrandbits(28) for _ in range(100)]
    given = weights, weights, sum(weights[::2])
    assert settle(pack(*given), partial(worth, *given), given[2], -1)


def test_it_gives_up_when_the_memory_is_full(monkeypatch):
    monkeypatch.setattr(knapsack_lists, "LIST_MEMORY", 10**5)
    rng = random.Random(0)
    weights = [rng.getrandbits(50) for _ in range(40)]
    given = weights, weights, sum(weights[::2])
    assert not settle(pack(*given), partial(worth, *given), given[2], -1)
