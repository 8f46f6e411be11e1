"""A formulation that drops or invents a solution gives a wrong answer: each is held against enumeration."""

import random

import pytest

from featherweight.problems import PROBLEMS, Clique, TotalTardiness
from featherweight.solving import solve
from featherweight.solving.cpsat.formulations import graphs
from featherweight.solving.cpsat.strategy import FORMULATIONS, STAGES
from tests.solving.alone import solve_with
from tests.solving.oracle import NAMES, instance, optimum


def test_every_problem_has_a_formulation():
    assert set(PROBLEMS) <= set(FORMULATIONS)


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize(
    ("seed", "bits"), list(enumerate([1000, 10, 200, 70, 1000, 33, 28, 40, 10, 100, 64, 10]))
)
def test_the_optimum_is_that_of_enumeration(name, seed, bits):
    problem = instance(name, seed, bits)
    best, solutions = optimum(problem)
    result = solve(problem, workers=1 + seed % 2)
    assert result.status == ("optimal" if solutions else "infeasible")
    assert result.value == result.bound == best
    if solutions:
        assert problem.feasible(result.solution) and problem.value(result.solution) == best


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize(("seed", "bits"), [(12, 70), (13, 10), (17, 10)])
def test_tied_optima_are_those_of_enumeration(name, seed, bits):
    problem = instance(name, seed, bits)
    solutions = optimum(problem)[1]
    result = solve(problem, optima=5, workers=1)
    assert len(result.optima) == min(5, len(solutions))
    assert all(solution in solutions and result.optima.count(solution) == 1 for solution in result.optima)
    assert result.all_optima == (0 < len(solutions) <= 5)


@pytest.mark.parametrize("name", ["knapsack", "total-tardiness", "weighted-tardiness", "rural-postman"])
@pytest.mark.parametrize(("seed", "bits"), [(0, 200), (6, 28), (12, 10)])
def test_formulations_that_a_dedicated_algorithm_usually_spares(name, seed, bits):
    problem = instance(name, seed, bits)
    assert solve_with(problem, STAGES).value == optimum(problem)[0]


@pytest.mark.parametrize("seed", range(4))
def test_the_rows_for_cliques_in_large_sparse_graphs(seed, monkeypatch):
    monkeypatch.setattr(graphs, "MAX_PAIRS", -100)
    problem = instance("clique", seed, 70)
    assert isinstance(problem, Clique)
    assert solve(problem).value == optimum(problem)[0]


@pytest.mark.parametrize("seed", range(12))
def test_dominance_between_jobs_keeps_an_optimum(seed):
    """Equal lengths and due dates are where such rules go wrong. The oracle recurses on subsets."""
    rng = random.Random(seed)
    times, due = [rng.randint(0, 6) for _ in range(9)], [rng.randint(-2, 22) for _ in range(9)]
    best = [0] * 512
    for done in range(1, 512):
        jobs = [job for job in range(9) if done >> job & 1]
        end = sum(times[job] for job in jobs)
        best[done] = min(best[done ^ 1 << job] + max(0, end - due[job]) for job in jobs)
    assert solve_with(TotalTardiness(times, due), STAGES).value == best[-1]


EMPTY = {
    "independent-set": ({}, []),
    "clique": ({}, []),
    "knapsack": ([], [], 0),
    "min-power": ([],),
    "facility-location": ([], []),
    "tardy-jobs": ([], [], []),
    "total-tardiness": ([], []),
    "max-tardiness": ([], []),
    "total-completion-time": ([],),
    "makespan": ([],),
    "weighted-tardiness": ([], [], []),
    "weighted-completion-time": ([], []),
    "rural-postman": ([], [], 2),
    "power-vertex-cover": ([],),
    "committee": ([], 1),
}


@pytest.mark.parametrize("name", EMPTY)
@pytest.mark.parametrize("optima", [None, 3])
def test_an_empty_instance_is_worth_nothing(name, optima):
    result = solve(PROBLEMS[name](*EMPTY[name]), optima=optima)
    assert (result.status, result.value, len(result.optima)) == ("optimal", 0, 1 if optima else 0)


def test_a_single_vertex_has_no_small_set():
    assert solve(PROBLEMS["small-set-expansion"]([("a", "a", 0)])).status == "infeasible"
