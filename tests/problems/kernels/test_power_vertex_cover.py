"""The kernel against brute force over which vertices are powered, and how much."""

import random
from dataclasses import replace
from itertools import combinations, product

from featherweight.problems import PowerVertexCover
from featherweight.problems.kernels import kernelize
from tests.problems.kernels.checks import check_kernel


def covers(instance):
    edges = instance.edges
    at = {end: [i for i, edge in enumerate(edges) if end in edge[:2]] for edge in edges for end in edge[:2]}
    for size in range(instance.support + 1):
        for powered in combinations(at, size):
            if any(w and u not in powered and v not in powered for u, v, w in edges):
                continue
            for choice in product(*(at[vertex] for vertex in powered)):
                power = {vertex: edges[edge][2] for vertex, edge in zip(powered, choice)}
                if all(max(power.get(u, 0), power.get(v, 0)) >= w for u, v, w in edges):
                    yield list(zip(powered, choice)), sum(power.values())


def least(instance):
    return min((value for _, value in covers(instance)), default=None)


def test_optimum_lifting_and_size():
    """Most edges meet a few hubs, so that many instances are feasible. Loops and repeats occur."""
    rng = random.Random(0)
    statuses = []
    for _ in range(400):
        k, hubs = rng.randint(0, 3), rng.randint(1, 3)
        ends = [
            (rng.randrange(hubs if rng.random() < 0.9 else 9), rng.randrange(9))
            for _ in range(rng.randint(0, 13))
        ]
        instance = PowerVertexCover([(u, v, rng.randint(0, 6)) for u, v in ends], k)
        kernel = check_kernel(instance, least(instance), covers)
        statuses.append(kernel.decided and kernel.decided.status)
        assert kernel.instance.support == k
        assert kernel.decided or len(kernel.instance.edges) <= k * (k + 1)
    assert statuses.count(None) > 100
    assert {"optimal", "infeasible"} <= set(statuses)


def test_without_its_limit_on_support_the_kernel_would_be_too_cheap():
    """Only with a third powered vertex can the hubs a and b leave their heavy edges to x."""
    edges = [("a", "x", 9), ("b", "x", 9), *((hub, f"{hub}{i}", 1) for hub in "ab" for i in range(9))]
    instance = PowerVertexCover(edges, 2)
    kernel = kernelize(instance).instance
    assert len(kernel.edges) == 6
    assert least(kernel) == least(instance) == 18
    assert least(replace(kernel, support=3)) == 11
