"""Iterating over pandas objects gives labels, or doubles for float32. Neither may reach a result."""

import pandas as pd
import pytest

import featherweight as fw
from featherweight.adapters import combine_priorities
from featherweight.goals import Weights, total
from featherweight.problems import FacilityLocation, Knapsack, MinPower


@pytest.mark.parametrize(
    "call",
    [fw.shrink, lambda frame: Knapsack(frame, [1, 1, 2], 2)],
)
def test_a_frame_is_no_vector(call):
    with pytest.raises(fw.InputError, match="pick a column"):
        call(pd.DataFrame([[30.55, 30.45, 61.01]]))


def test_a_frame_is_its_rows():
    assert FacilityLocation([1, 2], pd.DataFrame([[5, 6], [7, 8]])).service == ((5, 6), (7, 8))
    assert MinPower(pd.DataFrame({"u": ["a"], "v": ["b"], "w": [2**60 + 1]})).edges == (
        ("a", "b", 2**60 + 1),
    )
    assert combine_priorities(pd.DataFrame([[0.5, 0.5, 0, 0], [0, 0, 1e9, 1e9]])) == [3, 3, 1, 1]


def test_float32_keeps_its_decimals():
    assert fw.shrink(pd.Series([0.1, 0.2, 0.3], dtype="float32")).weights == [1, 2, 3]


def test_the_weights_of_a_goal_go_by_label():
    assert total(Weights(pd.Series({1: 10, 2: 20, 3: 30}))).value([1, 2]) == 30
    with pytest.raises(fw.InputError, match="label twice"):
        Weights(pd.Series([1, 2], index=["a", "a"]))
