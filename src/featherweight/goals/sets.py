"""The set that a sum, maximum or minimum runs over."""

from collections.abc import Callable, Iterable
from typing import Any

from featherweight.core.errors import InputError
from featherweight.goals.expression import Expression
from featherweight.goals.weights import shown

Over = Callable[[Any], Iterable[Any]]
"""From a solution to the elements of a set. It must not look at the weights."""


def check_over(over: object) -> None:
    """Refuse a ready-made set: its elements could tell the term nothing about the solution."""
    if over is not None and not callable(over):
        raise InputError(f"expected a function from a solution to a set, found {type(over).__name__}", "over")


def elements(owner: Expression, over: Over | None, x: Any) -> Iterable[Any]:
    """`over(x)`; without `over`, x is itself the set."""
    found = x if over is None else over(x)
    try:
        return iter(found)
    except TypeError:
        raise InputError(f"expected a set to run over, found {type(found).__name__}", owner.brief()) from None


def check_size(owner: Expression, size: int, limit: int | None) -> None:
    """Refuse a set that the analysis did not reckon with."""
    if limit is not None and size > limit:
        raise InputError(f"the set is larger than its declared limit of {shown(limit)}", owner.brief())
