"""Describe the numbers of an instance without changing them."""

from dataclasses import replace
from typing import Any

from featherweight.adapters.libraries import instance_of
from featherweight.core.blocks import Block, Row
from featherweight.core.clock import Clock
from featherweight.core.collector import paused_collection
from featherweight.core.fitting import FLOAT_SOLVERS
from featherweight.core.inputs import Floats
from featherweight.core.notes import notes_of
from featherweight.models import LinearModel, findings
from featherweight.models.diagnostics import Ranges, hazards
from featherweight.reports.inspection import BlockSurvey, Inspection, meaningful_levels
from featherweight.reports.shrunk import SHOWN_BLOCKS
from featherweight.shrinking.reductions.options import ShrinkOptions
from featherweight.workflow.advice import TRIAL_NONZEROS, with_fixes


@paused_collection()
def inspect_instance(instance: Any, *, floats: Floats = "decimal") -> Inspection:
    """Sizes, priority levels and the limits of solvers that they pass, in near-linear time.

    For a linear model, also the ranges of its numbers and each one that misleads a floating-point solver,
    with the options that fix it. On a small model these are tried out, which takes a short search.

    Parameters
    ----------
    instance : Instance
        A problem or a model, such as `read` returns; or a model of PuLP, Pyomo, CVXPY, highspy or CP-SAT.
    floats : {"decimal", "binary", "simplest"}
        What a float in another library's model means; see `featherweight.exact`.

    Returns
    -------
    Inspection
        Its `blocks`, and the `findings` on limits. Levels are sought in the goal and in the longest rows.
        A linear model has `ranges` and `hazards`.

    Raises
    ------
    InputError
        If `instance` is something else.

    Examples
    --------
    >>> from featherweight.problems import Knapsack
    >>> inspect_instance(Knapsack([10**30, 10**15, 1], [2, 3, 4], capacity=5)).bits
    100
    """
    instance = instance_of(instance, floats)
    blocks = instance.blocks()
    surveys = list(map(_survey, blocks))
    for position in sorted(range(len(blocks)), key=lambda i: surveys[i].rank)[:SHOWN_BLOCKS]:
        surveys[position] = replace(surveys[position], levels=meaningful_levels(blocks[position], instance))
    inspection = Inspection(instance.problem, surveys, findings(blocks), notes=notes_of(instance))
    if not (isinstance(instance, LinearModel) and _is_for_floats(instance)):
        return inspection
    found = with_fixes(instance, hazards(instance, list(FLOAT_SOLVERS.values())), ShrinkOptions(), Clock())
    return replace(inspection, ranges=Ranges.of(instance), hazards=found, mixed=instance.continuous)


def _is_for_floats(model: LinearModel) -> bool:
    """The bits of a large 0-1 model say enough, and cost far less to count."""
    binary = all(span and span[1] - span[0] <= 1 for span in model.spans)
    large = binary and sum(len(row.terms) for row in model.constraints) > 10 * TRIAL_NONZEROS
    return not (large or model.pseudo_boolean) and model.linear


def _survey(block: Block | Row) -> BlockSurvey:
    integers = block.cleared[0]
    return BlockSurvey(
        block.name, len(integers), len(set(integers)), block.bits, block.sum_bits, (), block.is_row
    )
