"""Few weights with large boxes must reach the minimum, which listing, CP-SAT and brute force confirm."""

import random

import numpy as np
import pytest

import featherweight as fw
from featherweight.core.comparisons import Comparisons
from featherweight.core.normal_form import normalise
from featherweight.proof.blocks import replay_block
from featherweight.proof.parsing import Meter
from featherweight.shrinking.engine.effort import Search, Work
from featherweight.shrinking.engine.few_weights import search_few
from tests.oracles import comparisons, signs
from tests.shrinking.engine.test_facets import least_by_cp_sat

FIVE = [10001000, 1000020002000, 1000030003001, 1000030003002, 1000030003003]


def lexicographic(rng, count, levels=(0, 7, 14, 21)):
    return [1 + sum(rng.randint(0, 3) * 10**k for k in levels) for _ in range(count)]


def all_signs(weights, box):
    sums = np.zeros(1, np.int64)
    for weight, room in zip(weights, box):
        sums = np.add.outer(sums, weight * np.arange(-room, room + 1)).ravel()
    return np.sign(sums).astype(np.int8)


@pytest.mark.parametrize("minimal", [False, True])
def test_five_weights_end_far_below_their_stacked_levels(minimal):
    result = fw.shrink(FIVE, box=[3, 19, 37, 31, 7], minimal=minimal)
    assert (result.weights, result.minimal) == ([48, 1072, 1121, 1122, 1123], True)


@pytest.mark.parametrize("seed", range(18))
def test_the_minimum_agrees_with_another_solver(seed):
    rng = random.Random(seed)
    w = sorted(set(lexicographic(rng, rng.randint(3, 4), rng.choice([(0, 1), (0, 3, 6)]))))
    norm, box = rng.choice([None, None, 3, 4]), [rng.randint(1, 3) for _ in w]
    threshold, given = rng.choice([None, max(w) + 1 + sum(w) // 3]), Comparisons(box, norm)
    normal = normalise([*w, threshold], given.with_threshold()) if threshold else normalise(w, given)
    step = search_few(normal, Work.allowed(Search(minimal=True)))
    vectors = comparisons(len(w), norm, box)
    assert step.minimal
    assert max(step.numbers[: len(w)]) == least_by_cp_sat(w, vectors, threshold)
    assert signs(step.numbers[: len(w)], vectors) == signs(w, vectors)
    assert replay_block(normal.weights, normal.comparisons, step.proof, Meter()) == step.numbers


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_every_comparison_of_a_large_box_keeps_its_sign(seed):
    rng = random.Random(seed)
    w, box = lexicographic(rng, 5, (0, 4, 8, 12)), [rng.randint(5, 14) for _ in range(5)]
    result = fw.shrink(w, box=box)
    assert result.minimal
    assert np.array_equal(all_signs(result.weights, box), all_signs(w, box))


def test_the_size_of_the_box_hardly_matters():
    """Two weights with a ratio just above 1 need b and b + 1; the third outweighs them by one."""
    b = 10**9
    result = fw.shrink([10**20, 10**20 + 1, 10**50], box=b)
    assert (result.weights, result.minimal) == ([b, b + 1, b * (2 * b + 1) + 1], True)


@pytest.mark.parametrize("time_limit", [None, 60])
def test_no_time_limit_is_advised_where_time_would_not_help(time_limit):
    rng = random.Random(0)
    result = fw.shrink([rng.getrandbits(90) for _ in range(300)], minimal=True, time_limit=time_limit)
    assert result.note == "not proven minimal: there are too many combinations to search, in any time"


@pytest.mark.parametrize("w", [[1427, 1287], [1427, 1287, 5]])
def test_the_step_at_a_threshold_adds_nothing_to_the_norm(w):
    box, threshold = [3] * len(w), 2714
    normal = normalise([*w, threshold], Comparisons(box, 3).with_threshold())
    step = search_few(normal, Work.allowed(Search(minimal=True)))
    assert step.minimal
    assert max(step.numbers[:-1]) == least_by_cp_sat(w, comparisons(len(w), 3, box), threshold)
    assert replay_block(normal.weights, normal.comparisons, step.proof, Meter()) == step.numbers
