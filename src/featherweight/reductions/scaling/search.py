"""Choose powers of ten that bring harmful numbers into the solver's range, and make no range wider."""

import math

import numpy as np

from featherweight.known_solvers import FloatSolver
from featherweight.models import LinearModel
from featherweight.models.ranges import NOISE, Range
from featherweight.reductions.scaling.numbers import (
    BOUNDS,
    COSTS,
    FIRST_ROW,
    MATRIX,
    OBJECTIVE,
    SIDES,
    STEPS,
    Numbers,
    numbers_of,
)
from featherweight.reductions.scaling.potentials import Floats

_KINDS = (MATRIX, COSTS, SIDES, BOUNDS)
_GRAVE = 100
"""A number that the solver drops or refuses does the harm of so many orders of magnitude."""
_SINGLE_ENTRIES = 2_000_000
"""Counted work, in numbers read, for curing rows and columns one at a time."""


def find_exponents(model: LinearModel, solver: FloatSolver) -> tuple[dict[int, int], dict[int, int], int]:
    """The exponents other than 0 of rows and of columns, and that of the objective."""
    numbers = numbers_of(model, solver)
    best = _sparing_columns(numbers, solver)
    rows, columns = best[FIRST_ROW : numbers.first_column], best[numbers.first_column :]
    by_row = {i: int(e) for i, e in enumerate(rows) if e}
    return by_row, {j: -int(e) for j, e in enumerate(columns) if e}, int(best[OBJECTIVE])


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
