"""What is found on a kernel must arrive in the original's terms."""

import random
from dataclasses import replace

import pytest

from featherweight.problems import MinPower
from featherweight.solving import solve
from tests.solving.oracle import instance, optimum


def test_a_kernel_makes_a_long_cycle_easy():
    """A spanning tree of a cycle omits one edge, so the oracle tries each."""
    rng = random.Random(1)
    weights = [rng.getrandbits(80) for _ in range(2000)]
    paid = [max(weights[i - 1], weights[i]) for i in range(2000)]
    saved = (paid[i] + paid[(i + 1) % 2000] - weights[i - 1] - weights[(i + 1) % 2000] for i in range(2000))
    result = solve(MinPower([(i, (i + 1) % 2000, w) for i, w in enumerate(weights)]))
    assert (result.status, result.value) == ("optimal", sum(paid) - max(saved))


@pytest.mark.parametrize("name", ["min-power", "power-vertex-cover", "rural-postman"])
@pytest.mark.parametrize("seed", range(3))
def test_a_threshold_plays_no_part(name, seed):
    problem = instance(name, seed, 40)
    assert solve(replace(problem, threshold=1), workers=1).value == optimum(problem)[0]
