"""Give each block short integers: exactly, or on request by rounding the goal.

The witness has an entry for each distinct shape. With `goal_only` the rows have none, and stay.
"""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from itertools import takewhile
from typing import Any

from featherweight.core.blocks import Block, Row
from featherweight.core.collector import paused_collection
from featherweight.core.errors import CheckError
from featherweight.core.numbers import Number, bits
from featherweight.core.on_demand import assembled
from featherweight.proof.certificate import replay_entry
from featherweight.proof.parsing import require
from featherweight.proof.reductions.chain import (
    REMARKS,
    BlockReport,
    Posed,
    Promise,
    Reduced,
    Reduction,
    Status,
    Witness,
)
from featherweight.proof.rounding import replay_rounding


@paused_collection()
def apply(posed: Posed, witness: Witness) -> Reduced:
    """The numbers that the proofs lead to. What they must keep is derived from `posed` alone."""
    blocks, goal_only = posed.blocks(), witness.get("goal_only", False)
    require(isinstance(goal_only, bool), "malformed proof: expected true or false")
    shapes, found, why = witness.get(REMARKS) or (shapes_of(blocks, goal_only), (), "")
    proven, losses = prove(shapes.distinct, witness.get("blocks"))
    for shape, replacement, numbers in zip(shapes.distinct, found, proven):
        if list(replacement.numbers) != list(numbers):
            raise CheckError(
                f"{shape.name}: the proof leads to other numbers; this is a fault in featherweight"
            )
    return Reduced(
        (posed.with_goals if goal_only else posed.with_numbers)(shapes.spread(proven)),
        promise=Promise.BOUNDED_LOSS if losses else Promise.ORDER,
        unit=None,
        losses=losses,
        exact=[block for block in blocks if block.name not in losses],
        blocks=table(blocks, shapes, found, why) if REMARKS in witness else (),
    )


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


def shapes_of(blocks: Sequence[Block | Row], goal_only: bool) -> Shapes:
    """The shapes of all `blocks`, or of those before the first row."""
    return find_shapes(list(takewhile(lambda block: not block.is_row, blocks)) if goal_only else blocks)


WEIGHTS = Reduction("weights", apply)


def prove(shapes: Sequence[Block | Row], entries: object) -> tuple[list[Sequence[Number]], dict[str, Number]]:
    """The new numbers of each shape, and the loss of each that is rounded; or `CheckError`."""
    if not isinstance(entries, list) or len(entries) != len(shapes):
        raise CheckError(f"the certificate needs one entry for each of the {len(shapes):,} distinct blocks")
    if short := {position: entry for position, entry in enumerate(entries) if isinstance(entry, list)}:
        from featherweight.proof.short_rows import check_short_rows

        check_short_rows(shapes, short)
    proven: list[Sequence[Number]] = []
    losses = {}
    for shape, entry in zip(shapes, entries):
        if entry is None or isinstance(entry, list):
            proven.append(entry or shape.numbers)
        elif isinstance(entry, dict) and "rounding" in entry:
            rounded = replay_rounding(shape, entry["rounding"])
            proven.append(rounded.weights)
            losses[shape.name] = rounded.max_loss
        else:
            proven.append(replay_entry(shape, entry))
    return proven, losses


@dataclass(frozen=True, repr=False)
class Replacement:
    """New numbers for a block. `entry` is their part of the witness: None if they are the old ones."""

    numbers: Sequence[Number]
    status: Status
    method: str = ""
    entry: dict[str, Any] | list[int] | None = None
    note: str = ""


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


def table(
    blocks: Sequence[Block | Row], shapes: Shapes, found: Sequence[Replacement], note: str
) -> list[BlockReport]:
    """`found` is what became of each shape. The blocks past those of `shapes` were left, as `note` says."""
    figures = [
        _figures(old, None if new.entry is None else bits(new.numbers))
        for old, new in zip(shapes.distinct, found)
    ]
    lines = []
    for block, kind in zip(blocks, shapes.kinds):
        new = found[kind]
        keeps = "the optimum, up to the stated loss" if new.status == "rounded" else block.keeps
        verdict = new.method, new.status, new.status == "minimal"
        compared = block.compared if new.status == "minimal" else ""
        lines.append(
            BlockReport(block.name, *figures[kind], *verdict, keeps, new.note, block.is_row, compared)
        )
    return lines + [_left(row, note) for row in blocks[len(lines) :]]


def _left(row: Block | Row, note: str) -> BlockReport:
    """Assembled, since the `__init__` of a frozen class is slow, and there may be a million such rows."""
    count, distinct, length, _ = _figures(row, None)
    figures = {"count": count, "distinct": distinct, "bits_before": length, "bits_after": length}
    verdict = {"method": "none", "status": "left", "minimal": False, "keeps": row.keeps, "note": note}
    return assembled(
        BlockReport, {"name": row.name, **figures, **verdict, "is_row": row.is_row, "minimal_for": ""}
    )


def _figures(block: Block | Row, bits_after: int | None) -> tuple[int, int, int, int]:
    integers, before = block.cleared[0], block.bits
    return len(integers), len(set(integers)), before, before if bits_after is None else bits_after
