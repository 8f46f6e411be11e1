"""Chamberlin-Courant committees with cardinal utilities."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from featherweight.core.numbers import Number, whole
from featherweight.problems.fields import matrix, subset, vector
from featherweight.problems.problem import Problem


@dataclass(frozen=True, repr=False)
class Committee(Problem):
    """At most `size` alternatives, where each voter gains the utility of their favourite among them.

    `utilities` is indexed [voter][alternative]. With `multiplicities`, a row stands for that many voters.
    A solution lists the chosen alternatives.
    """

    problem = "committee"
    sense = "max"

    utilities: Sequence[Sequence[Number]]
    size: int
    multiplicities: Sequence[int] | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        self._store(utilities=matrix(self.utilities, "utilities"), size=whole(self.size, "size", 0))
        if self.multiplicities is not None:
            counts = enumerate(vector(self.multiplicities, "multiplicities", len(self.utilities)))
            self._store(multiplicities=tuple(whole(n, f"multiplicities[{i}]", 1) for i, n in counts))

    @property
    def alternatives(self) -> int:
        """How many alternatives there are."""
        return len(self.utilities[0]) if self.utilities else 0

    @property
    def counts(self) -> Sequence[int]:
        """How many voters each row stands for."""
        return self.multiplicities or (1,) * len(self.utilities)

    def _read(self, solution: Any) -> list[int]:
        return subset(solution, "solution", self.alternatives, "alternative")

    def feasible(self, solution: Any) -> bool:
        return len(self._read(solution)) <= self.size
