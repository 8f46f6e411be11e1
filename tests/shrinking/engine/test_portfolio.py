"""Every method must pass the same independent check: brute force over all comparisons."""

import math
import random
from fractions import Fraction

import pytest

import featherweight as fw
from featherweight.shrinking.engine.effort import METHODS
from tests.oracles import awkward, comparisons, scaled, signs


@pytest.mark.parametrize("method", METHODS)
def test_all_signs_survive(method):
    for seed in range(120):
        rng = random.Random(seed)
        w = awkward(rng, rng.randint(0, 5))
        norm = rng.choice([None, None, 0, 1, 2, 3, 4])
        box = rng.choice([1, 2, [rng.randint(0, 2) for _ in w]])
        threshold = rng.choice([None, None, sum(w[:1]), sum(w[:2]), sum(w[:3]) + 1, rng.getrandbits(30)])
        effort = rng.choice([0, 1, 1])
        result = fw.shrink(w, norm=norm, box=box, threshold=threshold, method=method, effort=effort)
        vectors = comparisons(len(w), norm, box)
        assert signs(result.weights, vectors, result.threshold) == signs(w, vectors, threshold), seed
        if method != "frank-tardos":
            before = scaled([*w, threshold or 0])
            assert max(map(abs, [*result.weights, result.threshold or 0])) <= max(map(abs, before)), seed


@pytest.mark.parametrize("threshold", [None, Fraction(10**20 + 1, 3)])
def test_the_relation_over_the_rationals(threshold):
    entries = {Fraction(p, q) for p in range(-3, 4) for q in (1, 2, 3)}
    vectors = [(x, y, z) for x in entries for y in entries for z in entries if abs(x) + abs(y) + abs(z) <= 3]
    for seed in range(10):
        w = awkward(random.Random(seed), 3)
        result = fw.shrink(w, norm=3, rational=True, threshold=threshold)
        assert signs(result.weights, vectors, result.threshold) == signs(w, vectors, threshold)


def test_the_same_input_gives_the_same_output():
    rng = random.Random(0)
    w = [rng.getrandbits(200) for _ in range(18)]
    first, second = fw.shrink(w), fw.shrink(w)
    assert (first.weights, first.certificate) == (second.weights, second.certificate)


def test_an_expired_time_limit_gives_an_exact_result_and_says_so():
    rng = random.Random(0)
    w = [rng.getrandbits(2000) for _ in range(6)]
    result = fw.shrink(w, minimal=True, time_limit=0)
    assert signs(result.weights, comparisons(6)) == signs(w, comparisons(6))
    assert not result.minimal
    assert "time limit" in result.note


@pytest.mark.parametrize("effort", [0, 1])
def test_auto_meets_the_papers_bound(effort):
    rng = random.Random(1)
    for d, norm in [(2, 50), (3, 3), (5, 10**6), (8, 8)]:
        result = fw.shrink([rng.getrandbits(20_000) for _ in range(d)], norm=norm, effort=effort)
        assert max(result.weights) <= 2 ** (4 * d**3) * (norm + 1) ** (d * (d + 2))


def test_minimal_and_nothing_found_are_told_apart():
    rng = random.Random(2)
    dense = fw.shrink([rng.getrandbits(20) for _ in range(1000)])
    assert dense.minimal
    assert dense.note.startswith("minimal")
    w = [rng.getrandbits(60) for _ in range(1000)]
    sparse = fw.shrink(w)
    assert sparse.weights == [weight // math.gcd(*w) for weight in w]
    assert not sparse.minimal
    assert sparse.note.startswith("nothing found")


def test_no_lattice_reduction_starts_where_it_cannot_pay(monkeypatch):
    monkeypatch.setattr(
        "featherweight.shrinking.engine.gap.find_gap", lambda *_: pytest.fail("the gap cannot pay")
    )
    rng = random.Random(3)
    assert fw.shrink([rng.getrandbits(64) for _ in range(100)]).bits_after == 64


def test_weights_of_a_hundred_thousand_digits():
    rng = random.Random(4)
    w = [rng.randrange(10**100_000) for _ in range(5)]
    result = fw.shrink(w)
    assert result.bits_after <= 6
    assert signs(result.weights, comparisons(5)) == signs(w, comparisons(5))
    assert "bits>" in repr(fw.shrink(w, method="gcd"))


def test_the_bound_holds_for_a_threshold_too(monkeypatch):
    monkeypatch.setattr("featherweight.shrinking.engine.effort.NEAR_LINEAR", 0)
    result = fw.shrink([i**5 + 1000 for i in range(1, 13)], threshold=2**30_000, effort=0)
    assert result.threshold <= 2 ** (4 * 13**3) * 14 ** (13 * 15)


def test_a_common_factor_that_stacking_leaves_is_divided_out():
    """Levels (1, 1) and (1, -1) stack to 4 and 2."""
    for seed in range(200):
        rng = random.Random(seed)
        w = [10**20 * rng.randint(1, 2) + rng.choice([-3, -1, 1, 3]) for _ in range(rng.randint(3, 14))]
        assert math.gcd(*fw.shrink(w, effort=0).weights) == 1


def test_stacked_levels_are_divided_by_their_gcd_at_any_count():
    """An odd multiple of each upper weight, plus 1, is even."""
    result = fw.shrink([(2 * i + 1) * 10**30 + 1 for i in range(100_002)], effort=0)
    assert math.gcd(*result.weights) == 1
