"""From a random goal through the engine: order, ties, threshold and conditions must all survive."""

import json
import random
from fractions import Fraction

import pytest

from featherweight.core.errors import CheckError, InputError
from featherweight.goals import Weights, maximum, total
from featherweight.shrinking.goals import check, deploy
from tests.goals.orders import ranks
from tests.goals.trees import SOLUTIONS, Trees


@pytest.mark.parametrize("seed", range(60))
def test_random_goals(seed):
    rng = random.Random(seed)
    big = rng.getrandbits(300)
    draws = [
        lambda: rng.getrandbits(300) - big,
        lambda: Fraction(rng.randint(-3, 3) * big + rng.randint(-1, 1), 6),
    ]
    trees = Trees(rng, rng.choice(draws))
    goal, function = trees.build(rng.randint(1, 3))
    conditions = [trees.condition(1) for _ in range(rng.randint(0, 1))]
    threshold = rng.choice([None, goal.value(0), goal.value(0) + 1])
    result = deploy(goal, threshold=threshold, keep=[condition for condition, _ in conditions], effort=0.1)

    new = {weights: result[weights] for weights in trees.weights if weights.group in result.replaced}
    new |= {0: 0, **result.constants}
    before, after = ([function(x, numbers) for x in SOLUTIONS] for numbers in (trees.numbers, new))
    assert ranks([*after, result.threshold]) == ranks([*before, threshold])
    assert after == [result.value(x) for x in SOLUTIONS]
    for condition, test in conditions:
        assert all(result.holds(condition, x) == test(x, new) == test(x, trees.numbers) for x in SOLUTIONS)
    assert result.bits_after < 200


def test_a_mapping_comes_back_as_a_mapping():
    price = Weights({"tea": 0.1, "cake": 0.2, "pie": 0.3})
    result = deploy(total(price), minimal=True)
    assert (result[price], result.minimal, result.threshold) == ({"tea": 1, "cake": 2, "pie": 3}, True, None)


def test_numbers_that_were_not_shrunk_are_not_mixed_with_those_that_were():
    used, other = Weights([10, 20]), Weights([1])
    result = deploy(total(used))
    with pytest.raises(InputError, match="occur in the goal"):
        result[other]
    with pytest.raises(InputError, match="pass it in `keep`"):
        result.holds(total(used) <= 15, [0])


def test_a_certificate_replays_for_its_own_goal_only():
    rng = random.Random(0)
    weights = Weights([rng.getrandbits(200) for _ in range(5)])
    result = deploy(maximum(weights), threshold=2**199)
    certificate = json.loads(json.dumps(result.certificate))
    assert check(certificate, maximum(weights), threshold=2**199)[weights] == result[weights]
    for goal, threshold in [(total(weights), 2**199), (maximum(weights), 2**198), (0, None)]:
        with pytest.raises(CheckError):
            check(certificate, goal, threshold=threshold)
