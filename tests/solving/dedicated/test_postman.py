"""The cuts and the tree of the postman, against enumeration and against the formulation for CP-SAT."""

import random
from itertools import combinations

import pytest

from featherweight.problems import RuralPostman
from featherweight.solving.dedicated.postman import Postman
from featherweight.solving.dedicated.strategies import ONE_POSTMAN
from tests.lying_highs import make_highs_lie
from tests.solving.alone import solve_with
from tests.solving.dedicated.findings import SEEDS
from tests.solving.oracle import numbers, optimum


def test_small_graphs_with_loops_zeros_and_parts_out_of_reach():
    for seed in range(25 * SEEDS):
        rng = random.Random(seed)
        length = numbers(rng, rng.choice([2, 200]))
        edges = [(rng.randrange(5), rng.randrange(5), length()) for _ in range(6)]
        problem = RuralPostman(edges, rng.sample(range(6), rng.randint(1, 3)), 1)
        result, best = solve_with(problem, ONE_POSTMAN), optimum(problem)[0]
        assert (result.status, result.value) == ("infeasible" if best is None else "optimal", best), seed


def towns(seed, count, scale):
    """Required edges that do not touch, with or without other vertices, and their shortest walk."""
    rng = random.Random(seed)
    size = 2 * count + rng.choice([0, 3])
    pairs = [(u, v) for u, v in combinations(range(size), 2) if v == u + 1 or rng.random() < 3 / size]
    edges = [(u, v, rng.randint(1, 9) * scale + rng.randint(0, 3)) for u, v in pairs]
    far = {(u, v): 0 if u == v else 100 * size * scale for u in range(size) for v in range(size)}
    far |= {pair: w for u, v, w in edges for pair in ((u, v), (v, u))}
    served = sum(far[2 * k, 2 * k + 1] for k in range(count))
    for via in range(size):
        far = {(u, v): min(w, far[u, via] + far[via, v]) for (u, v), w in far.items()}
    tours = {(1, 1): served}
    for _ in range(count - 1):
        shorter, tours = tours, {}
        for (done, at), length in shorter.items():
            for start in (v for v in range(2 * count) if not done >> v // 2 & 1):
                key, total = (done | 1 << start // 2, start ^ 1), length + far[at, start]
                tours[key] = min(tours.get(key, total), total)
    problem = RuralPostman(edges, [pairs.index((2 * k, 2 * k + 1)) for k in range(count)], 1)
    return problem, min(length + far[at, 0] for (_, at), length in tours.items())


@pytest.mark.parametrize("scale", [1, 7**70], ids=["short", "near ties"])
@pytest.mark.parametrize("branching", [False, True])
def test_separate_required_edges_against_held_and_karp(scale, branching, monkeypatch):
    if branching:  # Only integral points get their rows.
        violated = Postman.violated
        monkeypatch.setattr(
            Postman, "violated", lambda self, x, check: violated(self, x, check) if set(x) <= {0, 1} else []
        )
    for seed in range(8 * SEEDS):
        problem, best = towns(seed, 8, scale)
        result = solve_with(problem, ONE_POSTMAN)
        assert (result.status, result.value) == ("optimal", best), seed


@pytest.mark.parametrize("scale", [1, 7**70], ids=["short", "near ties"])
def test_highs_may_lie(scale, monkeypatch):
    make_highs_lie(monkeypatch, 0)
    for seed in range(20):
        problem, best = towns(seed, 3, scale)
        result = solve_with(problem, ONE_POSTMAN)
        assert (result.status, result.value) == ("optimal", best), seed


def test_the_proof_does_not_rest_on_finding_cuts(monkeypatch):
    monkeypatch.setattr(Postman, "violated", lambda *_: [])
    problem, best = towns(1, 3, 1)
    result = solve_with(problem, ONE_POSTMAN)
    assert (result.status, result.value) == ("optimal", best)
