"""Knapsack."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from featherweight.core.inputs import exact
from featherweight.core.numbers import Number
from featherweight.goals import Condition, Expression, Weights, total
from featherweight.problems.fields import subset, vector
from featherweight.problems.problem import Problem


@dataclass(frozen=True, repr=False)
class Knapsack(Problem):
    """The most valuable items that weigh at most `capacity` together. A solution lists item indices."""

    problem = "knapsack"
    sense = "max"

    values: Sequence[Number]
    weights: Sequence[Number]
    capacity: Number

    def __post_init__(self) -> None:
        super().__post_init__()
        values = vector(self.values, "values", signed=True)
        weights = vector(self.weights, "weights", len(values), signed=True)
        self._store(values=values, weights=weights, capacity=exact(self.capacity, place="capacity"))

    def _read(self, solution: Any) -> list[int]:
        return subset(solution, "solution", len(self.values), "item")

    def feasible(self, solution: Any) -> bool:
        return self._fits.holds(solution)

    @cached_property
    def goal(self) -> Expression:
        return total(Weights(self.values, "values"), over=self._read)

    def _conditions(self) -> list[Condition]:
        return [self._fits]

    @cached_property
    def _fits(self) -> Condition:
        load = total(Weights(self.weights, "weights"), over=self._read)
        return load <= Weights([self.capacity], "capacity")[0]
