"""What still misleads a floating-point solver after shrinking, and which options are seen to fix it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import Any

from featherweight.core.clock import Clock
from featherweight.core.errors import FitError
from featherweight.core.fitting import FLOAT_SOLVERS, HIGHS, FloatSolver
from featherweight.models import LinearModel
from featherweight.models.diagnostics import (
    Fix,
    Hazard,
    big_m_hazards,
    fine_costs,
    rounded_numbers,
    size_hazards,
)
from featherweight.proof.reductions.chain import Chain
from featherweight.proof.reductions.scaling import SCALING
from featherweight.proof.reductions.short_rows import SHORT_ROWS
from featherweight.proof.reductions.weights import WEIGHTS
from featherweight.shrinking.reductions.options import ShrinkOptions
from featherweight.shrinking.reductions.searches import run_chain
from featherweight.workflow.steps import searches

TRIAL_NONZEROS = 2500
"""Fixes are tried out only on a model of at most this many nonzeros."""


def hazards_left(chain: Chain, options: ShrinkOptions, clock: Clock) -> list[Hazard]:
    """The hazards of a chain's result, with their fixes. Unless a solver was named, only the severe ones."""
    model = chain.original.instance
    if not isinstance(model, LinearModel):
        return []
    if solver := options.float_solver(model):
        result = chain.result.instance
        assert isinstance(result, LinearModel)
        found = [*_left(chain, solver), *rounded_numbers(result, solver), *fine_costs(result, solver)]
    elif (
        options.fit is None
        and not all(span and span[1] - span[0] <= 1 for span in model.spans)
        and model.linear
    ):
        found = [hazard for hazard in _left(chain, HIGHS) if hazard.grave]
    else:
        return []
    return with_fixes(model, found, options, clock)


def with_fixes(
    model: LinearModel, found: Sequence[Hazard], options: ShrinkOptions, clock: Clock
) -> list[Hazard]:
    """Each hazard with the fewest options that remove it when they are added to `options`."""
    small = sum(len(row.terms) for row in model.constraints) <= TRIAL_NONZEROS
    presets = {solver.name: solver for solver in FLOAT_SOLVERS.values()}

    @cache
    def survivors(fix: Fix, solver: FloatSolver) -> set[tuple[str, str, str]] | None:
        clock.report("trying out the advice")
        added: dict[str, Any] = dict(fix)
        steps = {name: find for name, find in searches().items() if name != WEIGHTS.name}
        try:
            chain = run_chain(model, steps, replace(options, **added), clock)
        except FitError:
            return None
        return {hazard.place for hazard in _left(chain, solver)}

    def cured(hazard: Hazard) -> Hazard:
        solver = presets[hazard.solvers[0]]
        fit: Fix = (("fit", solver.preset),) if options.fit is None else ()
        keep: Fix = (("keep", "optima"),) if options.keep == "order" and hazard.grave else ()
        likely = keep + fit if hazard.kind == "big-M" else fit
        for fix in filter(None, dict.fromkeys([fit, keep + fit])):
            if not small or clock.expired():
                return replace(hazard, cure=likely)
            if (left := survivors(fix, solver)) is not None and hazard.place not in left:
                return replace(hazard, cure=fix, tried=True)
        return replace(hazard, tried=True)

    return list(map(cured, found))


def _left(chain: Chain, solver: FloatSolver) -> list[Hazard]:
    """Scaling only hides a big-M, so those are sought before it. A row with a short form has none to fear."""
    unscaled, guarded = chain.original.instance, set()
    for link in chain.links:
        if link.name == SCALING.name:
            break
        if link.name == SHORT_ROWS.name and isinstance(unscaled, LinearModel):
            guarded = {unscaled.row_name(entry["row"]) for entry in link.witness["rows"] if entry["add"]}
        unscaled = link.reduced.result.instance
    result = chain.result.instance
    assert isinstance(unscaled, LinearModel)
    assert isinstance(result, LinearModel)
    big = [hazard for hazard in big_m_hazards(unscaled, [solver]) if hazard.row not in guarded]
    return [*big, *size_hazards(result, [solver])]
