"""The line of the report for each block."""

from collections.abc import Sequence

from featherweight.core.blocks import Block, Row
from featherweight.core.numbers import bits
from featherweight.core.on_demand import assembled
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
