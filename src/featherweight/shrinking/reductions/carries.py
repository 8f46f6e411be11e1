"""Choose the rows that are split with carries."""

from featherweight.core.clock import Clock
from featherweight.core.errors import FitError
from featherweight.core.fitting import Fit, FloatSolver, parse_fit
from featherweight.models import LinearModel
from featherweight.models.diagnostics import LEAK
from featherweight.models.row_blocks import live_terms
from featherweight.models.variables_and_rows import term_variable
from featherweight.proof.reductions.carries import charged_twice, split_rows
from featherweight.proof.reductions.chain import Posed, Witness
from featherweight.proof.reductions.limits import FloatFit, fit_record
from featherweight.shrinking.reductions.harm import needs_carries
from featherweight.shrinking.reductions.options import ShrinkOptions

_SAFE_BITS = 16
"""A sum of this many bits, times any solver's tolerance, is less than 1."""


def find(posed: Posed, options: ShrinkOptions, clock: Clock) -> Witness | None:
    """Only for a linear model with a row that does not fit."""
    if options.fit is None or not isinstance(posed.instance, LinearModel):
        return None
    fit = parse_fit(options.fit)
    if solver := options.float_solver(posed.instance):
        return _for_floats(posed.instance, solver, fit)
    if all(fit.holds(block) for block in posed.blocks() if block.is_row):
        return None
    crossed = any(charged_twice(row, posed.instance) for row in posed.instance.constraints)
    return {"fit": fit_record(fit), **({"crossed": True} if crossed else {})}


def _for_floats(model: LinearModel, solver: FloatSolver, preset: Fit) -> Witness | None:
    """Only rows that the solver cannot take, and if possible into pieces that no tolerance misjudges."""
    limits = FloatFit.of(solver)
    refused = [
        index
        for index, row in enumerate(model.constraints)
        if needs_carries(row, model)
        or (limits.refuses(row) and all(term_variable(t, model.variables).integer for t in live_terms(row)))
    ]
    if not refused:
        return None
    least_big_m = 10 ** (LEAK - solver.integrality)
    try:
        split_rows(model, fit := Fit(min(_SAFE_BITS, least_big_m.bit_length())), set(refused))
    except FitError:
        fit = preset
    return {"fit": fit_record(fit), "rows": refused}
