"""The numbers of a model as a graph between its rows and its columns, for scaling."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from featherweight.core.numbers import Number, common_step
from featherweight.known_solvers import FloatSolver
from featherweight.models import LinearModel
from featherweight.models.hazards import DOUBLE_DIGITS, big_terms, cost_step
from featherweight.models.ranges import NOISE, Range, size
from featherweight.reductions.float_fit import ROUND_OFF, needs_carries
from featherweight.reductions.scaling.potentials import Floats, Graph, Indices

MATRIX, COSTS, BOUNDS, SIDES, STEPS = range(5)
"""The kinds of numbers, first those of `Ranges`. A step is the least change of a sum over integers."""

ORIGIN, OBJECTIVE, FIRST_ROW = range(3)
"""The nodes. After the rows come the columns; an integer column is the origin, as it cannot be scaled."""

_OUT_OF_REACH = 10
_TOLERANCE = -6
"""A side, bound or cost up to this power of ten is within a solver's tolerance of 0."""
_DROPPED = -9
"""Some solvers keep a matrix entry up to this power of ten, but none pivots on it."""


@dataclass(frozen=True, repr=False)
class Numbers:
    """Each number has a kind, and the range from `least` to `greatest` in which the solver would like it."""

    graph: Graph
    kinds: Indices
    least: Floats
    greatest: Floats
    first_column: int

    def harm(self, x: Floats) -> Floats:
        """By how many orders of magnitude each number misses its range, under the exponents `x`."""
        sizes = self.graph.at(x)
        return np.maximum(0, np.maximum(self.least - sizes, sizes - self.greatest).round(9))

    def misleading(self, x: Floats, solver: FloatSolver) -> NDArray[np.bool_]:
        """The harmful numbers that can change the solver's answer. The others only draw a warning."""
        sizes = self.graph.at(x)
        small = sizes <= np.where(self.kinds == MATRIX, _DROPPED, _TOLERANCE) + NOISE
        large = sizes >= np.where(self.greatest > solver.large, self.greatest + 1, ROUND_OFF) - NOISE
        return (self.harm(x) > 0) & (small | large)

    def scaling_only(self, columns: NDArray[np.bool_]) -> "Numbers":
        """The same numbers, where of all columns only the nodes marked in `columns` can be scaled."""
        graph, nodes = self.graph, np.arange(self.graph.nodes)
        nodes = np.where(columns | (nodes < self.first_column), nodes, ORIGIN)
        graph = replace(graph, heads=nodes[graph.heads], tails=nodes[graph.tails])
        stuck = graph.heads == graph.tails
        least, greatest = np.where(stuck, -np.inf, self.least), np.where(stuck, np.inf, self.greatest)
        return replace(self, graph=graph, least=least, greatest=greatest)


def numbers_of(model: LinearModel, solver: FloatSolver) -> Numbers:
    """Row i is multiplied by 10^x[its node], and column j is counted in units of 10^-x[its node]."""
    first_column = FIRST_ROW + len(model.constraints)
    columns = [ORIGIN if x.integer else first_column + j for j, x in enumerate(model.variables)]
    found: list[tuple[float, ...]] = []

    def add(head: int, tail: int, number: Number | None, kind: int, greatest: float = solver.large) -> None:
        if number:
            found.append((head, tail, size(number), kind, solver.small, greatest))

    for node, row in enumerate(model.constraints, FIRST_ROW):
        if not row.sides:
            continue
        # Scaling can hide a big-M, but the tolerance defeats it all the same. It only has to be accepted.
        big = set(big_terms(row, model.variables)[0])
        accepted = solver.refused - 1
        for k, ((j,), a) in enumerate(zip(row.terms, row.coefficients)):
            add(node, columns[j] if j >= 0 else ORIGIN, a, MATRIX, accepted if k in big else solver.large)
        reach = Range.of(row.coefficients).greatest + _OUT_OF_REACH
        for side in row.sides:
            # A side that far beyond the entries stands for none, unless the row has to get there.
            idle = side and size(side) > reach and (row.lower if side > 0 else row.upper) != side
            finite = min(accepted, solver.infinite - 1)
            add(node, ORIGIN, side, SIDES, np.inf if idle else finite if big else solver.large)
        if all(j < 0 or columns[j] == ORIGIN for (j,) in row.terms) and any(row.coefficients):
            add(node, ORIGIN, common_step(row.coefficients), STEPS)
            if needs_carries(row, model):
                # Scaled down, the solver would round it. Left as it is, it will be split exactly.
                found.append((node, ORIGIN, solver.small, STEPS, solver.small, np.inf))
    for (j,), cost in zip(model.objective.terms, model.objective.coefficients):
        add(OBJECTIVE, columns[j] if j >= 0 else ORIGIN, cost, COSTS)
    # Only a step that doubles can show is worth keeping large.
    step = cost_step(model)
    if step and Range.of(model.objective.coefficients).greatest - size(step) < DOUBLE_DIGITS:
        add(OBJECTIVE, ORIGIN, step, STEPS)
    for node, x in zip(columns, model.variables):
        # A large bound that leaves room for 0 may stand for none, and says nothing of the variable's size.
        loose = (x.lower is None or x.lower <= 0) and (x.upper is None or x.upper >= 0)
        for bound in (x.lower, x.upper):
            add(node, ORIGIN, bound, BOUNDS, np.inf if loose else solver.large)
    heads, tails, sizes, kinds, least, greatest = np.array(found, dtype=float).reshape(-1, 6).T
    heads, tails, kinds = (each.astype(np.intp) for each in (heads, tails, kinds))
    # A step is no number of the model. It must only not sink to where the solver's tolerance hides it.
    least = np.where(kinds == STEPS, np.where(sizes < least, -np.inf, least), least)
    stuck = heads == tails
    least, greatest = np.where(stuck, -np.inf, least), np.where(stuck | (kinds == STEPS), np.inf, greatest)
    return Numbers(
        Graph(heads, tails, sizes, first_column + len(columns)), kinds, least, greatest, first_column
    )
