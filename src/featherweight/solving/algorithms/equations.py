"""Choose among the methods for a few equations over bounded integers, by the work that each expects."""

import math
from itertools import islice

from featherweight.core.numbers import dot
from featherweight.solving.algorithms.ball import Ball
from featherweight.solving.algorithms.finding import Finding, Findings
from featherweight.solving.algorithms.halves import meet_in_the_middle
from featherweight.solving.algorithms.knapsack import pack
from featherweight.solving.algorithms.system import System, assembled, pieces

_AT_ONCE, _IN_MEMORY = 32, 46
"""Bits in the number of points of a box that meeting in the middle settles at once, and at all."""
_QUICK_BALL, _SLOW_BALL = 22, 36
"""Bits in the number of choices that take about a second, and some hours."""
_DIVE = 2000
"""Findings for which a ball that is too large to finish is searched for a solution."""
_DENSE = 44
"""Subsets of many numbers of up to this many bits hit a sum so often that lists in memory find one."""


def solve_equations(system: System) -> Findings:
    """The optimum of `system`, unless no method promises to find it."""
    best = math.inf
    for finding in _in_turn(system):
        better = finding.solution is not None and dot(system.cost, finding.solution) < best
        if better and finding.solution is not None:
            best = dot(system.cost, finding.solution)
        yield finding if better else finding._replace(solution=None)


def _in_turn(system: System) -> Findings:
    yield Finding(bound=dot((min(0, cost) for cost in system.cost), system.ranges))
    if system.bits <= _AT_ONCE:
        yield from meet_in_the_middle(system)
    if (lattice := system.lattice) and lattice.origin is None:
        yield Finding(infeasible=True)
        return
    yield Finding()
    ball = lattice and Ball(system, lattice)
    if ball and ball.bits <= _QUICK_BALL:
        yield from ball.search()
    if _AT_ONCE < system.bits <= _IN_MEMORY:
        yield from meet_in_the_middle(system)
    longest = max(map(abs, system.rows[0]))
    if len(system.rows) == 1 and not any(system.cost) and system.binary and longest.bit_length() <= _DENSE:
        yield from _fill(system)
    if ball and system.binary and _QUICK_BALL < ball.bits < math.inf and ball.sparse:
        yield from islice(ball.search(), None if ball.bits <= _SLOW_BALL else _DIVE)


def _fill(system: System) -> Findings:
    """One equation has a solution just if the knapsack whose values are its weights can be filled."""
    parts, (row,), (side,) = pieces(system.ranges), system.rows, system.sides
    weights = [row[variable] * amount for variable, amount in parts]
    for chosen, bound, infeasible in pack(weights, weights, side):
        point = None if chosen is None else assembled(chosen, parts, len(row))
        short = infeasible or (bound is not None and bound < side)
        yield Finding(point if point and system.holds(point) else None, infeasible=short)
