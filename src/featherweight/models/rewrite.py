"""The result of an exact change to the rows of a model."""

from dataclasses import dataclass
from typing import Any

from featherweight.core.numbers import Number
from featherweight.models.linear import LinearModel


@dataclass(frozen=True)
class Rewrite:
    """A model with the solutions and values of the original, once its last `helpers` variables are dropped.

    `record` is ready for JSON, and has an entry for each row that changed.
    """

    model: LinearModel
    record: list[dict[str, Any]]
    helpers: int = 0

    def lift(self, solution: object) -> dict[str, Number]:
        """A solution of `model` as a solution of the original."""
        kept = self.model.variables[: len(self.model.variables) - self.helpers]
        return {variable.name: value for variable, value in zip(kept, self.model.values(solution))}
