"""A goal that grows term by term, as `g = g + w[i]`."""

import random
import tracemalloc
from functools import reduce
from operator import add

import pytest

from featherweight.goals import Weights, analyse, total


def test_memory_is_linear():
    def peak(count):
        weights = Weights(list(range(1, count + 1)), "w")
        tracemalloc.start()
        goal = sum(weights[i] for i in range(count))
        assert analyse(goal).blocks and goal.value(None) == count * (count + 1) // 2
        size = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return size

    assert peak(2000) < 6 * peak(500)


@pytest.mark.parametrize("seed", range(30))
def test_the_bounds_are_those_of_adding_one_by_one(seed):
    """Stored certificates rest on them."""
    rng, groups = random.Random(seed), [Weights([3, 5, 7], "a"), Weights([2, 9], "b")]
    terms = [rng.choice([1, 1, -1, 4, "2/3", 0]) * rng.choice(groups)[rng.randrange(2)] for _ in range(14)]
    terms.insert(rng.randrange(14), total(groups[1]) * 6)
    found, expected = sum(terms).proven, reduce(add, [term.proven for term in terms])
    assert (list(found.ranges.items()), found.norm, found.unit) == (
        list(expected.ranges.items()),
        expected.norm,
        expected.unit,
    )
