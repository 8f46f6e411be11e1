"""The paper's equivalence relation, on which the calculus rests, checked by listing every b."""

import random
from fractions import Fraction
from itertools import product
from operator import mul

import pytest

from featherweight.core.numbers import sign
from featherweight.shrinking.vectors import find_disagreement, shrink
from tests.goals.orders import ranks


def signs(weights, entries, norm):
    ball = (b for b in product(entries, repeat=len(weights)) if sum(map(abs, b)) <= norm)
    return [sign(sum(map(mul, b, weights))) for b in ball]


@pytest.mark.parametrize(("norm", "count"), [(1, 9), (2, 17)])
def test_example_2_3_counts_the_classes_of_the_plane(norm, count):
    points = product([-7, -3, 0, 3, 7], repeat=2)
    assert len({tuple(shrink(point, norm=norm, minimal=True).weights) for point in points}) == count


def test_a_larger_norm_keeps_what_a_smaller_one_does_and_so_signs_and_order():
    weights = [-(10**40), 0, Fraction(1, 3), 10**40 + 1, Fraction(1, 3), 10**40]
    for norm in (2, 3, 4):
        new = shrink(weights, norm=norm, effort=0.1).weights
        assert all(find_disagreement(weights, new, smaller) is None for smaller in range(1, norm + 1))
        assert ranks([0, *new]) == ranks([0, *weights])


def test_frank_tardos_keeps_the_ball_and_a_threshold_within_its_bound():
    rng = random.Random(0)
    weights = [rng.getrandbits(2000) for _ in range(3)]
    threshold = 2 * weights[0] - weights[1]
    result = shrink(weights, norm=4, threshold=threshold, method="frank-tardos")
    new = [*result.weights, result.threshold]
    assert signs(result.weights, range(-4, 5), 4) == signs(weights, range(-4, 5), 4)
    for b in product(range(-1, 3), repeat=3):
        if sum(map(abs, b)) <= 4:
            assert sign(sum(map(mul, [*b, -1], new))) == sign(sum(map(mul, b, weights)) - threshold)
    assert max(map(abs, new)) <= 2 ** (4 * 4**3) * 6 ** (4 * 6)


def test_proposition_3_1_keeps_fractional_combinations():
    rng = random.Random(0)
    weights = [rng.getrandbits(2000) for _ in range(3)]
    fractions = {Fraction(p, q) for p in range(-3, 4) for q in (1, 2, 3)}
    new = shrink(weights, norm=3, rational=True, effort=0.1).weights
    assert signs(new, fractions, 3) == signs(weights, fractions, 3)
    assert max(new) <= 2 ** (4 * 3**3) * 10 ** (3 * 3 * 5)
