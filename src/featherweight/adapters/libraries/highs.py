"""The model in a `highspy.Highs`."""

from collections.abc import Sequence
from itertools import chain, repeat
from typing import Any

import highspy
import numpy as np

from featherweight.adapters.libraries import matrices
from featherweight.adapters.libraries.converted import Converted, Names, not_an_expression, not_linear
from featherweight.core.errors import InputError
from featherweight.core.inputs import Floats, exact, exact_list
from featherweight.models import Objective
from featherweight.solving.lexicographic import Goal

_KINDS = highspy.HighsVarType


def walk(highs: Any, floats: Floats, priorities: Sequence[Any]) -> Converted:
    """Column j without a name is `cj`, and row i is `ri`, as in HiGHS's files."""
    if highs.getHessianNumNz():
        raise not_linear("a quadratic term", "objective")
    if highs.getNumLinearObjectives() and not priorities:
        raise InputError("the model has several objectives; list them in priorities=", "objective")
    lp = highs.getLp()
    names, row_names = _names(lp.col_names_, "c", lp.num_col_), _names(lp.row_names_, "r", lp.num_row_)
    kinds = np.array(list(map(int, lp.integrality_)) or [int(_KINDS.kContinuous)] * len(names), int)
    for j in np.flatnonzero(np.isin(kinds, [int(_KINDS.kSemiContinuous), int(_KINDS.kSemiInteger)])):
        raise not_linear("a semi-continuous or semi-integer variable", f"variable {names[j]!r}")
    lower, upper, row_lower, row_upper, costs = (
        np.asarray(part, float)
        for part in (lp.col_lower_, lp.col_upper_, lp.row_lower_, lp.row_upper_, lp.col_cost_)
    )
    model = matrices.model_of(
        matrices.columns_of(names, lower, upper, kinds != int(_KINDS.kContinuous), floats),
        matrices.rows_of(
            row_names,
            row_lower,
            row_upper,
            matrices.exact_matrix(_rows(lp), floats, row_names, names),
            floats,
        ),
        matrices.exact_vector(costs, floats, lambda j: f"objective, coefficient of {names[j]!r}"),
        exact(lp.offset_, floats, "objective, constant"),
        "max" if lp.sense_ == highspy.ObjSense.kMaximize else "min",
    )
    goals = []
    for k, item in enumerate(priorities):
        if not isinstance(item, highspy.highs_var | highspy.highs_linear_expression):
            raise not_an_expression(item, "highspy", k)
        total = highspy.highs_linear_expression(item)
        *weights, constant = exact_list([*total.vals, total.constant or 0], floats, f"priorities[{k}]")
        goals.append(Goal(Objective(tuple(zip(map(int, total.idxs))), tuple(weights), constant), model.sense))

    def held() -> dict[str, object]:
        solution = highs.getSolution()
        return dict(zip(names, solution.col_value)) if solution.value_valid else {}

    return Converted(model, held, goals)


def _names(given: Sequence[str], prefix: str, count: int) -> list[str]:
    names = [name or f"{prefix}{k}" for k, name in zip(range(count), chain(given, repeat("")))]
    return names if len(set(names)) == count else list(map(Names().distinct, names))


def _rows(lp: Any) -> matrices.Compressed:
    matrix = lp.a_matrix_
    starts, indices, values = (
        np.array(matrix.start_, int),
        np.array(matrix.index_, int),
        np.array(matrix.value_, float),
    )
    if matrix.format_ != highspy.MatrixFormat.kColwise:
        return matrices.Compressed(starts, indices, values)
    order, columns = np.argsort(indices, kind="stable"), np.repeat(np.arange(lp.num_col_), np.diff(starts))
    return matrices.Compressed(
        np.searchsorted(indices[order], np.arange(lp.num_row_ + 1)), columns[order], values[order]
    )
