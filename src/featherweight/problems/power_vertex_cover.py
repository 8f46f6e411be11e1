"""Power Vertex Cover."""

from dataclasses import dataclass
from functools import cached_property
from operator import itemgetter
from typing import Any

from featherweight.core.inputs import whole
from featherweight.core.numbers import Number
from featherweight.goals import Condition, Expression, maximum, total
from featherweight.problems.fields import Vertex, distinct, index, known_vertex, listed
from featherweight.problems.graphs import EdgeProblem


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
