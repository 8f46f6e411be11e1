"""Walks are lists of edges, so their direction has to be worked out, also over loops and parallel edges."""

import random
from collections import Counter

import pytest

from featherweight.core.errors import InputError
from featherweight.problems import RuralPostman
from tests.problems.families import closed_walks, random_edges

EDGES = [("a", "b", 1), ("b", "c", 2), ("c", "a", 3), ("b", "a", 4), ("c", "c", 5), ("x", "y", 0)]
INSTANCE = RuralPostman(EDGES, [0], 2)


@pytest.mark.parametrize(
    ("walk", "route"),
    [
        ([0, 1, 2], "abca"),
        ([0, 2, 4, 1], "baccb"),
        ([0, 3], "aba"),
        ([4], "cc"),
        ([0], ""),
        ([0, 0, 5, 5], ""),
    ],
)
def test_route(walk, route):
    assert INSTANCE.route(walk) == list(route)


def test_only_closed_walks_count_and_idle_vehicles_do_not():
    assert INSTANCE.feasible([[], [0, 0], [5, 5], []])
    assert not INSTANCE.feasible([[0, 0], [5, 5], [4]])
    assert not INSTANCE.feasible([[0, 1]])


def test_closed_walk_orders_any_connected_even_multiset():
    rng = random.Random(0)
    for _ in range(10):
        instance = RuralPostman(random_edges(rng, lambda: 1, 4, 5), [], 1)
        for expected in closed_walks(instance.edges):
            walk = instance.closed_walk(Counter(expected))
            assert sorted(walk) == sorted(expected)
            assert instance.feasible([walk])


@pytest.mark.parametrize("passes", [{0: 1}, {0: 1, 1: 1}, {0: 2, 5: 2}])
def test_closed_walk_refuses_the_others(passes):
    with pytest.raises(InputError, match="no closed walk"):
        INSTANCE.closed_walk(passes)
