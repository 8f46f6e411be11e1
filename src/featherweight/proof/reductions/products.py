"""Shrink a problem whose goal multiplies weights: each side in turn, against the other as it stands by then.

The witness lists the turns. Each names the held side, and has a proof or a rounding for each other block.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from featherweight.core.blocks import Block, Row
from featherweight.core.errors import CheckError
from featherweight.core.numbers import Number, bits, clear_denominators, simplify
from featherweight.core.wording import listing
from featherweight.goals import Analysis
from featherweight.goals.bounds import Group
from featherweight.goals.node import Replaced
from featherweight.problems import Problem
from featherweight.proof.certificate import block_entry, replay_entry
from featherweight.proof.parsing import integer, objects, require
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
from featherweight.proof.rounding import Approximation, replay_rounding

if TYPE_CHECKING:
    from featherweight.proof.certificate import ShrunkBlock


_BOTH_LONG = "one side of a product shrinks only where it is far longer than the other"
_BESIDE = "no shorter numbers keep the comparisons that the other side of the product asks for"
MAX_TURNS = 2
"""One for each side. A side that was shrunk is too long to let the other shrink again."""


def apply(posed: Posed, witness: Witness) -> Reduced:
    """The numbers that the turns lead to. What each must keep follows from `posed` and the turns before."""
    problem = posed.instance
    if not (isinstance(problem, Problem) and problem.has_products):
        raise CheckError("a step of the certificate applies only to a goal with products")
    turns = list(replay_turns(problem.analysis, witness.get("turns"), _replay))
    found = witness.get(REMARKS)
    if found and found[-1].replaced != turns[-1].replaced:
        raise CheckError("the proof leads to other numbers; this is a fault in featherweight")
    rounded, loss = proven_loss(turns)
    blocks = turns[0].analysis.free_blocks
    return Reduced(
        Posed(problem.with_groups(turns[-1].replaced)),
        "" if rounded else _sentence(turns),
        Promise.BOUNDED_LOSS if rounded else Promise.ORDER,
        unit=None,
        losses={", ".join(rounded): loss} if rounded else {},
        kept=[] if rounded else [f"Kept: {keeps}." for keeps in dict.fromkeys(b.keeps for b in blocks)],
        blocks=table(problem.analysis, found) if found else (),
    )


def _replay(block: Block | Row, entry: Any) -> Sequence[Number]:
    rounding = rounding_in(block, entry)
    return replay_entry(block, entry) if rounding is None else rounding.weights


class Turn(NamedTuple):
    """New `numbers` for the free blocks of an `analysis`, and the certificate's `entries` that prove them."""

    analysis: Analysis
    numbers: Sequence[Sequence[Number]]
    entries: Sequence[Any]
    outcomes: Sequence["ShrunkBlock"] = ()

    @property
    def replaced(self) -> Replaced:
        """The numbers of every group after this turn."""
        return self.analysis.after(self.numbers)

    @property
    def record(self) -> dict[str, Any]:
        """The turn as a certificate states it."""
        return {"held": self.analysis.held, "blocks": list(self.entries)}


def _sentence(turns: Sequence[Turn]) -> str:
    first, *later = (listing(turn.analysis.free_blocks) for turn in turns)
    then = f"then {later[0]} against the result" if later else "which was only scaled"
    return f"The goal has products: the search ran on {first} against the other side, {then}."


PRODUCTS = Reduction("products", apply)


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


def table(first: Analysis, turns: Sequence[Turn]) -> list[BlockReport]:
    """No line says "minimal": other numbers on the other side might allow shorter ones on this."""
    replaced, lines = turns[-1].replaced, []
    exact = all(turn.outcomes for turn in turns)
    for block, groups in zip(first.blocks, first.groups):
        old, new = block.cleared[0], clear_denominators([n for group in groups for n in replaced[group]])[0]
        before, after = (max(map(abs, numbers), default=0) for numbers in (old, new))
        method, note = _treatment(groups[0], turns)
        status: Status = "nothing found" if after == before else "shorter" if after < before else "longer"
        if method == "rounding":
            status = "rounded"
        keeps = first.free_blocks[0].keeps if exact else "the optimum, up to the stated loss"
        figures = len(old), len(set(old)), before.bit_length(), after.bit_length()
        lines.append(BlockReport(block.name, *figures, method, status, False, keeps, note, block.is_row))
    return lines


def _treatment(group: Group, turns: Sequence[Turn]) -> tuple[str, str]:
    """The method and the note of the turn in which `group` was free."""
    for turn in turns:
        for position, groups in enumerate(turn.analysis.free_groups):
            if group in groups:
                if not turn.outcomes:
                    return "rounding", ""
                outcome = turn.outcomes[position]
                # Two unrelated numbers already need about as many bits as the factor has.
                if (
                    outcome.method == "gcd"
                    and turn.analysis.free_blocks[position].bits <= 2 * turn.analysis.factor_bits
                ):
                    return "gcd", _BOTH_LONG
                return outcome.method, _BESIDE if outcome.minimal else outcome.note
    return "gcd", ""


def exact_turns(first: Analysis, shrink: Callable[[Block | Row], "ShrunkBlock"]) -> list[Turn]:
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
