"""Independent set and clique, min-power connectivity, power vertex cover and small set expansion."""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from itertools import combinations

from featherweight.core.numbers import Number
from featherweight.problems import Clique, IndependentSet, MinPower, PowerVertexCover, SmallSetExpansion
from featherweight.problems.fields import Vertex
from featherweight.solving.cpsat.expressions import Linear, chosen, dot, total
from featherweight.solving.cpsat.formulations.parts import (
    Formulation,
    Link,
    arborescence,
    cluster_cuts,
    ladder,
    merges,
)
from featherweight.solving.cpsat.program import Program

MAX_PAIRS = 500_000


def formulate_independent_set(graph: IndependentSet | Clique, program: Program, every: bool) -> Formulation:
    """A clause for each pair that conflicts. CP-SAT merges those into clique rows by itself."""
    program.logical = True
    taken = dict(zip(graph.vertices, program.flags(len(graph.vertices))))
    if isinstance(graph, Clique):
        around = {vertex: {vertex: flag} for vertex, flag in taken.items()}
        for u, v in graph.edges:
            around[u][v], around[v][u] = taken[v], taken[u]
        if len(taken) * (len(taken) - 1) // 2 - len(graph.edges) <= MAX_PAIRS:
            for u, v in combinations(taken, 2):
                if v not in around[u]:
                    program.require_any(~taken[u], ~taken[v])
        else:
            # A large sparse graph has too many non-edges to list: each member must see the whole clique.
            size = program.integer(0, max(map(len, around.values())))
            program.add(size, "==", total(taken.values()))
            for vertex, flag in taken.items():
                program.add(total(around[vertex].values()), ">=", size, when=[flag])
    else:
        for u, v in graph.edges:
            program.require_any(~taken[u], ~taken[v])

    def decode(values: Sequence[int]) -> list[Vertex]:
        return [vertex for vertex, flag in taken.items() if flag.at(values)]

    flags = list(taken.values())
    return Formulation(program, dot(graph.vertices.values(), flags), decode, flags, start=[])


def formulate_min_power(graph: MinPower, program: Program, every: bool) -> Formulation:
    """A spanning arborescence, and at each vertex a ladder of powers that reaches its chosen edges."""
    count = len(graph.vertices)
    number = {vertex: i for i, vertex in enumerate(graph.vertices)}
    edges = [(number[u], number[v], weight) for u, v, weight in graph.edges]
    tree = sorted(index for index, _ in merges(count, edges))
    spanning = len(tree) >= count - 1
    useful = _affordable(edges, graph.value(tree)) if spanning else []
    proper = [index for index in useful if edges[index][0] != edges[index][1]]
    links = [edges[index] for index in proper]
    roots = [Linear({}, int(vertex == 0)) for vertex in range(count)]
    arcs = arborescence(program, links, [Linear({}, 1)] * count, roots)
    taken = [Linear({})] * len(edges)
    for index, (forward, backward) in zip(proper, arcs):
        taken[index] = forward + backward
    if every:
        # An optimum may hold more than a tree: any edge that costs nothing extra.
        for index, flag in zip(useful, program.flags(len(useful))):
            program.add(flag, ">=", taken[index])
            taken[index] = flag

    to_parent: list[dict[Number, list[Linear]]] = [defaultdict(list) for _ in range(count)]
    for (u, v, weight), (forward, backward) in zip(links, arcs):
        to_parent[u][weight].append(forward)
        to_parent[v][weight].append(backward)
    powers = []
    for vertex, at in graph.incidence(useful).items():
        reaches, power = ladder(program, [edges[index][2] for index in at])
        powers.append(power)
        for index in at:
            if edges[index][2]:
                program.add(reaches[edges[index][2]], ">=", taken[index])
        # A vertex has one parent, so its arcs of at least a given weight share a single flag.
        heavier = Linear({})
        for weight in reversed(reaches):
            heavier += total(to_parent[number[vertex]][weight])
            program.add(reaches[weight], ">=", heavier)
    for cluster, leaving in cluster_cuts(count, links):
        # Some arc leads from the side without the root, which is vertex 0, to the side with it.
        rootward = []
        for k in leaving:
            forward, backward = arcs[k]
            starts_with_root = (links[k][0] in cluster) == (0 in cluster)
            rootward.append(backward if starts_with_root else forward)
        program.add(total(rootward), ">=", 1)
    return Formulation(
        program, total(powers), partial(chosen, taken), taken, start=tree if spanning else None
    )


def _affordable(edges: Sequence[Link], budget: Number) -> list[int]:
    """The edges that a solution within `budget` can hold, as each vertex pays for its lightest edge."""
    lightest: dict[int, Number] = {}
    for u, v, weight in edges:
        for end in (u, v) if u != v else ():
            lightest[end] = min(weight, lightest.get(end, weight))
    spare = budget - sum(lightest.values())
    extra = (sum(weight - lightest.get(end, 0) for end in {u, v}) for u, v, weight in edges)
    return [index for index, cost in enumerate(extra) if cost <= spare]


def formulate_power_vertex_cover(graph: PowerVertexCover, program: Program, every: bool) -> Formulation:
    """Each vertex climbs the ladder of the weights at it, and each edge needs one end on its rung."""
    at = graph.incidence(range(len(graph.edges)))
    edge_of = {vertex: {graph.edges[edge][2]: edge for edge in reversed(at[vertex])} for vertex in at}
    reaches, powers = {}, []
    for vertex, weights in edge_of.items():
        reaches[vertex], power = ladder(program, weights)
        powers.append(power)
    for u, v, weight in graph.edges:
        if weight:
            program.require_any(reaches[u][weight], reaches[v][weight])
    if graph.support is not None:
        program.add(total(rungs[min(rungs)] for rungs in reaches.values() if rungs), "<=", graph.support)

    def decode(values: Sequence[int]) -> list[list[object]]:
        levels = zip(edge_of, (power.at(values) for power in powers))
        return [[vertex, edge_of[vertex][level]] for vertex, level in levels if level]

    choices = [flag for rungs in reaches.values() for flag in rungs.values()]
    return Formulation(program, total(powers), decode, choices)


def formulate_small_set_expansion(graph: SmallSetExpansion, program: Program, every: bool) -> Formulation:
    """The weight of the cut edges, divided by the number of vertices inside."""
    inside = dict(zip(graph.vertices, program.flags(len(graph.vertices))))
    size = total(inside.values())
    program.add(size, ">=", 1)
    program.add(size, "<=", len(inside) // 2)
    edges = [(u, v, weight) for u, v, weight in graph.edges if u != v]
    cut = program.flags(len(edges))
    degree: dict[Vertex, Number] = dict.fromkeys(inside, 0)
    for (u, v, weight), flag in zip(edges, cut):
        for here, there in ((u, v), (v, u)):
            program.require_any(~inside[here], inside[there], flag)
            degree[here] += weight

    def decode(values: Sequence[int]) -> list[Vertex]:
        return [vertex for vertex, flag in inside.items() if flag.at(values)]

    start = [min(degree, key=degree.__getitem__)] if len(inside) > 1 else None
    objective = dot([weight for _, _, weight in edges], cut)
    return Formulation(program, objective, decode, list(inside.values()), size, start)
