"""Shrink a whole instance."""

from collections.abc import Callable
from typing import Any

from featherweight.core.clock import Clock
from featherweight.core.instance import Instance
from featherweight.formats import ReadOptions
from featherweight.proof.certificate import new_certificate
from featherweight.reports.shrunk import ShrunkInstance, report_blocks
from featherweight.workflow.changes import round_on_request, shrink_exactly
from featherweight.workflow.options import ShrinkOptions
from featherweight.workflow.reduction import complete, prepare


def shrink_instance(
    instance: Instance, *, progress: Callable[[str], None] | None = None, **options: Any
) -> ShrunkInstance:
    """`instance` with short integers for its numbers, and a certificate.

    Every solution keeps its feasibility, its rank and its ties, unless `approximate` or `epsilon` allows
    rounding or `kernel` allows a smaller graph. The options are the fields of `ShrinkOptions`. Raises
    `FitError` if `fit` cannot be met.

    >>> from featherweight.models import ClauseSet
    >>> clauses = ClauseSet.of(hard=[[1, 2]], soft=[[-1], [-2], [1]], weights=[10**40, 10**20, 1])
    >>> shrunk = shrink_instance(clauses)
    >>> shrunk.instance.weights, shrunk.bits_before, shrunk.bits_after
    ([4, 2, 1], 133, 3)
    """
    settled = ShrinkOptions(**options)
    return run_pipeline(instance, settled, ReadOptions(), Clock(settled.time_limit, progress))


def run_pipeline(
    instance: Instance, options: ShrinkOptions, read: ReadOptions, clock: Clock
) -> ShrunkInstance:
    """`shrink_instance`, for an instance that came from a file under the options `read`."""
    clock.report("preparing")
    prepared = prepare(instance, options)
    changes = shrink_exactly(prepared, options, clock)
    changes = round_on_request(prepared, changes, options)
    clock.report("putting the result together")
    losses = {b.name: c.loss for b, c in zip(prepared.shapes.distinct, changes) if c.loss is not None}
    reduction = complete(prepared, [change.numbers for change in changes], losses)
    certificate = new_certificate(
        read=read.given(),
        request=options.record,
        input=prepared.digest,
        claims=reduction.claims,
        blocks=[change.entry for change in changes],
    )
    return ShrunkInstance(reduction, report_blocks(reduction, changes), certificate)
