"""Shrink a goal in turns: each side of its products against the other, as that one stands by then."""

from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from featherweight.core.blocks import Block, Row
from featherweight.core.numbers import Number, bits
from featherweight.goals.analysis import Analysis
from featherweight.goals.node import Replaced
from featherweight.proof.certificate import block_entry
from featherweight.proof.reading import integer, objects, require

if TYPE_CHECKING:
    from featherweight.engine.search import Outcome

MAX_TURNS = 2
"""One for each side. A side that was shrunk is too long to let the other shrink again."""


class Turn(NamedTuple):
    """New `numbers` for the free blocks of an `analysis`, and the certificate's `entries` that prove them."""

    analysis: Analysis
    numbers: Sequence[Sequence[Number]]
    entries: Sequence[Any]
    outcomes: Sequence["Outcome"] = ()

    @property
    def replaced(self) -> Replaced:
        """The numbers of every group after this turn."""
        return self.analysis.after(self.numbers)

    @property
    def record(self) -> dict[str, Any]:
        """The turn as a certificate states it."""
        return {"held": self.analysis.held, "blocks": list(self.entries)}


def exact_turns(first: Analysis, shrink: Callable[[Block | Row], "Outcome"]) -> list[Turn]:
    """The turn of `first`, and that of the other side if its numbers are longer than what multiplies them."""

    def take(analysis: Analysis) -> Turn:
        outcomes = list(map(shrink, analysis.free_blocks))
        entries = [block_entry(block, each.proof) for block, each in zip(analysis.free_blocks, outcomes)]
        return Turn(analysis, [each.numbers for each in outcomes], entries, outcomes)

    turn = take(first)
    if first.sides is None or not first.sides.separable:
        return [turn]
    replaced = turn.replaced
    second = first.holding(1, replaced)
    longest = max(bits(replaced[group]) for group in first.sides.groups[0])
    return [turn, take(second)] if longest > second.factor_bits else [turn]


def replay_turns(
    first: Analysis, records: object, replay: Callable[[Block | Row, Any], Sequence[Number]]
) -> Iterator[Turn]:
    """The turns that `records` state. Each one's comparisons follow from the numbers that the last left."""
    stated = objects(records)
    require(first.sides is not None, "the certificate was made for a goal with products")
    require(1 <= len(stated) <= MAX_TURNS, "a certificate for a goal with products has one or two turns")
    replaced: Replaced = {}
    for record in stated:
        held, entries = integer(record.get("held")), record.get("blocks")
        allowed = held == 0 or (held == 1 and first.sides is not None and first.sides.separable)
        require(allowed, "malformed proof: that side cannot be held")
        analysis = first.holding(held, replaced)
        fitting = isinstance(entries, list) and len(entries) == len(analysis.free_blocks)
        require(fitting, "the certificate was made for a goal with other blocks")
        turn = Turn(analysis, list(map(replay, analysis.free_blocks, record["blocks"])), record["blocks"])
        replaced = turn.replaced
        yield turn
