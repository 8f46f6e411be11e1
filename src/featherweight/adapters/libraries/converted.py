"""What a walk over another library's model gives, and the parts that all walks share."""

import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from featherweight.core.errors import InputError
from featherweight.models import LinearModel
from featherweight.solving.lexicographic import Goal
from featherweight.solving.result import Result


@dataclass(frozen=True, repr=False)
class Converted:
    """`held()` gives the values that a solver left in the library's model, by name; None where it left none.

    `goals` are the priorities. `variables` and `rows` are the library's objects, in the order of `model`, for
    a solver to write to. `helpers` names the variables and rows that the user did not write.
    """

    model: LinearModel
    held: Callable[[], Mapping[str, object]] = dict
    goals: Sequence[Goal] = ()
    variables: Sequence[Any] = ()
    rows: Sequence[Any] = ()
    helpers: frozenset[str] = frozenset()
    identity: Callable[[Any], int] = id
    """What tells the library's variables apart."""
    started: float = field(default_factory=time.monotonic)
    """When the conversion began, which counts towards a time limit."""

    def own(self, solution: Any) -> Any:
        """A solution, or None, without the helper variables."""
        if solution is None or not self.helpers:
            return solution
        return {name: value for name, value in solution.items() if name not in self.helpers}

    def told(self, result: Result) -> Result:
        """A result without the helper variables."""
        return result.having(
            solution=self.own(result.stored_solution),
            optima=tuple(map(self.own, result.optima)),
            duals=result.duals and result.duals.without(self.helpers),
            reduced_costs=result.reduced_costs and result.reduced_costs.without(self.helpers),
        )


class Names:
    """Libraries let names repeat, and solutions cannot: the second `x` becomes `x#2`."""

    def __init__(self) -> None:
        self._uses: dict[str, int] = {}

    def distinct(self, wanted: str) -> str:
        """`wanted`, or if that is taken a name like it."""
        name = wanted
        while name in self._uses:
            self._uses[wanted] += 1
            name = f"{wanted}#{self._uses[wanted]}"
        self._uses[name] = 1
        return name


def not_linear(what: str, place: str, advice: str = "") -> InputError:
    """The error for a part of a model that no linear model holds."""
    cause = f"{what} is not supported: only linear rows over continuous and integer variables are"
    return InputError(f"{cause}; {advice}" if advice else cause, place)


def not_an_expression(item: object, library: str, index: int) -> InputError:
    """The error for a priority of the wrong type."""
    cause = f"expected a linear expression of {library}, found {type(item).__name__}"
    return InputError(cause, f"priorities[{index}]")
