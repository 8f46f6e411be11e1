"""A list of weights must ask the engine for the same comparisons as `fw.shrink` does."""

from fractions import Fraction
from itertools import product

import pytest

from featherweight import InputError
from featherweight.problems.weights import Weights


def test_by_default_the_comparisons_are_the_differences_of_subsets():
    (block,) = Weights([3, "0.5", 1]).blocks()
    assert all((b in block.comparisons) == (max(map(abs, b)) <= 1) for b in product(range(-2, 3), repeat=3))


def test_a_norm_gives_the_whole_ball():
    (block,) = Weights([3, 5, 1], norm=2).blocks()
    assert all((b in block.comparisons) == (sum(map(abs, b)) <= 2) for b in product(range(-3, 4), repeat=3))


def test_the_threshold_is_the_last_number_and_forbids_rounding():
    weights = Weights([3, 5], threshold="4.5")
    (block,) = weights.blocks()
    assert (block.numbers, block.sensitivity) == ([3, 5, Fraction(9, 2)], None)
    assert weights.with_numbers([[1, 3, 2]]) == Weights([1, 3], threshold=2)


def test_a_solution_is_a_subset():
    weights = Weights([3, "0.5", 1])
    assert weights.feasible([0, 1]) and weights.value([0, 1]) == Fraction(7, 2)
    with pytest.raises(InputError, match="twice"):
        weights.value([1, 1])
