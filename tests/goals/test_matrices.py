"""A matrix of weights is addressed by (row, column), and comes back in the shape in which it came."""

import numpy as np
import pandas as pd
import pytest
from scipy.sparse import csr_matrix

from featherweight.goals import Weights, analyse, total
from featherweight.shrinking.goals import deploy

ROWS, SHRUNK = [[0.1, 0.2], [0.3, 0.0]], [[1, 2], [3, 0]]
NAMED = {"a": {"x": 1, "y": 2}, "b": {"x": 3, "y": 0}}


@pytest.mark.parametrize(
    ("matrix", "key", "expected"),
    [
        (ROWS, (1, 0), SHRUNK),
        (ROWS, [1, 0], SHRUNK),
        (np.array(ROWS, dtype=np.float32), np.array([1, 0]), SHRUNK),
        (csr_matrix(ROWS).todense(), (1, 0), SHRUNK),
        (pd.DataFrame(ROWS), (1, 0), SHRUNK),
        (pd.DataFrame(ROWS, index=["a", "b"], columns=["x", "y"]), ("b", "x"), NAMED),
        ({"a": {"x": 0.1, "y": 0.2}, "b": {"x": 0.3, "y": 0}}, ("b", "x"), NAMED),
        ([[], [0.1], [0.2, 0.3]], (2, 1), [[], [1], [2, 3]]),
    ],
    ids=["rows", "list key", "array", "numpy matrix", "frame", "labelled frame", "mappings", "triangle"],
)
def test_each_kind_of_matrix(matrix, key, expected):
    cost = Weights(matrix)
    assert 10 * total(cost).value([key]) == 10 * cost[key].value(None) == 3
    assert deploy(total(cost), minimal=True)[cost] == expected


def test_uses_may_be_a_matrix_too():
    cost = Weights(ROWS)
    assert analyse(total(cost, uses={cost: [[1, 2], [3, 4]]})).blocks[0].comparisons.box == [1, 2, 3, 4]
