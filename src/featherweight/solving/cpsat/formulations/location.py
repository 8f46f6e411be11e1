"""Facility location and committees."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from itertools import chain
from operator import add

from featherweight.core.numbers import Number, clear_denominators, simplify
from featherweight.problems import Committee, FacilityLocation
from featherweight.solving.cpsat.expressions import chosen, dot, total
from featherweight.solving.cpsat.formulations.parts import Formulation, Nearest
from featherweight.solving.cpsat.program import Program

_GREEDY_ROUNDS = 20


def formulate_facility_location(problem: FacilityLocation, program: Program, every: bool) -> Formulation:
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


def formulate_committee(election: Committee, program: Program, every: bool) -> Formulation:
    """A flag for each alternative. A voter's cost is minus the utility, and 0 with nobody elected."""
    elected = program.flags(max(map(len, election.utilities), default=0))
    program.add(total(elected), "<=", election.size)
    ballots: Counter[tuple[Number, ...]] = Counter()
    for utilities, count in zip(election.utilities, election.counts):
        ballots[tuple(-utility for utility in utilities)] += count
    nearest = Nearest(program, elected)
    costs = [nearest.cost(ballot, 0, required=False) for ballot in ballots]
    return Formulation(program, -dot(ballots.values(), costs), partial(chosen, elected), elected, start=[])
