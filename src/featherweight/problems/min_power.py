"""Min-Power Symmetric Connectivity."""

from dataclasses import dataclass
from typing import Any

from featherweight.problems.fields import subset
from featherweight.problems.graphs import EdgeProblem


@dataclass(frozen=True, repr=False)
class MinPower(EdgeProblem):
    """Connect all vertices, where each pays for its heaviest chosen edge. A solution lists edge indices."""

    problem = "min-power"

    def _read(self, solution: Any) -> list[int]:
        return subset(solution, "solution", len(self.edges), "edge")

    def feasible(self, solution: Any) -> bool:
        return not any(self.components(self._read(solution)).values())
