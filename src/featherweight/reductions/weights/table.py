"""The line of the report for each block."""

from collections.abc import Sequence

from featherweight.core.blocks import Block, Row
from featherweight.core.numbers import bits
from featherweight.reductions.reduction import BlockReport
from featherweight.reductions.weights.replacement import Replacement
from featherweight.reductions.weights.shapes import Shapes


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
        lines.append(BlockReport(block.name, *figures[kind], *verdict, keeps, new.note, block.is_row))
    return lines + [
        BlockReport(row.name, *_figures(row, None), "none", "left", False, row.keeps, note, row.is_row)
        for row in blocks[len(lines) :]
    ]


def _figures(block: Block | Row, bits_after: int | None) -> tuple[int, int, int, int]:
    integers, before = block.cleared[0], block.bits
    return len(integers), len(set(integers)), before, before if bits_after is None else bits_after
