"""Frank-Tardos alone: adaptive denominators must stay far below the textbook's, and within its bound."""

import random

import pytest

import featherweight as fw
from tests.oracles import same_subset_order


@pytest.mark.parametrize(("d", "length", "most"), [(8, 256, 120), (20, 4096, 1000), (40, 16_384, 5000)])
def test_lengths_on_random_weights(d, length, most):
    rng = random.Random(d)
    result = fw.shrink([rng.getrandbits(length) for _ in range(d)], norm=d, method="frank-tardos")
    assert result.method == "frank-tardos"
    assert result.bits_after <= most


def test_subset_order_survives():
    rng = random.Random(1)
    w = [rng.getrandbits(1000) for _ in range(12)]
    w += [w[0] + w[1], w[2] + w[3] + 1]
    assert same_subset_order(w, fw.shrink(w, method="frank-tardos").weights)


def test_the_textbook_precision_alone_suffices(monkeypatch):
    """The fallback is what guarantees the bound, and the adaptive steps normally hide it."""
    monkeypatch.setattr("featherweight.shrinking.engine.frank_tardos.rising", lambda n, last: [last])
    rng = random.Random(2)
    for d in range(2, 11):
        w = [rng.getrandbits(8000) for _ in range(d)]
        v = fw.shrink(w, norm=d, method="frank-tardos").weights
        assert same_subset_order(w, v)
        assert max(v) <= 2 ** (4 * d**3) * (d + 1) ** (d * (d + 2))
