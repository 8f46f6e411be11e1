"""Describe the numbers of an instance without changing them."""

from dataclasses import replace

from featherweight.core.blocks import Block, Row
from featherweight.core.instance import Instance, require_instance
from featherweight.core.numbers import bits
from featherweight.engine.levels import describe_levels
from featherweight.fitting import Fit
from featherweight.models import findings
from featherweight.reports.inspection import BlockSurvey, Inspection
from featherweight.reports.shrunk import SHOWN_BLOCKS


def inspect_instance(instance: Instance) -> Inspection:
    """Sizes, priority levels and the limits of solvers that they pass, in near-linear time.

    Parameters
    ----------
    instance : Instance
        A problem or a model, such as `read` returns.

    Returns
    -------
    Inspection
        Its `blocks`, and the `findings` on limits. Levels are sought in the goal and in the longest rows.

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
    require_instance(instance)
    blocks = instance.blocks()
    surveys = list(map(_survey, blocks))
    for position in sorted(range(len(blocks)), key=lambda i: surveys[i].rank)[:SHOWN_BLOCKS]:
        surveys[position] = replace(surveys[position], levels=describe_levels(blocks[position]))
    return Inspection(instance.problem, surveys, findings(blocks))


def _survey(block: Block | Row) -> BlockSurvey:
    numbers = block.numbers
    figures = len(numbers), len(set(numbers)), bits(numbers), Fit(1).needs(block)
    return BlockSurvey(block.name, *figures, is_row=block.is_row)
