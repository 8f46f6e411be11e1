"""Small Set Expansion."""

from dataclasses import dataclass
from typing import Any

from featherweight.problems.fields import Vertex, vertex_set
from featherweight.problems.graphs import EdgeProblem


@dataclass(frozen=True, repr=False)
class SmallSetExpansion(EdgeProblem):
    """A non-empty set S of at most half the vertices with the least cut(S) / |S|. A solution lists S."""

    problem = "small-set-expansion"

    def _read(self, solution: Any) -> set[Vertex]:
        return set(vertex_set(solution, "solution", dict.fromkeys(self.vertices)))

    def feasible(self, solution: Any) -> bool:
        return 1 <= len(self._read(solution)) <= len(self.vertices) // 2
