"""What a formulation hands to the driver, and maxima, products and minima as linear expressions.

Their variables are small, however long their values are. Each expression may overstate its true value and can
always equal it, which is all that minimising needs.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from featherweight.core.numbers import Number, common_step
from featherweight.solving.cpsat.expressions import Linear, dot, total
from featherweight.solving.cpsat.program import WIDE, Program

Link = tuple[int, int, Number]
"""Two distinct vertices, numbered from 0, and a length."""
_CUT_TERMS = 200_000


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


def arborescence(
    program: Program, links: Sequence[Link], present: Sequence[Linear], roots: Sequence[Linear]
) -> list[tuple[Linear, Linear]]:
    """For each link (u, v), flags that v is the parent of u and that u is the parent of v."""
    arcs = list(zip(program.flags(len(links)), program.flags(len(links))))
    depth = [program.integer(0, len(present)) for _ in present]
    leaving: list[list[Linear]] = [[root] for root in roots]
    for (u, v, _), (forward, backward) in zip(links, arcs):
        for child, parent, arc in ((u, v, forward), (v, u, backward)):
            leaving[child].append(arc)
            program.add(depth[child], ">=", depth[parent] + 1, when=[arc])
            program.add(forward + backward, "<=", present[parent])
    for vertex, choices in zip(present, leaving):
        program.add(total(choices), "==", vertex)
    return arcs


def merges(count: int, links: Sequence[Link]) -> Iterator[tuple[int, set[int]]]:
    """Kruskal's algorithm: each link of a shortest spanning forest, and the cluster that it completes."""
    cluster = [{vertex} for vertex in range(count)]
    for index in sorted(range(len(links)), key=lambda index: links[index][2]):
        small, large = sorted((cluster[end] for end in links[index][:2]), key=len)
        if small is not large:
            large |= small
            for vertex in small:
                cluster[vertex] = large
            yield index, large


def cluster_cuts(count: int, links: Sequence[Link]) -> Iterator[tuple[set[int], list[int]]]:
    """Clusters of close vertices, with the links that leave each: the cuts that a relaxation misses first."""
    at: list[list[int]] = [[] for _ in range(count)]
    for index, (u, v, _) in enumerate(links):
        at[u].append(index)
        at[v].append(index)
    work = 0
    for _, cluster in merges(count, links):
        touching = [index for vertex in cluster for index in at[vertex]]
        work += len(touching)
        if work > _CUT_TERMS or len(cluster) == count:
            return
        yield cluster, [index for index in touching if not cluster.issuperset(links[index][:2])]
