"""Min-Max k-Rural Postman."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

from featherweight.problems import RuralPostman
from featherweight.solving.connectivity import arborescence, cluster_cuts
from featherweight.solving.formulation import Formulation
from featherweight.solving.linear import Linear, dot, total
from featherweight.solving.program import Program


def formulate(graph: RuralPostman, program: Program, every: bool) -> Formulation:
    """Each vehicle passes edges up to twice, evenly at each vertex and in one piece.

    Vehicles are ordered by the length of their walks, so the first one's is the objective.
    """
    vehicles = min(graph.vehicles, len(graph.required))
    walks = [_only_walk(graph, program)] if vehicles == 1 else _shared_walks(graph, program, vehicles)
    for passes in walks:
        for at in graph.incidence(edge for edge, (u, v, _) in enumerate(graph.edges) if u != v).values():
            program.add(total(passes[edge] for edge in at), "==", program.integer(0, len(at)) * 2)
    lengths = [dot([length for _, _, length in graph.edges], passes) for passes in walks]
    for longer, shorter in pairwise(lengths):
        program.add(longer, ">=", shorter)

    def decode(values: Sequence[int]) -> list[list[int]]:
        counts = ({edge: int(count.at(values)) for edge, count in enumerate(passes)} for passes in walks)
        return sorted(filter(None, map(graph.closed_walk, counts)))

    return Formulation(program, total(lengths[:1]), decode, [count for passes in walks for count in passes])


def _only_walk(graph: RuralPostman, program: Program) -> list[Linear]:
    """The passes of a vehicle that takes all required edges. Only their components need to be joined."""
    required = set(graph.required)
    passes = [program.integer(int(edge in required), 2) for edge in range(len(graph.edges))]
    piece = graph.components(required)
    count = max(piece.values()) + 1
    needed = {piece[graph.edges[edge][0]] for edge in required}
    present = [Linear({}, 1) if number in needed else program.flag() for number in range(count)]
    crossing = [edge for edge, (u, v, _) in enumerate(graph.edges) if piece[u] != piece[v]]
    links = [(piece[u], piece[v], length) for u, v, length in map(graph.edges.__getitem__, crossing)]
    roots = [Linear({}, int(number == min(needed))) for number in range(count)]
    around: dict[int, list[Linear]] = defaultdict(list)
    for edge, link, arcs in zip(crossing, links, arborescence(program, links, present, roots)):
        program.add(passes[edge], ">=", total(arcs))
        around[link[0]].append(passes[edge])
        around[link[1]].append(passes[edge])
    for (u, v, _), times in zip(graph.edges, passes):
        for number in {piece[u], piece[v]} - needed:
            program.add(times, "<=", present[number] * 2)
    # A closed walk crosses every cut that it must cross twice.
    for number in range(count):
        if needed != {number}:
            program.add(total(around[number]), ">=", present[number] * 2)
    for cluster, leaving in cluster_cuts(count, links):
        if cluster & needed and needed - cluster:
            program.add(total(passes[crossing[k]] for k in leaving), ">=", 2)
    return passes


def _shared_walks(graph: RuralPostman, program: Program, vehicles: int) -> list[list[Linear]]:
    """The passes of each of several vehicles. A walk has its root at a required edge that it takes."""
    number = {vertex: i for i, vertex in enumerate(graph.vertices)}
    edges = [(number[u], number[v], length) for u, v, length in graph.edges]
    proper = [edge for edge, (u, v, _) in enumerate(edges) if u != v]
    links = [edges[edge] for edge in proper]
    walks, serves = [], []
    for _ in range(vehicles):
        once, twice, present = (program.flags(len(items)) for items in (edges, edges, number))
        for (u, v, _), first, second in zip(edges, once, twice):
            program.require_any(first, ~second)
            program.require_any(~first, present[u])
            program.require_any(~first, present[v])
        anchors = program.flags(len(graph.required))
        program.add(total(anchors), "<=", 1)
        roots = [Linear({})] * len(number)
        for edge, anchor in zip(graph.required, anchors):
            program.require_any(~anchor, once[edge])
            roots[edges[edge][0]] += anchor
        for edge, arcs in zip(proper, arborescence(program, links, present, roots)):
            program.add(once[edge], ">=", total(arcs))
        walks.append([first + second for first, second in zip(once, twice)])
        serves.append([once[edge] for edge in graph.required])
    for flags in zip(*serves):
        program.require_any(*flags)
    return walks
