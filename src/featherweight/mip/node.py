"""The work at one node: close it with a proof, or split it."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from flint import fmpq

from featherweight.lp.highs import Status
from featherweight.mip.branching import Branching
from featherweight.mip.cuts.lazy import CutPool
from featherweight.mip.facts import Pruned, contradiction
from featherweight.mip.incumbent import Incumbent
from featherweight.mip.node_queue import Node
from featherweight.mip.relaxation import DualBound, Multipliers
from featherweight.mip.root import Root

_TIE = 1e-9
"""A relative distance from the cutoff within which floats cannot tell on which side a bound is."""
_STALL = 0.02
"""A round of lazy constraints stalls if it closes less than this share of the gap."""
_STALLS, _ROOT_STALLS = 2, 50
_CANDIDATES = 12


class Unbounded(Exception):
    """The relaxation has no lower bound."""


class _Branch(NamedTuple):
    """x[column] is at most `floor`, or more. `fraction` is how far above `floor` the relaxation has it."""

    column: int
    floor: int
    fraction: float
    up_first: bool
    lp_objective: float
    multipliers: Multipliers
    bound: DualBound | None


class NodeSolver:
    """Floats are tried first. Where they prove nothing and offer no branch, the node is solved exactly."""

    def __init__(
        self, root: Root, incumbent: Incumbent, branching: Branching, directions: range, pool: CutPool | None
    ) -> None:
        self._root, self._incumbent, self._branching, self._pool = root, incumbent, branching, pool
        self._relaxation, self._domain = root.relaxation, root.relaxation.domain
        self._integers, self._directions = root.integers.tolist(), directions

    def children(self, node: Node) -> list[Node]:
        """The halves of `node`, the more promising first. The domain is its parent's. Raises `Pruned`."""
        domain, relaxation = self._domain, self._relaxation
        start = len(domain.trail)
        if node.branch:
            domain.assume(node.branch)
        domain.propagate()
        while not (split := self._split_by_floats(node) or self._split_exactly()):
            pass  # Lazy constraints were added.
        # A basis belongs to one set of rows.
        basis, dual_bound, duals = (
            None if self._pool else relaxation.highs.snapshot(),
            node.dual_bound,
            node.duals,
        )
        if split.bound:
            if dual_bound is None or split.bound.value > dual_bound:
                dual_bound, duals = split.bound.value, split.multipliers if domain.recording else None
            if node.parent is None:
                self._root.raise_dual_bound(split.multipliers, lasting=not self._pool)
            self._incumbent.fix_by_reduced_costs(relaxation, split.bound, self._integers)
            domain.propagate()
        node.derived = [bound for bound, _, _ in domain.trail[start:]]
        node.basis = node.duals = None
        down = domain.bound(2 * split.column + 1, -split.floor * domain.unit, "assumed")
        up = domain.bound(2 * split.column, (split.floor + 1) * domain.unit, "assumed")
        halves = [(down, split.fraction), (up, 1 - split.fraction)]
        children = [
            Node(node, branch, dual_bound, duals, split.lp_objective, basis, step, node.depth + 1)
            for branch, step in halves
        ]
        return children[::-1] if split.up_first else children

    def _split_by_floats(self, node: Node) -> _Branch | None:
        relaxation, highs, incumbent = self._relaxation, self._relaxation.highs, self._incumbent
        status = self._separated(node, self._pool) if self._pool else relaxation.solve()
        if status == "infeasible":
            relaxation.try_to_refute()
        if status != "optimal" or self._directions or not self._integers:
            return None
        value, multipliers = highs.value(), highs.multipliers()
        if node.branch:
            self._branching.learn(
                node.branch.literal >> 1,
                ~node.branch.literal & 1,
                node.branch_distance,
                value - node.lp_objective,
            )
        bound = relaxation.dual_bound(multipliers)
        incumbent.prune(relaxation, bound)
        tie, cutoff = _TIE * (1 + abs(value)), incumbent.float_cutoff(relaxation)
        if value > cutoff + (tie if incumbent.integral else -tie):
            return None
        point = highs.point()
        columns = self._root.fractional(point)
        if not len(columns):
            incumbent.try_rounding(point.tolist())
            incumbent.prune(relaxation, bound)
            return None
        if bound is None and node.dual_bound is None:
            return None
        if self._pool:  # Pseudocosts say little while the rows change, so only dear columns near 1/2 compete.
            promise = np.abs(relaxation.scaled_lp.cost)[columns] * np.minimum(point, 1 - point)[columns] ** 2
            columns = columns[np.argsort(-promise, kind="stable")[:_CANDIDATES]]
        position, up_first = self._branching.choose(relaxation, columns, point[columns], value, cutoff)
        column = int(columns[position])
        floor, (lower, upper) = math.floor(point[column]), self._domain.limits(column)
        if (lower is not None and floor < lower) or (upper is not None and floor >= upper):
            return None
        return _Branch(column, floor, float(point[column]) - floor, up_first, value, multipliers, bound)

    def _separated(self, node: Node, pool: CutPool) -> Status:
        """Solve and add lazy constraints in turn, while that pays or the point is integral."""
        relaxation, highs, incumbent = self._relaxation, self._relaxation.highs, self._incumbent
        stalls, before = _STALLS if node.parent else _ROOT_STALLS, node.lp_objective
        pool.retire(before)
        while (status := relaxation.solve()) == "optimal":
            value, point, multipliers = highs.value(), highs.point().clip(0, 1), highs.multipliers()
            pool.age(multipliers)
            if value < incumbent.float_cutoff(relaxation) and pool.recall(point):
                continue
            incumbent.try_rounding(point.tolist())
            if value > incumbent.float_cutoff(relaxation):
                break
            if node.parent is None:
                self._root.raise_dual_bound(multipliers, lasting=False)
            stalls -= value - before < _STALL * (incumbent.float_cutoff(relaxation) - before)
            wanted = stalls >= 0 or not len(self._root.fractional(point))
            if not (wanted and pool.separate(point, zero_half=stalls >= 0)):
                break
            pool.retire(before := value)
        return status

    def _split_exactly(self) -> _Branch | None:
        """None if the optimum of the relaxation violates lazy constraints, which have then been added."""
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
        if self._pool and not fractions:
            return self._split_integral(self._pool, outcome.point, multipliers, bound)
        thin = [j for j in self._directions if j in fractions]
        column = thin[0] if thin else min(fractions, key=lambda j: abs(fractions[j] - fmpq(1, 2)))
        floor, fraction = int(outcome.point[column].floor()), float(fractions[column])
        lp_objective = relaxation.float_cost(bound.value)
        return _Branch(column, floor, fraction, fraction > 0.5, lp_objective, multipliers, bound)

    def _split_integral(
        self, pool: CutPool, point: Sequence[fmpq], multipliers: Multipliers, bound: DualBound
    ) -> _Branch | None:
        """`point` is no solution, or it would have pruned the node. The proof needs no row that says why."""
        if pool.separate(np.array(list(map(float, point))), zero_half=False):
            return None
        if (column := next(filter(self._domain.width, self._integers), None)) is None:
            raise Pruned(contradiction(None))
        return _Branch(column, 0, 0.5, False, self._relaxation.float_cost(bound.value), multipliers, bound)
