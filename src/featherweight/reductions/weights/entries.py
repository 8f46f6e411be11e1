"""Check a witness's entries: each is a proof, a rounding, a short row's new numbers, or null."""

from collections.abc import Sequence

from featherweight.core.blocks import Block, Row
from featherweight.core.errors import CheckError
from featherweight.core.numbers import Number
from featherweight.proof.certificate import replay_entry
from featherweight.rounding import replay_rounding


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
