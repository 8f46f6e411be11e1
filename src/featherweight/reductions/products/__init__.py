"""Shrink a problem whose goal multiplies weights: each side in turn, against the other as it stands by then.

The witness lists the turns. Each names the held side, and has a proof or a rounding for each other block.
"""

from collections.abc import Sequence
from typing import Any

from featherweight.core.blocks import Block, Row
from featherweight.core.clock import Clock
from featherweight.core.errors import CheckError
from featherweight.core.numbers import Number
from featherweight.goals.turns import Turn, replay_turns
from featherweight.problems import Problem
from featherweight.proof.certificate import replay_entry
from featherweight.reductions.options import ShrinkOptions
from featherweight.reductions.posed import Posed
from featherweight.reductions.products.losses import proven_loss, rounding_in
from featherweight.reductions.products.table import table
from featherweight.reductions.reduction import REMARKS, Promise, Reduced, Reduction, Witness
from featherweight.wording import listing


def find(posed: Posed, options: ShrinkOptions, clock: Clock) -> Witness | None:
    """Raises `FitError` if the result is too long."""
    if not (isinstance(posed.instance, Problem) and posed.instance.has_products):
        return None
    from featherweight.reductions.products.search import find_turns

    turns = find_turns(posed.instance, options, clock)
    return {"turns": [turn.record for turn in turns], REMARKS: turns}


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


def _sentence(turns: Sequence[Turn]) -> str:
    first, *later = (listing(turn.analysis.free_blocks) for turn in turns)
    then = f"then {later[0]} against the result" if later else "which was only scaled"
    return f"The goal has products: the search ran on {first} against the other side, {then}."


PRODUCTS = Reduction("products", find, apply)
