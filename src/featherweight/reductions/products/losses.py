"""What rounding one side of a product after the other can lose."""

from collections.abc import Sequence
from typing import Any

from featherweight.core.blocks import Block, Row
from featherweight.core.numbers import Number, simplify
from featherweight.goals.turns import Turn
from featherweight.proof.reading import require
from featherweight.rounding import Approximation, replay_rounding


def rounding_in(block: Block | Row, entry: Any) -> Approximation | None:
    """The checked rounding that a certificate's entry states; None if it is no rounding."""
    stated = isinstance(entry, dict) and "rounding" in entry
    return replay_rounding(block, entry["rounding"]) if stated else None


def proven_loss(turns: Sequence[Turn]) -> tuple[list[str], Number]:
    """The names of the rounded blocks, and the most that an optimum loses, in the original units.

    A rounding's loss bounds how far it moves the difference between any two solutions, so the losses add up.
    """
    names: list[str] = []
    loss: Number = 0
    unit: Number = 1
    for count, turn in enumerate(turns):
        for block, entry in zip(turn.analysis.free_blocks, turn.entries):
            if (rounding := rounding_in(block, entry)) is not None:
                known = len(names) == count and bool(turn.analysis.goal.counted.products)
                require(known, "a loss cannot be put in the original units after new weights")
                names.append(block.name)
                loss += unit * rounding.max_loss
                unit *= turn.analysis.step * rounding.scale
    return names, simplify(loss)
