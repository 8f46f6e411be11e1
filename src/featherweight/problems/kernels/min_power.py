"""Min-power by feedback edge number g: at most 28g - 28 vertices (10 for g = 1), in linear time.

While the rules run, a vertex pays the larger of its floor and its heaviest chosen edge.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from featherweight.core.numbers import Number, simplify
from featherweight.problems.fields import Vertex
from featherweight.problems.graphs import MinPower
from featherweight.problems.kernels.kernel import Kernel, disjoint_edges, infeasible, solved, unchanged

RULE = "feedback edge number"

LONGEST_KEPT_PATH = 5
"""The gadget that replaces a longer path has this many edges."""

Neighbours = dict[Vertex, dict[Vertex, int]]
"""For each vertex, the index of the edge to each of its neighbours."""


@dataclass
class _Reduced:
    """The graph being built. `stands_for` holds, for each edge, the input edge that goes when it goes."""

    floor: defaultdict[Vertex, Number] = field(default_factory=lambda: defaultdict(int))
    edges: list[tuple[Vertex, Vertex, Number]] = field(default_factory=list)
    stands_for: list[int] = field(default_factory=list)
    offset: Number = 0

    def add_path(self, vertices: Sequence[Vertex], weights: Sequence[Number], inputs: Sequence[int]) -> None:
        self.edges += [(u, v, weight) for (u, v), weight in zip(pairwise(vertices), weights)]
        self.stands_for += inputs


def min_power_kernel(instance: MinPower) -> Kernel:
    """The kernel. A tree is decided, and so is a graph that is not connected."""
    if not instance.feasible(range(len(instance.edges))):
        return infeasible(RULE, instance, MinPower(disjoint_edges(2)))
    neighbours = _simple_graph(instance)
    useful = sorted({edge for at in neighbours.values() for edge in at.values()})
    if len(useful) < len(neighbours) or not neighbours:
        return solved(RULE, instance, MinPower([]), useful)

    reduced = _Reduced()
    weights = instance.weight.group.numbers
    _remove_leaves(neighbours, weights, reduced)
    for vertices, path in _paths(neighbours):
        if len(path) <= LONGEST_KEPT_PATH:
            reduced.add_path(vertices, [weights[edge] for edge in path], path)
        else:
            _add_gadget(vertices, path, [weights[edge] for edge in path], reduced)
    _floors_to_leaves(reduced)
    if len(reduced.edges) > len(instance.edges):
        return unchanged(RULE, instance)

    names: dict[Vertex, int] = defaultdict(lambda: len(names) + 1)
    kernel = MinPower([(names[u], names[v], weight) for u, v, weight in reduced.edges])

    def undo(solution: Any) -> list[int]:
        chosen = set(kernel.chosen(solution))
        dropped = {edge for i, edge in enumerate(reduced.stands_for) if i not in chosen}
        return [edge for edge in useful if edge not in dropped]

    return Kernel(RULE, instance, kernel, undo, simplify(reduced.offset))


def _simple_graph(instance: MinPower) -> Neighbours:
    """Without loops, and with only the lightest of parallel edges: no solution gains by the others."""
    neighbours: Neighbours = {vertex: {} for vertex in instance.vertices}
    for edge, (u, v, weight) in enumerate(instance.edges):
        if u != v and (v not in neighbours[u] or weight < instance.edges[neighbours[u][v]][2]):
            neighbours[u][v] = neighbours[v][u] = edge
    return neighbours


def _remove_leaves(neighbours: Neighbours, weights: Sequence[Number], reduced: _Reduced) -> None:
    """A leaf's edge is in every solution. The graph has a cycle, so something is always left."""
    leaves = [vertex for vertex, at in neighbours.items() if len(at) == 1]
    for leaf in leaves:
        [(parent, edge)] = neighbours.pop(leaf).items()
        reduced.offset += max(reduced.floor.pop(leaf, 0), weights[edge])
        reduced.floor[parent] = max(reduced.floor[parent], weights[edge])
        del neighbours[parent][leaf]
        if len(neighbours[parent]) == 1:
            leaves.append(parent)


def _paths(neighbours: Neighbours) -> Iterator[tuple[list[Vertex], list[int]]]:
    """The vertices and edges of each path between vertices of degree 3 or more, or of a bare cycle."""
    ends = [vertex for vertex, at in neighbours.items() if len(at) > 2] or [next(iter(neighbours))]
    is_end = set(ends)
    arrived_by = set()
    for start in ends:
        for step, edge in neighbours[start].items():
            if edge in arrived_by:
                continue
            vertices, path = [start, step], [edge]
            while vertices[-1] not in is_end:
                step, edge = next(pair for pair in neighbours[vertices[-1]].items() if pair[1] != edge)
                vertices.append(step)
                path.append(edge)
            arrived_by.add(edge)
            yield vertices, path


def _add_gadget(vertices: Sequence[Vertex], path: Sequence[int], w: Sequence[Number], into: _Reduced) -> None:
    """A solution omits at most one edge of a path: the first, the last, or best the one that saves most.

    Edge j joins vertices j and j + 1. Without it these pay left(j) and right(j).
    """
    floor, last = into.floor, len(path) - 1

    def left(j: int) -> Number:
        return max(floor[vertices[j]], w[j - 1])

    def right(j: int) -> Number:
        return max(floor[vertices[j + 1]], w[j + 1])

    best = max(range(1, last), key=lambda j: max(0, w[j] - left(j)) + max(0, w[j] - right(j)))
    floors = [right(0), left(best), right(best), left(last)]
    into.offset += sum(max(right(j), w[j]) for j in range(last))
    into.offset -= sum(map(max, floors, [w[0], w[best], w[best], w[last]]))
    inner = vertices[1:5]  # any four names that the path gives up
    floor.update(zip(inner, floors))
    into.add_path(
        [vertices[0], *inner, vertices[-1]],
        [w[0], min(w), w[best], min(w), w[last]],
        [path[0], path[best], path[best], path[best], path[last]],
    )


def _floors_to_leaves(reduced: _Reduced) -> None:
    """A leaf enforces each floor that can bind. It pays that floor itself, which the offset takes back."""
    lightest: dict[Vertex, Number] = {}
    for u, v, weight in reduced.edges:
        for end in (u, v):
            lightest[end] = min(lightest.get(end, weight), weight)
    for vertex, weight in lightest.items():
        if reduced.floor[vertex] > weight:
            reduced.edges.append((vertex, object(), reduced.floor[vertex]))
            reduced.offset -= reduced.floor[vertex]
