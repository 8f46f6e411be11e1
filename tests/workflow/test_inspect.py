"""What `inspect` tells and draws must be read off the numbers, also past the range of floats."""

import math
from dataclasses import replace

import pytest

from featherweight.formats import read
from featherweight.problems.weights import Weights
from featherweight.reports.plot import plot_weights
from featherweight.workflow.inspect import inspect_instance
from featherweight.workflow.shrink import shrink_instance
from tests.workflow.samples import EXAMPLES


def test_levels_are_listed_most_important_first():
    (block,) = inspect_instance(read(EXAMPLES / "upgrade.wcnf")).blocks
    assert [(level.unit, level.count) for level in block.levels] == [(10**40, 2), (10**20, 3), (1, 4)]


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
