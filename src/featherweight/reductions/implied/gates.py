"""The big-Ms worth lowering, and how far each may go without doing the model's ranges harm."""

import math
from fractions import Fraction
from typing import NamedTuple

from featherweight.core.numbers import Number, bits, simplify
from featherweight.models import LinearModel, rows
from featherweight.models.hazards import BIG, big_terms
from featherweight.models.ranges import Range, Ranges, size
from featherweight.models.variables_and_rows import magnitude
from featherweight.reductions.implied.deduction import Multipliers, has_gates
from featherweight.reductions.implied.notebook import Notebook
from featherweight.reductions.implied.propagation import rounded_up
from featherweight.reductions.options import ShrinkOptions

_DIGITS = 6
_TRIES = 12
"""Doublings of an M, in search of one that leaves its row a side within the model's range."""


class Gate(NamedTuple):
    """An integer variable that switches a row. `unit` is the row's least entry."""

    row: int
    variable: int
    unit: Number


def find_gates(model: LinearModel, options: ShrinkOptions) -> list[Gate]:
    """Each big-M that `options` allow to change. Rows over bounded integers have a better step, as a rule."""
    floats, gates = options.float_solver(model), []
    if options.objective_only and not floats:
        return []
    for index, row in enumerate(model.constraints):
        if not floats and options.keep == "order" and rows.term_spans(row.terms, model.spans) is not None:
            continue
        big, least = big_terms(row, model.variables)
        if big and has_gates(row) and (floats or bits([*row.coefficients, *row.sides]) >= options.min_bits):
            for k in sorted(big, key=lambda k: -magnitude(row.coefficients[k])):
                (j,), x = row.terms[k], model.variables[row.terms[k][0]]
                corner = x.upper if (row.coefficients[k] > 0) == (row.lower is None) else x.lower
                if corner is not None and corner.denominator == 1:
                    gates.append(Gate(index, j, magnitude(row.coefficients[least])))
    return gates


def big_m(notebook: Notebook, gate: Gate) -> Number:
    """The gate's M, as it is now."""
    upper = notebook.rows[gate.row].lower is None
    return magnitude(notebook.side(gate.row, upper).terms.get(gate.variable, 0))


def is_big(notebook: Notebook, gate: Gate) -> bool:
    """Whether some solver's tolerance still defeats the gate."""
    return bool(big_m(notebook, gate) >= gate.unit * 10**BIG)


def lower_gate(notebook: Notebook, gate: Gate, multipliers: Multipliers, ranges: Ranges) -> bool:
    """Lower the M to what `multipliers` allow, if that is less. `ranges` are those of the model."""
    old = big_m(notebook, gate)
    needed = notebook.needed(gate.row, gate.variable, multipliers) if old else None
    if needed is None or needed >= old:
        return False
    # An M far below the other entries would widen the range again, and one that is whole keeps the row whole.
    new = needed and max(needed, min(gate.unit, Fraction(10) ** math.ceil(ranges.matrix.least)))
    whole = all(a.denominator == 1 for a in notebook.rows[gate.row].coefficients) and new >= 1
    new = math.ceil(new) if whole else rounded_up(new, _DIGITS)
    sides = ranges.sides.including(0)
    for _ in range(_TRIES):
        if new >= old:
            break
        if _is_tame(notebook.lowered(gate.row, gate.variable, new).sides, sides):
            notebook.note_lowering(gate.row, gate.variable, simplify(new), multipliers)
            return True
        new = 2 * new or gate.unit
    return False


def _is_tame(sides: list[Number], allowed: Range) -> bool:
    return all(allowed.covers(Range(size(side), size(side))) for side in sides if side)
