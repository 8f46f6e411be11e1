"""Joining in a tree must give what joining one by one gives, and give up early past the limit."""

import math
import random

import pytest

from featherweight.core.numbers import common_multiple


@pytest.mark.parametrize(("count", "bits"), [(0, 1), (5, 8), (2000, 30), (12, 5000)])
def test_it_agrees_with_the_standard_library(count, bits):
    rng = random.Random(count)
    numbers = [rng.getrandbits(bits) + 1 for _ in range(count)]
    assert common_multiple(numbers, 10**6) == math.lcm(*numbers)


def test_it_stops_soon_after_the_limit():
    numbers = iter(range(2**60, 2**60 + 10**6))
    assert common_multiple(numbers, 20_000).bit_length() > 20_000
    assert next(numbers) < 2**60 + 2000
