"""Min-max rural postman: at most 3|R| vertices, by one shortest-path search from each required end.

Between two required edges a walk may as well take a shortest path. Unlike in the paper's Lemma 5.9 the
graph is not made complete: a path through another required end is left to the two halves that it joins.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from heapq import heappop, heappush
from typing import Any

from featherweight.core.numbers import Number, clear_denominators
from featherweight.problems.fields import Edge, Vertex
from featherweight.problems.kernels.kernel import Kernel, disjoint_edges, infeasible, solved, unchanged
from featherweight.problems.rural_postman import RuralPostman

RULE = "required edges"

Arcs = Sequence[Sequence[tuple[int, int, int]]]
"""For each vertex, by number: (neighbour, length, edge index)."""


def rural_postman_kernel(instance: RuralPostman) -> Kernel:
    """The kernel. No required edge, or more components with one than there are vehicles, is decided."""
    edges, required = instance.edges, instance.required
    if not required:
        return solved(RULE, instance, RuralPostman([], [], instance.vehicles), [])
    component = instance.components(range(len(edges)))
    if len({component[edges[edge][0]] for edge in required}) > instance.vehicles:
        apart = disjoint_edges(instance.vehicles + 1)
        return infeasible(RULE, instance, RuralPostman(apart, range(len(apart)), instance.vehicles))

    links = [(edges[edge], [edge]) for edge in required] + _shortcuts(instance)
    if len(links) > len(edges) and len(instance.vertices) <= 3 * len(required):
        return unchanged(RULE, instance)
    kernel = RuralPostman([edge for edge, _ in links], range(len(required)), instance.vehicles)

    def undo(solution: Any) -> list[list[int]]:
        walks = []
        for walk in kernel.walks(solution):
            passes = Counter(edge for link in walk for edge in links[link][1])
            # Paths may overlap. Two passes fewer leave the walk closed and connected, and no longer.
            walks.append(instance.closed_walk({edge: 2 - count % 2 for edge, count in passes.items()}))
        return walks

    return Kernel(RULE, instance, kernel, undo)


def _shortcuts(instance: RuralPostman) -> list[tuple[Edge, list[int]]]:
    """Edges that keep all distances between required ends, each with the path that it stands for."""
    edges = instance.edges
    direct: dict[frozenset[Vertex], Number] = {}
    for u, v, length in (edges[edge] for edge in instance.required):
        direct[frozenset((u, v))] = min(direct.get(frozenset((u, v)), length), length)

    found = {}
    for u, v, path in _shortest_paths(instance):
        ends, length = frozenset((u, v)), sum(edges[edge][2] for edge in path)
        if ends not in direct or (length < direct[ends] and len(path) == 1):
            found[ends] = ((u, v, length), path)
        elif length < direct[ends]:
            # The third vertex of a required edge: with it, a simple graph stays simple.
            middle, first = instance.across(path[0], u), edges[path[0]][2]
            found[frozenset((u, middle))] = ((u, middle, first), path[:1])
            found[frozenset((middle, v))] = ((middle, v, length - first), path[1:])
    return list(found.values())


def _shortest_paths(instance: RuralPostman) -> Iterator[tuple[Vertex, Vertex, list[int]]]:
    """A shortest path for each two required ends, unless one runs through a third."""
    names = instance.vertices
    number = {name: i for i, name in enumerate(names)}
    arcs: list[list[tuple[int, int, int]]] = [[] for _ in names]
    lengths = clear_denominators(instance.weight.group.numbers)[0]
    for edge, ((u, v, _), length) in enumerate(zip(instance.edges, lengths)):
        # Of equally short paths the one with fewer edges wins. So every edge has a positive length, and
        # the halves of a path are shorter than the path, which is what lets them stand for it.
        arcs[number[u]].append((number[v], length * len(names) + 1, edge))
        arcs[number[v]].append((number[u], length * len(names) + 1, edge))
    ends = {number[end] for edge in instance.required for end in instance.edges[edge][:2]}
    for source in sorted(ends):
        tree = _search(arcs, source, ends)
        for target in sorted(end for end in ends.intersection(tree) if end > source):
            path, here = [], target
            while here != source:
                here, edge = tree[here]
                path.append(edge)
            yield names[source], names[target], path[::-1]


def _search(arcs: Arcs, source: int, ends: set[int]) -> Mapping[int, tuple[int, int]]:
    """Dijkstra's tree as (parent, edge), cut off behind the `ends`.

    A path is open until it passes an end. The search stops once none is open, or all later ends are settled.
    """
    tree, settled, best = {}, set(), {source: 0}
    heap = [(0, True, source, source, -1)]
    still_open, wanted = 1, {end for end in ends if end > source}
    while still_open and wanted:
        distance, is_open, here, parent, edge = heappop(heap)
        still_open -= is_open
        if here in settled:
            continue
        settled.add(here)
        wanted.discard(here)
        if is_open:
            tree[here] = (parent, edge)
        is_open = is_open and (here == source or here not in ends)
        for there, length, edge in arcs[here]:
            further = distance + length
            if further <= best.get(there, further):
                best[there] = further
                heappush(heap, (further, is_open, there, here, edge))
                still_open += is_open
    return tree
