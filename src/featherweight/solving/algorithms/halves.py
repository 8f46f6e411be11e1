"""Equations by meeting in the middle (Horowitz and Sahni).

The equations are mixed into one congruence, so that their length plays no part. Every solution meets it.
If its cheapest point is a solution, as it all but always is, that is the optimum.
"""

import random
from collections import deque

import numpy as np

from featherweight.core.numbers import dot
from featherweight.solving.algorithms.finding import MEMORY, Finding, Findings
from featherweight.solving.algorithms.subsets import Subsets
from featherweight.solving.algorithms.system import System, assembled, pieces

_PRIME = 3141592653589793239


def meet_in_the_middle(system: System) -> Findings:
    """The optimum, in about the square root of as many steps as the box has points."""
    rng, parts = random.Random(0), pieces(system.ranges)
    mix = [rng.randrange(1, _PRIME) for _ in system.rows]
    keys = [dot(mix, column) for column in zip(*system.rows)]
    reach = _PRIME, dot(map(abs, system.cost), system.ranges)
    left, right = Subsets(0, 0, reach), Subsets(dot(mix, system.sides) % _PRIME, 0, reach)
    waiting = deque(range(len(parts)))
    while waiting:
        subsets = min(left, right, key=len)
        if subsets.bytes_to_grow > MEMORY:
            return
        piece, sign = (waiting.popleft(), 1) if subsets is left else (waiting.pop(), -1)
        variable, amount = parts[piece]
        subsets.add_modulo(piece, sign * amount * keys[variable], -amount * system.cost[variable], _PRIME)
        yield Finding()
    partners = np.searchsorted(right.weights, left.weights) % len(right)
    met = np.flatnonzero(right.weights[partners] == left.weights)
    if not len(met):
        yield Finding(infeasible=True)
        return
    place = met[(left.values[met] + right.values[partners[met]]).argmax()]
    point = assembled(left.items(place) + right.items(partners[place]), parts, len(keys))
    yield Finding(point if system.holds(point) else None, dot(system.cost, point))
