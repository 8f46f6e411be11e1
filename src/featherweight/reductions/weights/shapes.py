"""Rows that differ only in their names and the order of their terms are worked out, and proved, once."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

from featherweight.core.blocks import Block, Row
from featherweight.core.collector import paused_collection
from featherweight.core.numbers import Number


@dataclass(frozen=True, repr=False)
class Shapes:
    """The `distinct` shapes of some blocks, in order of first appearance.

    Block i has shape `kinds[i]`, and number j of that shape is its number `orders[i][j]`. An order of None
    is the identity.
    """

    distinct: list[Block | Row]
    kinds: list[int]
    orders: list[list[int] | None]

    def spread(self, numbers: Sequence[Sequence[Number]]) -> list[Sequence[Number]]:
        """New numbers for every block, from new `numbers` for each distinct shape."""
        return [_placed(numbers[kind], order) for kind, order in zip(self.kinds, self.orders)]


@paused_collection()
def find_shapes(blocks: Sequence[Block | Row]) -> Shapes:
    """Group the rows among `blocks` by shape, in near-linear time. Any other block stands alone."""
    shapes = Shapes([], [], [])
    known: dict[Hashable, int] = {}
    for position, block in enumerate(blocks):
        shape, order = _sorted(block) if isinstance(block, Row) else (block, None)
        kind = known.setdefault(_key(shape) if block.is_row else position, len(known))
        if kind == len(shapes.distinct):
            shapes.distinct.append(shape)
        shapes.kinds.append(kind)
        shapes.orders.append(order)
    return shapes


def _key(shape: Block | Row) -> Hashable:
    integers, denominator = shape.cleared
    if isinstance(shape, Block):
        return shape.comparisons and id(shape), denominator, *integers
    return shape.sense, denominator, *integers, *shape.lower, *shape.upper


def _sorted(row: Row) -> tuple[Row, list[int] | None]:
    """The terms by coefficient, then by bounds; and their order, which ends with the right-hand side."""
    terms = list(zip(row.cleared[0], row.lower, row.upper))
    given = list(range(len(terms)))
    order = sorted(given, key=terms.__getitem__)
    return (row, None) if order == given else (row.permuted(order), [*order, len(order)])


def _placed(numbers: Sequence[Number], order: list[int] | None) -> Sequence[Number]:
    if order is None:
        return numbers
    placed = list(numbers)
    for number, position in zip(numbers, order, strict=True):
        placed[position] = number
    return placed
