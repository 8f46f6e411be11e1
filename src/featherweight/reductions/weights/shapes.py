"""Rows that differ only in their names and the order of their terms are worked out, and proved, once."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace

from featherweight.core.blocks import Block, Row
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


def find_shapes(blocks: Sequence[Block | Row]) -> Shapes:
    """Group the rows among `blocks` by shape, in near-linear time. Any other block stands alone."""
    shapes = Shapes([], [], [])
    known: dict[Hashable, int] = {}
    for position, block in enumerate(blocks):
        key, order = _key(block) if block.is_row else (position, None)
        kind = known.setdefault(key, len(known))
        if kind == len(shapes.distinct):
            shapes.distinct.append(_sorted(block, order))
        shapes.kinds.append(kind)
        shapes.orders.append(order)
    return shapes


def _key(row: Block | Row) -> tuple[Hashable, list[int] | None]:
    if isinstance(row, Block):
        return (tuple(row.numbers), row.comparisons and id(row)), None
    terms = list(zip(row.coefficients, row.lower, row.upper))
    ordered = sorted(terms)
    order = None if ordered == terms else [*sorted(range(len(terms)), key=terms.__getitem__), len(terms)]
    return (row.sense, row.rhs, tuple(ordered)), order


def _sorted(block: Block | Row, order: list[int] | None) -> Block | Row:
    if order is None or isinstance(block, Block):
        return block
    terms = order[:-1]
    return replace(
        block,
        coefficients=[block.coefficients[i] for i in terms],
        lower=[block.lower[i] for i in terms],
        upper=[block.upper[i] for i in terms],
    )


def _placed(numbers: Sequence[Number], order: list[int] | None) -> Sequence[Number]:
    if order is None:
        return numbers
    placed = list(numbers)
    for number, position in zip(numbers, order, strict=True):
        placed[position] = number
    return placed
