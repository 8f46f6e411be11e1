"""Problems on the edges of a graph: min-power connectivity, small set expansion and power vertex cover."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import itemgetter
from typing import Any

from featherweight.core.inputs import whole
from featherweight.core.numbers import Number
from featherweight.goals import Condition, Expression, Factor, Weights, maximum, total
from featherweight.problems.fields import (
    Edge,
    Vertex,
    distinct,
    index,
    known_vertex,
    listed,
    subset,
    vertex_set,
    weighted_edges,
)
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


@dataclass(frozen=True, repr=False)
class MinPower(EdgeProblem):
    """Connect all vertices, where each pays for its heaviest chosen edge. A solution lists edge indices."""

    problem = "min-power"

    def chosen(self, solution: Any) -> list[int]:
        """The edges of a solution, checked."""
        return subset(solution, "solution", len(self.edges), "edge")

    def feasible(self, solution: Any) -> bool:
        return not any(self.components(self.chosen(solution)).values())

    @cached_property
    def goal(self) -> Expression:
        # An edge has two ends, so it is the heaviest edge of at most two vertices.
        return total(maximum(self.weight), over=self._at_each_vertex, limit=len(self.vertices), uses=2)

    def _at_each_vertex(self, solution: Any) -> Iterable[list[int]]:
        return self.incidence(self.chosen(solution)).values()


@dataclass(frozen=True, repr=False)
class SmallSetExpansion(EdgeProblem):
    """A non-empty set S of at most half the vertices with the least cut(S) / |S|. A solution lists S."""

    problem = "small-set-expansion"

    def _read(self, solution: Any) -> set[Vertex]:
        return set(vertex_set(solution, "solution", dict.fromkeys(self.vertices)))

    def feasible(self, solution: Any) -> bool:
        return 1 <= len(self._read(solution)) <= len(self.vertices) // 2

    @cached_property
    def goal(self) -> Expression:
        size = Factor(len, most=len(self.vertices) // 2, name="|S|")
        return (total(self.weight, over=self._cut) / size).at(self._read)

    def _cut(self, inside: set[Vertex]) -> list[int]:
        return [i for i, (u, v, _) in enumerate(self.edges) if (u in inside) != (v in inside)]


@dataclass(frozen=True, repr=False)
class PowerVertexCover(EdgeProblem):
    """The least total power such that every edge has an end whose power is at least its weight.

    A solution lists pairs [vertex, edge index], at most `support` of them: the vertex's power is that
    edge's weight, and the other vertices have none. Some optimum has this form, and it means the same
    under shrunk weights, which a list of powers would not.
    """

    problem = "power-vertex-cover"

    support: int | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.support is not None:
            self._store(support=whole(self.support, "support", 0))

    def assignment(self, solution: Any) -> dict[Vertex, int]:
        """The pairs of a solution, checked."""
        known = dict.fromkeys(self.vertices)
        names, edges = [], []
        for i, pair in enumerate(listed(solution, "solution", "a list of [vertex, edge]", ordered=False)):
            name, edge = listed(pair, f"solution[{i}]", "[vertex, edge index]", 2)
            names.append(known_vertex(name, f"solution[{i}][0]", known))
            edges.append(index(edge, f"solution[{i}][1]", len(self.edges), "edge"))
        return dict(zip(distinct(names, "solution", "vertex"), edges))

    def powers(self, solution: Any) -> dict[Vertex, Number]:
        """The power of each vertex that `solution` lists."""
        return {vertex: self.edges[edge][2] for vertex, edge in self.assignment(solution).items()}

    def feasible(self, solution: Any) -> bool:
        power = self.powers(solution)
        if self.support is not None and len(power) > self.support:
            return False
        return all(max(power.get(u, 0), power.get(v, 0)) >= weight for u, v, weight in self.edges)

    @cached_property
    def goal(self) -> Expression:
        powered = len(self.vertices) if self.support is None else min(self.support, len(self.vertices))
        return total(
            self.weight, lambda solution: self.assignment(solution).values(), limit=powered, uses=powered
        )

    def _conditions(self) -> list[Condition]:
        # For a pair (the edges that give power to an edge's ends, that edge): is it covered?
        return [maximum(self.weight, over=itemgetter(0), default=0) >= self.weight.at(itemgetter(1))]
