"""Sentences that the reports of `solve`, `verify` and `audit` share."""

from featherweight.core.digits import readable
from featherweight.core.numbers import Number


def headline(status: str, value: Number | None) -> str:
    """`optimal, value 451`. The value of some solution of an unbounded model says nothing."""
    return status if value is None or status == "unbounded" else f"{status}, value {readable(value)}"


def bound_sentence(sense: str, bound: Number) -> str:
    """What a bound rules out."""
    return f"No solution is {'below' if sense == 'min' else 'above'} {readable(bound)}."


def tolerance_sentences(tolerance: Number | None) -> list[str]:
    """The warning that a verdict is not about the model as written."""
    if not tolerance:
        return []
    return [f"This holds for the model with every row and bound widened by {readable(tolerance)}."]
