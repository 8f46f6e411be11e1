"""Maxima, products and minima as linear expressions in small variables, however long their values are.

Each may overstate its true value and can always equal it, which is all that minimising needs.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise

from featherweight.core.numbers import Number, common_step
from featherweight.solving.linear import Linear, dot, total
from featherweight.solving.program import WIDE, Program


def maximum(program: Program, parts: Sequence[Linear]) -> Linear:
    """At least each of `parts`: one variable if they are short, else the part that a flag selects."""
    spans = [program.span(part) for part in parts]
    floor = max(range(len(parts)), key=lambda k: spans[k][0])
    rivals = [part for k, part in enumerate(parts) if k == floor or spans[k][1] > spans[floor][0]]
    if len(rivals) == 1:
        return rivals[0]
    unit = common_step([number for part in rivals for number in (part.constant, *part.terms.values())])
    low, high = spans[floor][0] // unit, max(high for _, high in spans) // unit
    if max(-low, high) <= WIDE:
        largest = program.integer(low, high) * unit
    else:
        selectors = program.flags(len(rivals))
        program.add(total(selectors), "==", 1)
        largest = total(product(program, flag, part) for flag, part in zip(selectors, rivals))
    for part in rivals:
        program.add(largest, ">=", part)
    return largest


def product(program: Program, flag: Linear, linear: Linear) -> Linear:
    """Exactly `flag` times `linear`."""
    parts = []
    for i in linear.terms:
        variable = Linear({i: 1})
        if program.is_binary(i):
            parts.append(program.conjunction([flag, variable]))
        else:
            parts.append(program.integer(min(program.lower[i], 0), max(program.upper[i], 0)))
            program.add(parts[-1], "==", variable, when=[flag])
            program.add(parts[-1], "==", 0, when=[~flag])
    return dot(linear.terms.values(), parts) + flag * linear.constant


def ladder(program: Program, heights: Iterable[Number]) -> tuple[dict[Number, Linear], Linear]:
    """A number that is 0 or one of `heights`, and for each positive height a flag that it is reached."""
    rungs = sorted(set(heights) - {0})
    flags = program.flags(len(rungs))
    for lower, higher in pairwise(flags):
        program.require_any(lower, ~higher)
    return dict(zip(rungs, flags)), dot([high - low for low, high in pairwise([0, *rungs])], flags)


class Nearest:
    """The least cost among chosen options, for many clients at once.

    A client pays each step between two of its costs while no cheaper option is chosen. This has the bound
    of the usual assignment variables, and clients with the same cheapest options share their flags.
    """

    def __init__(self, program: Program, options: Sequence[Linear]) -> None:
        self._program = program
        self._options = options
        self._none_of: dict[int, Linear] = {}

    def cost(self, costs: Sequence[Number], ceiling: Number, *, required: bool) -> Linear:
        """The least chosen cost, or `ceiling` if that is less. If `required`, a chosen cost is within it."""
        at: dict[Number, list[int]] = defaultdict(list, {ceiling: []})
        for option, cost in enumerate(costs):
            if cost <= ceiling:
                at[cost].append(option)
        rungs = sorted(at)
        unserved: list[Linear] = []
        cheaper = 0
        for rung in rungs[:-1]:
            cheaper |= sum(1 << option for option in at[rung])
            if cheaper not in self._none_of:
                self._none_of[cheaper] = self._program.flag()
                self._serve(at[rung], unserved, self._none_of[cheaper])
            unserved.append(self._none_of[cheaper])
        if required:
            self._serve(at[ceiling], unserved)
        return dot([high - low for low, high in pairwise(rungs)], unserved) + rungs[0]

    def _serve(self, options: Sequence[int], unserved: Sequence[Linear], *excuse: Linear) -> None:
        served = [~flag for flag in unserved[-1:]]
        self._program.require_any(*served, *(self._options[option] for option in options), *excuse)
