"""A solution is for a person who thinks in schedules and walks, not in lists of indices."""

import pytest

from featherweight import problems
from featherweight.reports.sentences import describe_solution

TRIANGLE = [("a", "b", 1), ("b", "c", "2.5"), ("c", "a", 3)]


@pytest.mark.parametrize(
    ("instance", "solution", "lines"),
    [
        (problems.Knapsack([1, 2], ["0.5", 2], 3), [0, 1], ["items (2): 0, 1", "weight: 2.5 of 3"]),
        (problems.MinPower(TRIANGLE), [0, 1], ["links (2): a - b, b - c"]),
        (problems.PowerVertexCover(TRIANGLE), [["a", 2], ["b", 1]], ["powers (2): a = 3, b = 2.5"]),
        (problems.RuralPostman(TRIANGLE, [0], 2), [[0, 1, 2], []], ["walk 0: a - b - c - a"]),
        (problems.SmallSetExpansion(TRIANGLE), ["b"], ["vertices (1): b"]),
        (problems.TotalTardiness([1, 2], [2, 2]), [1, 0], ["jobs in order (2): 1, 0"]),
        (
            problems.Makespan([1], machines=2),
            [[0], []],
            ["jobs on machine 0, in order (1): 0", "jobs on machine 1, in order: none"],
        ),
        (problems.FacilityLocation([1, 1], [[1], [2]]), [0], ["open facilities (1): 0"]),
        (problems.Committee([[1, 2]], 1), [1], ["committee (1): 1"]),
    ],
)
def test_each_problem_has_its_own_words(instance, solution, lines):
    assert describe_solution(instance, solution) == lines
