"""Give each block short integers: exactly, or on request by rounding the goal.

The witness has an entry for each distinct shape: a proof, a rounding, or null if its numbers stay.
"""

from collections.abc import Sequence
from typing import Any

from featherweight.core.blocks import Block, Row
from featherweight.core.clock import Clock
from featherweight.core.errors import CheckError
from featherweight.core.numbers import Number, bits
from featherweight.proof.certificate import replay_entry
from featherweight.reductions.options import ShrinkOptions
from featherweight.reductions.posed import Posed
from featherweight.reductions.reduction import REMARKS, BlockReport, Promise, Reduced, Reduction, Witness
from featherweight.reductions.weights.replacement import Replacement
from featherweight.reductions.weights.shapes import Shapes, find_shapes
from featherweight.rounding import replay_rounding
from featherweight.wording import listing


def find(posed: Posed, options: ShrinkOptions, clock: Clock) -> Witness:
    """Raises `FitError` for a block that is too long, and that no later step can shorten."""
    from featherweight.reductions.weights.search import find_replacements

    found = find_replacements(posed.instance, find_shapes(posed.blocks()).distinct, options, clock)
    return {"blocks": [replacement.entry for replacement in found], REMARKS: found}


def apply(posed: Posed, witness: Witness) -> Reduced:
    """The numbers that the proofs lead to. What they must keep is derived from `posed` alone."""
    blocks, entries = posed.blocks(), witness.get("blocks")
    shapes = find_shapes(blocks)
    if not isinstance(entries, list) or len(entries) != len(shapes.distinct):
        count = len(shapes.distinct)
        raise CheckError(f"the certificate needs one entry for each of the {count:,} distinct blocks")
    proven = [_proven(shape, entry) for shape, entry in zip(shapes.distinct, entries)]
    losses = {shape.name: loss for shape, (_, loss) in zip(shapes.distinct, proven) if loss is not None}
    found: Sequence[Replacement] = witness.get(REMARKS, ())
    for shape, replacement, (numbers, _) in zip(shapes.distinct, found, proven):
        if list(replacement.numbers) != list(numbers):
            raise CheckError(
                f"{shape.name}: the proof leads to other numbers; this is a fault in featherweight"
            )
    return Reduced(
        posed.with_numbers(shapes.spread([numbers for numbers, _ in proven])),
        promise=Promise.BOUNDED_LOSS if losses else Promise.ORDER,
        unit=None,
        losses=losses,
        kept=_kept([block for block in blocks if block.name not in losses]),
        blocks=_table(blocks, shapes, found) if found else (),
    )


def _proven(shape: Block | Row, entry: Any) -> tuple[Sequence[Number], Number | None]:
    """The new numbers, and the loss if they are rounded."""
    if entry is None:
        return shape.numbers, None
    if isinstance(entry, dict) and "rounding" in entry:
        rounded = replay_rounding(shape, entry["rounding"])
        return rounded.weights, rounded.max_loss
    return replay_entry(shape, entry), None


def _kept(blocks: Sequence[Block | Row]) -> list[str]:
    groups: dict[str, list[Block | Row]] = {}
    for block in blocks:
        groups.setdefault(block.keeps, []).append(block)
    return [f"Kept in {listing(group)}: {keeps}." for keeps, group in groups.items()]


def _table(blocks: Sequence[Block | Row], shapes: Shapes, found: Sequence[Replacement]) -> list[BlockReport]:
    figures = [
        (len(old.numbers), len(set(old.numbers)), bits(old.numbers), bits(new.numbers))
        for old, new in zip(shapes.distinct, found)
    ]
    table = []
    for block, kind in zip(blocks, shapes.kinds):
        new = found[kind]
        keeps = "the optimum, up to the stated loss" if new.status == "rounded" else block.keeps
        verdict = new.method, new.status, new.status == "minimal"
        table.append(BlockReport(block.name, *figures[kind], *verdict, keeps, new.note, block.is_row))
    return table


WEIGHTS = Reduction("weights", find, apply)
