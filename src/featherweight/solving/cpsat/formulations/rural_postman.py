"""Min-Max k-Rural Postman."""

from collections import Counter, defaultdict
from collections.abc import Container, Sequence
from itertools import combinations, pairwise

from featherweight.problems import RuralPostman
from featherweight.solving.cpsat.expressions import Linear, dot, total
from featherweight.solving.cpsat.formulations.parts import Formulation, arborescence, cluster_cuts, merges
from featherweight.solving.cpsat.program import Program

_LISTED_DEGREE = 7


def formulate_rural_postman(graph: RuralPostman, program: Program, every: bool) -> Formulation:
    """Each vehicle passes edges up to twice, evenly at each vertex and in one piece.

    Vehicles are ordered by the length of their walks, so the first one's is the objective.
    """
    vehicles = min(graph.vehicles, len(graph.required))
    walks = [_only_walk(graph, program)] if vehicles == 1 else _shared_walks(graph, program, vehicles)
    lengths = [dot([length for _, _, length in graph.edges], passes) for passes in walks]
    for longer, shorter in pairwise(lengths):
        program.add(longer, ">=", shorter)

    def decode(values: Sequence[int]) -> list[list[int]]:
        counts = ({edge: int(count.at(values)) for edge, count in enumerate(passes)} for passes in walks)
        return sorted(filter(None, map(graph.closed_walk, counts)))

    choices = [count for passes in walks for count in passes]
    return Formulation(program, total(lengths[:1]), decode, choices, start=_along_a_tree(graph))


def _along_a_tree(graph: RuralPostman) -> list[list[int]] | None:
    """One walk that joins the required edges, and evens their degrees, by edges of a short spanning tree."""
    if not graph.required:
        return []
    passes = Counter(graph.required)
    number = {vertex: i for i, vertex in enumerate(graph.vertices)}
    links = [(number[u], number[v], 0 if e in passes else 1 + w) for e, (u, v, w) in enumerate(graph.edges)]
    at = graph.incidence(edge for edge, _ in merges(len(number), links))
    order = [(graph.edges[graph.required[0]][0], -1)]
    for vertex, upward in order:
        order += [(graph.across(edge, vertex), edge) for edge in at.get(vertex, ()) if edge != upward]
    degree = Counter(end for edge in graph.required for end in graph.edges[edge][:2])
    if not degree.keys() <= dict(order).keys():
        return None
    for vertex, upward in reversed(order[1:]):
        extra = degree[vertex] % 2 or (2 if degree[vertex] and not passes[upward] else 0)
        passes[upward] += extra
        degree[graph.across(upward, vertex)] += extra
    return [graph.closed_walk(dict(sorted(passes.items())))]


def _even_passes(graph: RuralPostman, program: Program, required: Container[int]) -> list[Linear]:
    """How often one vehicle takes each edge: 1 or 2 times if `required`, and evenly at each vertex."""
    once, passes = program.flags(len(graph.edges)), []
    for edge, single in enumerate(once):
        double = ~single if edge in required else program.flag()
        program.add(single + double, "<=", 1)
        passes.append(single + double * 2)
    for at in graph.incidence(edge for edge, (u, v, _) in enumerate(graph.edges) if u != v).values():
        if len(at) > _LISTED_DEGREE:
            program.add(total(once[edge] for edge in at), "==", program.integer(0, len(at) // 2) * 2)
            continue
        # Forbidding each odd set by a clause gives the relaxation the whole parity polytope of the vertex.
        for size in range(1, len(at) + 1, 2):
            for odd in combinations(at, size):
                program.require_any(*(~once[edge] if edge in odd else once[edge] for edge in at))
    return passes


def _only_walk(graph: RuralPostman, program: Program) -> list[Linear]:
    """The passes of a vehicle that takes all required edges. Only their components need to be joined."""
    required = set(graph.required)
    passes = _even_passes(graph, program, required)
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
        passes, present = _even_passes(graph, program, ()), program.flags(len(number))
        # At most one of the flags in a count of passes is 1, so their plain sum says that the edge is used.
        used = [Linear(dict.fromkeys(times.terms, 1)) for times in passes]
        for (u, v, _), flag in zip(edges, used):
            program.add(flag, "<=", present[u])
            program.add(flag, "<=", present[v])
        anchors = program.flags(len(graph.required))
        program.add(total(anchors), "<=", 1)
        roots = [Linear({})] * len(number)
        for edge, anchor in zip(graph.required, anchors):
            program.add(anchor, "<=", used[edge])
            roots[edges[edge][0]] += anchor
        for edge, arcs in zip(proper, arborescence(program, links, present, roots)):
            program.add(used[edge], ">=", total(arcs))
        walks.append(passes)
        serves.append([used[edge] for edge in graph.required])
    for flags in zip(*serves):
        program.add(total(flags), ">=", 1)
    return walks
