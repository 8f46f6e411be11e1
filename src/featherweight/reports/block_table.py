"""A line for each block, put together from what the steps of a chain say of it."""

from dataclasses import replace

from featherweight.reductions.chain import Chain
from featherweight.reductions.reduction import BlockEdit, BlockReport


def block_table(chain: Chain) -> list[BlockReport]:
    """The table of the step that treats every block, amended by the others in the order taken."""
    steps, table = chain.steps, []
    edited = {name for step in steps for name in step.edits}
    for block in next((step.blocks for step in steps if step.blocks), ()):
        if block.method and block.name not in edited:
            table.append(block)
            continue
        line, methods, first = block, [], True
        for step in steps:
            if step.blocks and block.method:
                methods.append(block.method)
            if edit := step.edits.get(block.name):
                methods.append(edit.method)
                # Only the first step to change a block saw it as it came.
                line, first = _amended(line, edit if first else edit._replace(bits_before=None)), False
        method = " + ".join(dict.fromkeys(methods)) or "none"
        table.append(line if method == line.method else replace(line, method=method))
    return table


def _amended(line: BlockReport, edit: BlockEdit) -> BlockReport:
    before = line.bits_before if edit.bits_before is None else edit.bits_before
    after = line.bits_after if edit.bits_after is None else edit.bits_after
    status = "rounded" if line.status == "rounded" else edit.status
    return replace(
        line, bits_before=before, bits_after=after, status=status, minimal=False, minimal_for="", note=""
    )
