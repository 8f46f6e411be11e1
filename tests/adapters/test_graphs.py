"""After shrinking, networkx's own algorithms must find what exact arithmetic on the old weights finds."""

import random
from fractions import Fraction
from itertools import combinations

import networkx as nx
import pytest

from featherweight import InputError
from featherweight.adapters import from_graph, shrink_edges, shrink_nodes
from featherweight.solving import solve


def nearly_tied(seed=0):
    rng, graph = random.Random(seed), nx.complete_graph(5)
    for _, _, data in graph.edges(data=True):
        data["weight"] = 10**30 * rng.randint(1, 3) + Fraction(rng.randint(0, 2), 7)
    return graph


def ranks(values):
    return [sorted(set(values)).index(value) for value in values]


FAMILIES = {
    "paths": lambda graph: nx.all_simple_edge_paths(graph, 0, 4),
    "matchings": lambda graph: (
        m for k in (1, 2) for m in combinations(graph.edges, k) if nx.is_matching(graph, set(m))
    ),
    "trees": lambda graph: (
        t for t in combinations(graph.edges, 4) if nx.is_tree(nx.Graph(t)) and len(nx.Graph(t)) == 5
    ),
    "cuts": lambda graph: (list(nx.edge_boundary(graph, s)) for k in (1, 2) for s in combinations(graph, k)),
}


@pytest.mark.parametrize("use", FAMILIES)
def test_all_solutions_keep_their_ranks(use):
    graph = nearly_tied()
    shrunk, family = shrink_edges(graph, use), list(FAMILIES[use](graph))
    old, new = ([sum(g.edges[e]["weight"] for e in edges) for edges in family] for g in (graph, shrunk.graph))
    assert ranks(old) == ranks(new)
    assert list(map(shrunk.value, family)) == old
    assert shrunk.bits_after < 16 < shrunk.bits_before


def test_ranks_suffice_for_a_lightest_spanning_tree():
    rng, graph = random.Random(0), nx.complete_graph(30)
    nx.set_edge_attributes(graph, {edge: rng.getrandbits(200) for edge in graph.edges}, "weight")
    shrunk = shrink_edges(graph, "spanning-trees")
    assert shrunk.bits_after <= 9
    assert nx.minimum_spanning_tree(shrunk.graph).edges == nx.minimum_spanning_tree(graph).edges


def test_flows_in_a_multigraph_with_fractional_capacities():
    graph = nx.MultiDiGraph()
    graph.add_nodes_from([("s", {"demand": -2.5}), ("t", {"demand": 2.5})])
    graph.add_edge("s", "t", weight=0.1, capacity=1.25)
    graph.add_edge("s", "t", weight=0.3, capacity=float("inf"))
    shrunk = shrink_edges(graph, "flows")
    assert shrunk.flow_scale == 4
    assert shrunk.value(nx.min_cost_flow(shrunk.graph)) == Fraction(1, 2)
    assert graph.nodes["s"]["demand"] == -2.5


def test_node_weights_for_a_clique_algorithm_that_needs_integers():
    graph = nx.path_graph("abcd")
    nx.set_node_attributes(graph, dict(zip("abcd", [0.1, 0.2, 0.15, 0.1])), "score")
    shrunk = shrink_nodes(graph, "score")
    assert shrunk.value(nx.max_weight_clique(shrunk.graph, "score")[0]) == Fraction(35, 100)


def test_problems_from_a_graph():
    graph = nx.cycle_graph(4)
    nx.set_edge_attributes(graph, 0.1, "weight")
    nx.set_node_attributes(graph, {0: 1, 1: 2, 2: 3.5, 3: 2}, "weight")
    assert solve(from_graph(graph, "independent-set")).solution == [0, 2]
    assert solve(from_graph(graph, "rural-postman", required=[(1, 0)], vehicles=1)).value == Fraction(1, 5)
    assert solve(from_graph(graph, "min-power")).value == Fraction(2, 5)
    graph.add_node("alone")
    assert solve(from_graph(graph, "min-power")).status == "infeasible"


def test_mistakes_are_named():
    graph = nearly_tied()
    for call, message in [
        (lambda: shrink_edges(graph, "paths", "cost"), r"edge \(0, 1\): has no attribute 'cost'"),
        (lambda: shrink_edges(graph, "weight"), "use"),
        (lambda: shrink_edges({}, "paths"), "networkx graph"),
        (lambda: shrink_edges(graph, "paths").value([0, 1]), "edges"),
        (lambda: from_graph(graph, "knapsack"), "min-power"),
        (lambda: from_graph(graph.to_directed(), "min-power"), "undirected"),
        (lambda: from_graph(graph, "rural-postman", vehicles=1), "required: rural-postman needs"),
        (lambda: from_graph(graph, "min-power", vehicles=1), "does not take"),
        (lambda: from_graph(graph, "rural-postman", vehicles=1, required=[(0, 9)]), "edges of the graph"),
    ]:
        with pytest.raises(InputError, match=message):
            call()


def test_demands_that_miss_zero_by_round_off_point_to_simplest():
    graph = nx.DiGraph([(0, k, {"weight": k}) for k in (1, 2, 3)])
    nx.set_node_attributes(graph, {0: -1, 1: 1 / 3, 2: 1 / 3, 3: 1 / 3}, "demand")
    with pytest.raises(InputError, match='floats="simplest"'):
        shrink_edges(graph, "flows")
    shrunk = shrink_edges(graph, "flows", floats="simplest")
    assert shrunk.value(nx.min_cost_flow(shrunk.graph)) == 2
