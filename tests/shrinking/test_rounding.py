"""Rounding is lossy, so the one promise is the stated loss. Brute force must never exceed it."""

import math
import random
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, product

import numpy as np
import pytest

from featherweight import CheckError, FitError, InputError
from featherweight.core.blocks import Block, Row, Sensitivity
from featherweight.core.fitting import Fit
from featherweight.formats import read
from featherweight.proof.rounding import can_round, replay_rounding
from featherweight.shrinking.rounding import approximate, round_block
from tests.models import oracle


def dot(b, w):
    return sum(x * y for x, y in zip(b, w))


@pytest.mark.filterwarnings("ignore:all .* weights round to 0")
def test_no_comparison_is_overturned_by_more_than_the_stated_loss():
    rng = random.Random(3)
    for _ in range(150):
        weights = [Fraction(rng.randint(-(10**k), 10**k), 7) for k in rng.choices([1, 20, 21], k=4)]
        norm, box = rng.choice([None, 2, 3]), [rng.randint(0, 2) for _ in weights]
        fit, epsilon = rng.choice([(rng.randint(1, 12), None), (None, Fraction(1, rng.randint(1, 500)))])
        result = approximate(weights, fit=fit, epsilon=epsilon, norm=norm, box=box)
        assert fit is None or sum(map(abs, result.weights)) < 2**fit
        assert epsilon is None or result.max_loss <= epsilon * max(map(abs, weights))
        for b in product(*(range(-room, room + 1) for room in box)):
            if (norm is None or sum(map(abs, b)) <= norm) and dot(b, result.weights) <= 0:
                assert dot(b, weights) <= result.max_loss


@pytest.mark.parametrize("problem", ["opb", "wbo", "mps"])
def test_the_optimum_of_a_rounded_model_is_feasible_and_within_the_loss(problem):
    rng, lossy = random.Random(problem), 0
    for _ in range(150):
        model = oracle.random_model(rng, problem)
        goal, *rows = model.blocks()
        if not (can_round(goal) and (true := oracle.values(model))):
            continue
        fit = Fit(rng.choice([2, 3, 12]), ranges=rng.random() < 0.5)
        result = round_block(goal, fit)
        assert fit.holds(replace(goal, numbers=result.weights))
        assert replay_rounding(goal, result.record) == result
        rounded = oracle.values(model.with_numbers([result.weights, *(row.numbers for row in rows)]))
        assert rounded.keys() == true.keys()
        best = min if model.sense == "min" else max
        optima = [point for point in rounded if rounded[point] == best(rounded.values())]
        loss = max(abs(true[point] - best(true.values())) for point in optima)
        assert loss <= result.max_loss
        lossy += loss > 0
    assert lossy


def test_a_goal_of_maxima_stays_within_the_loss():
    """The longer of two machines' loads is not linear, so it needs the bound that uses the norm alone."""
    rng = random.Random(4)
    splits = [set(part) for size in range(4) for part in combinations(range(6), size)]
    for _ in range(50):
        times = [rng.getrandbits(40) for _ in range(6)]
        result = round_block(Block("times", times, None, "", Sensitivity(6, linear=False)), Fit(5))
        true, rounded = (
            [max(part := sum(w[j] for j in split), sum(w) - part) for split in splits]
            for w in (times, result.weights)
        )
        assert max(t for t, r in zip(true, rounded) if r == min(rounded)) - min(true) <= result.max_loss


def test_weights_that_fit_once_scaled_lose_nothing():
    result = approximate([0.1, 0.2, -0.3, 0], fit=3)
    assert (result.weights, result.scale, result.max_loss) == ([1, 2, -3, 0], Fraction(1, 10), 0)
    assert approximate([], fit=1).weights == []
    assert approximate([0, 0], epsilon=0.1).weights == [0, 0]


def test_epsilon_gives_weights_of_at_most_n_over_epsilon():
    rng = random.Random(5)
    assert max(approximate([rng.getrandbits(300) for _ in range(50)], epsilon="1/100").weights) <= 5000


def test_costs_of_a_model_stay_positive_but_plain_weights_may_vanish():
    weights = [10**30, 1, 2]
    assert round_block(Block("costs", weights, None, "", Sensitivity(3, False)), Fit(8)).weights[1:] == [1, 1]
    assert approximate(weights, fit=8).weights[1:] == [0, 0]


def test_numbers_past_the_interpreters_limit_print():
    assert "bits>" in repr(approximate([7**9000, 3**9000], fit=20))


def test_qplib_fits_31_bits_only_by_rounding(data):
    goal = read(data / "opb/QPLIB_3834.opb").blocks()[0]
    result = round_block(goal, Fit(31))
    assert 2**30 < sum(map(abs, result.weights)) < 2**31
    assert 0 < result.max_loss <= result.scale * len(result.weights) / 2


def test_what_must_not_be_rounded_is_refused():
    for block in (Row("capacity", [5, 7], "<=", 9, [0, 0], [1, 1]), Block("sizes", [5, 7], None, "")):
        with pytest.raises(FitError, match="cannot be rounded"):
            round_block(block, Fit(2))
    with pytest.raises(FitError, match="epsilon"):
        approximate([10**9 + 7, 10**8], fit=4, epsilon=1e-9)
    for options in ({}, {"epsilon": 0}, {"fit": 0}, {"fit": 8, "box": [1]}, {"fit": 8, "norm": -1}):
        with pytest.raises(InputError):
            approximate([1, 2], **options)


@pytest.mark.parametrize(
    "change",
    [
        {"max_loss": "1"},
        {"scale": "1e9"},
        {"scale": "-5"},
        {"scale": "1e-999"},
        {"scale": []},
        {"rule": "up"},
    ],
)
def test_a_tampered_record_is_rejected(change):
    block = Block("costs", [10**9 + 7, 10**8 + 1], None, "", Sensitivity(2, False))
    with pytest.raises(CheckError):
        replay_rounding(block, round_block(block, Fit(8)).record | change)


def test_a_matrix_keeps_its_shape_and_its_infinite_entries():
    rows = [[30.55, math.inf], [30.45, 61.01]]
    flat = approximate([30.55, 30.45, 61.01], fit=8, box=[1, 1, 2])
    nested, array = (approximate(given, fit=8, box=[1, 2]) for given in (rows, np.array(rows)))
    assert nested.weights == array.weights.tolist() == [[flat.weights[0], math.inf], flat.weights[1:]]
    assert (nested.scale, nested.max_loss) == (flat.scale, flat.max_loss) and "2 rows" in repr(array)
