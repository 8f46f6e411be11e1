"""The combined objective must order all points as the tuple of objectives does."""

import random
from itertools import pairwise, product
from operator import mul

import pytest

from featherweight import InputError
from featherweight.adapters import combine_priorities


@pytest.mark.parametrize("seed", range(5))
def test_the_lexicographic_order_and_its_ties(seed):
    rng, box = random.Random(seed), [1, 3, 2, 1]
    objectives = [[rng.randint(-2, 2) * scale for _ in box] for scale in (1, 10**50, 7)]
    combined = combine_priorities(objectives, box=box)
    points = product(*(range(width + 1) for width in box))
    rated = sorted(([sum(map(mul, o, p)) for o in objectives], sum(map(mul, combined, p))) for p in points)
    for (key, value), (next_key, next_value) in pairwise(rated):
        assert value == next_value if key == next_key else value < next_value
    assert max(map(abs, combined)) < 2000


def test_objectives_of_different_lengths():
    with pytest.raises(InputError, match=r"objectives\[1\]"):
        combine_priorities([[1, 2], [1]])
