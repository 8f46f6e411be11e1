"""Min-Max k-Rural Postman."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from featherweight.core.errors import InputError
from featherweight.core.inputs import whole
from featherweight.goals import Expression, maximum, total
from featherweight.problems.fields import Vertex, indices, listed, subset
from featherweight.problems.graphs import EdgeProblem


@dataclass(frozen=True, repr=False)
class RuralPostman(EdgeProblem):
    """At most `vehicles` closed walks that cover the `required` edges, the longest as short as possible.

    There is no depot. A solution lists walks, and a walk lists edge indices in the order walked. No walk
    may pass an edge more than twice: none needs to, and only such walks keep their order when shrunk.
    """

    problem = "rural-postman"

    required: Sequence[int]
    vehicles: int

    def __post_init__(self) -> None:
        super().__post_init__()
        required = tuple(subset(self.required, "required", len(self.edges), "edge"))
        self._store(required=required, vehicles=whole(self.vehicles, "vehicles", 1))

    def walks(self, solution: Any) -> list[list[int]]:
        """The walks of a solution, checked."""
        walks = []
        for i, walk in enumerate(listed(solution, "solution", "a list of walks")):
            walks.append(indices(walk, f"solution[{i}]", len(self.edges), "edge", ordered=True))
            for edge, passes in Counter(walks[-1]).items():
                if passes > 2:
                    cause = f"passes edge {edge} more than twice; two of those passes can be left out"
                    raise InputError(cause, f"solution[{i}]")
        return walks

    def feasible(self, solution: Any) -> bool:
        walks = [walk for walk in self.walks(solution) if walk]
        covered = {edge for walk in walks for edge in walk}
        return (
            len(walks) <= self.vehicles and covered.issuperset(self.required) and all(map(self.route, walks))
        )

    def route(self, walk: Sequence[int]) -> list[Vertex]:
        """The vertices along a closed walk, the first again at the end. Empty if it is no closed walk."""
        for start in self.edges[walk[0]][:2] if walk else ():
            stops = [start]
            for edge in walk:
                if stops[-1] not in self.edges[edge][:2]:
                    break
                stops.append(self.across(edge, stops[-1]))
            if len(stops) > len(walk) and stops[-1] == start:
                return stops
        return []

    def closed_walk(self, passes: Mapping[int, int]) -> list[int]:
        """A closed walk that takes each edge `passes[edge]` times, by Hierholzer's algorithm.

        Those edges must be connected and meet every vertex an even number of times.
        """
        left = {edge: count for edge, count in passes.items() if count}
        if not left:
            return []
        length, at = sum(left.values()), self.incidence(left)
        trail: list[tuple[Vertex, int]] = [(self.edges[min(left)][0], -1)]
        walk = []
        while trail:
            here = trail[-1][0]
            while at[here] and not left[at[here][-1]]:
                at[here].pop()
            if at[here]:
                edge = at[here][-1]
                left[edge] -= 1
                trail.append((self.across(edge, here), edge))
            else:
                walk.append(trail.pop()[1])
        walk.pop()  # the start, which no edge led to
        if len(walk) < length or not self.route(walk):
            raise InputError("these edges form no closed walk", "passes")
        return walk

    @cached_property
    def goal(self) -> Expression:
        return maximum(total(self.weight, uses=2), over=self.walks, default=0)
