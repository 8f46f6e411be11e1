"""Choose the powers of ten for rows, columns and the objective."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from featherweight.core.clock import Clock
from featherweight.core.fitting import FloatSolver
from featherweight.core.numbers import Number, common_step
from featherweight.models import LinearModel
from featherweight.models.diagnostics import DOUBLE_DIGITS, NOISE, Range, big_terms, cost_step, size
from featherweight.proof.reductions.chain import Posed, Witness
from featherweight.shrinking.reductions.harm import ROUND_OFF, needs_carries
from featherweight.shrinking.reductions.options import ShrinkOptions
from featherweight.shrinking.reductions.potentials import Floats, Graph, Indices

MATRIX, COSTS, BOUNDS, SIDES, STEPS = range(5)
"""The kinds of numbers, first those of `Ranges`. A step is the least change of a sum over integers."""
_KINDS = (MATRIX, COSTS, SIDES, BOUNDS)
_GRAVE = 100
"""A number that the solver drops or refuses does the harm of so many orders of magnitude."""
_SINGLE_ENTRIES = 2_000_000
"""Counted work, in numbers read, for curing rows and columns one at a time."""
ORIGIN, OBJECTIVE, FIRST_ROW = range(3)
"""The nodes. After the rows come the columns; an integer column is the origin, as it cannot be scaled."""
_OUT_OF_REACH = 10
_TOLERANCE = -6
"""A side, bound or cost up to this power of ten is within a solver's tolerance of 0."""
_DROPPED = -9
"""Some solvers keep a matrix entry up to this power of ten, but none pivots on it."""


def find(posed: Posed, options: ShrinkOptions, clock: Clock) -> Witness | None:
    """Only for a floating-point solver, and a format that has decimals."""
    model, solver = posed.instance, options.float_solver(posed.instance)
    if not (solver and isinstance(model, LinearModel)) or model.pseudo_boolean:
        return None

    clock.report("scaling")
    by_row, by_column, objective = find_exponents(model, solver)
    if not (by_row or by_column or objective):
        return None
    pairs = [[list(pair) for pair in exponents.items()] for exponents in (by_row, by_column)]
    return {"rows": pairs[0], "columns": pairs[1], "objective": objective}


def find_exponents(model: LinearModel, solver: FloatSolver) -> tuple[dict[int, int], dict[int, int], int]:
    """The exponents other than 0 of rows and of columns, and that of the objective."""
    numbers = numbers_of(model, solver)
    best = _sparing_columns(numbers, solver)
    rows, columns = best[FIRST_ROW : numbers.first_column], best[numbers.first_column :]
    by_row = {i: int(e) for i, e in enumerate(rows) if e}
    return by_row, {j: -int(e) for j, e in enumerate(columns) if e}, int(best[OBJECTIVE])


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


def _sparing_columns(numbers: Numbers, solver: FloatSolver) -> Floats:
    """A scaled column changes the user's values, so it must remove a misleading number that rows cannot.

    First no column may move, then those with such a number, then also those that had one, and at last all.
    """
    graph, free = numbers.graph, np.zeros(numbers.graph.nodes, bool)
    best = _least_damage(numbers.scaling_only(free), solver)
    left = numbers.misleading(best, solver)
    for suspects in (left, numbers.misleading(np.zeros(graph.nodes), solver), slice(None)):
        if not left.any():
            break
        before = free[numbers.first_column :].sum()
        free[graph.heads[suspects]] = free[graph.tails[suspects]] = True
        if free[numbers.first_column :].sum() > before:
            x = _least_damage(numbers.scaling_only(free), solver)
            if _danger(numbers, x, solver) < _danger(numbers, best, solver):
                best, left = x, numbers.misleading(x, solver)
    return best


def _least_damage(numbers: Numbers, solver: FloatSolver) -> Floats:
    best = np.zeros(numbers.graph.nodes)
    old = _ranges(numbers, best)
    # A range may move as a whole, but then nothing says in advance that it gets no wider.
    for reach in ((), (0,), (solver.small, solver.large)):
        if not numbers.harm(best).any():
            break
        x = _exponents(numbers, [each.including(each.least, *reach) for each in old])
        no_wider = all(new.width <= each.width + NOISE for new, each in zip(_ranges(numbers, x), old))
        if no_wider and _damage(numbers, x, solver).sum() < _damage(numbers, best, solver).sum() - NOISE:
            best = x
    return best


def _ranges(numbers: Numbers, x: Floats) -> list[Range]:
    sizes = numbers.graph.at(x)
    groups = (sizes[numbers.kinds == kind] for kind in range(STEPS))
    return [Range(group.min(initial=math.inf), group.max(initial=-math.inf)) for group in groups]


def _damage(numbers: Numbers, x: Floats, solver: FloatSolver) -> Floats:
    sizes = numbers.graph.at(x)
    lost = (numbers.kinds == MATRIX) & ((sizes <= solver.dropped + NOISE) | (sizes >= solver.refused))
    return np.asarray(numbers.harm(x) + _GRAVE * lost)


def _danger(numbers: Numbers, x: Floats, solver: FloatSolver) -> float:
    return round(float(_damage(numbers, x, solver)[numbers.misleading(x, solver)].sum()), 6)


def _exponents(numbers: Numbers, limits: list[Range]) -> Floats:
    """No number leaves the limits of its kind, and none gets further from the solver's range."""
    graph, zero = numbers.graph, np.zeros(numbers.graph.nodes)
    outer = np.array([*limits, (-math.inf, math.inf)])[numbers.kinds]
    # Where a large number is let be, it must not grow either.
    wanted = np.minimum(numbers.greatest, numbers.greatest.min(initial=math.inf))
    least = np.maximum(outer[:, 0], np.minimum(numbers.least, graph.sizes))
    greatest = np.minimum(
        outer[:, 1], np.where(numbers.kinds == STEPS, np.inf, np.maximum(wanted, graph.sizes))
    )
    answers = zero, zero

    def demand(chosen: np.ndarray, slack: float) -> bool:
        """Hold the `chosen` numbers to within `slack` of their ranges from now on, if that can be done."""
        nonlocal answers, least, greatest
        low = np.where(chosen, np.maximum(least, numbers.least - slack), least)
        high = np.where(chosen, np.minimum(greatest, numbers.greatest + slack), greatest)
        if (found := graph.solve(low, high)) is not None:
            answers, least, greatest = found, low, high
        return found is not None

    for kind in _KINDS:
        for side in (graph.sizes < numbers.least, graph.sizes > numbers.greatest):
            chosen = side & (numbers.kinds == kind)
            if chosen.any() and not demand(chosen, 0):
                impossible, possible = 0, math.ceil(numbers.harm(answers[0])[chosen].max())
                while possible - impossible > 1:
                    slack = (possible + impossible) // 2
                    impossible, possible = (impossible, slack) if demand(chosen, slack) else (slack, possible)
    # One row that cannot be cured must not keep the others from it.
    harm = numbers.harm(answers[0])
    worst = dict.fromkeys(graph.heads[np.argsort(-harm, kind="stable")[: np.count_nonzero(harm)]].tolist())
    for node in list(worst)[: min(200, _SINGLE_ENTRIES // len(harm))]:
        demand(graph.heads == node, 0)
    tidy = (_tidied(numbers, x, least, greatest) for x in answers)
    return min(tidy, key=lambda x: np.count_nonzero(x[graph.heads] != x[graph.tails]))


def _tidied(numbers: Numbers, x: Floats, least: Floats, greatest: Floats) -> Floats:
    """As few columns as can be are scaled, and then as few rows. A row that had to grow goes on towards 1.

    A row that had to shrink goes no further than it must, as the solver's tolerances grow with each step.
    """
    graph, nodes = numbers.graph, np.arange(numbers.graph.nodes)
    is_column, zero = nodes >= numbers.first_column, np.zeros(graph.nodes)
    is_row = ~is_column & (nodes >= OBJECTIVE)
    for movers in (is_column, is_row, is_column, is_row):
        x = graph.ease(x, least, greatest, zero, movers)
    largest = np.full(graph.nodes, -np.inf)
    entries = numbers.kinds <= COSTS
    np.maximum.at(largest, graph.heads[entries], graph.at(x)[entries])
    grown = is_row & (x > 0) & np.isfinite(largest)
    return graph.ease(
        x, least, greatest, x + np.where(grown, np.maximum(0, -np.floor(largest + NOISE)), 0), grown
    )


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
