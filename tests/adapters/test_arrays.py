"""Arrays come back in their own shape and type, and a float routine then finds the exact optimum."""

import itertools
import math
import random
from itertools import permutations

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import linear_sum_assignment

from featherweight import FitError, InputError
from featherweight.adapters import shrink_array


@pytest.mark.parametrize("seed", range(3))
def test_an_assignment_that_doubles_cannot_see(seed):
    rng = random.Random(seed)
    costs = [[10**30 * rng.randint(1, 2) + rng.randint(0, 9) for _ in range(5)] for _ in range(5)]
    columns = linear_sum_assignment(shrink_array(costs, norm=10, fit="double"))[1]
    totals = {p: sum(row[j] for row, j in zip(costs, p)) for p in permutations(range(5))}
    assert totals[tuple(columns)] == min(totals.values())


def test_shape_and_the_precision_of_float32():
    shrunk = shrink_array(np.array([[[0.1], [0.2], [0.3]]], dtype=np.float32))
    assert (shrunk.dtype, shrunk.tolist()) == (np.int64, [[[1], [2], [3]]])
    assert shrink_array(np.empty((0, 3))).shape == (0, 3)


def test_pandas_keeps_its_labels():
    series = shrink_array(pd.Series([0.2, 0.1], index=["b", "a"], name="cost"))
    pd.testing.assert_series_equal(series, pd.Series([2, 1], index=["b", "a"], name="cost"))
    frame = shrink_array(pd.DataFrame({"whole": [2**53 + 1, 2**53], "real": [0.0, 0.0]}, index=["p", "q"]))
    assert frame.loc["p", "whole"] > frame.loc["q", "whole"] > frame.loc["q", "real"] == 0


def test_long_results_are_never_cast():
    powers = [2**k for k in range(70)]
    assert shrink_array(powers).tolist() == powers
    with pytest.raises(FitError, match="70 bits"):
        shrink_array(powers, fit="double")


def test_mistakes_are_named():
    with pytest.raises(InputError, match=r"values\[1, 0\]"):
        shrink_array(np.array([[1, 2], [np.nan, 3]]))
    with pytest.raises(InputError, match="box"):
        shrink_array([[1, 2]], box=[1, 2, 3])


@pytest.mark.parametrize("seed", range(4))
def test_forbidden_pairs_stay_forbidden_and_the_best_assignment_stays_best(seed):
    rng = random.Random(seed)
    costs = [[10**20 + rng.randrange(50) for _ in range(4)] for _ in range(4)]
    for i in range(4):
        costs[i][(i + seed) % 4] = math.inf
    small = shrink_array(costs, norm=8, fit="double")
    assert small.dtype == float and np.isinf(small).tolist() == [
        [x == math.inf for x in row] for row in costs
    ]
    totals = {p: sum(row[j] for row, j in zip(costs, p)) for p in itertools.permutations(range(4))}
    assert totals[tuple(linear_sum_assignment(small)[1])] == min(totals.values())


def test_integers_too_long_for_floats_stay_exact_beside_an_infinity():
    weights = shrink_array([-math.inf, *(3**k for k in range(60))])
    assert weights[0] == -math.inf and weights.dtype == object and type(weights[-1]) is int
