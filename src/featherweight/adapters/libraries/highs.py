"""The model in a `highspy.Highs`."""

from collections.abc import Iterator, Sequence
from itertools import chain, repeat, zip_longest
from typing import Any

import highspy
import numpy as np

from featherweight.adapters.libraries.converted import Converted, Names, not_an_expression, not_linear
from featherweight.adapters.libraries.matrices import compressed_rows
from featherweight.core.errors import InputError
from featherweight.core.inputs import Floats
from featherweight.models import ModelBuilder
from featherweight.models.builder import Paired
from featherweight.solving.lexicographic import Goal

_KINDS = highspy.HighsVarType


def walk(highs: Any, floats: Floats, priorities: Sequence[Any]) -> Converted:
    """Column j without a name is `cj`, and row i is `ri`, as in HiGHS's files."""
    if highs.getHessianNumNz():
        raise not_linear("a quadratic term", "objective")
    if highs.getNumLinearObjectives() and not priorities:
        raise InputError("the model has several objectives; list them in priorities=", "objective")
    lp, builder, names = highs.getLp(), ModelBuilder(floats=floats), Names()
    columns = zip_longest(lp.col_lower_, lp.col_upper_, lp.integrality_, lp.col_names_)
    for j, (lower, upper, kind, given) in enumerate(columns):
        name = names.distinct(given or f"c{j}")
        if kind in (_KINDS.kSemiContinuous, _KINDS.kSemiInteger):
            raise not_linear("a semi-continuous or semi-integer variable", f"variable {name!r}")
        builder.add_variable(j, lower, upper, integer=kind == _KINDS.kInteger, name=name)
    names = Names()
    rows = zip(_rows(lp), lp.row_lower_, lp.row_upper_, chain(lp.row_names_, repeat("")))
    for i, (entries, lower, upper, given) in enumerate(rows):
        builder.add_range(entries, lower, upper, name=names.distinct(given or f"r{i}"))
    optimise = builder.maximise if lp.sense_ == highspy.ObjSense.kMaximize else builder.minimise
    optimise(((j, cost) for j, cost in enumerate(np.asarray(lp.col_cost_).tolist()) if cost), lp.offset_)
    model, goals = builder.build(), []
    for k, item in enumerate(priorities):
        if not isinstance(item, highspy.highs_var | highspy.highs_linear_expression):
            raise not_an_expression(item, "highspy", k)
        sum_ = highspy.highs_linear_expression(item)
        goals.append(Goal(builder.expression(zip(sum_.idxs, sum_.vals), sum_.constant or 0), model.sense))

    def held() -> dict[str, object]:
        solution = highs.getSolution()
        return dict(zip(builder.names.values(), solution.col_value)) if solution.value_valid else {}

    return Converted(model, held, goals)


def _rows(lp: Any) -> Iterator[Paired]:
    matrix = lp.a_matrix_
    if matrix.format_ != highspy.MatrixFormat.kColwise:
        return compressed_rows(matrix.start_, matrix.index_, matrix.value_)
    rows = np.array(matrix.index_, dtype=int)
    order = np.argsort(rows, kind="stable")
    columns = np.repeat(np.arange(lp.num_col_), np.diff(matrix.start_))
    starts = np.searchsorted(rows[order], np.arange(lp.num_row_ + 1))
    return compressed_rows(starts.tolist(), columns[order].tolist(), np.array(matrix.value_)[order].tolist())
