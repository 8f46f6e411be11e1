"""Bad data and malformed solutions are refused with their key and index, and never half read."""

import re
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from featherweight import problems as p
from featherweight.core.errors import InputError

PATH = [("a", "b", 1), ("b", "c", 2)]


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: p.MinPower([*PATH, ("c", "d", "x")]), "edges[2][2]: 'x' is not a number"),
        (lambda: p.MinPower([("a", "b", -(10**9000))]), "edges[0][2]: must not be negative"),
        (lambda: p.MinPower([("a", "b")]), "edges[0]: expected [u, v, weight], found a list of 2"),
        (lambda: p.MinPower(["ab1"]), "edges[0]: expected [u, v, weight], found str"),
        (lambda: p.MinPower([(["a"], "b", 1)]), "edges[0][0]: expected the name of a vertex"),
        (lambda: p.MinPower(set(PATH)), "edges: expected a list of edges, found set"),
        (lambda: p.MinPower(PATH, threshold=float("nan")), "threshold: 'nan' is not a finite number"),
        (lambda: p.Clique({"a": 1}, [("a", "z")]), "edges[0][1]: there is no vertex 'z'"),
        (lambda: p.Clique({"a": None}, []), "vertices['a']: expected a number"),
        (lambda: p.Clique([1, 2], []), "vertices: expected a mapping"),
        (lambda: p.Knapsack([1, 2], [1], 3), "weights: expected a list of length 2"),
        (lambda: p.RuralPostman(PATH, [0, 2], 1), "required[1]: there is no edge 2"),
        (lambda: p.RuralPostman(PATH, [1, 1], 1), "required[1]: edge 1 is listed twice"),
        (lambda: p.RuralPostman(PATH, [0], 0), "vehicles: must be at least 1"),
        (lambda: p.PowerVertexCover(PATH, 1.5), "support: expected a whole number"),
        (lambda: p.FacilityLocation([1, 2], [[1]]), "service: expected one row for each facility"),
        (lambda: p.FacilityLocation([1, 2], [[1], [1, 2]]), "service[1]: expected a list of length 1"),
        (lambda: p.Committee([[1, -2]], 1), "utilities[0][1]: must not be negative"),
        (lambda: p.Committee([[1], [2]], 1, [3, 0]), "multiplicities[1]: must be at least 1"),
        (lambda: p.TardyJobs([1, 2], [1], [1, 1]), "due: expected a list of length 2"),
        (lambda: p.Makespan([[1], [2]], machines=3), "machines: `processing` has rows for 2 machines"),
        (lambda: p.Makespan([1, [2]]), "processing[1]: expected a number"),
        (lambda: p.Makespan([1, 2], precedence=[(0, 2)]), "precedence[0][1]: there is no job 2"),
        (lambda: p.Makespan([1, 2], precedence=[(0, 1), (1, 0)]), "would have to precede itself"),
    ],
)
def test_bad_data(build, message):
    with pytest.raises(InputError, match=re.escape(message)):
        build()


@pytest.mark.parametrize(
    ("instance", "solution", "message"),
    [
        (p.MinPower(PATH), [0, -1], "solution[1]: there is no edge -1"),
        (p.MinPower(PATH), None, "solution: expected a list of edge indices, found None"),
        (p.Knapsack([1], [1], 5), [0, 0], "solution[1]: item 0 is listed twice"),
        (p.SmallSetExpansion(PATH), "a", "solution: expected a list of vertices"),
        (p.Clique({"a": 1}, []), [10**9000], "solution[0]: there is no vertex"),
        (p.PowerVertexCover(PATH), [["b", 0], ["b", 1]], "solution[1]: vertex 'b' is listed twice"),
        (p.RuralPostman(PATH, [0], 1), [0, 0], "solution[0]: expected a list of edge indices"),
        (p.RuralPostman(PATH, [0], 1), [[0] * 4], "solution[0]: passes edge 0 more than twice"),
        (p.Makespan([1, 2], machines=2), [[0], [5]], "solution[1][0]: there is no job 5"),
        (p.Makespan([1, 2]), {0, 1}, "found set"),
    ],
)
def test_malformed_solutions(instance, solution, message):
    for method in (instance.feasible, instance.value):
        with pytest.raises(InputError, match=re.escape(message)):
            method(solution)


def test_every_number_type_is_read_exactly():
    values = [1, 0.1, "1/3", Decimal("2.5"), np.float32(0.2), np.int64(7)]
    instance = p.Knapsack(values, np.arange(6), "1e30")
    assert instance.values == (1, Fraction(1, 10), Fraction(1, 3), Fraction(5, 2), Fraction(1, 5), 7)
    assert (instance.weights, instance.capacity) == ((0, 1, 2, 3, 4, 5), 10**30)
    assert p.MinPower(np.array([[0, 1, 5]])) == p.MinPower([(0, 1, 5)])
    assert p.Makespan(np.array([[1, 2], [3, 4]])).duration(1, 0) == 3


def test_a_number_may_stand_for_the_vertex_named_by_its_digits():
    instance = p.IndependentSet({"1": 5, "2": 6}, [(1, 2)])
    assert (instance.feasible([1, "2"]), instance.value([2])) == (False, 6)


@pytest.mark.parametrize("schedule", [[0], [0, 0, 1], [[0], [1]], [1, 0]])
def test_a_schedule_holds_each_job_once_on_a_machine_that_exists_and_after_its_predecessors(schedule):
    instance = p.Makespan([0, 0], precedence=[(0, 1)])
    assert not instance.feasible(schedule)
    with pytest.raises(InputError, match="not a feasible schedule"):
        instance.value(schedule)
