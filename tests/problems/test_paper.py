"""The paper's worked examples, and the alpha of each of its problems."""

import random
from fractions import Fraction
from itertools import product

import pytest

from featherweight import problems
from featherweight.core.errors import InputError
from tests.goals.orders import ranks
from tests.problems.families import outcomes, shrunk, subsets

FIGURE_2 = [("u", "v", 3), ("u", "x", 8), ("u", "y", 7), ("v", "x", 1), ("v", "y", 2), ("x", "y", 10)]


def test_figure_2():
    instance, thick = problems.MinPower(FIGURE_2), [0, 3, 4]
    assert instance.feasible(thick)
    assert sum(FIGURE_2[edge][2] for edge in thick) == 6
    assert instance.value(thick) == 9
    assert instance.goal.vector(thick) == [2, 0, 0, 1, 1, 0]
    assert shrunk(instance).goal.vector(thick) == [2, 0, 0, 1, 1, 0]


def test_example_1_1_orders_sets_that_are_not_independent_too():
    rng = random.Random(1)
    instance = problems.IndependentSet({v: rng.getrandbits(200) for v in range(6)}, [(0, 1), (1, 2), (4, 5)])
    before, after = (
        [sum(each.vertices[v] for v in chosen) for chosen in subsets(range(6))]
        for each in (instance, shrunk(instance))
    )
    assert ranks(after) == ranks(before)


def test_example_2_9_keeps_the_answer_to_a_knapsack_question():
    big = 10**40
    for wanted, answer in [(2 * big + 3, True), (2 * big + 4, False)]:
        instance = problems.Knapsack(
            [big + 1, big + 2, big + 4], [big, big + 1, big + 2], 2 * big + 1, threshold=wanted
        )
        result = shrunk(instance)
        assert any(value is not None and value >= result.threshold for _, value in outcomes(result)) == answer


def test_small_set_expansion_has_a_fractional_vector():
    goal = problems.SmallSetExpansion(FIGURE_2).goal
    half = Fraction(1, 2)
    assert goal.vector(["u", "v"]) == [0, half, half, half, half, 0]
    assert goal.rational


N, M = 4, 6  # vertices, jobs, clients or voters; edges, facilities or alternatives


@pytest.mark.parametrize(
    ("instance", "alpha"),
    [
        (problems.MinPower(FIGURE_2), 2 * N),
        (problems.SmallSetExpansion(FIGURE_2), N // 2 * M),
        (problems.FacilityLocation([1] * M, [[1] * N] * M), 2 * N + M),
        (problems.TardyJobs([1] * N, [1] * N, [1] * N), N * (N + 1)),
        (problems.TotalTardiness([1] * N, [1] * N), 2 * N * (N + 1)),
        (problems.RuralPostman(FIGURE_2, [0], 2), 4 * M),
        (problems.PowerVertexCover(FIGURE_2), N),
        (problems.Committee([[1] * M] * N, 2), 2 * N),
    ],
    ids=repr,
)
def test_alpha(instance, alpha):
    assert instance.goal.alpha == alpha


def test_lateness_needs_one_more_than_the_paper_says_and_tardy_jobs_more_than_one():
    last_alone_is_late = problems.TotalTardiness([1] * N, [N, N, N, 0])
    assert sum(map(abs, last_alone_is_late.goal.vector(range(N)))) == N + 1
    all_are_late = problems.TardyJobs([1] * N, [0] * N, [1] * N)
    assert sum(all_are_late.goal.vector(range(N))) == N


def slacks(service):
    """How much longer each way round is than the direct way."""
    rows, columns = range(len(service)), range(len(service[0]))
    quadruples = product(rows, rows, columns, columns)
    return [service[i][y] + service[x][y] + service[x][j] - service[i][j] for i, x, j, y in quadruples]


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("promised", [False, True])
def test_observation_5_2_a_metric_stays_a_metric(seed, promised):
    """On a line many triangle inequalities are tight, so the least error would break one."""
    rng = random.Random(seed)
    places = [rng.getrandbits(300) for _ in range(5)]
    service = [[abs(facility - client) for client in places[2:]] for facility in places[:2]]
    instance = problems.FacilityLocation([rng.getrandbits(300) for _ in range(2)], service, promised)
    after = slacks(shrunk(instance).service)
    assert min(after) >= 0
    assert [slack == 0 for slack in after] == [slack == 0 for slack in slacks(service)]
    assert (instance.blocks()[0].sensitivity is None) == promised


def test_a_promised_metric_is_checked_exactly():
    rng = random.Random(0)
    verdicts = set()
    for _ in range(100):
        service = [[rng.randint(1, 6) for _ in range(3)] for _ in range(3)]
        verdicts.add(metric := min(slacks(service)) >= 0)
        if metric:
            problems.FacilityLocation([0] * 3, service, metric=True)
        else:
            with pytest.raises(InputError, match=r"service\[\d\]\[\d\]: not a metric"):
                problems.FacilityLocation([0] * 3, service, metric=True)
    assert verdicts == {False, True}


def test_observation_5_12_edge_weights_suffice_as_powers():
    edges = [(0, 1, 3), (1, 2, 5), (2, 0, 2), (2, 3, 4)]
    covers = [p for p in product(range(7), repeat=4) if all(max(p[u], p[v]) >= w for u, v, w in edges)]
    values = [value for _, value in outcomes(problems.PowerVertexCover(edges)) if value is not None]
    assert min(values) == min(map(sum, covers))
