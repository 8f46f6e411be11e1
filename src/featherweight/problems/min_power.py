"""Min-Power Symmetric Connectivity."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from featherweight.goals import Expression, maximum, total
from featherweight.problems.fields import subset
from featherweight.problems.graphs import EdgeProblem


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
