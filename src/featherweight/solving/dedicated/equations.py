"""Two methods for a few equations over bounded integers, chosen by the work that each expects.

Meeting in the middle (Horowitz and Sahni) mixes the equations into one congruence, so that their length plays
no part. If its cheapest point is a solution, as it all but always is, that is the optimum.

Enumeration (Fincke and Pohst) lists the integer solutions in the ball around the box. Each multiple of a
reduced basis fixes one more orthogonal part of the distance from the centre. Those parts are computed in
fixed point, and never too large.
"""

import math
import random
from collections import deque
from collections.abc import Iterator
from itertools import islice

import numpy as np
from flint import fmpz_mat

from featherweight.core.numbers import dot
from featherweight.solving.dedicated.knapsack import pack
from featherweight.solving.dedicated.running import MEMORY, Finding, Findings
from featherweight.solving.dedicated.subsets import Integers, Subsets, integers
from featherweight.solving.dedicated.system import Lattice, System, assembled, pieces, scales

_AT_ONCE, _IN_MEMORY = 32, 46
"""Bits in the number of points of a box that meeting in the middle settles at once, and at all."""
_QUICK_BALL, _SLOW_BALL = 22, 36
"""Bits in the number of choices that take about a second, and some hours."""
_DIVE = 2000
"""Findings for which a ball that is too large to finish is searched for a solution."""
_DENSE = 44
"""Subsets of many numbers of up to this many bits hit a sum so often that lists in memory find one."""
PRIME = 3141592653589793239
_POINT = 30
"""Bits after the point in a multiple."""
_RADIUS = 2**16
_LONGEST = 2**26
"""A layer that is further off than this, where the radius is `_RADIUS`, counts as that far."""
_MOST_LAYERS = 2**12
_FARTHEST = 2**20
"""With multiples up to this, no sum overflows."""
BATCH = 2**14
_FEW_BITS = 10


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


def meet_in_the_middle(system: System) -> Findings:
    """The optimum, in about the square root of as many steps as the box has points."""
    rng, parts = random.Random(0), pieces(system.ranges)
    mix = [rng.randrange(1, PRIME) for _ in system.rows]
    keys = [dot(mix, column) for column in zip(*system.rows)]
    reach = PRIME, dot(map(abs, system.cost), system.ranges)
    left, right = Subsets(0, 0, reach), Subsets(dot(mix, system.sides) % PRIME, 0, reach)
    waiting = deque(range(len(parts)))
    while waiting:
        subsets = min(left, right, key=len)
        if subsets.bytes_to_grow > MEMORY:
            return
        piece, sign = (waiting.popleft(), 1) if subsets is left else (waiting.pop(), -1)
        variable, amount = parts[piece]
        subsets.add_modulo(piece, sign * amount * keys[variable], -amount * system.cost[variable], PRIME)
        yield Finding()
    partners = np.searchsorted(right.weights, left.weights) % len(right)
    met = np.flatnonzero(right.weights[partners] == left.weights)
    if not len(met):
        yield Finding(infeasible=True)
        return
    place = met[(left.values[met] + right.values[partners[met]]).argmax()]
    point = assembled(left.items(place) + right.items(partners[place]), parts, len(keys))
    yield Finding(point if system.holds(point) else None, dot(system.cost, point))


class Ball:
    """The orthogonal parts of the basis of `lattice`, which has an origin."""

    def __init__(self, system: System, lattice: Lattice) -> None:
        assert lattice.origin is not None
        self.system, self.lattice, self._size = system, lattice, len(lattice.basis)
        factors, size = scales(system.ranges), self._size
        way = [f * (most - 2 * x) for x, f, most in zip(lattice.origin, factors, system.ranges)]
        vectors = [[2 * f * x for x, f in zip(vector, factors)] for vector in lattice.basis]
        matrix = fmpz_mat([*vectors, way])
        # Fraction-free elimination of a Gram matrix leaves its leading minors on the diagonal.
        upper = [list(map(int, row)) for row in (matrix * matrix.transpose()).fflu()[3].tolist()]
        minors = [1, *(upper[i][i] for i in range(size + 1))]
        square = sum((f * most) ** 2 for f, most in zip(factors, system.ranges))
        self._room = _RADIUS**2 - minors[-1] * _RADIUS**2 // (minors[-2] * square)
        self._gaps = [
            min(_LONGEST, math.isqrt(minors[i + 1] * _RADIUS**2 // (minors[i] * square))) for i in range(size)
        ]
        self._slants = [[(x << _POINT) // upper[i][i] for x in upper[i][i + 1 :]] for i in range(size)]

    @property
    def bits(self) -> float:
        """About the logarithm of the number of choices, by the volumes of the ball's sections."""
        if self._room < 0:
            return 0
        if min(self._gaps, default=_RADIUS) * _MOST_LAYERS < _RADIUS:
            return math.inf
        most = cell = 0.0
        for k, gap in enumerate(reversed(self._gaps), 1):
            cell += math.log(gap)
            most = max(most, k / 2 * math.log(math.pi * (self._room + 1)) - math.lgamma(k / 2 + 1) - cell)
        return most / math.log(2) + math.log2(self._size + 1)

    @property
    def sparse(self) -> bool:
        """Whether the box is expected to hold few solutions, by its volume against that of a lattice cell."""
        ranges = self.system.ranges
        cell = sum(math.log2((gap + 1) * math.sqrt(len(ranges)) / (2 * _RADIUS)) for gap in self._gaps)
        return sum(math.log2(1 + 1 / most) for most in ranges) - cell <= _FEW_BITS

    def search(self) -> Findings:
        """The optimum of the system. `bits` must be finite."""
        system, best = self.system, None
        stack = [
            iter([(np.zeros((1, 0), dtype=np.int64), np.array([self._room]))] if self._room >= 0 else [])
        ]
        while stack:
            if (batch := next(stack[-1], None)) is None:
                stack.pop()
            elif np.abs(batch[0]).max(initial=0) > _FARTHEST:
                return
            elif batch[0].shape[1] < self._size:
                stack.append(self._deeper(*batch))
            else:
                for point in self._in_the_box(batch[0]):
                    if best is not None and dot(system.cost, point) >= best:
                        break
                    if system.holds(point):
                        best = dot(system.cost, point)
                        yield Finding(point)
            yield Finding()
        yield Finding(bound=best, infeasible=best is None)

    def _deeper(self, steps: Integers, room: Integers) -> Iterator[tuple[Integers, Integers]]:
        """Each row of `steps` with one more multiple in front, and the squared distance that is left."""
        level = self._size - 1 - steps.shape[1]
        (*slants, target), gap = self._slants[level], self._gaps[level]
        layers = math.isqrt(int(room.max())) // gap + 1
        offsets = np.arange(1 - layers, layers + 1)
        centres = target - steps @ np.array(slants, dtype=np.int64)
        errors = np.abs(steps).sum(axis=1) + 1
        for start in range(0, len(steps), count := 4 * BATCH // len(offsets) + 1):
            centre, error, left = (column[start : start + count, None] for column in (centres, errors, room))
            choices = (centre >> _POINT) + offsets
            left = left - (np.maximum(0, np.abs((choices << _POINT) - centre) - error) * gap >> _POINT) ** 2
            rows, columns = np.nonzero(left >= 0)
            order = np.argsort(-left[rows, columns], kind="stable")
            for first in range(0, len(order), BATCH):
                row, column = rows[order[first : first + BATCH]], columns[order[first : first + BATCH]]
                yield np.column_stack([choices[row, column], steps[start + row]]), left[row, column]

    def _in_the_box(self, steps: Integers) -> Iterator[list[int]]:
        """The points of these multiples that lie in the box, cheapest first."""
        (origin, basis), ranges = self.lattice, self.system.ranges
        assert origin is not None
        reach = max(map(abs, [*origin, *ranges])) + _FARTHEST * sum(max(map(abs, v)) for v in basis)
        vectors = integers([x for vector in basis for x in vector], reach).reshape(len(basis), len(ranges))
        points = steps.astype(vectors.dtype) @ vectors + integers(origin, reach)
        points = points[((points >= 0) & (points <= integers(ranges, reach))).all(axis=1)]
        costs = points @ integers(self.system.cost, dot(map(abs, self.system.cost), ranges))
        return (points[place].tolist() for place in np.argsort(costs, kind="stable"))
