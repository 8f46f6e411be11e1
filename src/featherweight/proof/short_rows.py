"""Check new numbers for many short rows at once. They need no proof: every point is tried."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from featherweight.core.blocks import Block, Row
from featherweight.core.errors import CheckError
from featherweight.core.short_rows import FAR, NEW_SUM_BITS, Batch, batches
from featherweight.proof.parsing import require


def check_short_rows(blocks: Sequence[Block | Row], new: Mapping[int, list[Any]]) -> None:
    """Raise `CheckError` unless each block at a key of `new` has the same solutions with those numbers.

    Every point must stay on its side of the right-hand side, for an equation too.
    """
    rows = {position: block for position in new if isinstance(block := blocks[position], Row)}
    for position, row in rows.items():
        sized = len(new[position]) == len(row.lower) + 1 and set(map(type, new[position])) == {int}
        require(sized, f"{row.name}: malformed proof: expected an integer for each of its numbers")
    unchecked = set(new)
    for batch in batches(rows):
        if (wrong := _first_wrong(batch, [new[position] for position in batch.positions])) is not None:
            raise CheckError(f"{blocks[batch.positions[wrong]].name}: the new row has other solutions")
        unchecked.difference_update(batch.positions)
    if unchecked:
        raise CheckError(f"{blocks[min(unchecked)].name}: only a short row can go without a proof")


def _first_wrong(batch: Batch, new: list[list[int]]) -> int | None:
    numbers = batch.turn * np.array(new, object)
    weights = numbers[:, :-1]
    bundled = batch.bundled(weights)
    require(np.abs(bundled).sum(axis=1).max() < 2**NEW_SUM_BITS, "new numbers without a proof are too long")
    limits = np.clip(numbers[:, -1] - batch.start(weights), -FAR // 2, FAR // 2).astype(np.int64)
    bundled, same = bundled.astype(np.int64), np.ones(len(new), bool)
    for less, sides in enumerate(batch.sides()):
        inside, outside = sides.extremes(bundled)
        same &= (inside <= limits - less) & (limits - less < outside)
    return None if same.all() else int(same.argmin())
