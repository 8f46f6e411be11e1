"""Bare numbers do not say which column is which; published optima do."""

from fractions import Fraction

import pytest

from featherweight import InputError
from featherweight.formats import read
from featherweight.problems import Knapsack
from tests.formats.samples import opened, sample


def test_both_layouts():
    assert sample("pisinger").instance == Knapsack([4, "7.25", 3], [5, 6, 4], "10.5")
    assert sample("jooken").instance == Knapsack([40, 70], [5, 6], 9)


@pytest.mark.parametrize(
    ("name", "optimum"), [("f1_l-d_kp_10_269", 295), ("f5_l-d_kp_15_375", Fraction("481.069368"))]
)
def test_published_optima(data, name, optimum):
    knapsack = read(data / "knapsack" / name)
    best = {0: 0}
    for value, weight in zip(knapsack.values, knapsack.weights):
        for load, worth in list(best.items()):
            if load + weight <= knapsack.capacity:
                best[load + weight] = max(best.get(load + weight, 0), worth + value)
    assert max(best.values()) == optimum


def test_the_solution_row_stays():
    assert sample("pisinger").render(Knapsack([2, 3, 1], [3, 3, 2], 5)).text == "3 5\n2 3\n3 3\n1 2\n0 1 1\n"


def test_a_collection_changes_one_instance_and_its_stated_optimum():
    text = sample("collection").render(Knapsack([2, 3, 4], [1, 1, 2], 2)).text
    assert "c 9\nz 7\ntime 0.00\n1,7,8,1\n" in text and "c 2\nz 5\ntime 0.01\n1,2,1,1\n" in text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("3 10\n1 2\n3 4\n", "file:1: 3 items are declared, but only 2 follow"),
        ("1 10\n1 2\n3 4\n", "file:3: there are more rows"),
        ("2 10\n1 2\n3 x\n", "file:3: 'x' is not a number"),
        ("1\n0 1 2\n", "expected the capacity"),
        ("999999999999 10\n1 2\n", "file:1: the number of items, '999999999999', is past the limit"),
    ],
)
def test_broken_files(text, message):
    with pytest.raises(InputError, match=message):
        opened(text, problem="knapsack")
