"""What `inspect` tells and draws must be read off the numbers, also past the range of floats."""

import math
import random
from dataclasses import replace
from fractions import Fraction

import pytest

from featherweight.formats import read
from featherweight.models import LinearModel, Objective, Variable
from featherweight.problems.weights import Weights
from featherweight.reports.plot import plot_weights
from featherweight.workflow.inspect import inspect_instance
from featherweight.workflow.shrink import shrink_instance
from tests.workflow.samples import EXAMPLES


def test_levels_are_listed_most_important_first():
    (block,) = inspect_instance(read(EXAMPLES / "upgrade.wcnf")).blocks
    assert [(level.unit, level.count) for level in block.levels] == [(10**40, 2), (10**20, 3), (1, 4)]


def _levels(weights):
    terms = tuple((j,) for j in range(len(weights)))
    model = LinearModel(tuple(Variable(f"x{j}") for (j,) in terms), (), Objective(terms, weights))
    return inspect_instance(model).blocks[0].levels


@pytest.mark.parametrize("count", [2, 3, 5, 10, 30])
def test_random_floats_have_no_levels(count):
    rng = random.Random(count)
    for _ in range(20):
        weights = [rng.random() for _ in range(count)]
        (level,) = _levels(weights)
        assert (level.count, level.largest * level.unit) == (count, Fraction(repr(max(weights))))


@pytest.mark.parametrize("penalty", [10**3, 10**9])
def test_a_penalty_above_random_floats_is_a_level(penalty):
    rng = random.Random(1)
    upper, lower = _levels([penalty * k for k in (1, 2, 2, 3)] + [rng.random() for _ in range(8)])
    assert (upper.unit, upper.count, upper.largest, lower.count) == (penalty, 4, 3, 8)


def test_a_row_past_a_limit_is_named_with_its_size_and_the_limit():
    plant = read(EXAMPLES / "plant.lp")
    whole = replace(plant, variables=tuple(replace(x, integer=True) for x in plant.variables))
    text = repr(inspect_instance(whole))
    assert "CP-SAT (rows past 2^31" in text
    assert "row crew: the sum of its numbers has 43 bits" in text
    assert "Within the limits" in repr(inspect_instance(Weights([1, 2, 3])))


def test_the_picture_holds_both_sets_of_weights_the_levels_and_the_limits():
    (axes,) = plot_weights(shrink_instance(Weights([-(2**5000), 2**2000, 0, 1]))).axes
    heights = {line.get_label(): list(line.get_ydata()) for line in axes.lines}
    assert (heights["before"], heights["after"]) == ([5000, 2000, 0], [2, 1, 0])
    assert heights["limit of doubles"] == [53, 53]
    assert heights["limit of HiGHS"][0] == pytest.approx(20 * math.log2(10))
    assert len(axes.patches) == 3
    assert axes.get_ylim()[1] > 5000
