"""Under a small norm, many weights shrink to about the logarithm of the number of comparisons."""

import itertools
import random

import featherweight as fw
from tests.oracles import sign


def test_norm_two_needs_only_ranks():
    result = fw.shrink([1e-9, -7.5, 10**90, 0, 7.5], norm=2)
    assert (result.weights, result.minimal) == ([1, -2, 3, 0, 2], True)


def test_norm_four_on_many_weights():
    rng = random.Random(1)
    w = [rng.getrandbits(300) for _ in range(70)]
    v = fw.shrink(w, norm=4).weights
    assert max(v).bit_length() <= 30
    signed = [(0, 0), *zip(w, v), *((-x, -y) for x, y in zip(w, v))]
    sums = sorted((a[0] + b[0], a[1] + b[1]) for a, b in itertools.combinations_with_replacement(signed, 2))
    assert all(sign(b[0] - a[0]) == sign(b[1] - a[1]) for a, b in itertools.pairwise(sums))
