"""Levels are what shrinks long real vectors, so they must be found however they were stacked."""

import random
from fractions import Fraction

import pytest

import featherweight as fw
from featherweight.core.blocks import Block
from featherweight.core.comparisons import Comparisons
from featherweight.shrinking.engine.levels import describe_levels
from tests.oracles import dot, sign


def assert_levels_survive(rng, parts, w, v):
    """Comparisons that tie the upper levels are the ones that a bad split would get wrong."""
    for depth in range(len(parts) + 1):
        classes = {}
        for i in range(len(w)):
            classes.setdefault(tuple(part[i] for part in parts[:depth]), []).append(i)
        for _ in range(30):
            b = [0] * len(w)
            for members in classes.values():
                rng.shuffle(members)
                for i, j in zip(members[::2], members[1::2]):
                    b[i], b[j] = 1, -1
            assert sign(dot(b, w)) == sign(dot(b, v))


@pytest.mark.parametrize("size", [60, 500, 5000])
@pytest.mark.parametrize(
    "units", [(10**40, 10**20), (2**120, 2**50), (7**60 + 5, 3**37 + 1)], ids=["10", "2", "odd"]
)
def test_mixed_levels_are_found_whatever_their_units(size, units):
    rng = random.Random(size)
    parts = [[rng.randrange(10) for _ in range(size)] for _ in range(3)]
    w = [a * units[0] + b * units[1] + c for a, b, c in zip(*parts)]
    result = fw.shrink(w)
    assert max(result.weights) <= 2 * 10 * (9 * size + 1) ** 2  # Within a bit of stacking the parts tightly.
    assert_levels_survive(rng, parts, w, result.weights)


def test_floats_that_are_nearly_multiples_of_one_unit():
    rng = random.Random(1)
    counts = [rng.randint(1, 40) for _ in range(300)]
    w = [count / 7 for count in counts]
    result = fw.shrink(w)
    assert result.bits_before > 50
    assert result.bits_after <= 22
    assert_levels_survive(rng, [counts], [Fraction(str(x)) for x in w], result.weights)


def test_a_rare_top_level_is_not_missed_by_the_sample():
    rng = random.Random(2)
    w = [rng.getrandbits(12) for _ in range(20_000)]
    w[777], w[12_345] = 3 * 10**50 + 17, 10**50 + 5
    assert fw.shrink(w).bits_after <= 28


def test_hundreds_of_levels_need_no_deep_recursion():
    rng = random.Random(3)
    w = [rng.getrandbits(40) + 2**40 << 50 * i | 1 for i in range(300)]
    assert fw.shrink(w).weights == [2**i for i in range(300)]


def test_costly_methods_run_inside_the_levels():
    rng = random.Random(4)
    w = [rng.getrandbits(300) * 10**120 for _ in range(20)] + [rng.getrandbits(300) for _ in range(20)]
    assert fw.shrink(w).bits_after <= 2 * 32


def test_levels_are_described_in_the_blocks_own_units():
    w = [10**40] * 2 + [3 * 10**20, 10**20] + [1] * 4
    found = describe_levels(Block("w", w, Comparisons([1] * 8), ""))
    assert (found[0].unit, found[0].count) == (10**40, 2)
    assert (found[-1].unit, found[-1].count) == (1, 4)


def test_leaving_repeats_unmerged_changes_nothing(monkeypatch):
    """Long varied vectors skip the merging, in the engine and in the checker."""
    rng = random.Random(5)
    w = [rng.choice([-1, 1]) * sum(rng.randrange(200) * 10**k for k in (0, 20, 40)) for _ in range(60_000)]
    w += [0, w[0], -w[1]]
    result = fw.shrink(w, threshold=w[2])
    assert result.bits_after < 60
    monkeypatch.setattr("featherweight.proof.blocks.worth_merging", lambda _: True)
    assert fw.check(result.certificate, w, threshold=w[2]) == [*result.weights, result.threshold]


def test_floats_for_fractions_with_several_denominators():
    rng = random.Random(6)
    counts = [rng.randint(1, 1000) * 924 // rng.choice([3, 7, 11, 12]) for _ in range(300)]
    w = [count / 924 for count in counts]
    result = fw.shrink(w)
    assert result.bits_after <= result.bits_before - 20
    assert_levels_survive(rng, [counts], [Fraction(str(x)) for x in w], result.weights)
