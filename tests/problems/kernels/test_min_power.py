"""The rules are this project's own, so brute force over spanning trees has to confirm them."""

import random
from fractions import Fraction
from itertools import combinations, pairwise

import pytest
from networkx.utils import UnionFind

from featherweight.problems import MinPower
from featherweight.problems.kernels import kernelize
from tests.problems.families import optimum, random_edges
from tests.problems.kernels.checks import check_kernel


def spanning_trees(instance):
    """Some optimum is a tree. With few cycles, it is quickest to try all ways of leaving edges out."""
    edges = instance.edges
    vertices = {end for edge in edges for end in edge[:2]}
    for omitted in combinations(range(len(edges)), len(edges) - len(vertices) + 1) if edges else [()]:
        chosen = [edge for edge in range(len(edges)) if edge not in omitted]
        parts, power = UnionFind(), dict.fromkeys(vertices, 0)
        for u, v, weight in (edges[edge] for edge in chosen):
            if parts[u] == parts[v]:
                break
            parts.union(u, v)
            power[u], power[v] = max(power[u], weight), max(power[v], weight)
        else:
            yield chosen, sum(power.values())


def subdivided(rng, skeleton, lengths, leaves, draw):
    """`skeleton` with each edge stretched to a path, and with trees hung on it."""
    count, pairs = max(map(max, skeleton)) + 1, []
    for u, v in skeleton:
        inner = rng.choice(lengths) - 1
        pairs += pairwise([u, *range(count, count + inner), v])
        count += inner
    pairs += [(rng.randrange(leaf), leaf) for leaf in range(count, count + leaves)]
    rng.shuffle(pairs)
    return MinPower([(u, v, draw()) for u, v in pairs])


SKELETONS = {
    "cycle": ([(0, 0)], 60),
    "figure eight": ([(0, 0), (0, 0)], 6),
    "theta": ([(0, 1)] * 3, 6),
    "dumbbell": ([(0, 0), (0, 1), (1, 1)], 6),
}


@pytest.mark.parametrize("shape", SKELETONS)
def test_optimum_and_lifting_where_long_paths_are_replaced(shape):
    rng = random.Random(shape)
    skeleton, runs = SKELETONS[shape]
    smaller = 0
    for _ in range(runs):
        top = rng.choice([2, 5, 100])
        instance = subdivided(
            rng, skeleton, [3, 6, 7, 9], rng.randint(0, 8), lambda top=top: rng.randint(0, top)
        )
        best = min(value for _, value in spanning_trees(instance))
        kernel = check_kernel(instance, best, spanning_trees)
        smaller += len(kernel.instance.edges) < len(instance.edges)
    assert smaller >= runs // 2


def test_loops_parallel_edges_components_and_fractions():
    rng = random.Random(0)
    statuses = set()
    for _ in range(100):
        edges = random_edges(
            rng, lambda: Fraction(rng.randint(0, 9), 2), rng.randint(2, 6), rng.randint(1, 6)
        )
        instance = MinPower(edges)
        best = optimum(instance)
        kernel = check_kernel(instance, best, spanning_trees if best is not None else lambda _: [])
        statuses.add(kernel.decided and kernel.decided.status)
        assert best is not None or optimum(kernel.instance) is None
    assert statuses == {None, "optimal", "infeasible"}


@pytest.mark.parametrize(
    ("skeleton", "bound"), [([(0, 0)], 10), ([(0, 1)] * 3, 28), (list(combinations(range(4), 2)), 56)]
)
def test_the_bound_of_28g_minus_28_vertices_holds_and_is_reached(skeleton, bound):
    """A heavy leaf at every vertex makes each floor bind."""
    rng = random.Random(1)
    core = subdivided(rng, skeleton, [40], 0, lambda: rng.randint(1, 9))
    instance = MinPower([*core.edges, *((vertex, f"leaf {vertex}", 10) for vertex in core.vertices)])
    assert len(kernelize(instance).instance.vertices) == bound


def test_a_long_path_is_decided_without_recursion():
    kernel = kernelize(MinPower([(i, i + 1, 3) for i in range(5000)]))
    assert (kernel.decided.value, kernel.lift([])) == (3 * 5001, list(range(5000)))
