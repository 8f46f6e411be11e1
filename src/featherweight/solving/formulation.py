"""What a problem hands to the driver."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from featherweight.solving.linear import Linear
from featherweight.solving.program import Program


@dataclass(frozen=True, repr=False)
class Formulation:
    """An integer program for an instance.

    `decode` turns each assignment into a feasible solution whose value is at least as good as `objective`
    says, and some optimal solution has an assignment at which the two are equal. A formulation that was
    asked for `every` optimum has one for each. The integer expressions `choices` determine the solution.

    With a `divisor`, a positive integer expression, the goal is the ratio objective / divisor.
    `start` is any feasible solution: the answer if time runs out before the solver has one.
    """

    program: Program
    objective: Linear
    decode: Callable[[Sequence[int]], Any]
    choices: Sequence[Linear]
    divisor: Linear | None = None
    start: Any = None
