"""Routes against networkx, and "minimal" against brute force."""

import json
import random
from fractions import Fraction
from itertools import product

import networkx as nx
import pytest

import featherweight as fw
from featherweight.adapters import from_graph, shrink_edges
from tests.lying_highs import break_highs, make_highs_lie

KINDS = [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph]
LENGTHS = [
    lambda rng: rng.randint(1, 4) * 1000,
    lambda rng: Fraction(rng.randint(1, 10**6), 997),
    lambda rng: 10 ** rng.choice([0, 20, 400]) + rng.randint(0, 2),
]


def network(seed, nodes, edges):
    rng = random.Random(seed)
    graph, length = KINDS[seed % 4](), LENGTHS[seed // 4 % 3]
    graph.add_nodes_from(range(nodes))
    for _ in range(edges):
        graph.add_edge(rng.randrange(nodes), rng.randrange(nodes), weight=length(rng))
    busy = [node for node in graph if graph.degree(node)]
    return graph, rng.sample(busy, min(2, len(busy))) if seed % 5 == 0 else None


def tight_arcs(graph, sources):
    """The arcs on shortest paths from each source. They determine those paths, and the paths them."""
    found = set()
    for source in sources or graph:
        distance = nx.single_source_dijkstra_path_length(graph, source)
        for index, (u, v, length) in enumerate(graph.edges(data="weight")):
            for a, b in [(u, v)] if graph.is_directed() else [(u, v), (v, u)]:
                if a in distance and distance[a] + length == distance[b]:
                    found.add((source, index, a))
    return found


def weighted(graph, weights):
    copy = graph.copy()
    for (*_, data), weight in zip(copy.edges(data=True), weights):
        data["weight"] = weight
    return copy


@pytest.mark.parametrize("seed", range(36))
def test_every_shortest_path_and_tie_is_kept(seed):
    graph, sources = network(seed, 12, 22)
    shrunk = shrink_edges(graph, "routes", sources=sources)
    weights = [weight for *_, weight in shrunk.graph.edges(data="weight")]
    assert all(type(weight) is int and weight > 0 for weight in weights)
    assert shrunk.lower_bound <= shrunk.largest == max(weights) < 30
    assert tight_arcs(shrunk.graph, sources) == tight_arcs(graph, sources)
    before, after = (from_graph(each, "routes", sources=sources) for each in (graph, shrunk.graph))
    assert fw.verify_instance(before, after, json.loads(json.dumps(shrunk.certificate))).exact


@pytest.mark.parametrize("seed", range(48))
def test_minimal_is_the_true_minimum(seed):
    graph, sources = network(seed, 4, 6)
    shrunk, wanted = shrink_edges(graph, "routes", sources=sources), tight_arcs(graph, sources)
    assert shrunk.minimal
    smaller = product(range(1, shrunk.largest), repeat=graph.number_of_edges())
    assert not any(tight_arcs(weighted(graph, weights), sources) == wanted for weights in smaller)


@pytest.mark.parametrize("lying", [False, True])
def test_highs_may_fail_or_lie(lying, monkeypatch):
    graphs = [network(seed, 6, 11)[0] for seed in range(4, 8)]
    least = [shrink_edges(graph, "routes").largest for graph in graphs]
    make_highs_lie(monkeypatch, 1) if lying else break_highs(monkeypatch)
    for graph, largest in zip(graphs, least):
        shrunk = shrink_edges(graph, "routes")
        assert shrunk.lower_bound <= largest <= shrunk.largest
        assert tight_arcs(shrunk.graph, None) == tight_arcs(graph, None)


@pytest.mark.parametrize("seed", range(12))
def test_the_checker_accepts_just_the_weights_that_keep_the_routes(seed):
    (graph, sources), rng = network(seed, 7, 12), random.Random(seed)
    routes, wanted = from_graph(graph, "routes", sources=sources), tight_arcs(graph, sources)
    certificate = fw.shrink_instance(routes).certificate
    witness, verdicts = certificate["steps"][0]["witness"], set()
    for good, position, step in product([witness["weights"]], range(len(routes.edges)), (-1, 1, 9)):
        weights = witness["weights"] = [
            w + step * (i == position) + rng.choice([0] * 9 + [1]) for i, w in enumerate(good)
        ]
        try:
            verdict = (
                min(weights) > 0
                and fw.verify_instance(routes, routes.with_numbers([weights]), certificate).exact
            )
        except fw.CheckError:
            verdict = False
        assert verdict == (min(weights) > 0 and tight_arcs(weighted(graph, weights), sources) == wanted)
        verdicts.add(verdict)
    assert False in verdicts


def test_a_grid_of_equal_lengths_keeps_all_its_ties():
    graph = nx.grid_2d_graph(6, 6)
    for u, v, data in graph.edges(data=True):
        data["weight"] = 0.7 if u[0] == v[0] else 1.9
    assert shrink_edges(graph, "routes").largest == 1


def ring(detour):
    """One long link competes with `detour` short ones, and loses."""
    graph = nx.path_graph(detour + 1)
    nx.set_edge_attributes(graph, 1.5, "weight")
    graph.add_edge(0, detour, weight=1000)
    return graph


def test_a_limit_that_cannot_be_met_gives_the_best_and_the_bound():
    assert shrink_edges(ring(9), "routes", max_weight=10).largest == 10
    with pytest.raises(fw.FitError, match="largest weight of 10, and the lower bound is 10") as caught:
        shrink_edges(ring(9), "routes", max_weight=9)
    assert (caught.value.best, caught.value.lower_bound) == (10, 10)


@pytest.mark.parametrize("seed", [4, 5, 16, 17])
def test_rounding_states_the_longest_detour(seed):
    graph = network(seed, 10, 30)[0]
    shrunk = shrink_edges(graph, "routes", max_weight=2, approximate=True)
    detours = [
        nx.path_weight(graph, path, "weight") - distance
        for source, distances in nx.all_pairs_dijkstra_path_length(graph)
        for target, distance in distances.items()
        for path in nx.all_shortest_paths(shrunk.graph, source, target, "weight")
    ]
    assert shrunk.largest <= 2
    assert not shrunk.minimal
    assert shrunk.max_loss == max(detours) > 0


def test_a_rounded_result_cannot_pass_for_exact():
    routes = from_graph(ring(9), "routes")
    shrunk = fw.shrink_instance(routes, max_weight=3, approximate=True)
    certificate = shrunk.certificate
    certificate["claims"] |= {"exact": True, "max_loss": None}
    for rounded in (True, False):
        certificate["steps"][0]["witness"]["rounded"] = rounded
        with pytest.raises(fw.CheckError):
            fw.verify_instance(routes, shrunk.instance, certificate)


@pytest.mark.parametrize("length", [0, -2.5])
def test_a_length_that_is_not_positive_is_refused_by_name(length):
    with pytest.raises(fw.InputError, match=r"edge \('a', 'b'\): routes need lengths above 0"):
        shrink_edges(nx.Graph([("a", "b", {"weight": length})]), "routes")


def test_an_empty_graph_and_a_time_limit_of_zero():
    assert shrink_edges(nx.empty_graph(3), "routes").minimal
    graph = network(4, 12, 22)[0]
    assert tight_arcs(shrink_edges(graph, "routes", time_limit=0).graph, None) == tight_arcs(graph, None)


def test_an_edge_list_goes_through_its_files(tmp_path):
    file, out, cert = (tmp_path / name for name in ("a.csv", "b.csv", "c.json"))
    file.write_text("from,to,km,length\na,b,x,10.5\nb,c,y,20.25\na,c,z,30.75\nc,d,w,1e30\n")
    assert fw.shrink_file(file, out, cert, keep="routes").json()["routes"]["minimal"]
    assert out.read_text() == "from,to,km,length\na,b,x,1\nb,c,y,1\na,c,z,2\nc,d,w,1\n"
    assert "routes only" in repr(fw.verify_file(file, out, cert))
    out.write_text(out.read_text().replace("z,2", "z,3"))
    with pytest.raises(fw.CheckError):
        fw.verify_file(file, out, cert)


def test_a_list_with_both_directions_must_say_what_they_are(tmp_path):
    (file := tmp_path / "a.csv").write_text("from,to,length\na,b,10\nb,a,30\nb,c,5\n")
    with pytest.raises(fw.InputError, match="directed=True or directed=False"):
        fw.shrink_file(file, keep="routes")
    assert fw.shrink_file(file, keep="routes", directed=True).instance.lengths == [1, 1, 1]
    assert fw.shrink_file(file, keep="routes", directed=False).instance.lengths == [1, 2, 1]
    with pytest.raises(fw.InputError, match="there is no vertex 'z'"):
        fw.shrink_file(file, keep="routes", directed=True, sources="z")
    file.write_text("from,to,length\na,b,10\nb,c,0\n")
    with pytest.raises(fw.InputError, match=r"a\.csv:3: the edge from 'b' to 'c' has length 0"):
        fw.shrink_file(file, keep="routes")


def test_a_report_that_gains_nothing_points_to_routes():
    rng = random.Random(0)
    edges = [(i, (i + 1) % 300, rng.getrandbits(20)) for i in range(300)]
    assert "only shortest paths matter" in repr(fw.shrink_instance(fw.problems.MinPower(edges), effort=0))
