"""What shrinking, verifying, lifting and solving need from any problem or model."""

from collections.abc import Sequence
from fractions import Fraction
from os import PathLike
from typing import Any, Literal, Protocol, Self, cast

from featherweight.core.blocks import Block, Row
from featherweight.core.errors import InputError
from featherweight.core.numbers import Number


class Instance(Protocol):
    """An immutable optimisation instance. Two are equal when their structure and numbers are.

    A solution is plain data (lists, dicts, strings, exact numbers), so that it passes through JSON.
    """

    @property
    def problem(self) -> str:
        """The name that the option `problem` and JSON use."""

    @property
    def sense(self) -> Literal["min", "max"]:
        """Whether a smaller or a larger value is better."""

    def blocks(self) -> Sequence[Block | Row]:
        """The numbers that may change, grouped with the comparisons that must survive."""

    def with_numbers(self, numbers: Sequence[Sequence[Number]]) -> Self:
        """The same instance with the `numbers` of each block replaced, in the order of `blocks()`."""

    def feasible(self, solution: Any) -> bool:
        """Whether `solution` meets every constraint. A malformed one raises `InputError`."""

    def value(self, solution: Any) -> Fraction:
        """The exact value of a feasible solution."""


def require_instance(value: object, place: str = "instance") -> Instance:
    """`value`, if it is an instance; else an `InputError` that says how to get one."""
    members = ("problem", "blocks", "with_numbers", "feasible", "value")
    if not isinstance(value, type) and all(hasattr(value, name) for name in members):
        return cast(Instance, value)
    if isinstance(value, str | PathLike):
        advice = "read a file with featherweight.read"
    elif type(value).__module__.startswith("featherweight.goals."):
        advice = "a goal names no solutions to search: shrink it with goals.deploy, for a solver of your own"
    else:
        advice = "make one with featherweight.read, ModelBuilder.build or a class of featherweight.problems"
    raise InputError(f"expected a problem or a model, found {type(value).__name__}; {advice}", place)
