"""Reading the parts that the witnesses of several reductions share."""

from typing import Any

from featherweight.core.errors import CheckError
from featherweight.models import LinearModel
from featherweight.proof.reading import integer, require
from featherweight.reductions.posed import Posed

SIDES = ("lower", "upper")
"""How a witness names the two bounds of a variable."""


def linear_model(posed: Posed) -> LinearModel:
    """The instance, which must be a model without products and soft constraints."""
    if not (isinstance(posed.instance, LinearModel) and posed.instance.linear):
        raise CheckError("a step of the certificate applies only to a linear model")
    return posed.instance


def listed(value: Any) -> list[Any]:
    """A list of any length."""
    require(isinstance(value, list), "malformed proof: expected a list")
    return list(value)


def position(value: Any, length: int) -> int:
    """A position among `length` things, from 0."""
    require(0 <= (found := integer(value)) < length, "malformed proof: a position is out of range")
    return found


def is_upper(value: Any) -> bool:
    """Which of `SIDES` is meant."""
    require(value in SIDES, "malformed proof: expected lower or upper")
    return bool(value == "upper")
