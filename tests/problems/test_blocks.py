"""The comparisons decide how short the weights get, so each problem's are pinned."""

import pytest

from featherweight import problems
from featherweight.core.blocks import Row, Sensitivity

COMPLETE = [(u, v, 10 * u + v) for u in range(6) for v in range(u)]
TIMES = [3, 1, 4, 1]


@pytest.mark.parametrize(
    ("instance", "expected"),
    [
        (problems.IndependentSet({"a": 1, "b": 2}, []), [([1, 1], None)]),
        (problems.Clique({"a": 1, "b": 2}, []), [([1, 1], None)]),
        (problems.SmallSetExpansion(COMPLETE), [([3] * 15, None)]),
        (problems.SmallSetExpansion(COMPLETE, threshold=1), [([3] * 16, 45)]),
        (problems.MinPower(COMPLETE), [([2] * 15, 12)]),
        (problems.PowerVertexCover(COMPLETE), [([6] * 15, 12)]),
        (problems.PowerVertexCover(COMPLETE, 2), [([2] * 15, 4)]),
        (problems.RuralPostman(COMPLETE, [0], 5), [([2] * 15, None)]),
        (problems.FacilityLocation([1] * 5, [[1, 2, 3]] * 5), [([1] * 20, 16)]),
        (problems.Committee([[1, 2, 3]] * 2, 2), [([1] * 6, 4)]),
        (problems.Committee([[1, 2, 3]] * 2, 2, [7, 10**6]), [([7] * 3 + [10**6] * 3, 2_000_014)]),
        (problems.TardyJobs(TIMES, TIMES, TIMES), [([1] * 8, 5), ([1] * 4, None)]),
        (problems.TotalTardiness(TIMES, TIMES), [([4] * 4 + [1] * 4, None)]),
        (problems.MaxTardiness(TIMES, TIMES), [([1] * 8, None)]),
        (problems.TotalCompletionTime(TIMES), [([4] * 4, None)]),
        (problems.Makespan([TIMES] * 3, precedence=[(0, 1)]), [([1] * 12, 8)]),
    ],
    ids=repr,
)
def test_box_and_norm(instance, expected):
    assert [(block.comparisons.box, block.comparisons.norm) for block in instance.blocks()] == expected


def test_a_knapsack_is_a_block_of_values_and_one_row():
    values, row = problems.Knapsack([5, 6], [7, 8], 9).blocks()
    assert (values.numbers, values.comparisons.box) == ([5, 6], [1, 1])
    assert values.sensitivity == Sensitivity(2, linear=True)
    assert row == Row("weights and capacity", [7, 8], "<=", 9, [0, 0], [1, 1], "which solutions are feasible")


def test_the_longer_side_of_a_product_is_compared_and_the_shorter_only_scaled():
    times, weights = problems.WeightedTardiness([30, 10, 40], [20, 90, 50], [2**70, 5, 7]).blocks()
    assert (times.comparisons, weights.comparisons.box) == (None, [6, 6, 6])
    assert weights.sensitivity == Sensitivity(180, linear=False)
    times, weights = problems.WeightedCompletionTime([2**70, 5, 7], [4, 2, 6]).blocks()
    assert (times.comparisons.box, weights.comparisons) == ([9, 9, 9], None)


def test_only_the_weights_of_tardy_jobs_may_be_rounded():
    times, weights = problems.TardyJobs(TIMES, TIMES, TIMES).blocks()
    assert (times.sensitivity, weights.sensitivity) == (None, Sensitivity(4, linear=True))
