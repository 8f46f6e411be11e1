"""What the problems on edge-weighted graphs share."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from featherweight.core.numbers import Number
from featherweight.goals import Weights
from featherweight.problems.fields import Edge, Vertex, weighted_edges
from featherweight.problems.problem import Problem


@dataclass(frozen=True, repr=False)
class EdgeProblem(Problem):
    """A problem on an undirected graph, given as (u, v, weight). Loops and parallel edges are allowed.

    The vertices are the ends of the edges; an isolated vertex v is written as the loop (v, v, 0).
    """

    edges: Sequence[Edge]

    def __post_init__(self) -> None:
        super().__post_init__()
        self._store(edges=weighted_edges(self.edges))

    @cached_property
    def vertices(self) -> tuple[Vertex, ...]:
        """The vertices, in order of first appearance."""
        return tuple(dict.fromkeys(end for u, v, _ in self.edges for end in (u, v)))

    @cached_property
    def weight(self) -> Weights:
        """The function from an edge's index to its weight."""
        return Weights([weight for _, _, weight in self.edges], "edges")

    def _refilled(self, name: str, numbers: Sequence[Number]) -> object:
        if name == "edges":
            return [(u, v, weight) for (u, v, _), weight in zip(self.edges, numbers)]
        return super()._refilled(name, numbers)

    def incidence(self, chosen: Iterable[int]) -> dict[Vertex, list[int]]:
        """For each vertex that the `chosen` edges meet, the indices of those at it. A loop comes once."""
        at: dict[Vertex, list[int]] = defaultdict(list)
        for edge in chosen:
            u, v, _ = self.edges[edge]
            at[u].append(edge)
            if u != v:
                at[v].append(edge)
        return at

    def across(self, edge: int, end: Vertex) -> Vertex:
        """The other end of an edge."""
        u, v, _ = self.edges[edge]
        return v if u == end else u

    def components(self, chosen: Iterable[int]) -> dict[Vertex, int]:
        """For every vertex, the number of its component under the `chosen` edges, from 0. Linear time."""
        at = self.incidence(chosen)
        component: dict[Vertex, int] = {}
        for number, root in enumerate(vertex for vertex in self.vertices if vertex not in component):
            component[root] = number
            stack = [root]
            while stack:
                for edge in at[stack.pop()]:
                    for end in self.edges[edge][:2]:
                        if end not in component:
                            component[end] = number
                            stack.append(end)
        return component
