"""A network whose link lengths matter only through its shortest paths."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, ClassVar, Literal, Self

from featherweight.core.blocks import Block
from featherweight.core.errors import InputError
from featherweight.core.numbers import Number
from featherweight.core.wording import option_place
from featherweight.problems.fields import Edge, Vertex, indices, known_vertex, listed, weighted_edges


@dataclass(frozen=True, repr=False)
class Routes:
    """Edges (u, v, length), with the shortest paths that start at `sources`, by default at every vertex.

    Parallel edges and loops are allowed. A solution lists the indices of the edges of a walk.
    """

    problem: ClassVar[str] = "routes"
    sense: ClassVar[Literal["min", "max"]] = "min"

    edges: Sequence[Edge]
    directed: bool = False
    sources: Sequence[Vertex] | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "edges", weighted_edges(self.edges))
        for i, (u, v, length) in enumerate(self.edges):
            if not length and u != v:
                raise InputError(zero_length(u, v), f"edges[{i}][2]")
        if not isinstance(self.directed, bool):
            raise InputError("expected true or false", "directed")
        if self.sources is not None:
            place = option_place("sources")
            names = listed(self.sources, place, "a list of vertices", ordered=False)
            if not names:
                raise InputError("names no vertex", place)
            known = {known_vertex(name, place, self.vertices) for name in names}
            object.__setattr__(self, "sources", tuple(name for name in self.vertices if name in known))

    def __repr__(self) -> str:
        return f"<routes (edges: {len(self.edges):,})>"

    @cached_property
    def vertices(self) -> dict[Vertex, int]:
        """The vertices, numbered in order of first appearance."""
        return {
            name: i for i, name in enumerate(dict.fromkeys(end for edge in self.edges for end in edge[:2]))
        }

    @property
    def lengths(self) -> list[Number]:
        """The length of each edge."""
        return [length for _, _, length in self.edges]

    @property
    def starts(self) -> list[int]:
        """The positions of the sources."""
        return [self.vertices[name] for name in self.sources or self.vertices]

    def arcs(self) -> Iterator[tuple[int, int, int]]:
        """Tail, head and edge of each way to cross an edge. No shortest path uses a loop."""
        for edge, (u, v, _) in enumerate(self.edges):
            if (tail := self.vertices[u]) != (head := self.vertices[v]):
                yield tail, head, edge
                if not self.directed:
                    yield head, tail, edge

    def blocks(self) -> list[Block]:
        """One block, whose comparisons come from a separation oracle."""
        return [Block("edges", self.lengths, None, "every shortest path")]

    def with_numbers(self, numbers: Sequence[Sequence[Number]]) -> Self:
        """The same network with other lengths."""
        (lengths,) = numbers
        return replace(self, edges=[(u, v, length) for (u, v, _), length in zip(self.edges, lengths)])

    def feasible(self, solution: Any) -> bool:
        """Whether each edge starts where the one before it ends."""
        ends = set(self.vertices)
        for edge in indices(solution, "solution", len(self.edges), "edge", ordered=True):
            u, v, _ = self.edges[edge]
            ends = {b for a, b in [(u, v), (v, u)][: 2 - self.directed] if a in ends}
        return bool(ends) or not self.edges

    def value(self, solution: Any) -> Fraction:
        """The length of the walk."""
        chosen = indices(solution, "solution", len(self.edges), "edge", ordered=True)
        return Fraction(sum(self.edges[edge][2] for edge in chosen))


def zero_length(u: Vertex, v: Vertex) -> str:
    """Why an edge of length 0 is refused, and the way out."""
    advice = "routes need lengths above 0, so give it one or merge its ends"
    return f"the edge from {u!r} to {v!r} has length 0; {advice}"
