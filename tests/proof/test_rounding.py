"""The checker works the loss out from the numbers, whoever rounded them."""

from dataclasses import replace

import pytest

from featherweight import CheckError
from featherweight.core.blocks import Block, Sensitivity
from featherweight.core.comparisons import Comparisons
from featherweight.proof.rounding import check_rounding, loss_bound

BLOCK = Block("costs", [104, 197, 300], Comparisons([1, 2, 1]), "", Sensitivity(4, linear=True))


def test_the_bound_is_the_reach_of_the_errors_or_twice_the_norm_times_the_largest():
    assert loss_bound(BLOCK, [1, 2, 3], 100) == 4 + 2 * 3
    assert loss_bound(replace(BLOCK, sensitivity=Sensitivity(4, linear=False)), [1, 2, 3], 100) == 2 * 4 * 4


@pytest.mark.parametrize(
    ("block", "weights"),
    [
        (BLOCK, [1, 2, 4]),
        (BLOCK, [1, 2]),
        (replace(BLOCK, sensitivity=None), [1, 2, 3]),
        (replace(BLOCK, comparisons=Comparisons([1, 2]).with_threshold()), [1, 2, 3]),
    ],
)
def test_other_weights_or_numbers_that_decide_something_are_refused(block, weights):
    record = {"scale": "100", "max_loss": "10"}
    assert check_rounding(BLOCK, [1, 2, 3], record) == 10
    with pytest.raises(CheckError):
        check_rounding(block, weights, record)
