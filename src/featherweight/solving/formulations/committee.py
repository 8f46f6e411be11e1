"""Chamberlin-Courant committees with cardinal utilities."""

from collections import Counter
from functools import partial

from featherweight.core.numbers import Number
from featherweight.problems import Committee
from featherweight.solving.formulation import Formulation
from featherweight.solving.formulations.linearisations import Nearest
from featherweight.solving.linear import chosen, dot, total
from featherweight.solving.program import Program


def formulate(election: Committee, program: Program, every: bool) -> Formulation:
    """A flag for each alternative. A voter's cost is minus the utility, and 0 with nobody elected."""
    elected = program.flags(max(map(len, election.utilities), default=0))
    program.add(total(elected), "<=", election.size)
    ballots: Counter[tuple[Number, ...]] = Counter()
    for utilities, count in zip(election.utilities, election.counts):
        ballots[tuple(-utility for utility in utilities)] += count
    nearest = Nearest(program, elected)
    costs = [nearest.cost(ballot, 0, required=False) for ballot in ballots]
    return Formulation(program, -dot(ballots.values(), costs), partial(chosen, elected), elected, start=[])
