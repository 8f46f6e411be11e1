"""Chamberlin-Courant committees with cardinal utilities."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import itemgetter
from typing import Any

from featherweight.core.inputs import whole
from featherweight.core.numbers import Number
from featherweight.goals import Expression, Weights, maximum, total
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

    @cached_property
    def goal(self) -> Expression:
        utility = Weights([entry for row in self.utilities for entry in row], "utilities")
        favourite = maximum(utility, over=itemgetter(1), default=0)
        voters = [count for count in self.counts for _ in range(self.alternatives)]
        return total(
            favourite, self._ballots, times=itemgetter(0), limit=sum(self.counts), uses={utility: voters}
        )

    def _ballots(self, solution: Any) -> Iterator[tuple[int, list[int]]]:
        """For each row, how many voters it stands for and where their utilities for the committee stand."""
        chosen, m = self._read(solution), self.alternatives
        return ((count, [row * m + member for member in chosen]) for row, count in enumerate(self.counts))
