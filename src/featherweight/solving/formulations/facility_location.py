"""Uncapacitated Facility Location."""

from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from itertools import chain
from operator import add

from featherweight.core.numbers import clear_denominators, simplify
from featherweight.problems import FacilityLocation
from featherweight.solving.formulation import Formulation
from featherweight.solving.formulations.linearisations import Nearest
from featherweight.solving.linear import chosen, dot, total
from featherweight.solving.program import Program

_GREEDY_ROUNDS = 20


def formulate(problem: FacilityLocation, program: Program, every: bool) -> Formulation:
    """A flag for each facility. In an optimum, no client pays more than a facility of its own would cost."""
    opened = program.flags(len(problem.opening))
    nearest = Nearest(program, opened)
    # Integers sort and add many times faster than fractions.
    numbers, scale = clear_denominators([*problem.opening, *chain(*zip(*problem.service))])
    count = len(opened)
    opening, *clients = [numbers[k : k + count] for k in range(0, len(numbers), count)] if count else [[]]
    service = []
    for costs in clients:
        alone = min(map(add, opening, costs))
        service.append(nearest.cost(costs, max(cost for cost in costs if cost <= alone), required=True))
    start = _greedy(opening, clients)
    objective = (dot(opening, opened) + total(service)) * simplify(Fraction(1, scale))
    return Formulation(program, objective, partial(chosen, opened), opened, start=start)


def _greedy(opening: Sequence[int], clients: Sequence[Sequence[int]]) -> list[int]:
    """Open the facility that saves most, while one saves anything."""
    rows = list(zip(*clients))
    paid = list(map(max, clients))
    opened: list[int] = []
    while rows and len(opened) < _GREEDY_ROUNDS:
        totals = [cost + sum(map(min, paid, row)) for cost, row in zip(opening, rows)]
        if opened and min(totals) >= sum(paid):
            break
        opened.append(totals.index(min(totals)))
        paid = list(map(min, paid, rows[opened[-1]]))
    return sorted(opened)
