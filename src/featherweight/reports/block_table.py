"""A line for each block, put together from what the steps of a chain say of it."""

from dataclasses import replace

from featherweight.reductions.chain import Chain
from featherweight.reductions.reduction import BlockEdit, BlockReport


def block_table(chain: Chain) -> list[BlockReport]:
    """The table of the step that treats every block, amended by the others in the order taken."""
    steps, table = chain.steps, []
    for block in next((step.blocks for step in steps if step.blocks), ()):
        line, methods = block, []
        for step in steps:
            if step.blocks and block.method:
                methods.append(block.method)
            if edit := step.edits.get(block.name):
                methods.append(edit.method)
                line = _amended(line, edit)
        method = " + ".join(methods) or "none"
        table.append(line if method == line.method else replace(line, method=method))
    return table


def _amended(line: BlockReport, edit: BlockEdit) -> BlockReport:
    before = line.bits_before if edit.bits_before is None else edit.bits_before
    after = line.bits_after if edit.bits_after is None else edit.bits_after
    return replace(line, bits_before=before, bits_after=after, status=edit.status, minimal=False, note="")
