"""Tighten big-M coefficients in rows that the engine may only scale."""

import math
from collections.abc import Sequence
from dataclasses import replace

from featherweight.core.numbers import Number, bits, common_step, primitive, simplify
from featherweight.models import rows
from featherweight.models.linear import LinearModel
from featherweight.models.rewrite import Rewrite
from featherweight.models.variables_and_rows import Constraint, Variable, term_variable
from featherweight.proof.tightening import Domain, check_tightening


def tighten(model: LinearModel, min_bits: int = 0) -> Rewrite:
    """Lower each coefficient of an integer variable to what the declared bounds make necessary.

    With x <= 10, the row x - 1000000 z <= 0 becomes x - 10 z <= 0. It treats the inequalities that have a
    continuous or unbounded variable. Their solutions stay the same, and the LP relaxation gets no weaker.
    Rows whose numbers all have fewer than `min_bits` bits are left alone. Linear time.

    Certificates of version 1 rest on this very rule. A stronger one belongs in a function of its own.
    """
    constraints, record = list(model.constraints), []
    for index, row in enumerate(model.constraints if None in model.spans else ()):
        one_sided = (row.lower is None) != (row.upper is None)
        mixed = one_sided and rows.term_spans(rows.live_terms(row), model.spans) is None
        if mixed and bits([*row.coefficients, *row.sides]) >= min_bits:
            constraints[index] = tight = _tightened(row, model.variables)
            if changed := sum(a != b for a, b in zip(row.coefficients, tight.coefficients)):
                record.append({"row": model.row_name(index), "coefficients": changed})
    return Rewrite(replace(model, constraints=tuple(constraints)) if record else model, record)


def _tightened(row: Constraint, variables: Sequence[Variable]) -> Constraint:
    turn = 1 if row.lower is None else -1
    old = [turn * number for number in (*row.coefficients, *row.sides)]
    domains = [_domain(term_variable(term, variables)) for term in row.terms]
    found = [0 if not a else upper if a > 0 else lower for a, (lower, upper, _) in zip(old, domains)]
    corners = [corner for corner in found if corner is not None]
    if len(corners) < len(found):
        return row
    excess = sum(a * corner for a, corner in zip(old, corners)) - old[-1]
    # Any size from the excess up would do. One on the row's own grid brings in no new denominator.
    step = common_step(old)
    enough = max(0, -(-excess // step) * step)
    new = [max(-enough, min(a, enough)) if integer else a for a, (_, _, integer) in zip(old, domains)]
    if new == old[:-1]:
        return row
    new.append(sum(a * corner for a, corner in zip(new, corners)) - max(0, excess))
    if _size(new) > _size(old):
        return row
    return with_tighter_numbers(row, [turn * number for number in new], variables)


def with_tighter_numbers(
    row: Constraint, numbers: Sequence[Number], variables: Sequence[Variable]
) -> Constraint:
    """An inequality with new coefficients and side; or `CheckError`, unless it keeps its solutions."""
    turn = 1 if row.lower is None else -1
    old, new = ([turn * a for a in each] for each in ([*row.coefficients, *row.sides], numbers))
    check_tightening(old, new, [_domain(term_variable(term, variables)) for term in row.terms])
    *coefficients, side = map(simplify, numbers)
    lower, upper = (None, side) if row.lower is None else (side, None)
    return replace(row, coefficients=tuple(coefficients), lower=lower, upper=upper)


def _domain(variable: Variable) -> Domain:
    lower, upper = variable.lower, variable.upper
    if not variable.integer:
        return lower, upper, False
    return None if lower is None else math.ceil(lower), None if upper is None else math.floor(upper), True


def _size(numbers: Sequence[Number]) -> int:
    return sum(map(abs, primitive(numbers)))
