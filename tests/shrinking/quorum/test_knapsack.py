"""Every estimate brackets the true optimum, and the last one meets it."""

import random

import numpy as np
import pytest

from featherweight.shrinking.quorum.feasibility import estimates


@pytest.mark.parametrize("scale", [1, 10**25], ids=["short", "long"])
def test_estimates_close_in_on_the_optimum_of_a_plain_table(scale):
    rng = random.Random(4)
    for _ in range(40):
        weights = [rng.randint(5, 60) for _ in range(rng.randint(1, 90))]
        tickets, capacity = [w // 5 + rng.randint(0, 1) for w in weights], rng.randint(0, sum(weights) // 2)
        most = np.zeros(capacity + 61, dtype=int)
        for weight, held in zip(weights, tickets):
            most[weight:] = np.maximum(most[weight:], most[:-weight] + held)
        scaled = np.array([w * scale for w in weights], dtype=object if scale > 1 else np.int64)
        found = list(estimates(scaled, np.array(weights) / sum(weights), np.array(tickets), capacity * scale))
        for group, held, bound, _ in found:
            assert scaled[group].sum() <= capacity * scale
            assert np.array(tickets)[group].sum() == held <= most[capacity] <= bound
        assert found[-1].held == found[-1].bound
