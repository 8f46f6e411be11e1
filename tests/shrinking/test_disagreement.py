"""`find_disagreement` may give up, but neither of its answers may ever be wrong."""

import random

import pytest

import featherweight as fw
from tests.oracles import awkward, comparisons, dot, sign, signs


def assert_witness(b, w, v, norm=None):
    assert max(map(abs, b)) == 1
    assert norm is None or sum(map(abs, b)) <= norm
    assert sign(dot(b, w)) != sign(dot(b, v))


def test_it_agrees_with_brute_force():
    answers = set()
    for seed in range(300):
        rng = random.Random(seed)
        w = awkward(rng, rng.randint(0, 5))
        norm, box = rng.choice([None, None, 1, 2, 3, 4]), [rng.randint(0, 2) for _ in w]
        if rng.random() < 0.5:
            v = [3 * x + rng.choice([0, 0, 0, 1]) for x in fw.shrink(w, norm=norm, box=box, effort=0).weights]
        else:
            v = [round(x * 200 / (max(map(abs, w)) or 1)) for x in w]
        vectors = comparisons(len(w), norm, box)
        b = fw.find_disagreement(w, v, norm, box)
        answers.add(b is None)
        assert (b is None) == (signs(w, vectors) == signs(v, vectors)), seed
        assert b is None or (tuple(b) in vectors and sign(dot(b, w)) != sign(dot(b, v)))
    assert answers == {True, False}


@pytest.mark.parametrize(("d", "kept"), [(24, 28), (60, 40), (1000, 31), (1000, 53)])
def test_multiply_and_round_is_caught(d, kept):
    rng = random.Random(d)
    w = [rng.getrandbits(200) for _ in range(d)]
    v = [x >> 200 - kept for x in w]
    assert_witness(fw.find_disagreement(w, v), w, v)


def test_equivalence_is_proven_past_brute_force():
    rng = random.Random(1)
    w = [rng.getrandbits(600) for _ in range(45)]
    assert fw.find_disagreement(w, [x >> 300 for x in w]) is None
    assert fw.find_disagreement(w, fw.shrink(w).weights) is None
    stacked = [rng.randint(1, 9) * 10 ** rng.choice([0, 30]) for _ in range(2000)]
    assert fw.find_disagreement(stacked, fw.shrink(stacked).weights) is None


def test_past_its_limits_it_says_so():
    rng = random.Random(2)
    w = [rng.getrandbits(3000) for _ in range(400)]
    with pytest.raises(fw.UndecidedError, match="could not decide"):
        fw.find_disagreement(w, [x >> 1000 for x in w])


def test_few_weights_in_a_wide_box():
    for seed in range(40):
        rng = random.Random(seed)
        w = [rng.randint(10**4, 10**9) for _ in range(rng.randint(2, 4))]
        v = [x // rng.choice([255, 256]) + 1 for x in w]
        b = fw.find_disagreement(w, v, box=10**12)
        assert sign(dot(b, w)) != sign(dot(b, v))
