"""Knapsack."""

from functools import partial

from featherweight.problems import Knapsack
from featherweight.solving.formulation import Formulation
from featherweight.solving.linear import chosen, dot
from featherweight.solving.program import Program


def formulate(knapsack: Knapsack, program: Program, every: bool) -> Formulation:
    """A flag for each item, and one row."""
    packed = program.flags(len(knapsack.values))
    program.add(dot(knapsack.weights, packed), "<=", knapsack.capacity)
    start: list[int] | None = [] if knapsack.capacity >= 0 else None
    return Formulation(program, dot(knapsack.values, packed), partial(chosen, packed), packed, start=start)
