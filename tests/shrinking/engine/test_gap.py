"""The lattice gap, where brute force can follow it and where only planted comparisons can."""

import random

import pytest

import featherweight as fw
from tests.oracles import awkward, comparisons, same_subset_order, sign, signs


@pytest.mark.parametrize("seed", range(25))
def test_subset_order_survives_ties_and_near_ties(seed):
    rng = random.Random(seed)
    w = [rng.getrandbits(400) for _ in range(rng.randint(6, 11))]
    while len(w) < 14:
        noise = rng.choice([0, 0, 1, -1, rng.getrandbits(rng.randint(2, 390))])
        w.append(sum(rng.choice([-1, 0, 1]) * weight for weight in w) + noise)
    result = fw.shrink(w, method="lattice-gap")
    assert result.bits_after < 80
    assert same_subset_order(w, result.weights)


def test_any_norm_and_box():
    for seed in range(30):
        rng = random.Random(seed)
        w = [weight * 2**200 + rng.choice([0, 1, rng.getrandbits(200)]) for weight in awkward(rng, 4)]
        norm, box = rng.choice([None, 5, 9]), [rng.choice([1, 2, 7]) for _ in w]
        vectors = comparisons(4, norm, box)
        assert signs(fw.shrink(w, norm=norm, box=box, method="lattice-gap").weights, vectors) == signs(
            w, vectors
        )


@pytest.mark.parametrize(("d", "most"), [(40, 120), (60, 220)])
def test_lengths_on_random_weights(d, most):
    rng = random.Random(d)
    assert fw.shrink([rng.getrandbits(4096) for _ in range(d)]).bits_after <= most


@pytest.mark.parametrize("noise", [0, 1, 2**3000], ids=["ties", "near", "far"])
def test_sixty_weights_of_which_a_third_are_sums(noise):
    rng = random.Random(5)
    w = [rng.getrandbits(4096) for _ in range(40)]
    pairs = [rng.sample(range(40), 2) for _ in range(20)]
    w += [w[i] + w[j] + rng.randint(-noise, noise) for i, j in pairs]
    v = fw.shrink(w).weights
    assert max(v).bit_length() <= 220
    for k, (i, j) in enumerate(pairs, 40):
        assert sign(v[k] - v[i] - v[j]) == sign(w[k] - w[i] - w[j])


def test_a_tie_of_all_the_weights_is_kept():
    """It is as long as a comparison can be, so LLL finds it last."""
    for seed in range(3):
        rng = random.Random(seed)
        w = [rng.getrandbits(1000) * rng.choice([-1, 1]) for _ in range(39)]
        result = fw.shrink([*w, -sum(w)])
        assert result.bits_after <= 150
        assert sum(result.weights) == 0


def test_a_huge_box():
    rng = random.Random(6)
    result = fw.shrink([rng.getrandbits(9000) for _ in range(3)], box=2**1200)
    assert result.bits_after <= 3 * 1200 + 12
