"""The kernel against an optimum found from all distances, on graphs that the paper's lemma does not cover."""

import random
from fractions import Fraction
from itertools import pairwise, permutations, product

import networkx as nx

from featherweight.problems import RuralPostman
from featherweight.problems.kernels import kernelize
from tests.problems.families import optimum, random_edges
from tests.problems.kernels.checks import check_kernel


def plans(instance):
    """Each way to share out the required edges, with each vehicle's shortest walk over its share."""
    graph = nx.MultiGraph()
    graph.add_edges_from((u, v, i, {"weight": length}) for i, (u, v, length) in enumerate(instance.edges))
    paths = dict(nx.all_pairs_dijkstra_path(graph))

    def length(walk):
        return sum(instance.edges[edge][2] for edge in walk)

    def way(start, end):
        return [min(graph[u][v], key=lambda i: instance.edges[i][2]) for u, v in pairwise(paths[start][end])]

    def walks(share):
        for order, turns in product(permutations(share), product([1, -1], repeat=len(share))):
            arcs = [instance.edges[edge][:2][::turn] for edge, turn in zip(order, turns)]
            gaps = [(one[1], two[0]) for one, two in zip(arcs, arcs[1:] + arcs[:1])]
            if all(end in paths[start] for start, end in gaps):
                walk = [step for edge, gap in zip(order, gaps) for step in [edge, *way(*gap)]]
                if all(walk.count(edge) <= 2 for edge in walk):
                    yield walk

    for owners in product(range(instance.vehicles), repeat=len(instance.required)):
        shares = [[e for e, owner in zip(instance.required, owners) if owner == v] for v in set(owners)]
        tours = [min(walks(share), key=length, default=None) for share in shares]
        if None not in tours:
            yield tours, max(map(length, tours), default=0)


def least(instance):
    return min((value for _, value in plans(instance)), default=None)


def test_the_oracle_agrees_with_listing_all_walks():
    rng = random.Random(1)
    for _ in range(15):
        instance = RuralPostman(
            random_edges(rng, lambda: rng.randint(0, 5), 5, 5), [0, 1, 2], rng.randint(1, 2)
        )
        assert least(instance) == optimum(instance)


def test_components_loops_parallel_edges_and_zero_lengths():
    rng = random.Random(0)
    statuses = []
    for _ in range(150):
        top, count = rng.choice([0, 1, 3, 40]), rng.randint(3, 16)
        edges = random_edges(rng, lambda top=top: Fraction(rng.randint(0, top), 2), rng.randint(3, 12), count)
        required = rng.sample(range(count), rng.choice([0, 1, 2, 2, 3, 3]))
        instance = RuralPostman(edges, required, rng.randint(1, 2))
        kernel = check_kernel(instance, least(instance), plans)
        statuses.append(kernel.decided and kernel.decided.status)
        assert len(kernel.instance.vertices) <= 3 * len(required)
    assert set(statuses) == {None, "optimal", "infeasible"}


def test_a_simple_graph_stays_simple_by_a_third_vertex():
    instance = RuralPostman([(0, 4, 100), *((i, i + 1, 1) for i in range(4))], [0], 1)
    kernel = kernelize(instance)
    assert kernel.instance.edges == ((0, 4, 100), (0, 1, 1), (1, 4, 3))
    assert instance.value(kernel.lift([[0, 2, 1]])) == 104


def test_overlapping_paths_are_not_walked_more_than_twice():
    spokes = [("hub", end, 1) for end in "abcd"]
    tails = [(end, end.upper(), 1) for end in "abcd"]
    instance = RuralPostman([*tails, *spokes, *((i, i + 1, 1) for i in range(9))], range(4), 1)
    kernel = kernelize(instance)
    number = {frozenset(edge[:2]): i for i, edge in enumerate(kernel.instance.edges)}
    walk = [number[frozenset(step)] for step in pairwise("aAabBbacCcadDda")]
    assert kernel.instance.value([walk]) == 20
    assert instance.value(kernel.lift([walk])) == 16
