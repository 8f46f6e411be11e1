"""`max_weight` limits each weight, wherever `fit` limits their sum."""

import random
from itertools import combinations

import networkx as nx
import pytest

import featherweight as fw
from featherweight.models import ClauseSet
from featherweight.problems import Knapsack, WeightedCompletionTime

LEVELS = [10**40, 10**20, 10**20, 1]


def test_it_is_met_exactly_where_it_can_be():
    clauses = ClauseSet.of(hard=[], soft=[[1], [2], [3], [4]], weights=LEVELS)
    shrunk = fw.shrink_instance(clauses, max_weight=6)
    assert shrunk.instance.weights == [6, 2, 2, 1] == fw.adapters.shrink_array(LEVELS, max_weight=6).tolist()
    assert "max_weight=6" in repr(fw.verify_instance(clauses, shrunk.instance, shrunk.certificate))
    shrunk.certificate["fit"]["max_weight"] = "5"
    with pytest.raises(fw.CheckError):
        fw.verify_instance(clauses, shrunk.instance, shrunk.certificate)


@pytest.mark.parametrize(
    "call",
    [
        lambda: fw.shrink_instance(ClauseSet.of([], [[1], [2], [3], [4]], LEVELS), max_weight=5),
        lambda: fw.adapters.shrink_array(LEVELS, max_weight=5),
        lambda: fw.adapters.shrink_edges(
            nx.Graph((0, i + 1, {"weight": w}) for i, w in enumerate(LEVELS)), "cuts", max_weight=5
        ),
    ],
)
def test_the_error_gives_the_best_and_the_lower_bound(call):
    with pytest.raises(fw.FitError, match="largest weight of 6, and the lower bound is 6") as caught:
        call()
    assert (caught.value.best, caught.value.lower_bound) == (6, 6)


def test_a_capacity_is_no_weight():
    shrunk = fw.shrink_instance(Knapsack([5] * 9, [7] * 9, capacity=50), max_weight=1).instance
    assert (shrunk.values[0], shrunk.weights[0], shrunk.capacity) == (1, 1, 7)


@pytest.mark.parametrize("seed", range(10))
def test_rounding_loses_no_more_than_it_says(seed):
    rng = random.Random(seed)
    values = [rng.uniform(1, 100) for _ in range(9)]
    knapsack = Knapsack(values, [1] * 9, capacity=4)
    shrunk = fw.shrink_instance(knapsack, max_weight=7, approximate=True)
    chosen = list(map(list, combinations(range(9), 4)))
    best, rounded = (max(map(each.value, chosen)) for each in (knapsack, shrunk.instance))
    assert max(shrunk.instance.values) == 7
    assert all(
        best - knapsack.value(x) <= shrunk.max_loss for x in chosen if shrunk.instance.value(x) == rounded
    )
    assert fw.verify_instance(knapsack, shrunk.instance, shrunk.certificate).max_loss == shrunk.max_loss


def test_products_are_rounded_on_both_sides():
    rng = random.Random(0)
    jobs = WeightedCompletionTime(*([rng.uniform(1, 9) for _ in range(7)] for _ in range(2)))
    shrunk = fw.shrink_instance(jobs, max_weight=5, approximate=True).instance
    assert max(*shrunk.weights, *shrunk.processing) <= 5


def test_approximate_tells_the_largest_from_the_sum():
    weights = [1 + k / 200 for k in range(136)]
    with pytest.warns(UserWarning, match="max_weight"):
        assert not any(fw.approximate(weights, fit=4).weights)
    assert max(fw.approximate(weights, max_weight=15).weights) == 15
    both = fw.approximate(weights, max_weight=15, fit=10).weights
    assert 900 < sum(both) < 2**10
    assert fw.approximate([0.5, 1.5], max_weight=127).max_loss == 0


def test_it_does_not_go_with_a_floating_point_solver():
    builder = fw.ModelBuilder()
    builder.add_variable("x")
    with pytest.raises(fw.InputError, match="give only one"):
        fw.shrink_instance(builder.build(), fit="highs", max_weight=9)
