"""Weighted Independent Set, and its complement, Weighted Clique."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from featherweight.core.errors import InputError
from featherweight.core.inputs import exact
from featherweight.core.numbers import Number
from featherweight.goals import Expression, Weights, total
from featherweight.goals.weights import shown
from featherweight.problems.fields import Vertex, known_vertex, listed, vertex, vertex_set
from featherweight.problems.problem import Problem


@dataclass(frozen=True, repr=False)
class VertexProblem(Problem):
    """Choose vertices of the largest total weight. A solution is a list of vertices."""

    sense = "max"

    vertices: Mapping[Vertex, Number]
    edges: Sequence[tuple[Vertex, Vertex]]

    def __post_init__(self) -> None:
        super().__post_init__()
        if not isinstance(self.vertices, Mapping):
            found = type(self.vertices).__name__
            raise InputError(f"expected a mapping from each name to its weight, found {found}", "vertices")
        vertices = dict(self.vertices)
        if not (set(map(type, vertices)) <= {int, str} and set(map(type, vertices.values())) <= {int}):
            vertices = {
                vertex(name, "vertices"): exact(weight, place=f"vertices[{shown(name)}]")
                for name, weight in vertices.items()
            }
        edges = listed(self.edges, "edges", "a list of edges", ordered=False)
        self._store(vertices=vertices, edges=tuple(_ends(edge, i, vertices) for i, edge in enumerate(edges)))

    def _read(self, solution: Any) -> set[Vertex]:
        return set(vertex_set(solution, "solution", self.vertices))

    @cached_property
    def goal(self) -> Expression:
        return total(Weights(self.vertices, "vertices"), over=self._read)


@dataclass(frozen=True, repr=False)
class IndependentSet(VertexProblem):
    """The heaviest set of vertices that holds no edge. A loop bars its vertex."""

    problem = "independent-set"

    def feasible(self, solution: Any) -> bool:
        chosen = self._read(solution)
        return not any(u in chosen and v in chosen for u, v in self.edges)


@dataclass(frozen=True, repr=False)
class Clique(VertexProblem):
    """The heaviest set of vertices of which every two are adjacent."""

    problem = "clique"

    def feasible(self, solution: Any) -> bool:
        chosen = self._read(solution)
        inside = {frozenset((u, v)) for u, v in self.edges if u != v and u in chosen and v in chosen}
        return 2 * len(inside) == len(chosen) * (len(chosen) - 1)


def _ends(edge: Any, position: int, known: Mapping[Vertex, Number]) -> tuple[Vertex, Vertex]:
    if type(edge) not in (list, tuple) or len(edge) != 2:
        edge = listed(edge, f"edges[{position}]", "[u, v]", 2)
    u, v = edge
    if type(u) in (int, str) and type(v) in (int, str) and u in known and v in known:
        return u, v
    return known_vertex(u, f"edges[{position}][0]", known), known_vertex(v, f"edges[{position}][1]", known)
