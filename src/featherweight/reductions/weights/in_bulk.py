"""The first round for a model with many short rows, which treats them all at once."""

from collections.abc import Mapping

from featherweight.core.blocks import Block, Row
from featherweight.core.clock import Clock
from featherweight.core.numbers import bits
from featherweight.core.spelling import option
from featherweight.engine.search import Outcome

BULK = "bulk"
"""The method of an outcome that has no proof, as the checker tries every point of its row."""

FEWEST_ROWS = 40
"""Fewer rows can each be searched, which ends a bit or two shorter."""

_USUAL_BITS = 16
_SPARE_BITS = 6


def shrink_in_bulk(blocks: Mapping[int, Block | Row], clock: Clock) -> dict[int, Outcome]:
    """An outcome for each of `blocks` that is a short row and gets shorter."""
    rows = {position: row for position, row in blocks.items() if isinstance(row, Row) and row.bits > 1}
    if len(rows) < FEWEST_ROWS:
        return {}
    from featherweight.engine.bulk import shrink_short_rows

    note = f"shrunk in bulk; {option('effort', 2)} also searches the longest, to save a bit or two"
    # The bounds do not decide such a row, so it needs some coefficient.
    return {
        position: Outcome(numbers, [], BULK, minimal, "" if minimal else note)
        for position, numbers in shrink_short_rows(rows, clock).items()
        for minimal in [max(map(abs, numbers[:-1])) == 1]
    }


def as_short_as_expected(row: Row, outcome: Outcome) -> bool:
    """Whether `outcome` is about as short as the number of points of `row` lets one hope."""
    if (length := bits(outcome.numbers)) <= _USUAL_BITS:
        return True
    return length <= _SPARE_BITS + sum((high - low).bit_length() for low, high in zip(row.lower, row.upper))
