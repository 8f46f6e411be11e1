"""The search for each reduction, and a run through all of them."""

from collections.abc import Callable, Mapping

from featherweight.core.clock import Clock
from featherweight.core.errors import InputError
from featherweight.core.instance import Instance
from featherweight.core.wording import option, option_place
from featherweight.models import LinearModel
from featherweight.proof.reductions.big_m import tighten, witness_of
from featherweight.proof.reductions.certificate import REDUCTIONS
from featherweight.proof.reductions.chain import Chain, Posed, Witness
from featherweight.proof.reductions.limits import FloatFit
from featherweight.shrinking.reductions import (
    carries,
    decisions,
    definitions,
    products,
    quorum,
    scaling,
    short_rows,
    weights,
)
from featherweight.shrinking.reductions.bounds import find_bounds, find_optima
from featherweight.shrinking.reductions.options import ShrinkOptions

Find = Callable[[Posed, ShrinkOptions, Clock], Witness | None]
"""It may call solvers, which it imports late. It gives None if there is nothing to do."""


def find_big_m(posed: Posed, options: ShrinkOptions, clock: Clock) -> Witness | None:
    """What the declared bounds allow. For a floating-point solver, `bounds` chooses the rows that need it."""
    model = posed.instance
    if not isinstance(model, LinearModel) or options.objective_only or options.float_solver(model):
        return None
    return witness_of(model, tighten(model, options.min_bits).model)


def find_kernel(posed: Posed, options: ShrinkOptions, clock: Clock) -> Witness | None:
    """Only on request, as not every solution survives."""
    return {} if options.kernel else None


SEARCHES: dict[str, Find] = {
    "quorum": quorum.find,
    "routes": decisions.find_routes,
    "scores": decisions.find_scores,
    "kernel": find_kernel,
    "big-M": find_big_m,
    "bounds": find_bounds,
    "optima": find_optima,
    "definitions": definitions.find,
    "short-rows": short_rows.find,
    "products": products.find,
    "weights": weights.find,
    "scaling": scaling.find,
    "carries": carries.find,
}


def run_chain(
    instance: Instance, searches: Mapping[str, Find], options: ShrinkOptions, clock: Clock
) -> Chain:
    """Find and apply each reduction that has one of `searches`. Raises `FitError` if `fit` is not met."""
    if options.problem not in (None, instance.problem):
        raise InputError(
            f"{options.keep} applies to {options.problem}, and this is {instance.problem}",
            option_place("keep"),
        )
    if (solver := options.float_solver(instance)) and options.max_weight:
        cause = f"asks for integers, and {option('fit', solver.preset)} for floats; give only one"
        raise InputError(cause, option_place("max_weight"))
    chain = Chain.start(instance, options)
    for reduction in (each for each in REDUCTIONS if each.name in searches):
        if (
            not chain.closed
            and (witness := searches[reduction.name](chain.result, options, clock)) is not None
        ):
            clock.report(f"checking the {reduction.name} step")
            chain = chain.then(reduction, witness)
    return chain.within(FloatFit.of(solver) if solver else options.limit)
