"""Small Set Expansion."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from featherweight.goals import Expression, Factor, total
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

    @cached_property
    def goal(self) -> Expression:
        size = Factor(len, most=len(self.vertices) // 2, name="|S|")
        return (total(self.weight, over=self._cut) / size).at(self._read)

    def _cut(self, inside: set[Vertex]) -> list[int]:
        return [i for i, (u, v, _) in enumerate(self.edges) if (u in inside) != (v in inside)]
