"""The first round for a model with many short rows, which treats them all at once."""

from collections.abc import Mapping, Sequence
from typing import cast

from featherweight.core.blocks import Block, Row
from featherweight.core.clock import Clock
from featherweight.core.collector import paused_collection
from featherweight.core.spelling import option
from featherweight.engine.search import Outcome
from featherweight.fitting import Fit

BULK = "bulk"
"""The method of an outcome that has no proof, as the checker tries every point of its row."""

FEWEST_ROWS = 40
"""Fewer rows can each be searched, which ends a bit or two shorter, unless that search is slow."""

MOST_SEARCHED = 300
"""The shared work cannot save that bit or two in more rows than these."""

_SLOW_SEARCH_DIGITS = 27
_USUAL_BITS = 16
_SPARE_BITS = 6


@paused_collection()
def shrink_in_bulk(blocks: Mapping[int, Block | Row], clock: Clock) -> dict[int, Outcome]:
    """An outcome for each of `blocks` that is a short row and gets shorter."""
    rows = {position: row for position, row in blocks.items() if isinstance(row, Row) and row.bits > 1}
    if len(rows) < FEWEST_ROWS:
        rows = {position: row for position, row in rows.items() if _slow_to_search(row)}
    if not rows:
        return {}
    from featherweight.engine.bulk import shrink_short_rows

    note = f"shrunk in bulk; {option('effort', 2)} also searches the longest, to save a bit or two"
    # The bounds do not decide such a row, so it needs some coefficient.
    return {
        position: Outcome(numbers, [], BULK, minimal, "" if minimal else note)
        for position, numbers in shrink_short_rows(rows, clock).items()
        for minimal in [max(map(abs, numbers[:-1])) == 1]
    }


def settled(blocks: Sequence[Block | Row], outcomes: Mapping[int, Outcome], fit: Fit | None) -> set[int]:
    """The positions of the rows that were shrunk in bulk, and of which a search would save too little."""
    rows = {
        position: cast(Row, blocks[position]) for position in outcomes if outcomes[position].method == BULK
    }
    return {
        position
        for position, row in rows.items()
        if (len(rows) > MOST_SEARCHED or _slow_to_search(row))
        and _as_short_as_expected(row, new := outcomes[position].numbers)
        and (fit is None or fit.holds(row.holding(new)))
    }


def _slow_to_search(row: Row) -> bool:
    """Whether a search takes seconds: the row has many points, and few of them share a sum."""
    return _SLOW_SEARCH_DIGITS <= _digits(row) <= row.bits


def _as_short_as_expected(row: Row, numbers: list[int]) -> bool:
    length = max(map(int.bit_length, numbers))
    return length <= _USUAL_BITS or length <= _digits(row) + _SPARE_BITS


def _digits(row: Row) -> int:
    """About the binary logarithm of the number of its points."""
    return sum((high - low).bit_length() for low, high in zip(row.lower, row.upper))
