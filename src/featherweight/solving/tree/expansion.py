"""The work at one node: close it with a proof, or split it."""

import math
from typing import NamedTuple

from flint import fmpq

from featherweight.solving.tree.branching import Branching
from featherweight.solving.tree.incumbent import Incumbent
from featherweight.solving.tree.nodes import Node
from featherweight.solving.tree.relaxation import DualBound, Multipliers
from featherweight.solving.tree.root import Root

_TIE = 1e-9
"""A relative distance from the cutoff within which floats cannot tell on which side a bound is."""


class Unbounded(Exception):
    """The relaxation has no lower bound."""


class _Split(NamedTuple):
    """x[column] is at most `floor`, or more. `fraction` is how far above `floor` the relaxation has it."""

    column: int
    floor: int
    fraction: float
    up_first: bool
    guess: float
    multipliers: Multipliers
    bound: DualBound | None


class Expansion:
    """Floats are tried first. Where they prove nothing and offer no branch, the node is solved exactly."""

    def __init__(self, root: Root, incumbent: Incumbent, branching: Branching, directions: range) -> None:
        self._root, self._incumbent, self._branching = root, incumbent, branching
        self._relaxation, self._domain = root.relaxation, root.relaxation.domain
        self._integers, self._directions = root.integers.tolist(), directions

    def children(self, node: Node) -> list[Node]:
        """The halves of `node`, the more promising first. The domain is its parent's. Raises `Closed`."""
        domain, relaxation = self._domain, self._relaxation
        start = len(domain.trail)
        if node.branch:
            domain.assume(node.branch)
        domain.propagate()
        split = self._split_by_floats(node) or self._split_exactly()
        basis, proven, witness = relaxation.highs.snapshot(), node.proven, node.witness
        if split.bound:
            if proven is None or split.bound.value > proven:
                proven, witness = split.bound.value, split.multipliers if domain.recording else None
            if node.parent is None:
                self._root.raise_floor(split.multipliers)
            self._incumbent.fix_by_reduced_costs(relaxation, split.bound, self._integers)
            domain.propagate()
        node.derived = [bound for bound, _, _ in domain.trail[start:]]
        node.basis = node.witness = None
        down = domain.bound(2 * split.column + 1, -split.floor * domain.unit, "assumed")
        up = domain.bound(2 * split.column, (split.floor + 1) * domain.unit, "assumed")
        halves = [(down, split.fraction), (up, 1 - split.fraction)]
        children = [
            Node(node, branch, proven, witness, split.guess, basis, step, node.depth + 1)
            for branch, step in halves
        ]
        return children[::-1] if split.up_first else children

    def _split_by_floats(self, node: Node) -> _Split | None:
        relaxation, highs, incumbent = self._relaxation, self._relaxation.highs, self._incumbent
        status = relaxation.solve()
        if status == "infeasible":
            relaxation.try_to_refute()
        if status != "optimal" or self._directions or not self._integers:
            return None
        value, multipliers = highs.value(), highs.multipliers()
        if node.branch:
            self._branching.learn(
                node.branch.literal >> 1, ~node.branch.literal & 1, node.step, value - node.guess
            )
        bound = relaxation.dual_bound(multipliers)
        incumbent.prune(relaxation, bound)
        tie, ceiling = _TIE * (1 + abs(value)), incumbent.ceiling(relaxation)
        if value > ceiling + (tie if incumbent.stepped else -tie):
            return None
        point = highs.point()
        columns = self._root.fractional(point)
        if not len(columns):
            incumbent.try_rounding(point.tolist())
            incumbent.prune(relaxation, bound)
            return None
        if bound is None and node.proven is None:
            return None
        position, up_first = self._branching.choose(relaxation, columns, point[columns], value, ceiling)
        column = int(columns[position])
        floor, (lower, upper) = math.floor(point[column]), self._domain.limits(column)
        if (lower is not None and floor < lower) or (upper is not None and floor >= upper):
            return None
        return _Split(column, floor, float(point[column]) - floor, up_first, value, multipliers, bound)

    def _split_exactly(self) -> _Split:
        relaxation, incumbent = self._relaxation, self._incumbent
        outcome = relaxation.solve_exactly()
        if outcome.status == "unbounded":
            raise Unbounded
        multipliers = list(outcome.multipliers)
        bound = relaxation.dual_bound(multipliers)
        assert bound is not None
        fractions = {j: x - x.floor() for j in self._integers if (x := outcome.point[j]).q != 1}
        if not fractions:
            incumbent.offer(outcome.point)
        incumbent.prune(relaxation, bound)
        thin = [j for j in self._directions if j in fractions]
        column = thin[0] if thin else min(fractions, key=lambda j: abs(fractions[j] - fmpq(1, 2)))
        floor, fraction = int(outcome.point[column].floor()), float(fractions[column])
        guess = relaxation.float_cost(bound.value)
        return _Split(column, floor, fraction, fraction > 0.5, guess, multipliers, bound)
