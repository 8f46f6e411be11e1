"""Replay a proof in exact arithmetic. Each step is checked against the numbers that the last one left."""

from featherweight.core.blocks import Block, Row
from featherweight.core.normal_row import normalise_row
from featherweight.core.numbers import clear_denominators, primitive
from featherweight.proof.block_steps import replay_block
from featherweight.proof.reading import Meter, require
from featherweight.proof.row_steps import replay_row


def replay(block: Block | Row, proof: object) -> list[int]:
    """The numbers that `proof` shows to be an exact replacement for `block.numbers`, or `CheckError`."""
    if isinstance(block, Row):
        if proof == [{"step": "scale"}]:
            return primitive(block.numbers)
        normal, orientation = normalise_row(block)
        return [orientation * number for number in replay_row(normal, proof, Meter())]
    if block.comparisons is None:
        require(proof == [], "these numbers may only be scaled")
        return primitive(block.numbers)
    return replay_block(clear_denominators(block.numbers)[0], block.comparisons, proof, Meter())
